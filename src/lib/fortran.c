/* MB02QD as gfortran calls it: every argument by address, then the lengths of the two strings. */
#include "../codls.h"

#include <stddef.h>

/* Shorthand for the contract, which is that of codls_mb02qd in core/driver.h. */
#define F_FIRST_ILLEGAL(i)                                                                         \
    FirstIllegal(i, *job, *iniper, *m, *n, *nrhs, *rcond, *svlmax, *lda, *ldb, *ldwork)
#define F_A_SIZE Extent(*m, *n, *lda)
#define F_B_SIZE Extent(\max(*m, *n), *nrhs, *ldb)

/*@ requires scalars: \valid_read(job) && \valid_read(iniper) && \valid_read(m) && \valid_read(n) &&
      \valid_read(nrhs) && \valid_read(rcond) && \valid_read(svlmax) && \valid_read(lda) &&
      \valid_read(ldb) && \valid_read(ldwork) && \valid(info);
    requires arrays: F_FIRST_ILLEGAL(0) ==>
      ArraysUsable(a, F_A_SIZE, b, F_B_SIZE, y, FreeExtent(*job, *n, *nrhs), jpvt, *n, rank, sval,
                   dwork, *ldwork) &&
      \separated(info, rank) && \separated(info, jpvt + (0 .. *n - 1));
    terminates \true;
    assigns a[0 .. F_A_SIZE - 1], b[0 .. F_B_SIZE - 1], jpvt[0 .. *n - 1], *rank, sval[0 .. 2],
            dwork[0 .. *ldwork - 1], *info;

    behavior illegal_scalar:
      assumes !F_FIRST_ILLEGAL(0);
      ensures scalar_nothing: NothingWritten{Pre, Post}(info);
      ensures scalar_info: \let position = -*info; \old(F_FIRST_ILLEGAL(position));

    behavior a_not_finite:
      assumes F_FIRST_ILLEGAL(0) && !FiniteMatrix(a, *m, *n, *lda);
      ensures a_nothing: NothingWritten{Pre, Post}(info);
      ensures a_info: *info == -8;

    behavior b_not_finite:
      assumes F_FIRST_ILLEGAL(0) && FiniteMatrix(a, *m, *n, *lda);
      assumes !FiniteMatrix(b, *m, *nrhs, *ldb);
      ensures b_nothing: NothingWritten{Pre, Post}(info);
      ensures b_info: *info == -10;

    behavior legal:
      assumes F_FIRST_ILLEGAL(0) && FiniteMatrix(a, *m, *n, *lda);
      assumes FiniteMatrix(b, *m, *nrhs, *ldb);
      ensures legal_info: *info == 0 || *info == 1;
      ensures rank_range: 0 <= *rank <= \old(\min(*m, *n));
      ensures permutation: Permutation(jpvt, \old(*n));
      ensures initial_lead:
        UsesInitialColumns(\old(*iniper)) ==> InitialColumnsLead{Pre, Post}(jpvt, \old(*n));
      ensures x_finite: *info == 0 ==> FiniteMatrix(b, \old(*n), \old(*nrhs), \old(*ldb));
      ensures sval_finite: *info == 0 ==> Finite(sval, 3);
      ensures workspace: dwork[0] == (double)\old(LeastWorkspace(*m, *n, *nrhs));
      ensures a_padding: PaddingKept{Pre, Post}(a, \old(*m), \old(*n), \old(*lda));
      ensures b_padding: PaddingKept{Pre, Post}(b, \old(\max(*m, *n)), \old(*nrhs), \old(*ldb));

    complete behaviors;
    disjoint behaviors;
*/
void mb02qd_(const char *job, const char *iniper, const int *m, const int *n, const int *nrhs,
             const double *rcond, const double *svlmax, double *a, const int *lda, double *b,
             const int *ldb, const double *y, int *jpvt, int *rank, double *sval, double *dwork,
             const int *ldwork, int *info, size_t job_length, size_t iniper_length)
{
    (void)job_length;
    (void)iniper_length;
    *info = codls_mb02qd(*job, *iniper, *m, *n, *nrhs, *rcond, *svlmax, a, *lda, b, *ldb, y, jpvt,
                         rank, sval, dwork, *ldwork);
}
