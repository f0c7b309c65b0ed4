/* Debian's SLICOT and LAPACK, as peers. The product links neither. */
#ifndef TESTS_PEERS_H
#define TESTS_PEERS_H

#include <stddef.h>

/* The signature of codls_mb02qd. */
typedef int mb02qd_function(char job, char iniper, int m, int n, int nrhs, double rcond,
                            double svlmax, double *a, int lda, double *b, int ldb, const double *y,
                            int *jpvt, int *rank, double sval[3], double *dwork, int ldwork);

/* The MB02QD of libslicot, found with dlsym so that it cannot be mistaken for ours. */
mb02qd_function slicot_mb02qd;

void dgelsy_(const int *m, const int *n, const int *nrhs, double *a, const int *lda, double *b,
             const int *ldb, int *jpvt, const double *rcond, int *rank, double *work,
             const int *lwork, int *info);
void dgelsd_(const int *m, const int *n, const int *nrhs, double *a, const int *lda, double *b,
             const int *ldb, double *s, const double *rcond, int *rank, double *work,
             const int *lwork, int *iwork, int *info);
void sgelsy_(const int *m, const int *n, const int *nrhs, float *a, const int *lda, float *b,
             const int *ldb, int *jpvt, const float *rcond, int *rank, float *work,
             const int *lwork, int *info);
void dormqr_(const char *side, const char *trans, const int *m, const int *n, const int *k,
             double *a, const int *lda, const double *tau, double *c, const int *ldc, double *work,
             const int *lwork, int *info, size_t side_length, size_t trans_length);
void dormrz_(const char *side, const char *trans, const int *m, const int *n, const int *k,
             const int *l, double *a, const int *lda, const double *tau, double *c, const int *ldc,
             double *work, const int *lwork, int *info, size_t side_length, size_t trans_length);
void dgemm_(const char *trans_a, const char *trans_b, const int *m, const int *n, const int *k,
            const double *alpha, const double *a, const int *lda, const double *b, const int *ldb,
            const double *beta, double *c, const int *ldc, size_t a_length, size_t b_length);
void dposv_(const char *uplo, const int *n, const int *nrhs, double *a, const int *lda, double *b,
            const int *ldb, int *info, size_t uplo_length);

#endif
