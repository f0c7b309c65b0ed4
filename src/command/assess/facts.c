/* What is true of the data, whatever the method or the X. */
#include "assessment.h"

/* Where the rank is not in question, solve spends only about a tenth of a second on an exact solution. */
#define SLIGHT_WORK 3e7

/* An estimate of the condition number this far below 1 / rounding leaves no doubt. */
static bool is_plainly_full(const struct problem *p, const struct answer *a)
{
    return a->rank == problem_order(p) && a->sval.values &&
           a->sval.values[1] >= 1e-9 * a->sval.values[0];
}

/* The exact rank of the intercept and the predictors, without their powers. */
static int linear_rank(const struct exact_answer *exact, int count)
{
    int rank = 0;
    for (int k = 0; k < exact->rank; k++) {
        rank += exact->order[k] <= count;
    }
    return rank;
}

/* The errors of a power follow those of its base. So powers can lose rank only if the predictors do. */
static void lower_by_rounding(struct facts *f, const struct problem *p)
{
    const int count = p->data.intercept + p->data.predictors.columns;
    const bool powers = p->data.degree > 1;
    const int most = !powers              ? f->rank
                     : f->exact.rank >= 0 ? linear_rank(&f->exact, count)
                                          : min_int(p->a.rows, count);
    struct rounded_rank found = rounded_rank_find(p, most, false, 0);
    if (powers && (found.rank < most || f->exact.rank < 0)) {
        found = rounded_rank_find(&(struct problem){.a = p->a}, f->rank, false, 0);
    }
    if (found.order) {
        f->rank = found.rank;
        f->kept = found.order;
    }
}

struct facts facts_find(const struct problem *p, const struct answer *answer, bool patient)
{
    const bool full = is_plainly_full(p, answer);
    struct facts f = {.exact = {.rank = -1},
                      .exact_sought = patient || answer->exact || answer->rank < problem_order(p),
                      .budget = patient                           ? PATIENT_WORK
                                : answer->rank < problem_order(p) ? QUICK_WORK
                                                                  : SLIGHT_WORK};
    if (answer->exact) { /* that takes the data for exact */
        f.exact = *answer->exact;
        f.rank = f.exact.rank;
        return f;
    }
    if (f.exact_sought || (4.0 * problem_order(p) * (double)grid_size(&p->a) <= f.budget &&
                           exact_work(p) <= f.budget)) {
        exact_answer_find(&f.exact, p, f.budget, NULL);
    }
    f.rank = f.exact.rank >= 0 ? f.exact.rank : problem_order(p);
    if (p->a.precise) { /* and so does the twin */
        f.rank = f.exact.rank >= 0 ? f.exact.rank : answer->rank;
    } else if (!full) {
        lower_by_rounding(&f, p);
    }
    return f;
}
