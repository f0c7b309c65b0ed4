/* The contracts of what the core exports. Both entries get the one in contract.h. */
#ifndef CODLS_SPEC_ENTRIES_H
#define CODLS_SPEC_ENTRIES_H

#include "predicates.h"

#include <limits.h>
#include <stddef.h>

/*@ assigns \nothing;
    ensures size: 0 <= m && 0 <= n && 0 <= nrhs && LeastWorkspace(m, n, nrhs) <= INT_MAX
      ? \result == LeastWorkspace(m, n, nrhs) : \result == -1;
*/
int codls_workspace_size(int m, int n, int nrhs);

/* The scalar arguments, as they were when the call began. */
#define JOB SCALAR(job)
#define INIPER SCALAR(iniper)
#define M SCALAR(m)
#define N SCALAR(n)
#define NRHS SCALAR(nrhs)
#define RCOND SCALAR(rcond)
#define SVLMAX SCALAR(svlmax)
#define LDA SCALAR(lda)
#define LDB SCALAR(ldb)
#define LDWORK SCALAR(ldwork)

#define FIRST_ILLEGAL(i) FirstIllegal(i, JOB, INIPER, M, N, NRHS, RCOND, SVLMAX, LDA, LDB, LDWORK)
#define A_SIZE Extent(M, N, LDA)
#define B_SIZE Extent(\max(M, N), NRHS, LDB)
#define GIVEN_A \old(Mat(a, M, N, LDA))
#define SIDE(j) Column(Mat(b, \max(M, N), NRHS, LDB), j)
#define GIVEN_Y(j) Free{Pre}(JOB == 'F' || JOB == 'f' ? y : (const double *)\null, N - *rank, j)
/* The number of Q's reflectors; and that the column in place k is not an initial one. */
#define STEPS (INIPER == 'P' || INIPER == 'p' ? \min(M, N) : *rank)
#define IS_FREE(k) !(UsesInitialColumns(INIPER) && Flagged{Pre}(jpvt, jpvt[k]))
#define OUTPUTS                                                                                    \
    Outputs(M, N, Mat(a, M, N, LDA), Order(jpvt, N), Vec(dwork + 1, \min(M, N)),                   \
            Vec(dwork + 1 + \min(M, N), *rank), STEPS, *rank)

/* C passes the scalars by value, and gets INFO as the result. */
#define SCALAR(x) x
#define SCALARS_USABLE \true
#define INFO \result
#define INFO_ADDRESS \null
#define INFO_APART \true
#define ASSIGNS_ONLY_INFO assigns \result;
#include "contract.h"
int codls_mb02qd(char job, char iniper, int m, int n, int nrhs, double rcond, double svlmax,
                 double *a, int lda, double *b, int ldb, const double *y, int *jpvt, int *rank,
                 double sval[3], double *dwork, int ldwork);

#undef SCALAR
#undef SCALARS_USABLE
#undef INFO
#undef INFO_ADDRESS
#undef INFO_APART
#undef ASSIGNS_ONLY_INFO

/* Fortran passes everything by address. */
#define SCALAR(x) \at(*x, Pre)
#define SCALARS_USABLE                                                                             \
    (\valid_read(job) && \valid_read(iniper) && \valid_read(m) && \valid_read(n) &&                \
     \valid_read(nrhs) && \valid_read(rcond) && \valid_read(svlmax) && \valid_read(lda) &&         \
     \valid_read(ldb) && \valid_read(ldwork) && \valid(info))
#define INFO (*info)
#define INFO_ADDRESS info
/* clang-format off */
#define INFO_APART (\separated(info, rank) && \separated(info, jpvt + (0 .. N - 1)))
/* clang-format on */
/* At a call WP does not use the `assigns` of a behavior. NothingWritten says as much of the values. */
#define ASSIGNS_ONLY_INFO
#include "contract.h"
void mb02qd_(const char *job, const char *iniper, const int *m, const int *n, const int *nrhs,
             const double *rcond, const double *svlmax, double *a, const int *lda, double *b,
             const int *ldb, const double *y, int *jpvt, int *rank, double *sval, double *dwork,
             const int *ldwork, int *info, size_t job_length, size_t iniper_length);

#endif
