/* The right X at one rank. */
#include "tolerances.h"

#include <math.h>

/* Truncated QR drops R22 where the SVD drops singular values, and the two fit a little differently.
 * So does the basic solution, which leaves the rest of Q' b. */
static void add_other_residuals(struct expected *expected, const struct tolerances *tol,
                                bool any_solution)
{
    const struct precise_runs *r = tol->runs;
    const codls_mp_solution *twin = r->twin;
    if (expected->rank != twin->rank || twin->own_rank < twin->rank ||
        tol->facts->exact.rank == expected->rank) {
        return;
    }
    codls_mp_matrix *residual = twin_residual(r->a, r->b, twin->x);
    for (int j = 0; j < residual->columns; j++) {
        const long double basic =
            norm_of(codls_mp_at(twin->qtb, twin->rank, j), (size_t)(residual->rows - twin->rank));
        const long double cut = tol->problem->free_elements.values ? 0 : column_norm(residual, j);
        expected->sides[j].residual =
            fmaxl(expected->sides[j].residual, fmaxl(cut, any_solution ? basic : 0));
    }
}

/* The norm of what a solver may drop from A to give it that rank. Past our rank the twin has made no R22, and
 * pivoted QR is taken to reveal the rank. */
static long double allowed_truncation(const struct tolerances *tol, int rank)
{
    const long double next = runs_sigma(tol->runs, rank);
    return rank == tol->ours->rank  ? tol->truncation
           : rank < tol->ours->rank ? fmaxl(trailing_norm(tol->runs->twin->r, rank), next)
                                    : MARGIN * next;
}

struct expected expected_at(const struct tolerances *tol, int rank, bool any_solution)
{
    const struct precise_runs *r = tol->runs;
    const int n = r->a->columns;
    const int nrhs = r->b->columns;
    const bool exact = tol->facts->exact.x.values && tol->facts->exact.rank == rank;
    const bool projected = tol->reference->source == FROM_EXACT && tol->reference->rank == rank;
    const bool moved =
        tol->problem->free_elements.values && !any_solution && rank == tol->ours->rank && rank < n;
    const struct grid *known = exact ? &tol->facts->exact.x : projected ? &tol->reference->x : NULL;
    struct expected expected = {.rank = rank, .sigma = runs_sigma(r, rank - 1)};
    expected.source = moved ? FROM_TWIN : known ? FROM_EXACT : FROM_SVD;
    expected.shortest = known ? grid_widen(known, r->a->bits)
                              : twin_svd_solve(r->svd, min_int(rank, runs_count_above(r, 0)));
    expected.sides = allocate((size_t)nrhs, sizeof *expected.sides);
    expected.truncation = allowed_truncation(tol, rank);
    /* In a refined answer, each column loses its own part. */
    if (tol->reference->by_refinement && tol->reference->rank == rank && !exact) {
        expected.truncation =
            fmaxl(expected.truncation, MARGIN * sqrtl(n) * tol->ours->rcond * tol->norm);
    }
    expected.x = moved ? r->twin->x : expected.shortest;
    expected.residual = twin_residual(r->a, r->b, expected.shortest);
    for (int j = 0; j < nrhs; j++) {
        struct expected_side *right = &expected.sides[j];
        right->norm = column_norm(expected.x, j);
        right->residual = exact ? value_at(tol->facts->exact.residual_norm.precise, 0, j)
                                : column_norm(expected.residual, j);
        right->terms = column_norm(r->b, j);
        const long double size = right->norm + share(right->terms, tol->norm > 0 ? tol->norm : 1);
        right->noise = expected.source == FROM_EXACT ? 0 : 0x1p-64L * size;
        for (int i = 0; i < n; i++) {
            right->terms += tol->column_norms[i] * fabsl(value_at(expected.shortest, i, j));
        }
    }
    add_other_residuals(&expected, tol, any_solution);
    return expected;
}
