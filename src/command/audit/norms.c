#include "measure.h"

#include <math.h>
#include <stdlib.h>

enum { POWER_STEPS = 12 };

long double norm_of(mpfr_srcptr x, size_t count)
{
    MPFR_DECL_INIT(norm, AUDIT_BITS);
    codls_mp_norm(norm, x, count);
    return mpfr_get_ld(norm, MPFR_RNDN);
}

long double column_norm(const codls_mp_matrix *a, int j)
{
    return norm_of(codls_mp_at(a, 0, j), (size_t)a->rows);
}

long double frobenius_norm(const codls_mp_matrix *a)
{
    return norm_of(a->entries, (size_t)a->rows * (size_t)a->columns);
}

long double weighted_norm(const codls_mp_matrix *a, int j, const long double *weights)
{
    long double norm = 0;
    for (int i = 0; i < a->rows; i++) {
        norm = hypotl(norm, weights[i] * value_at(a, i, j));
    }
    return norm;
}

/* One step u = C C' u of the power method, for the m x n matrix C. Returns |C' u| / |u|. */
static long double power_step(const long double *c, size_t m, size_t n, long double *u)
{
    SCRATCH;
    long double *next = allocate(m, sizeof *next);
    long double before = 0;
    long double after = 0;
    for (size_t i = 0; i < m; i++) {
        before += u[i] * u[i];
    }
    for (const long double *column = c; column < c + m * n; column += m) {
        long double product = 0;
        for (size_t i = 0; i < m; i++) {
            product += column[i] * u[i];
        }
        for (size_t i = 0; i < m; i++) {
            next[i] += product * column[i];
        }
        after += product * product;
    }
    for (size_t i = 0; i < m; i++) {
        u[i] = share(next[i], sqrtl(after));
    }
    return sqrtl(share(after, before));
}

long double trailing_norm(const codls_mp_matrix *a, int k)
{
    const size_t m = (size_t)(a->rows - k);
    const size_t n = (size_t)(a->columns - k);
    SCRATCH;
    long double *c = allocate(m * n, sizeof *c);
    long double *u = allocate(m, sizeof *u);
    long double frobenius = 0;
    unsigned short seed[3] = {1, 2, 3};
    for (size_t l = 0; l < m * n; l++) {
        c[l] = value_at(a, k + (int)(l % m), k + (int)(l / m));
        frobenius = hypotl(frobenius, c[l]);
    }
    for (size_t i = 0; i < m; i++) {
        u[i] = erand48(seed) - 0.5;
    }
    long double estimate = 0;
    for (int step = 0; step < POWER_STEPS; step++) {
        estimate = power_step(c, m, n, u);
    }
    return fminl(frobenius, 2 * estimate);
}

codls_mp_matrix *difference_of(const codls_mp_matrix *a, const codls_mp_matrix *b)
{
    codls_mp_matrix *difference = twin_new(a->rows, a->columns, a->bits);
    for (size_t k = 0; k < (size_t)a->rows * (size_t)a->columns; k++) {
        mpfr_sub(difference->entries + k, a->entries + k, b->entries + k, MPFR_RNDN);
    }
    return difference;
}

codls_mp_matrix *transposed_product(const codls_mp_matrix *a, const codls_mp_matrix *x)
{
    codls_mp_matrix *product = twin_new(a->columns, x->columns, a->bits);
    for (int j = 0; j < x->columns; j++) {
        for (int k = 0; k < a->columns; k++) {
            mpfr_ptr sum = codls_mp_at(product, k, j);
            for (int i = 0; i < a->rows; i++) {
                mpfr_fma(sum, codls_mp_at(a, i, k), codls_mp_at(x, i, j), sum, MPFR_RNDN);
            }
        }
    }
    return product;
}

/* nu = (w / |r|) |(A'A + w^2 I)^(-1/2) A' r|, with w = |r| / sqrt(|b|^2 / |A|_F^2 + |x|^2).
 * A' r lies in the span of V, where that root is diagonal. */
long double *backward_errors(const codls_mp_matrix *a, const codls_mp_svd *svd,
                             const codls_mp_matrix *b, const codls_mp_matrix *x)
{
    const long double norm = frobenius_norm(a);
    long double *errors = allocate((size_t)x->columns, sizeof *errors);
    SCRATCH;
    codls_mp_matrix *r = twin_residual(a, b, x);
    codls_mp_matrix *along_v = transposed_product(svd->v, transposed_product(a, r));
    for (int j = 0; j < x->columns && norm > 0; j++) {
        const long double size = hypotl(column_norm(b, j) / norm, column_norm(x, j));
        const long double w = share(column_norm(r, j), size);
        long double nu = 0;
        for (int k = 0; k < along_v->rows; k++) {
            nu = hypotl(nu, share(value_at(along_v, k, j), hypotl(value_at(svd->sigma, k, 0), w)));
        }
        errors[j] = share(nu, size) / norm;
    }
    return errors;
}
