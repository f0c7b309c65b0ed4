/* The basic solution: 0 for every column past the rank. */
#include "answer.h"

struct problem basic_problem(const struct answer *answer, const struct problem *p)
{
    const int rank = answer->rank;
    return (struct problem){.data = p->data,
                            .a = grid_columns(&p->a, answer->jpvt, rank),
                            .b = p->b,
                            .initial = answer->refined ? NULL : leading_flags(rank, rank),
                            .exponents = p->exponents,
                            .kept = answer->jpvt};
}

/* Takes the pivots of the scaled columns, with the intercept first: for a refined answer, which has none, and
 * for one that has dropped its intercept, if they give the same rank. */
static void choose_pivots(struct answer *answer, const struct problem *p)
{
    bool kept = !p->data.intercept;
    for (int k = 0; answer->jpvt && k < answer->rank; k++) {
        kept = kept || answer->jpvt[k] == 1;
    }
    if (answer->jpvt && (kept || p->initial)) {
        return;
    }
    struct problem variant = *p;
    variant.initial = leading_flags(p->data.intercept, p->a.columns);
    const struct answer other = scaled_pivots(&variant);
    if (!answer->jpvt || other.rank == answer->rank) {
        answer->jpvt = other.jpvt;
        answer->rank = other.rank;
    }
}

enum outcome answer_make_basic(struct answer *answer, const struct problem *p)
{
    choose_pivots(answer, p);
    struct problem part = basic_problem(answer, p);
    struct answer kept = {0};
    const enum outcome outcome = answer_compute(&kept, &part, answer->refined);
    answer->x = grid_scatter_rows(kept.x, answer->jpvt, p->a.columns);
    answer->errors = grid_scatter_rows(kept.errors, answer->jpvt, p->a.columns);
    answer->residual_norm = kept.residual_norm;
    answer->twin = kept.twin;
    answer->basic = true;
    grid_release(&part.a);
    grid_release(&kept.factors);
    return outcome;
}
