/* The stored factors, rebuilt in long double. Its 11 or more extra bits keep the error of the
 * check three digits below the limits. Neither Q nor Z is ever formed. */
#include "own.h"

#include <math.h>

/* R = [T11 0; 0 0] Z + [0 0; 0 R22], as M x N numbers by columns. */
static long double *rebuilt_r(const struct answer *answer, bool complete)
{
    const int m = answer->factors.rows;
    const int n = answer->factors.columns;
    const int rank = answer->rank;
    const size_t ld = (size_t)m;
    long double *r = allocate(grid_size(&answer->factors), sizeof *r);
    for (int j = 0; j < n; j++) {
        const int end = j < rank || complete ? min_int(j + 1, m) : m;
        for (int i = j < rank ? 0 : rank; i < end; i++) {
            r[(size_t)j * ld + (size_t)i] = *grid_at(&answer->factors, i, j);
        }
    }
    /* Row i is zero before column i, so the reflectors before the i-th leave it alone. */
    for (int i = 0; i < rank && rank < n; i++) {
        for (int k = i; k < rank; k++) {
            reflector_apply(reflector_of_z(answer, k), r + (size_t)k * ld + i,
                            r + (size_t)rank * ld + i, ld);
        }
    }
    return r;
}

/* |Q ([T11 0; 0 0] Z + [0 0; 0 R22]) - A P|_F. */
static long double factor_residual(const struct problem *p, const struct answer *ours)
{
    const int m = p->a.rows;
    const int n = p->a.columns;
    const size_t ld = (size_t)m;
    SCRATCH;
    long double *product = rebuilt_r(ours, p->initial != NULL);
    long double square = 0;
    for (int j = 0; j < n; j++) {
        long double *column = product + (size_t)j * ld;
        for (int k = min_int(m, n) - 1; k >= 0; k--) {
            reflector_apply(reflector_of_q(ours, k), column + k, column + k + 1, 1);
        }
        for (int i = 0; i < m; i++) {
            column[i] -= *grid_at(&p->a, i, ours->jpvt[j] - 1);
            square += column[i] * column[i];
        }
    }
    return sqrtl(square);
}

/* With t = tau (1 + v'v), |H'H - I| = |t (t - 2)| exactly. The defects of a product add up. */
static long double orthogonality(struct reflector (*reflector)(const struct answer *, int),
                                 const struct answer *ours, int count)
{
    long double bound = 0;
    for (int k = 0; k < count; k++) {
        const struct reflector h = reflector(ours, k);
        long double square = 1;
        for (size_t i = 0; i < h.count; i++) {
            square += (long double)h.v[i * h.stride] * h.v[i * h.stride];
        }
        bound += (1 + bound) * fabsl(h.tau * square * (h.tau * square - 2));
    }
    return bound;
}

void judge_factors(struct measures *measures, const struct tolerances *tol)
{
    const struct problem *p = tol->problem;
    const int steps = min_int(p->a.rows, p->a.columns);
    const int rank = tol->ours->rank;
    record(measures, "factor_residual", "residual of the factors",
           strictly(share(factor_residual(p, tol->ours), tol->norm),
                    tol->norm > 0 ? tol->rounding / tol->norm : 0),
           "How far the stored factors, with R22, are from giving back A P, relative to |A|.");
    /* The sum of squares of a vector of length L errs by at most L roundings, and tau and v by a
     * few more; the defect is four times the relative error in t. */
    record(measures, "q_orthogonality", "orthogonality of Q",
           strictly(orthogonality(reflector_of_q, tol->ours, steps),
                    4 * (p->a.rows + 12) * 0x1p-53L * steps),
           "A bound on |Q'Q - I|, from the defect of each reflector.");
    record(measures, "z_orthogonality", "orthogonality of Z",
           strictly(orthogonality(reflector_of_z, tol->ours, rank),
                    4 * (p->a.columns - rank + 13) * 0x1p-53L * rank),
           "The same for Z.");
}
