/* The twin of codls: the same method in textbook form at any precision, and an independent
 * singular value decomposition. It shares no numerical code with the solver.
 *
 * Every operation rounds to nearest at the precision of A. Inputs must be finite. If MPFR's range of
 * exponents has been narrowed, a call widens it for its work, and then restores it. When memory runs
 * out, GMP's allocation function gets to report it. Link with -lcodls_mp -lmpfr -lgmp. */
#ifndef CODLS_MP_H
#define CODLS_MP_H

#include <stdbool.h>
#include <stdio.h>

#include <mpfr.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Column-major, without padding. The entries share one allocation: assign to them, but do not
 * clear them, change their precision or mpfr_swap them with numbers outside the matrix. */
typedef struct {
    int rows;
    int columns;
    mpfr_prec_t bits;
    mpfr_ptr entries;
} codls_mp_matrix;

/* A matrix of zeros. */
codls_mp_matrix *codls_mp_new(int rows, int columns, mpfr_prec_t bits);
codls_mp_matrix *codls_mp_from_doubles(int rows, int columns, const double *a, int lda,
                                       mpfr_prec_t bits);
/* The leading rows x columns part of a, filled up with zeros where a is smaller. */
codls_mp_matrix *codls_mp_copy(const codls_mp_matrix *a, int rows, int columns, mpfr_prec_t bits);
void codls_mp_free(codls_mp_matrix *a);

/* Entry (i, j), from 0. */
static inline mpfr_ptr codls_mp_at(const codls_mp_matrix *a, int i, int j)
{
    return a->entries + (size_t)j * (size_t)a->rows + (size_t)i;
}

/* The Euclidean norm of `count` consecutive numbers, such as a column or a whole matrix. */
void codls_mp_norm(mpfr_ptr norm, mpfr_srcptr x, size_t count);
/* B - A X, at the precision of A. */
codls_mp_matrix *codls_mp_residual(const codls_mp_matrix *a, const codls_mp_matrix *b,
                                   const codls_mp_matrix *x);

/* Called now and then during long work. `stage` is a static string. */
typedef void codls_mp_progress(const char *stage, int done, int total);

/* All zero but rcond is JOB = 'L', INIPER = 'N', SVLMAX = 0, running freely. */
typedef struct {
    mpfr_srcptr rcond;
    double svlmax;
    /* INIPER = 'P': N flags, nonzero for an initial column. */
    const int *initial;
    /* JOB = 'F': NRHS columns of at least N - RANK rows, or one column that holds the
     * (N - RANK) * NRHS elements as MB02QD's Y does. */
    const codls_mp_matrix *free_elements;
    /* To follow another solver: its JPVT, its rank, and its backward error relative to |A|_F. */
    const int *follow_jpvt;
    int follow_rank;
    double follow_error;
    codls_mp_progress *progress;
} codls_mp_options;

typedef struct {
    int rank;
    int own_rank; /* what the rank test gives in this order of columns; = rank when running freely */
    int *jpvt;
    codls_mp_matrix *x;
    codls_mp_matrix *sval; /* 3 x 1 */
    codls_mp_matrix *r;    /* Q' A P = [R11 R12; 0 R22] */
    codls_mp_matrix *qtb;  /* Q' B */
    /* When following: the most that a pivot, up to the first refused one, falls short of the
     * largest remaining norm, as a part of what rounding explains. Legitimate pivots give at most
     * 1; an initial column out of place gives infinity. */
    double pivot_shortfall;
} codls_mp_solution;

/* Solves min |A X - B| as codls_mb02qd does. Returns null if the shapes disagree, the free
 * elements are too few, or what it should follow is not a permutation and a possible rank. */
codls_mp_solution *codls_mp_solve(const codls_mp_matrix *a, const codls_mp_matrix *b,
                                  const codls_mp_options *options);
void codls_mp_solution_free(codls_mp_solution *solution);

/* SVAL (3 x 1) for the upper triangle of r, cut at the given rank. */
codls_mp_matrix *codls_mp_estimates(const codls_mp_matrix *r, int rank);
/* The two estimates for each leading triangle of the doubles r, up to that order. */
void codls_mp_estimate_steps(const double *r, int ld, int order, double *smax, double *smin);

/* A = U diag(sigma) V', with K = min(M, N) values in falling order. U is not formed. */
typedef struct {
    codls_mp_matrix *sigma; /* K x 1, each accurate to a few roundings of the largest */
    codls_mp_matrix *v;     /* N x K */
    codls_mp_matrix *utb;   /* U' B, K x NRHS */
} codls_mp_svd;

/* B has as many rows as A. With a null B only the singular values are computed. */
codls_mp_svd *codls_mp_svd_new(const codls_mp_matrix *a, const codls_mp_matrix *b,
                               codls_mp_progress *progress);
/* The minimum-norm solution with all but `rank` singular values, or those that are 0, dropped. */
codls_mp_matrix *codls_mp_svd_solve(const codls_mp_svd *svd, int rank);
void codls_mp_svd_free(codls_mp_svd *svd);

#ifdef __cplusplus
}
#endif

#endif
