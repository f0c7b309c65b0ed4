#include "result.h"

#include "basic.h"

#include <math.h>
#include <stdlib.h>

/* The exact solution is the yardstick up to this work, which is some hundredths of a second. */
#define YARDSTICK_WORK 1e7
/* Refinement is always tried up to this many entries of A times sides, and beyond if it is a few solves' work. */
#define SLIGHT_REFINING 2e7

enum outcome result_solve(struct result *r)
{
    const struct problem *p = &r->problem;
    const struct method method = r->method;
    r->exact.rank = -1;
    enum outcome outcome = method.exact
                               ? answer_compute_exactly(&r->answer, &r->exact, p, method.basic)
                               : solver_for(p, method.refine)(&r->answer, p);
    if (outcome == SOLVED && method.basic && !method.exact) {
        outcome = answer_make_basic(&r->answer, p);
    }
    return outcome == SOLVED && method.standard_errors ? spread_find(&r->spread, p, &r->answer)
                                                       : outcome;
}

static bool is_affordable(const struct problem *p, int rank)
{
    const double sides = p->b.columns + (rank < p->a.rows ? p->a.columns - rank : 0);
    return sides * p->a.rows * rank <= SLIGHT_REFINING || sides <= 2 + rank / 20.0;
}

const struct answer *result_refined(struct result *r)
{
    const struct problem *p = &r->problem;
    const struct answer *answer = r->answer.refined ? &r->answer : &r->refined;
    if (!answer->x.values && is_affordable(p, r->answer.rank)) {
        answer_try_refined(&r->refined, p);
    }
    return answer->x.values && isfinite(grid_norm(&answer->errors)) ? answer : NULL;
}

/* A basic solution is the only one for its columns, and is measured as that. */
static void measure_basic(struct result *r)
{
    struct problem part = basic_problem(&r->answer, &r->problem);
    struct answer kept;
    if (answer_try_refined(&kept, &part) == 0 && isfinite(grid_norm(&kept.errors))) {
        answer_spread_rows(&kept, r->answer.jpvt, r->problem.a.columns);
        r->digits = digits_against(&r->problem, &r->answer.x, &kept.x, &kept.errors);
        r->yardstick = REFINED_SOLUTION;
    }
    answer_free(&kept);
    grid_free(&part.a);
    free(part.initial);
}

static void measure_digits(struct result *r)
{
    const struct problem *p = &r->problem;
    const struct answer *a = &r->answer;
    const bool unique = a->rank == p->a.columns;
    if (!unique && !a->exact && (a->basic || grid_size(&a->free_elements) > 0)) {
        if (a->basic && !a->x.precise) {
            measure_basic(r);
        }
    } else if (r->exact.x.values && r->exact.rank == a->rank) {
        r->digits = digits_against(p, &a->x, &r->exact.x, NULL);
        r->yardstick = EXACT_SOLUTION;
    } else if (!a->x.precise && (unique || a->refined || p->svlmax == 0)) {
        const struct answer *refined = result_refined(r);
        r->yardstick = refined                             ? REFINED_SOLUTION
                       : a->refined || r->refined.x.values ? NOT_MEASURED
                                                           : TOO_COSTLY;
        r->digits = refined ? digits_against(p, &a->x, &refined->x, &refined->errors) : r->digits;
    }
}

void result_measure(struct result *r)
{
    const struct problem *p = &r->problem;
    const int rank = r->answer.rank;
    const int order = min_int(p->a.rows, p->a.columns);
    r->exact_sought = r->method.exact || r->method.audited || rank < order;
    const bool quick =
        4.0 * order * (double)grid_size(&p->a) <= YARDSTICK_WORK && exact_work(p) <= YARDSTICK_WORK;
    if (!r->method.exact && (r->exact_sought || quick)) {
        exact_answer_find(
            &r->exact, p,
            r->method.audited
                ? FOR_AUDIT
                : (struct exact_request){.budget = QUICK_WORK, .above_rank = quick ? -1 : rank});
    }
    measure_digits(r);
}

void result_free(struct result *r)
{
    problem_free(&r->problem);
    answer_free(&r->answer);
    answer_free(&r->refined);
    exact_answer_free(&r->exact);
    grid_free(&r->spread.errors);
    grid_free(&r->spread.residual_sd);
    grid_free(&r->digits);
    free(r->note);
    free(r->uniqueness);
    free(r->rank_doubt);
}
