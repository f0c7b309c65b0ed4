/* The basic solution: 0 for every column past the rank. */
#include "answer.h"

#include <stdlib.h>

struct problem basic_problem(const struct answer *answer, const struct problem *p)
{
    struct problem part = {.data = p->data,
                           .a = grid_columns(&p->a, answer->jpvt, answer->rank),
                           .b = p->b,
                           .exponents = p->exponents,
                           .kept = answer->jpvt};
    part.initial = answer->refined ? NULL : allocate((size_t)answer->rank, sizeof *part.initial);
    for (int k = 0; part.initial && k < answer->rank; k++) {
        part.initial[k] = 1;
    }
    return part;
}

void basic_problem_free(struct problem *part)
{
    grid_free(&part->a);
    free(part->initial);
}

struct grid spread_rows(struct grid g, const int *jpvt, int n)
{
    struct grid whole = grid_new(n, g.columns, g.precise ? g.precise->bits : 0);
    for (int j = 0; j < g.columns; j++) {
        for (int k = 0; k < g.rows; k++) {
            grid_copy_entry(&whole, jpvt[k] - 1, j, &g, k, j);
        }
    }
    grid_free(&g);
    return whole;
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
    variant.initial = allocate((size_t)p->a.columns, sizeof *variant.initial);
    variant.initial[0] = p->data.intercept;
    struct answer other;
    answer_try_scaled(&other, &variant);
    if (!answer->jpvt || other.rank == answer->rank) {
        free(answer->jpvt);
        answer->jpvt = other.jpvt;
        answer->rank = other.rank;
        other.jpvt = NULL;
    }
    answer_free(&other);
    free(variant.initial);
}

static void exchange(struct grid *g, struct grid *other)
{
    const struct grid kept = *g;
    *g = *other;
    *other = kept;
}

enum outcome answer_make_basic(struct answer *answer, const struct problem *p)
{
    choose_pivots(answer, p);
    struct problem part = basic_problem(answer, p);
    struct answer kept;
    const enum outcome outcome = answer_compute(&kept, &part, answer->refined);
    kept.x = spread_rows(kept.x, answer->jpvt, p->a.columns);
    kept.errors = spread_rows(kept.errors, answer->jpvt, p->a.columns);
    exchange(&answer->x, &kept.x);
    exchange(&answer->errors, &kept.errors);
    exchange(&answer->residual_norm, &kept.residual_norm);
    answer->basic = true;
    answer_free(&kept);
    basic_problem_free(&part);
    return outcome;
}
