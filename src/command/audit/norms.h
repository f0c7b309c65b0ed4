/* Sizes of the twin's matrices, and the backward error. long double has the range for them all. */
#ifndef CODLS_NORMS_H
#define CODLS_NORMS_H

#include "../matrix/twin.h"

/* The least precision of a reference. One bit short of a multiple of 64 is where MPFR is fastest. */
#define AUDIT_BITS 127
/* The precision for which a problem must be small enough. */
#define AUDIT_ROOM_BITS (AUDIT_BITS + 64)

static inline long double value_at(const codls_mp_matrix *a, int i, int j)
{
    return mpfr_get_ld(codls_mp_at(a, i, j), MPFR_RNDN);
}

long double norm_of(mpfr_srcptr x, size_t count);
long double column_norm(const codls_mp_matrix *a, int j);
long double frobenius_norm(const codls_mp_matrix *a);
/* The norm of column j with entry i multiplied by weights[i]. */
long double weighted_norm(const codls_mp_matrix *a, int j, const long double *weights);

/* An upper estimate of the 2-norm of a from row and column k on: twice what the power method finds,
 * and at most the Frobenius norm. */
long double trailing_norm(const codls_mp_matrix *a, int k);

/* These have the precision of a. */
codls_mp_matrix *difference_of(const codls_mp_matrix *a, const codls_mp_matrix *b);
/* A' X. */
codls_mp_matrix *transposed_product(const codls_mp_matrix *a, const codls_mp_matrix *x);

/* Karlson and Walden's estimate of the backward error of each column of x, over |A|_F. `svd` is
 * that of a. */
long double *backward_errors(const codls_mp_matrix *a, const codls_mp_svd *svd,
                             const codls_mp_matrix *b, const codls_mp_matrix *x);

#endif
