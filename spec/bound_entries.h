/* The contracts of what src/bound exports. bound.mlw defines the predicates of its theorem. */
#ifndef CODLS_SPEC_BOUND_ENTRIES_H
#define CODLS_SPEC_BOUND_ENTRIES_H

#include "predicates.h"

#include <limits.h>

/* ColumnStart(k, m) is k m. The second term is for codls_bound_helper. As a logic function this would make
 * the provers loop. */
#define BOUND_WORKSPACE(m, n)                                                                      \
    \max(2 * ColumnStart(\min(m, n) + 3, m), 2 * ColumnStart(n, m) + 4 * n + 1)

/*@ predicate BoundSizes(integer m, integer n, integer nrhs, integer lda, integer ldb, integer ldx, integer rank, integer ldwork) =
      0 <= m && 0 <= n && 0 <= nrhs && \max(1, m) <= lda && \max(1, m) <= ldb && \max(1, n) <= ldx &&
      0 <= rank <= \min(m, n) && BOUND_WORKSPACE(m, n) <= ldwork;

    // An output of that size overlaps none of the four inputs.
    predicate Aside(double *output, integer size, double *a, integer a_size, double *b, integer b_size,
                    double *x, integer x_size, double *helper, integer helper_size) =
      \valid(output + (0 .. size - 1)) &&
      \separated(output + (0 .. size - 1), a + (0 .. a_size - 1)) &&
      \separated(output + (0 .. size - 1), b + (0 .. b_size - 1)) &&
      \separated(output + (0 .. size - 1), x + (0 .. x_size - 1)) &&
      \separated(output + (0 .. size - 1), helper + (0 .. helper_size - 1));
*/

/*@ assigns \nothing;
    ensures size: 0 <= m && 0 <= n && BOUND_WORKSPACE(m, n) <= INT_MAX ? \result == BOUND_WORKSPACE(m, n) : \result == -1;
*/
int codls_bound_workspace_size(int m, int n);

/*@ requires arrays: BoundSizes(m, n, 0, lda, lda, n + 1, rank, ldwork) ==>
      \valid_read(a + (0 .. Extent(m, n, lda) - 1)) && \valid_read(jpvt + (0 .. n - 1)) &&
      \valid(helper + (0 .. ColumnStart(2 * n, rank) - 1)) && \valid(dwork + (0 .. ldwork - 1)) && \valid(iwork + (0 .. n - 1));
    terminates \true;
    assigns helper[0 .. ColumnStart(2 * n, rank) - 1], dwork[0 .. ldwork - 1], iwork[0 .. n - 1];
*/
int codls_bound_helper(int m, int n, const double *a, int lda, int rank, const int *jpvt,
                       double *helper, double *dwork, int ldwork, int *iwork);

#define X_SIZE Extent(n, nrhs, ldx)
#define BOUND_INPUTS                                                                               \
    a, Extent(m, n, lda), b, Extent(m, nrhs, ldb), x, X_SIZE, helper, Extent(rank, 2 * n, rank)
#define BOUND_CALL                                                                                 \
    \old(Call(m, n, nrhs, rank, uncertainty, Mat(a, m, n, lda), Mat(b, m, nrhs, ldb),              \
              Mat(x, n, nrhs, ldx), Order(jpvt, n)))

/*@ requires inputs: BoundSizes(m, n, nrhs, lda, ldb, ldx, rank, ldwork) ==>
      \valid_read(a + (0 .. Extent(m, n, lda) - 1)) && \valid_read(b + (0 .. Extent(m, nrhs, ldb) - 1)) &&
      \valid_read(x + (0 .. X_SIZE - 1)) && \valid_read(helper + (0 .. Extent(rank, 2 * n, rank) - 1)) && \valid_read(jpvt + (0 .. n - 1));
    requires outputs: BoundSizes(m, n, nrhs, lda, ldb, ldx, rank, ldwork) ==>
      Aside(error, X_SIZE, BOUND_INPUTS) && Aside(dwork, ldwork, BOUND_INPUTS) && \valid(sigma + (0 .. 1)) &&
      \separated(error + (0 .. X_SIZE - 1), sigma + (0 .. 1), dwork + (0 .. ldwork - 1)) &&
      \valid(iwork + (0 .. n - 1)) && \separated(iwork + (0 .. n - 1), jpvt + (0 .. n - 1));
    terminates \true;
    assigns error[0 .. X_SIZE - 1], sigma[0 .. 1], dwork[0 .. ldwork - 1], iwork[0 .. n - 1];

    ensures legal: \result == 0 <==>
      BoundSizes(m, n, nrhs, lda, ldb, ldx, rank, ldwork) && \le_double((double)0.0, uncertainty) && \old(Permutation(jpvt, n));
    ensures nothing: \result != 0 ==> \result < 0 && \forall double *p; *p == \old(*p);

    // The theorem.
    ensures errors: VALUE(\result == 0 ==> ErrorsHold(BOUND_CALL, Mat(error, n, nrhs, ldx)));
    ensures sigma: VALUE(\result == 0 ==> SigmaHolds(BOUND_CALL, sigma[0], sigma[1]));
*/
int codls_bound_work(int m, int n, int nrhs, const double *a, int lda, const double *b, int ldb,
                     const double *x, int ldx, double uncertainty, int rank, const int *jpvt,
                     const double *helper, double *error, double sigma[2], double *dwork,
                     int ldwork, int *iwork);

#endif
