/* What is true of the data, whatever the method or the X. */
#include "assessment.h"

#include <math.h>

/* A condition number this far below 1 / rounding leaves no doubt, by MB02QD's estimate or by a threshold. */
static bool is_plainly_full(const struct problem *p, const struct answer *a)
{
    const double ratio = is_right_answer(a) ? p->rcond : a->sval.values[1] / a->sval.values[0];
    return a->rank == problem_order(p) && (a->rank == 0 || ratio >= 1e-9);
}

/* Whether a refined solution costs no more than a few plain ones, or a part of a second. */
static bool refinement_is_affordable(const struct problem *p)
{
    const double order = problem_order(p);
    return p->b.columns * order * p->a.rows <= 2e7 || p->b.columns <= 8 + order / 20;
}

struct answer refined_reference(const struct problem *p)
{
    struct problem uncut = *p;
    uncut.rcond = -1;
    if (refinement_is_affordable(p)) {
        const struct answer whole = answer_try_refined(&uncut);
        if (whole.info == 0) {
            return whole;
        }
    }
    struct answer rank_alone = answer_try_refined_sides(&uncut, (struct grid){0});
    rank_alone.x = (struct grid){0};
    return rank_alone;
}

/* For each column of A, whether its numbers may be rounded results. Returns how many may. */
static int flag_rounded(bool *rounded, const struct problem *p)
{
    const struct data data = problem_data(p);
    int count = 0;
    for (int k = 0; k < p->a.columns; k++) {
        const struct term term = model_term(&data, k);
        rounded[k] = term.power == 1 ? column_may_be_rounded(&data.predictors, term.predictor)
                                     : term.power > 1 && rounded[data.intercept + term.predictor];
        count += rounded[k];
    }
    return count;
}

/* The errors of a power follow those of its base. So rounding can lower the rank only if it lowers that of the
 * intercept and the predictors, which come first. */
static bool rounding_lowers_rank(const struct problem *p, const struct facts *f,
                                 const bool *rounded)
{
    const int count = p->data.intercept + p->data.predictors.columns;
    const struct problem linear = {
        .a = {.rows = p->a.rows, .columns = count, .values = p->a.values}, .rcond = -1};
    const bool *none = allocate((size_t)count, sizeof *none);
    const int exact = f->exact.rank >= 0 ? exact_rank_of_first(&f->exact, count)
                                         : rank_as_written(p, count, none).rank;
    return answer_try_refined_sides(&linear, (struct grid){0}).rank < exact &&
           rank_as_written(p, count, rounded).rank < exact;
}

/* The library lets every number move, so its rank is a lower bound, and the exact rank is an upper one. Between
 * them, what decides is which columns are exact. */
static void settle_rank(struct facts *f, const struct problem *p, bool *rounded, int count)
{
    const int n = p->a.columns;
    if (count > 0 && p->data.degree > 1 && !rounding_lowers_rank(p, f, rounded)) {
        memset(rounded, 0, (size_t)n * sizeof *rounded);
        count = 0;
    }
    if (count == 0 && f->exact.rank >= 0) {
        return;
    }
    /* A single exact column adds nothing to what the library has found. */
    const struct basis precise = n - count > 1 ? rank_as_written(p, n, rounded) : (struct basis){0};
    const struct basis found = precise.rank > f->refined->rank
                                   ? precise
                                   : (struct basis){f->refined->rank, f->refined->jpvt};
    if (found.rank < f->rank) {
        f->rank = found.rank;
        f->kept = found.order;
    }
}

static void find_exact(struct facts *f, const struct problem *p, struct budget budget)
{
    /* Where the rank is not in question, the exact one is found only if a solution would be cheap too. */
    const double cheap = fmax(budget.solution, SLIGHT_WORK);
    if (f->exact_sought ||
        (4.0 * problem_order(p) * (double)grid_size(&p->a) <= cheap && exact_work(p) <= cheap)) {
        exact_answer_find(&f->exact, p, budget, NULL);
    }
}

bool is_sharp(const struct grid *x, const struct grid *errors)
{
    bool sharp = x->values && errors->values;
    for (size_t k = 0; sharp && k < grid_size(x); k++) {
        sharp = errors->values[k] <= exp10(-ALL_DIGITS) * fabs(x->values[k]);
    }
    return sharp;
}

