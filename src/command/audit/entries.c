#include "entries.h"

#include <math.h>

/* Returns -a x. */
static codls_mp_matrix *negated_product(const codls_mp_matrix *a, const codls_mp_matrix *x)
{
    return twin_residual(a, twin_new(a->rows, x->columns, a->bits), x);
}

/* Entry i of |pinv(A)| (|b| + |A| |x|) + |pinv(A'A)| |A'| |r| + |I - pinv(A) A| |A'| |pinv(A') x|. */
static long double sensitivity(const struct tolerances *tol, const struct expected *expected, int i,
                               int j)
{
    SCRATCH;
    const struct precise_runs *r = tol->runs;
    const int rank = min_int(expected->rank, runs_count_above(r, 0));
    codls_mp_matrix *basis = twin_copy(r->svd->v, r->a->columns, rank, r->a->bits);
    codls_mp_matrix *of_x = transposed_product(basis, expected->shortest);
    codls_mp_matrix *c = twin_new(rank, 3, basis->bits);
    for (int k = 0; k < rank; k++) { /* pinv(A'A) e_i, pinv(A'A) x and pinv(A) A e_i, in V */
        mpfr_sqr(codls_mp_at(c, k, 2), r->svd->sigma->entries + k, MPFR_RNDN);
        mpfr_div(codls_mp_at(c, k, 0), codls_mp_at(basis, i, k), codls_mp_at(c, k, 2), MPFR_RNDN);
        mpfr_div(codls_mp_at(c, k, 1), codls_mp_at(of_x, k, j), codls_mp_at(c, k, 2), MPFR_RNDN);
        mpfr_set(codls_mp_at(c, k, 2), codls_mp_at(basis, i, k), MPFR_RNDN);
    }
    codls_mp_matrix *z = negated_product(basis, c);
    codls_mp_matrix *az = negated_product(r->a, z);
    long double sum = 0;
    for (int l = 0; l < r->a->rows; l++) {
        const long double inverse = fabsl(value_at(az, l, 0));
        const long double residual = fabsl(value_at(expected->residual, l, j));
        const long double multiplier = rank < r->a->columns ? fabsl(value_at(az, l, 1)) : 0;
        sum += inverse * fabsl(value_at(r->b, l, j));
        for (int k = 0; k < r->a->columns; k++) {
            sum +=
                fabsl(value_at(r->a, l, k)) * (inverse * fabsl(value_at(expected->shortest, k, j)) +
                                               residual * fabsl(value_at(z, k, 0)) +
                                               multiplier * fabsl((k == i) + value_at(z, k, 2)));
        }
    }
    return sum;
}

long double entry_excess(const struct tolerances *tol, const struct expected *expected, int i,
                         int j, long double error)
{
    /* The reference has its own noise, and the entry may be subnormal. */
    const long double most =
        MOST_ERROR * fabsl(value_at(expected->x, i, j)) + expected->noise[j] + tol->subnormal;
    return error /
           (error <= most ? most : fmaxl(most, tol->data_error * sensitivity(tol, expected, i, j)));
}
