/* The digits, then the ranks, the measures and the verdict. */
#include "audit.h"

#include "steps.h"

#include <math.h>
#include <stdlib.h>

/* Free elements mean something only with our pivots, so with those the twin is the reference. */
static void count_digits(struct audit *audit, const struct scales *t, const struct subject *subject,
                         const struct grid *x, bool any_solution)
{
    const struct problem *p = t->problem;
    const struct reference *r = t->reference;
    struct reference twin = {FROM_TWIN, .rank = t->ours->rank};
    if (!r->x.values && grid_size(&t->ours->free_elements) > 0) {
        twin.x = grid_of_precise(t->runs->twin->x);
        r = &twin;
    }
    const int rank = min_int(r->rank, runs_count_above(t->runs, 0));
    struct grid nearest = any_solution && r->x.values && r->rank < x->rows
                              ? without_null_part(t, subject, &r->x, rank)
                              : (struct grid){0};
    audit->accuracy = accuracy_of(p, nearest.values ? &nearest : x, DBL_MANT_DIG, r);
    audit->source = r->source;
    audit->reference = r->x.values ? in_user_units(&r->x, p) : (struct grid){0};
    grid_free(&nearest);
    reference_free(&twin);
}

static void judge(struct audit *audit, const struct scales *t, const struct subject *subject,
                  bool foreign, bool any_solution)
{
    const struct grid *written = &t->problem->solution;
    const struct ranks ranks = ranks_find(t);
    struct comparison c = search_ranks(t, subject, &ranks, foreign, any_solution);
    judge_rank(&audit->measures, t, &ranks, c.target.rank, foreign);
    judge_solution(&audit->measures, t, &c);
    if (!foreign) {
        judge_rounding(&audit->measures, t);
        judge_estimates(&audit->measures, t);
        judge_factors(&audit->measures, t);
    }
    const struct diagnosis diagnosis =
        foreign ? diagnose(t, subject, &c, written->values ? written : &audit->x)
                : (struct diagnosis){NO_KNOWN_FLAW, 0};
    audit->ruling = ruling_of(&audit->measures, t, &ranks, &c, diagnosis, &audit->accuracy);
    audit->rank = c.target.rank;
    audit->worst_fit = c.worst_fit;
    if (t->problem->b.columns > 0) {
        audit->residuals[0] = subject->residuals[c.worst_fit];
        audit->residuals[1] = c.target.sides[c.worst_fit].residual;
    }
    comparison_free(&c);
}

struct audit audit_run(const struct request *request, const struct problem *p,
                       const struct answer *ours, const struct assessment *assessment,
                       const struct grid *given)
{
    const struct grid *x = given ? given : &ours->x;
    struct precise_runs runs;
    runs_compute(&runs, p, ours);
    struct audit audit = {.x = in_user_units(x, p),
                          .rank = assessment->reference.rank,
                          .bits = runs.a->bits,
                          .twin_rank = runs.twin->own_rank,
                          .svd_rank = runs.svd_rank,
                          .threshold = (double)runs.threshold,
                          .singular_values = singular_values_of(runs.svd)};
    struct scales t = scales_open(p, ours, assessment, &runs);
    struct subject subject = subject_open(&t, x);
    count_digits(&audit, &t, &subject, x, request->any_solution);
    size_t finite = 0;
    while (finite < grid_size(x) && isfinite(x->values[finite])) {
        finite++;
    }
    if (finite < grid_size(x)) {
        audit.ruling = ruling_not_finite(p, finite);
    } else if (request->digits >= 0) {
        audit.ruling = ruling_by_digits(p, &audit.accuracy, request->digits);
    } else {
        judge(&audit, &t, &subject, given, request->any_solution);
    }
    show_progress(NULL, 0, 0);
    subject_close(&subject);
    scales_close(&t);
    runs_free(&runs);
    return audit;
}

char *audit_rank_doubt(const struct problem *p, const struct answer *ours,
                       const struct assessment *assessment)
{
    struct precise_runs runs;
    runs_compute(&runs, p, ours);
    struct scales t = scales_open(p, ours, assessment, &runs);
    const struct ranks ranks = ranks_find(&t);
    const bool settled = ranks.doubt == NO_DOUBT || rank_is_settled(&t, &ranks, ours->rank);
    show_progress(NULL, 0, 0);
    scales_close(&t);
    runs_free(&runs);
    return settled ? NULL : formatted("%s", ranks.sentence);
}

void audit_free(struct audit *audit)
{
    free(audit->ruling.reason);
    grid_free(&audit->accuracy.entries);
    grid_free(&audit->x);
    grid_free(&audit->reference);
    grid_free(&audit->singular_values);
}