/* Whether the refined answer can be the reference for this one, with all its digits proved. It cannot show by itself
 * that the shortest solution fits worse. */
static bool checker_serves(const struct answer *refined, const struct answer *answer)
{
    return refined && refined->rank == answer->rank && !refined->for_the_fit &&
           refined->basic == answer->basic && is_sharp(&refined->x, &refined->errors);
}

/* The exact rank of columns that are proved independent. */
static struct exact_answer all_independent(const struct answer *refined)
{
    const struct exact_answer exact = {.rank = refined->rank,
                                       .order = allocate((size_t)refined->rank, sizeof(int)),
                                       .open = allocate((size_t)refined->rank, sizeof(bool))};
    for (int k = 0; k < exact.rank; k++) {
        exact.order[k] = k + 1;
    }
    return exact;
}

struct facts facts_find(const struct problem *p, const struct answer *answer, enum effort effort)
{
    const int order = problem_order(p);
    struct facts f = {.exact = {.rank = -1}, .exact_sought = true, .effort = effort};
    if (answer->exact) { /* that takes the data for exact */
        f.exact = *answer->exact;
        f.rank = f.exact.rank;
        return f;
    }
    if (answer->method == BY_REFINEMENT && p->rcond < 0) {
        f.refined = duplicate(answer, 1, sizeof *answer);
    } else if (!answer->twin &&
               !(is_plainly_full(p, answer) && (is_right_answer(answer) || p->data.inverse))) {
        const struct answer refined = refined_reference(p);
        f.refined = duplicate(&refined, 1, sizeof refined);
    }
    const bool deficient = f.refined && f.refined->rank < order;
    bool *rounded = allocate((size_t)p->a.columns, sizeof *rounded);
    const int count = deficient ? flag_rounded(rounded, p) : 0;
    f.exact_sought = effort != QUICKLY || deficient || answer->rank < order;

    /* The right answer and an audit cannot do without the exact rank, if exact numbers or powers could raise the library's. */
    const bool at_stake = (is_right_answer(answer) || effort != QUICKLY) && deficient &&
                          (p->a.columns - count > 1 || p->data.degree > 1);
    const struct answer *refined = is_right_answer(answer) ? answer : f.refined;
    const bool serves = effort != PATIENTLY && checker_serves(refined, answer);
    const struct budget budget = {.rank = at_stake ? PATIENT_WORK : QUICK_WORK,
                                  .solution = serves ? 0 : QUICK_WORK};
    if (serves && refined->rank == p->a.columns && refined->independent) {
        f.exact = all_independent(refined);
    } else {
        find_exact(&f, p,
                   effort == PATIENTLY ? (struct budget){PATIENT_WORK, PATIENT_WORK} : budget);
    }
    f.rank = f.exact.rank >= 0 ? f.exact.rank : answer->twin ? answer->rank : order;
    if (deficient && f.refined->rank < f.rank) {
        settle_rank(&f, p, rounded, count);
    }
    /* The reference may have turned out to be of another rank. A threshold can reach the exact one. */
    if (serves && (f.rank != refined->rank || (p->rcond >= 0 && f.exact.rank > f.rank))) {
        facts_add_exact(&f, p, QUICK_WORK);
    }
    return f;
}

bool facts_add_exact(struct facts *f, const struct problem *p, double budget)
{
    if (f->exact.x.values || (double)grid_size(&p->a) * problem_order(p) > budget) {
        return false;
    }
    const double work = exact_work(p);
    if (work > budget) {
        return false;
    }
    if (work > PATIENT_WORK / 10) {
        complain(NULL, 0,
                 "doubles leave too few sure digits, so the exact solution is worked out: that can "
                 "take a minute");
    }
    exact_answer_find(&f->exact, p, (struct budget){PATIENT_WORK, budget}, NULL);
    if (f->exact.rank >= 0 && f->exact.rank <= f->rank) {
        f->rank = f->exact.rank;
        f->kept = NULL;
    }
    return f->exact.x.values;
}
