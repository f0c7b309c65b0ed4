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

struct tolerances tolerances_of(const struct assessment *a, const struct answer *ours)
{
    const struct problem *p = a->problem;
    struct precise_runs *r = allocate(1, sizeof *r);
    *r = runs_compute(p, ours);
    struct tolerances tol = {p, ours, &a->facts, &a->reference, r, .norm = frobenius_norm(r->a)};
    tol.growth = growth(r->twin);
    tol.column_norms = allocate((size_t)p->a.columns, sizeof *tol.column_norms);
    for (int j = 0; j < p->a.columns; j++) {
        tol.column_norms[j] = grid_column_norm(&p->a, j);
    }
    tol.underflow = sqrtl((long double)grid_size(&p->a)) * DBL_TRUE_MIN;
    tol.rounding = stable_error(p) * tol.norm + tol.underflow;
    tol.dropped = tol.rounding * (1 + tol.growth);
    tol.truncation = fmaxl(trailing_norm(r->twin->r, ours->rank), runs_sigma(r, ours->rank));
    tol.subnormal = sqrtl(p->a.columns) * DBL_TRUE_MIN;
    tol.ranks = ranks_find(&tol);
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
    return side > 0 ? stable_error(tol->problem) * side + sqrtl(tol->problem->a.rows) * DBL_TRUE_MIN
                    : 0;
}

long double allowed_error(const struct tolerances *tol, int j, long double size, long double gain,
                          long double x_norm, long double r_norm)
{
    const long double storing = stable_error(tol->problem) * x_norm + tol->subnormal;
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
