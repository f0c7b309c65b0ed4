/* The reference, the digits, and then the verdict: by the digits that were asked for, or by the measures. */
#include "audit.h"
#include "own.h"

#include <math.h>

/* Under --digits, a cause is worth an SVD of this much work, a part of a second. */
#define CAUSE_WORK 2e6

/* An audit in the making. */
struct inquiry {
    struct audit *audit;
    struct assessment *assessment;
    struct candidate candidate;
    struct reference shortest;  /* the reference, without free elements */
    struct reference reference; /* and with them */
    const struct grid *counted;
};

static const struct precise_runs *runs_of(struct inquiry *s)
{
    const struct assessment *a = s->assessment;
    if (!s->audit->runs) {
        runs_announce(a->problem, a->answer, true);
        const struct precise_runs runs = runs_compute(a->problem, a->answer, a->reference.rank);
        s->audit->runs = duplicate(&runs, 1, sizeof runs);
    }
    return s->audit->runs;
}

/* X less the part of its error that lies in the null space. */
static const struct grid *without_null_part(struct inquiry *s)
{
    const struct precise_runs *r = runs_of(s);
    const codls_mp_matrix *x = grid_widen(s->candidate.x, r->a->bits);
    const codls_mp_matrix *error = difference_of(x, grid_widen(&s->reference.x, x->bits));
    const struct grid rest =
        grid_of_precise(difference_of(x, runs_null_part(r, error, s->shortest.rank)));
    return duplicate(&rest, 1, sizeof rest);
}

/* Takes the assessment's reference, or the SVD's solution where there is none or a `precise` one is wanted. Free elements
 * mean something only with our pivots, so with those the digits are counted against the twin. */
static void count_digits(struct inquiry *s, bool precise)
{
    const struct assessment *a = s->assessment;
    struct reference *r = &s->shortest;
    *r = a->reference;
    const bool is_rough = r->source == FROM_CHECKER && !r->by_refinement && !r->basic;
    if (!r->x.values || (precise && is_rough)) {
        r->source = FROM_SVD;
        r->x = grid_of_precise(runs_solve(runs_of(s), r->rank));
        r->errors = (struct grid){0};
    }
    s->reference = *r;
    if (has_free_elements(a->answer, r->rank)) {
        s->reference = (struct reference){FROM_TWIN, r->rank, .by_threshold = r->by_threshold,
                                          .x = grid_of_precise(runs_of(s)->twin->x)};
    }
    const bool any = s->candidate.any_solution && r->rank < a->problem->a.columns;
    s->counted = any ? without_null_part(s) : s->candidate.x;
    s->audit->accuracy = accuracy_of(a->problem, s->counted, DBL_MANT_DIG, &s->reference);
}

/* Against a refined reference the count is only a lower bound. It settles the matter if it is enough, or if some entry
 * is too far off whatever the error of the reference. */
static bool settles_digits(const struct inquiry *s, double wanted)
{
    const struct reference *r = &s->reference;
    bool settles = r->source != FROM_CHECKER || s->audit->accuracy.fewest >= wanted;
    for (size_t k = 0; k < grid_size(&r->x) && !settles; k++) {
        const long double doubt = r->errors.values[k];
        const long double size = fabs(r->x.values[k]);
        settles =
            size > doubt && fabsl((long double)s->counted->values[k] - r->x.values[k]) - doubt >
                                fmaxl(powl(10, -wanted), DBL_EPSILON) * (size + doubt);
    }
    return settles;
}

/* From the cheapest reference on, until one settles whether X has so many digits. A fail is explained by the least
 * residual, which the checker does not give. */
static void count_digits_up_to(struct inquiry *s, double wanted)
{
    struct assessment *a = s->assessment;
    bool settled = false;
    if (a->reference.x.values) {
        count_digits(s, false);
        settled = settles_digits(s, wanted);
    }
    if (settled && s->audit->accuracy.fewest >= wanted) {
        return;
    }
    const bool is_new =
        facts_add_exact(&a->facts, a->problem, settled ? SLIGHT_WORK : PATIENT_WORK);
    if (is_new) {
        assess_digits(a);
    }
    if (is_new || !settled) {
        count_digits(s, true);
    }
}

static struct evidence evidence_of(struct inquiry *s, const struct slack *slack)
{
    struct audit *audit = s->audit;
    const bool is_far = fmin(audit->accuracy.in_norm, audit->accuracy.scaled) < 2;
    audit->fit = fit_of(&s->candidate, &s->shortest, is_far, slack);
    audit->has_fit = true;
    return (struct evidence){.candidate = &s->candidate,
                             .reference = &s->reference,
                             .counted = s->counted,
                             .accuracy = &audit->accuracy,
                             .fit = &audit->fit,
                             .runs = audit->runs,
                             .own_rank = s->assessment->answer->rank};
}

static bool may_be_another_solution(const struct inquiry *s)
{
    return !s->candidate.any_solution && s->shortest.rank < s->candidate.x->rows;
}

