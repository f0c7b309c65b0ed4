/* The sizes that the audit's limits are made of. None depends on the X that is judged. */
#include "tolerances.h"

#include <math.h>

/* The dropped columns are these combinations of the kept ones, and so inherit that multiple of
 * their errors. */
static long double growth(const codls_mp_solution *twin)
{
    const int rank = min_int(twin->rank, twin->own_rank);
    long double *w = allocate((size_t)rank, sizeof *w);
    long double norm = 0;
    for (int j = rank; j < twin->r->columns && rank < twin->r->rows; j++) {
        for (int i = rank - 1; i >= 0; i--) {
            w[i] = value_at(twin->r, i, j);
            for (int k = i + 1; k < rank; k++) {
                w[i] -= value_at(twin->r, i, k) * w[k];
            }
            w[i] /= value_at(twin->r, i, i);
            norm = hypotl(norm, w[i]);
        }
    }
    return norm;
}

struct tolerances tolerances_of(const struct candidate *candidate, const struct answer *ours,
                                const struct precise_runs *r)
{
    const struct problem *p = candidate->problem;
    struct tolerances tol = {p, ours, r, .error = candidate_error(candidate),
                             .norm = frobenius_norm(r->a)};
    tol.data_error = candidate->is_single ? 0x1p-20L : 0x1p-49L;
    tol.growth = growth(r->twin);
    tol.column_norms = allocate((size_t)p->a.columns, sizeof *tol.column_norms);
    for (int j = 0; j < p->a.columns; j++) {
        tol.column_norms[j] = grid_column_norm(&p->a, j);
    }
    tol.rounding = tol.error * tol.norm + sqrtl((long double)grid_size(&p->a)) * DBL_TRUE_MIN;
    tol.dropped = tol.rounding * (1 + tol.growth);
    tol.truncation = fmaxl(trailing_norm(r->twin->r, ours->rank), runs_sigma(r, ours->rank));
    tol.subnormal = sqrtl(p->a.columns) * (candidate->is_single ? FLT_TRUE_MIN : DBL_TRUE_MIN);
    return tol;
}

long double amplification(long double sigma, long double size)
{
    return sigma > 2 * size ? 1 / (sigma - 2 * size) : INFINITY;
}

/* The error of b that rounding explains. */
static long double side_error(const struct tolerances *tol, int j)
{
    const long double side = column_norm(tol->runs->b, j);
    return side > 0 ? tol->error * side + sqrtl(tol->problem->a.rows) * DBL_TRUE_MIN : 0;
}

long double allowed_error(const struct tolerances *tol, int j, long double size, long double gain,
                          long double x_norm, long double r_norm)
{
    const long double storing = tol->error * x_norm + tol->subnormal;
    if (x_norm == 0 && side_error(tol, j) == 0) {
        return storing; /* however A moves, the solution for b = 0 is 0 */
    }
    /* The factor 2 holds the term for rank deficiency. */
    return isinf(gain)
               ? INFINITY
               : gain * (2 * size * x_norm + side_error(tol, j) + size * r_norm * gain) + storing;
}

long double allowed_backward_error(const struct tolerances *tol, int j, long double x_norm)
{
    if (tol->norm == 0) {
        return 0;
    }
    /* A and B are both perturbed, hence sqrt 2. No backward error exceeds 1. */
    const long double side = column_norm(tol->runs->b, j) / tol->norm;
    const long double subnormal =
        tol->subnormal + sqrtl(tol->problem->a.rows) * DBL_TRUE_MIN / tol->norm;
    return sqrtl(2) * tol->dropped / tol->norm + fminl(1, subnormal / hypotl(side, x_norm));
}

long double allowed_truncation(const struct tolerances *tol, const struct reference *reference)
{
    /* Past our rank the twin has made no R22, and pivoted QR is taken to reveal the rank. */
    const int rank = reference->rank;
    const long double next = runs_sigma(tol->runs, rank);
    return rank <= tol->ours->rank ? fmaxl(trailing_norm(tol->runs->twin->r, rank), next)
                                   : MARGIN * next;
}

struct slack *allowed_slack(const struct tolerances *tol, const struct reference *reference,
                            bool any_solution)
{
    const struct precise_runs *r = tol->runs;
    const codls_mp_solution *twin = r->twin;
    const bool is_moved = has_free_elements(tol->ours, reference->rank);
    if (!reference->by_threshold && !is_moved) {
        return NULL;
    }
    struct slack *slack = allocate((size_t)r->b->columns, sizeof *slack);
    const long double size =
        allowed_truncation(tol, reference) * (any_solution ? 1 + tol->growth : 1);
    const long double turn = fminl(1, share(size, runs_sigma(r, reference->rank - 1)));
    const bool twin_serves = reference->rank == twin->rank && twin->own_rank >= twin->rank;
    const codls_mp_matrix *of_qr = twin_serves ? twin_residual(r->a, r->b, twin->x) : NULL;
    const struct grid least = written_residual_norms(tol->problem, &reference->x);
    for (int j = 0; j < r->b->columns; j++) {
        /* Free elements that the user has chosen may be so large that no solver could keep the fit. */
        const long double of_cut =
            2 * size * grid_column_norm(&reference->x, j) + turn * least.values[j];
        slack[j].explained = fminl(of_cut, column_norm(r->b, j) / 2) +
                             (is_moved ? 2 * (size + tol->dropped) * column_norm(twin->x, j) : 0);
        if (twin_serves) { /* the basic solution leaves the rest of Q' b */
            const long double basic =
                norm_of(codls_mp_at(twin->qtb, twin->rank, j), (size_t)(r->b->rows - twin->rank));
            slack[j].residual =
                fmaxl(tol->problem->free_elements.values ? 0 : column_norm(of_qr, j),
                      any_solution ? basic : 0);
        }
    }
    return slack;
}
