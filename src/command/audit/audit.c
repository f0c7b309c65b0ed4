/* The digits, then the ranks, the measures and the verdict. */
#include "audit.h"

#include <math.h>

/* Free elements mean something only with our pivots, so with those the twin is the reference. */
static void count_digits(struct audit *audit, const struct candidate *candidate,
                         const struct grid *x)
{
    const struct tolerances *tol = candidate->tol;
    const struct problem *p = tol->problem;
    const struct reference *r = tol->reference;
    struct reference twin = {FROM_TWIN, .rank = tol->ours->rank};
    if (!r->x.values && grid_size(&tol->ours->free_elements) > 0) {
        twin.x = grid_of_precise(tol->runs->twin->x);
        r = &twin;
    }
    const int rank = min_int(r->rank, runs_count_above(tol->runs, 0));
    const bool any = candidate->any_solution && r->x.values && r->rank < x->rows;
    const struct grid counted = any ? without_null_part(candidate, &r->x, rank) : *x;
    audit->accuracy = accuracy_of(p, &counted, DBL_MANT_DIG, r);
    audit->source = r->source;
    audit->reference = r->x.values ? in_user_units(&r->x, p) : (struct grid){0};
}

static void judge(struct audit *audit, const struct candidate *candidate)
{
    const struct tolerances *tol = candidate->tol;
    const struct grid *written = &tol->problem->solution;
    const struct comparison c = search_ranks(candidate);
    struct diagnosis diagnosis = {NO_KNOWN_FLAW, 0};
    judge_rank(&audit->measures, tol, c.expected.rank, candidate->foreign);
    judge_solution(&audit->measures, tol, &c);
    if (candidate->foreign) {
        diagnosis = diagnose(candidate, &c, written->values ? written : &audit->x);
    } else {
        judge_rounding(&audit->measures, tol);
        judge_estimates(&audit->measures, tol);
        judge_factors(&audit->measures, tol);
    }
    audit->ruling = ruling_of(&audit->measures, tol, &c, diagnosis, &audit->accuracy);
    audit->rank = c.expected.rank;
    audit->worst_fit = c.worst_fit;
    if (tol->problem->b.columns > 0) {
        audit->residuals[0] = candidate->residuals[c.worst_fit];
        audit->residuals[1] = c.expected.sides[c.worst_fit].residual;
    }
}

struct audit audit_run(const struct assessment *assessment, const struct answer *ours,
                       const struct grid *given)
{
    const struct request *request = assessment->request;
    const struct problem *p = assessment->problem;
    const struct grid *x = given ? given : &ours->x;
    const struct tolerances tol = tolerances_of(assessment, ours);
    struct audit audit = {.x = in_user_units(x, p),
                          .rank = assessment->reference.rank,
                          .bits = tol.runs->a->bits,
                          .twin_rank = tol.runs->twin->own_rank,
                          .svd_rank = tol.runs->svd_rank,
                          .threshold = (double)tol.runs->threshold,
                          .singular_values = singular_values_of(tol.runs->svd)};
    struct candidate candidate = candidate_of(&tol, x);
    candidate.foreign = given;
    candidate.any_solution = request->any_solution;
    count_digits(&audit, &candidate, x);
    size_t finite = 0;
    while (finite < grid_size(x) && isfinite(x->values[finite])) {
        finite++;
    }
    if (finite < grid_size(x)) {
        audit.ruling = ruling_not_finite(p, finite);
    } else if (request->digits >= 0) {
        audit.ruling = ruling_by_digits(p, &audit.accuracy, request->digits);
    } else {
        judge(&audit, &candidate);
    }
    show_progress(NULL, 0, 0);
    return audit;
}

const char *audit_rank_doubt(const struct assessment *assessment)
{
    const struct tolerances tol = tolerances_of(assessment, assessment->answer);
    show_progress(NULL, 0, 0);
    const bool clear = tol.ranks.doubt == NO_DOUBT || rank_is_settled(&tol, tol.ours->rank);
    return clear ? NULL : tol.ranks.sentence;
}
