#include "target.h"

#include <math.h>
#include <stdlib.h>

static long double scaled_condition(const struct trial *t, int rank)
{
    const struct reference *r = t->reference;
    long double condition = 0;
    for (int k = 0; k < rank && reference_sigma(r, k) > 0; k++) {
        condition =
            hypotl(condition, weighted_norm(r->svd->v, k, t->column_norms) / reference_sigma(r, k));
    }
    return condition;
}

/* Truncated QR drops R22 where the SVD drops singular values, and the two fit a little differently.
 * So does the basic solution, which leaves the rest of Q' b. */
static void add_other_residuals(struct target *target, const struct trial *t, bool any_solution)
{
    const struct reference *r = t->reference;
    const codls_mp_solution *twin = r->twin;
    if (target->rank != twin->rank || twin->own_rank < twin->rank || target->source == FROM_EXACT) {
        return;
    }
    codls_mp_matrix *residual = codls_mp_residual(r->a, r->b, twin->x);
    for (int j = 0; j < residual->columns; j++) {
        const long double basic =
            norm_of(codls_mp_at(twin->qtb, twin->rank, j), (size_t)(residual->rows - twin->rank));
        struct aim *aim = &target->aims[j];
        aim->other_residual =
            fmaxl(aim->residual, fmaxl(column_norm(residual, j), any_solution ? basic : 0));
    }
    codls_mp_free(residual);
}

struct target target_at(const struct trial *t, int rank, bool any_solution)
{
    const struct reference *r = t->reference;
    const struct exact_answer *exact = r->exact;
    const long bits = r->a->bits;
    const int n = r->a->columns;
    const int nrhs = r->b->columns;
    struct target target = {.rank = rank, .source = FROM_SVD};
    if (t->problem->free_elements.values && !any_solution && rank == t->ours->rank && rank < n) {
        target.source = FROM_TWIN;
        target.x = codls_mp_copy(r->twin->x, n, nrhs, bits);
    } else if (exact->x.values && exact->rank == rank) {
        target.source = FROM_EXACT;
        target.x = codls_mp_copy(exact->x.precise, n, nrhs, bits);
    } else {
        target.x = codls_mp_svd_solve(r->svd, min_int(rank, reference_count_above(r, 0)));
    }
    target.sigma = reference_sigma(r, rank - 1);
    target.truncation = trial_truncation(t, rank);
    target.scaled_condition = scaled_condition(t, rank);
    target.aims = allocate((size_t)nrhs, sizeof *target.aims);
    codls_mp_matrix *residual = codls_mp_residual(r->a, r->b, target.x);
    for (int j = 0; j < nrhs; j++) {
        struct aim *aim = &target.aims[j];
        aim->norm = column_norm(target.x, j);
        aim->residual = target.source == FROM_EXACT ? value_at(exact->residual_norm.precise, 0, j)
                                                    : column_norm(residual, j);
        aim->other_residual = aim->residual;
        /* A rounded reference gives only its own noise for a solution that is 0. */
        const long double noise =
            target.source == FROM_EXACT || target.sigma == 0
                ? 0
                : ldexpl(column_norm(r->b, j) * reference_sigma(r, 0), 24 - (int)bits) /
                      target.sigma / target.sigma;
        aim->zero = aim->norm <= fminl(noise, 0x1p-64L * share(column_norm(r->b, j), t->norm));
    }
    codls_mp_free(residual);
    add_other_residuals(&target, t, any_solution);
    return target;
}

void target_free(struct target *target)
{
    codls_mp_free(target->x);
    free(target->aims);
}
