/* The right X at one rank. */
#include "standards.h"

#include <math.h>
#include <stdlib.h>

/* Truncated QR drops R22 where the SVD drops singular values, and the two fit a little differently.
 * So does the basic solution, which leaves the rest of Q' b. */
static void add_other_residuals(struct target *target, const struct scales *t, bool any_solution)
{
    const struct precise_runs *r = t->runs;
    const codls_mp_solution *twin = r->twin;
    if (target->rank != twin->rank || twin->own_rank < twin->rank ||
        t->facts->exact.rank == target->rank) {
        return;
    }
    codls_mp_matrix *residual = codls_mp_residual(r->a, r->b, twin->x);
    for (int j = 0; j < residual->columns; j++) {
        const long double basic =
            norm_of(codls_mp_at(twin->qtb, twin->rank, j), (size_t)(residual->rows - twin->rank));
        const long double cut = t->problem->free_elements.values ? 0 : column_norm(residual, j);
        target->sides[j].residual =
            fmaxl(target->sides[j].residual, fmaxl(cut, any_solution ? basic : 0));
    }
    codls_mp_free(residual);
}

struct target target_at(const struct scales *t, int rank, bool any_solution)
{
    const struct precise_runs *r = t->runs;
    const long bits = r->a->bits;
    const int n = r->a->columns;
    const int nrhs = r->b->columns;
    const bool exact = t->facts->exact.x.values && t->facts->exact.rank == rank;
    const bool projected = t->reference->source == FROM_EXACT && t->reference->rank == rank;
    const bool moved =
        t->problem->free_elements.values && !any_solution && rank == t->ours->rank && rank < n;
    struct target target = {
        .rank = rank,
        .source = moved                ? FROM_TWIN
                  : exact || projected ? FROM_EXACT
                                       : FROM_SVD,
        .shortest = exact || projected
                        ? codls_mp_copy((exact ? &t->facts->exact.x : &t->reference->x)->precise, n,
                                        nrhs, bits)
                        : codls_mp_svd_solve(r->svd, min_int(rank, runs_count_above(r, 0))),
        .sides = allocate((size_t)nrhs, sizeof *target.sides),
        .sigma = runs_sigma(r, rank - 1),
        .truncation = scales_truncation(t, rank)};
    if (t->reference->by_refinement && t->reference->rank == rank &&
        !exact) { /* each column loses its own part */
        target.truncation = fmaxl(target.truncation, MARGIN * sqrtl(n) * t->ours->rcond * t->norm);
    }
    target.x = codls_mp_copy(moved ? r->twin->x : target.shortest, n, nrhs, bits);
    target.residual = codls_mp_residual(r->a, r->b, target.shortest);
    for (int j = 0; j < nrhs; j++) {
        struct target_side *right = &target.sides[j];
        right->norm = column_norm(target.x, j);
        right->residual = exact ? value_at(t->facts->exact.residual_norm.precise, 0, j)
                                : column_norm(target.residual, j);
        right->terms = column_norm(r->b, j);
        right->noise =
            target.source == FROM_EXACT
                ? 0
                : 0x1p-64L * (right->norm + share(right->terms, t->norm > 0 ? t->norm : 1));
        for (int i = 0; i < n; i++) {
            right->terms += t->column_norms[i] * fabsl(value_at(target.shortest, i, j));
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
    free(target->sides);
}
