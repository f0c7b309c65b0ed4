/* The sizes that the audit's limits are made of. None depends on the X that
 * is judged. */
#include "standards.h"

#include <math.h>
#include <stdlib.h>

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
    free(w);
    return norm;
}

struct scales scales_open(const struct problem *p, const struct answer *ours,
                          const struct assessment *assessment, const struct precise_runs *r)
{
    struct scales t = {p,
                       ours,
                       &assessment->facts,
                       &assessment->reference,
                       r,
                       allocate((size_t)p->a.columns, sizeof *t.column_norms),
                       .norm = frobenius_norm(r->a),
                       .growth = growth(r->twin)};
    for (int j = 0; j < p->a.columns; j++) {
        t.column_norms[j] = grid_column_norm(&p->a, j);
    }
    t.underflow = sqrtl((long double)grid_size(&p->a)) * DBL_TRUE_MIN;
    t.rounding = stable_error(p) * t.norm + t.underflow;
    t.dropped = t.rounding * (1 + t.growth);
    t.truncation = fmaxl(trailing_norm(r->twin->r, ours->rank), runs_sigma(r, ours->rank));
    return t;
}

void scales_close(struct scales *t)
{
    free(t->column_norms);
}

long double scales_truncation(const struct scales *t, int rank)
{
    const struct precise_runs *r = t->runs;
    /* Past our rank the twin has made no R22, and pivoted QR is taken to reveal the rank. */
    return rank == t->ours->rank  ? t->truncation
           : rank < t->ours->rank ? fmaxl(trailing_norm(r->twin->r, rank), runs_sigma(r, rank))
                                  : MARGIN * runs_sigma(r, rank);
}

long double scales_underflow(const struct scales *t)
{
    return sqrtl(t->problem->a.columns) * DBL_TRUE_MIN;
}

long double amplification(long double sigma, long double size)
{
    return sigma > 2 * size ? 1 / (sigma - 2 * size) : INFINITY;
}

/* The error of b that rounding explains. */
static long double side_error(const struct scales *t, int j)
{
    const long double side = column_norm(t->runs->b, j);
    return side > 0 ? stable_error(t->problem) * side + sqrtl(t->problem->a.rows) * DBL_TRUE_MIN
                    : 0;
}

long double scales_error_bound(const struct scales *t, int j, long double size, long double gain,
                               long double x_norm, long double r_norm)
{
    const long double storing = stable_error(t->problem) * x_norm + scales_underflow(t);
    if (x_norm == 0 && side_error(t, j) == 0) {
        return storing; /* however A moves, the solution for b = 0 is 0 */
    }
    /* The factor 2 holds the term for rank deficiency. */
    return isinf(gain)
               ? INFINITY
               : gain * (2 * size * x_norm + side_error(t, j) + size * r_norm * gain) + storing;
}

long double scales_backward_bound(const struct scales *t, int j, long double x_norm)
{
    if (t->norm == 0) {
        return 0;
    }
    /* A and B are both perturbed, hence sqrt 2. No backward error exceeds 1. */
    const long double side = column_norm(t->runs->b, j) / t->norm;
    const long double subnormal =
        scales_underflow(t) + sqrtl(t->problem->a.rows) * DBL_TRUE_MIN / t->norm;
    return sqrtl(2) * t->dropped / t->norm + fminl(1, subnormal / hypotl(side, x_norm));
}