static struct ruling judge_by_digits(struct inquiry *s, double wanted)
{
    const struct problem *p = s->candidate.problem;
    if (s->audit->accuracy.fewest >= wanted) {
        return ruling_with_digits(wanted);
    }
    const bool has_runs = s->audit->runs || (problem_svd_work(p) <= CAUSE_WORK && runs_of(s));
    struct evidence e = evidence_of(s, NULL);
    if (has_runs && may_be_another_solution(s)) {
        e.passes_as_any =
            accuracy_of(p, without_null_part(s), DBL_MANT_DIG, &s->reference).fewest >= wanted;
    }
    return ruling_without_digits(wanted, &e);
}

/* Whether X would pass if any solution would do. */
static bool passes_as_any(const struct inquiry *s, const struct tolerances *tol)
{
    struct candidate any = s->candidate;
    any.any_solution = true;
    const struct slack *slack = allowed_slack(tol, &s->shortest, true);
    return compare(&any, tol, &s->shortest).finding == WITHIN &&
           finding_of(fit_of(&any, &s->shortest, false, slack).reading) == WITHIN;
}

static struct ruling judge_by_measures(struct inquiry *s)
{
    struct measures *measures = &s->audit->measures;
    const struct candidate *candidate = &s->candidate;
    const struct tolerances tol = tolerances_of(candidate, s->assessment->answer, runs_of(s));
    const struct comparison c = compare(candidate, &tol, &s->shortest);
    const struct doubt doubt = doubt_of_threshold(&tol);
    struct evidence e = evidence_of(s, allowed_slack(&tol, &s->shortest, c.any_solution));
    judge_rank(measures, &tol, &s->shortest, doubt, candidate->is_mb02qd);
    const bool rank_holds = !first_with(measures, 0, DOUBTFUL) && !first_with(measures, 0, BEYOND);
    judge_solution(measures, &tol, &c, e.fit);
    const int of_x = measures->count;
    if (candidate->is_mb02qd) {
        judge_rounding(measures, &tol);
        judge_estimates(measures, &tol);
        judge_factors(measures, &tol);
    }
    e.passes_as_any =
        c.finding != WITHIN && rank_holds && may_be_another_solution(s) && passes_as_any(s, &tol);
    return ruling_of(measures, of_x, &c, doubt, &e);
}

/* Whether X is the exact solution, rounded, of data that has a higher exact rank than the rank of the data. */
static bool is_exact_above_rank(struct inquiry *s)
{
    struct assessment *a = s->assessment;
    const struct facts *f = &a->facts;
    if (s->shortest.by_threshold || f->exact.rank <= f->rank) {
        return false;
    }
    facts_add_exact(&a->facts, a->problem, PATIENT_WORK);
    const struct reference exact = {FROM_EXACT, f->exact.rank, .x = f->exact.x};
    const long bits = s->candidate.is_single ? FLT_MANT_DIG : DBL_MANT_DIG;
    return exact.x.values &&
           accuracy_of(a->problem, s->candidate.x, bits, &exact).fewest >= digits_of(0, bits) - 1;
}

struct audit audit_run(struct assessment *a, const struct grid *given)
{
    const struct problem *p = a->problem;
    const double wanted = a->request->digits;
    const struct grid *x = given ? given : &a->answer->x;
    struct audit audit = {.x = in_user_units(x, p),
                          .is_mb02qd = !given && a->answer->method == BY_MB02QD};
    struct inquiry s = {&audit, a,
                        .candidate = {.problem = p,
                                      .x = x,
                                      .written = p->solution.values ? &p->solution : &audit.x,
                                      .is_single = p->solution.is_single,
                                      .is_mb02qd = audit.is_mb02qd,
                                      .any_solution = a->request->any_solution}};
    if (wanted >= 0) {
        count_digits_up_to(&s, wanted);
    } else {
        count_digits(&s, true);
    }
    size_t finite = 0;
    while (finite < grid_size(x) && isfinite(x->values[finite])) {
        finite++;
    }
    audit.ruling = finite < grid_size(x) ? ruling_not_finite(p, finite)
                   : wanted >= 0         ? judge_by_digits(&s, wanted)
                                         : judge_by_measures(&s);
    if (audit.ruling.verdict != PASS && is_exact_above_rank(&s)) {
        audit.ruling = ruling_above_rank(a->facts.exact.rank, s.shortest.rank);
    }
    audit.source = s.reference.source;
    audit.reference = in_user_units(&s.reference.x, p);
    audit.rank = s.shortest.rank;
    show_progress(NULL, 0, 0);
    return audit;
}

const char *audit_rank_doubt(const struct assessment *a)
{
    const int rank = a->answer->rank;
    if (!a->reference.by_threshold && a->facts.rank > rank) {
        return formatted("The data has rank %d. The default RCOND cuts that to %d, as it does "
                         "when A is ill-conditioned or its rows or columns differ in size.",
                         a->facts.rank, rank);
    }
    if (!a->reference.by_threshold && a->facts.rank == rank && !a->facts.kept) {
        return NULL;
    }
    const struct precise_runs runs = runs_compute(a->problem, a->answer, a->reference.rank);
    const struct tolerances tol =
        tolerances_of(&(struct candidate){.problem = a->problem}, a->answer, &runs);
    show_progress(NULL, 0, 0);
    return doubt_of_threshold(&tol).sentence;
}
