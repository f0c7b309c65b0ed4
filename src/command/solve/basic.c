/* The basic solution: 0 for every column past the rank. */
#include "answer.h"

struct problem basic_problem(const struct answer *answer, const struct problem *p)
{
    const int rank = answer->rank;
    return (struct problem){.data = p->data,
                            .a = grid_columns(&p->a, answer->jpvt, rank),
                            .b = p->b,
                            .initial = leading_flags(rank, rank),
                            .exponents = p->exponents,
                            .kept = answer->jpvt,
                            .row_places = p->row_places};
}

/* If MB02QD has dropped the intercept, it runs again with that column first and all of one size. Those pivots are
 * taken if they give the same rank. */
static void keep_intercept(struct answer *answer, const struct problem *p)
{
    bool kept = !p->data.intercept;
    for (int k = 0; k < answer->rank; k++) {
        kept = kept || answer->jpvt[k] == 1;
    }
    if (kept || p->initial) {
        return;
    }
    struct problem scaled = {.a = grid_copy(&p->a, p->a.rows, p->a.columns),
                             .initial = leading_flags(1, p->a.columns),
                             .rcond = p->rcond};
    model_scale_columns(&scaled.a);
    struct answer other = answer_try(&scaled);
    answer->jpvt = other.rank == answer->rank ? other.jpvt : answer->jpvt;
    grid_release(&scaled.a);
    grid_release(&other.factors);
}

enum outcome answer_make_basic(struct answer *answer, const struct problem *p)
{
    const bool refined = answer->method == BY_REFINEMENT;
    answer->for_the_fit = false;
    if (refined && (answer->basic || answer->rank == p->a.columns)) {
        answer->basic = true;
        return SOLVED;
    }
    keep_intercept(answer, p);
    struct problem part = basic_problem(answer, p);
    struct answer kept = refined ? answer_try_refined(&part) : (struct answer){0};
    const enum outcome outcome =
        refined ? (kept.info == 0 ? SOLVED : OVERFLOWED) : answer_compute(&kept, &part);
    answer->x = grid_scatter_rows(kept.x, answer->jpvt, p->a.columns);
    answer->errors = grid_scatter_rows(kept.errors, answer->jpvt, p->a.columns);
    answer->residual_norm = kept.residual_norm;
    answer->twin = kept.twin;
    answer->basic = true;
    grid_release(&part.a);
    grid_release(&kept.factors);
    return outcome;
}
