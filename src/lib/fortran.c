/* MB02QD as gfortran calls it: every argument by address, then the lengths of the two strings.
 * Its contract is that of codls_mb02qd: spec/contract.h. */
#include "../codls.h"

#include <stddef.h>

void mb02qd_(const char *job, const char *iniper, const int *m, const int *n, const int *nrhs,
             const double *rcond, const double *svlmax, double *a, const int *lda, double *b,
             const int *ldb, const double *y, int *jpvt, int *rank, double *sval, double *dwork,
             const int *ldwork, int *info, size_t job_length, size_t iniper_length)
{
    (void)job_length;
    (void)iniper_length;
    const int result = codls_mb02qd(*job, *iniper, *m, *n, *nrhs, *rcond, *svlmax, a, *lda, b, *ldb,
                                    y, jpvt, rank, sval, dwork, *ldwork);
    /*@ ghost Returned: ; */
    *info = result;
    /*@ assert kept: FIRST_ILLEGAL(0) ==> *rank == \at(*rank, Returned) && PrefixKept{Returned, Here}(jpvt, N); */
    /*@ assert order: VALUE(FIRST_ILLEGAL(0) ==> EqualOrders(Order(jpvt, N), \at(Order(jpvt, N), Returned))); */
}
