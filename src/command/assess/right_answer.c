/* The default follows its own advice: where the refined answer falls short, it takes the exact solution. */
#include "assessment.h"

#include <math.h>

void assess_digits(struct assessment *s)
{
    s->reference = reference_find(s->problem, &s->facts, s->answer);
    s->accuracy = accuracy_of(s->problem, &s->answer->x, answer_bits(s->answer), &s->reference);
}

/* The fewest digits of the answer. It has none if it is of another rank or kind than the reference. */
static double digits_left(const struct assessment *s)
{
    const struct answer *a = s->answer;
    const struct reference *r = &s->reference;
    return r->x.values && r->rank == a->rank && r->for_the_fit == a->for_the_fit
               ? s->accuracy.fewest
               : 0;
}

/* Whether the residual norm of X is the least to FEW_DIGITS. Rounding X or the data can hide a small one, such as
 * that of the light rows beside a heavy one. */
static bool shows_least_residual(const struct problem *p, const struct answer *a)
{
    bool shows = true;
    for (int j = 0; j < a->x.columns && shows; j++) {
        shows =
            DBL_EPSILON * terms_of(p, &a->x, j) <= exp10(-FEW_DIGITS) * a->residual_norm.values[j];
    }
    return shows;
}

/* What the exact solution is worth for the digits: a minute if X has few. Beside an X from elsewhere, ours only has to
 * be of the right rank and size. */
static double budget_for_digits(const struct assessment *s)
{
    const double digits = digits_left(s);
    if (s->problem->solution.values) {
        return digits < 2 ? PATIENT_WORK : 0;
    }
    return digits < FEW_DIGITS ? PATIENT_WORK : digits < ALL_DIGITS ? QUICK_WORK : 0;
}

/* The checker bounds X, and not what is computed from it. If the terms of the fit cancel, the doubles of X are too
 * short for the residual, the standard errors and the predictions. */
static double budget_for_the_rest(const struct assessment *s)
{
    const bool is_wanted = s->request->standard_errors || s->problem->points.values;
    const bool cancels = !shows_least_residual(s->problem, s->answer);
    if (s->problem->solution.values || !(is_wanted || cancels)) {
        return 0;
    }
    return is_wanted && cancels ? PATIENT_WORK : SLIGHT_WORK;
}

void take_exact_if_short(struct assessment *s, struct answer *answer)
{
    const struct problem *p = s->problem;
    const struct reference *r = &s->reference;
    if (answer->method != BY_REFINEMENT || p->data.inverse) {
        return;
    }
    if (facts_add_exact(&s->facts, p, budget_for_digits(s))) {
        assess_digits(s);
    }
    const struct reference exact = facts_add_exact(&s->facts, p, budget_for_the_rest(s))
                                       ? reference_find(p, &s->facts, answer)
                                       : *r;
    if (exact.source != FROM_EXACT) {
        return;
    }
    const double digits = digits_left(s);
    answer->residual_norm = exact.residual_norm;
    s->exact_x = exact.x;
    if (digits >= ALL_DIGITS) {
        return;
    }
    s->reference = exact;
    const size_t size = (size_t)p->a.columns * sizeof *answer->jpvt;
    const bool same_columns = answer->rank == r->rank && memcmp(answer->jpvt, r->kept, size) == 0;
    answer->method = BY_ROUNDING;
    answer->rank = r->rank;
    answer->jpvt = duplicate(r->kept, 1, size);
    answer->basic = s->request->basic || r->basic;
    answer->for_the_fit = r->for_the_fit;
    answer->beyond_doubles = digits < FEW_DIGITS;
    answer->x = grid_copy(&r->x, r->x.rows, r->x.columns);
    answer->errors = (struct grid){0};
    if (!same_columns) {
        answer_factor(answer, p);
    }
    s->accuracy = accuracy_of(p, &answer->x, DBL_MANT_DIG, r);
}

const char *lack_of_answer(const struct assessment *s)
{
    const struct answer *a = s->answer;
    const struct reference *r = &s->reference;
    const bool unmeasured = !r->x.values && !s->problem->data.inverse;
    if (!is_right_answer(a) || !(a->rank < r->rank || unmeasured || s->accuracy.lost)) {
        return NULL;
    }
    if (a->method == BY_ROUNDING) {
        return "X is beyond the range of a double. Rescale the data, or give --exact";
    }
    const bool is_shortest = a->rank == r->rank && a->rank < a->x.rows && !a->basic;
    return formatted(
        "%s, and the problem is too large for the exact solution. Centre or rescale the "
        "columns, or give %s--bits 256",
        a->rank < r->rank
            ? formatted("the data has rank %d, of which doubles hold only %d", r->rank, a->rank)
        : is_shortest ? "the columns differ too much in size, or are too nearly dependent, to "
                        "prove the shortest solution"
                      : "the columns are too nearly dependent for doubles",
        is_shortest ? "--basic or " : "");
}
