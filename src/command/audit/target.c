#include "target.h"

#include <math.h>
#include <stdlib.h>

/* Truncated QR drops R22 where the SVD drops singular values, and the two fit a little differently.
 * So does the basic solution, which leaves the rest of Q' b. */
static void add_other_residuals(struct target *target, const struct trial *t, bool any_solution)
{
    const struct reference *r = t->reference;
    const codls_mp_solution *twin = r->twin;
    if (target->rank != twin->rank || twin->own_rank < twin->rank ||
        r->exact->rank == target->rank) {
        return;
    }
    codls_mp_matrix *residual = codls_mp_residual(r->a, r->b, twin->x);
    for (int j = 0; j < residual->columns; j++) {
        const long double basic =
            norm_of(codls_mp_at(twin->qtb, twin->rank, j), (size_t)(residual->rows - twin->rank));
        const long double cut = t->problem->free_elements.values ? 0 : column_norm(residual, j);
        target->aims[j].residual =
            fmaxl(target->aims[j].residual, fmaxl(cut, any_solution ? basic : 0));
    }
    codls_mp_free(residual);
}

struct target target_at(const struct trial *t, int rank, bool any_solution)
{
    const struct reference *r = t->reference;
    const long bits = r->a->bits;
    const int n = r->a->columns;
    const int nrhs = r->b->columns;
    const bool exact = r->exact->x.values && r->exact->rank == rank;
    const bool moved =
        t->problem->free_elements.values && !any_solution && rank == t->ours->rank && rank < n;
    struct target target = {
        .rank = rank,
        .source = moved   ? FROM_TWIN
                  : exact ? FROM_EXACT
                          : FROM_SVD,
        .shortest = exact ? codls_mp_copy(r->exact->x.precise, n, nrhs, bits)
                          : codls_mp_svd_solve(r->svd, min_int(rank, reference_count_above(r, 0))),
        .aims = allocate((size_t)nrhs, sizeof *target.aims),
        .sigma = reference_sigma(r, rank - 1),
        .truncation = trial_truncation(t, rank)};
    target.x = codls_mp_copy(moved ? r->twin->x : target.shortest, n, nrhs, bits);
    target.residual = codls_mp_residual(r->a, r->b, target.shortest);
    for (int j = 0; j < nrhs; j++) {
        struct aim *aim = &target.aims[j];
        aim->norm = column_norm(target.x, j);
        aim->residual = exact ? value_at(r->exact->residual_norm.precise, 0, j)
                              : column_norm(target.residual, j);
        aim->terms = column_norm(r->b, j);
        aim->noise = target.source == FROM_EXACT
                         ? 0
                         : 0x1p-64L * (aim->norm + share(aim->terms, t->norm > 0 ? t->norm : 1));
        for (int i = 0; i < n; i++) {
            aim->terms += t->column_norms[i] * fabsl(value_at(target.shortest, i, j));
        }
    }
    add_other_residuals(&target, t, any_solution);
    return target;
}

void target_free(struct target *target)
{
    codls_mp_free(target->x);
    codls_mp_free(target->shortest);
    codls_mp_free(target->residual);
    free(target->aims);
}
