/* MB02QD from its parts, and the contract that callers may rely on. */
#ifndef CODLS_CORE_DRIVER_H
#define CODLS_CORE_DRIVER_H

#include "arguments.h"
#include "qr.h"
#include "rz.h"
#include "solution.h"

/*@ predicate Factorable(struct matrix a, int *jpvt, double *work) =
      Matrix(a) && Numbers(jpvt, a.columns) && Writable(work, Room(a)) && Outside(a, work, Room(a));

    predicate Factored{K, L}(struct matrix a, int *jpvt, integer flagged) =
      Kept{K, L}(a) && Permutation{L}(jpvt, a.columns) &&
      (flagged != 0 ==> InitialColumnsLead{K, L}(jpvt, a.columns));
*/

/* Permutes and factors A, which is in scale: A P = Q [R11 R12; 0 R22]. */
/*@ requires arrays: Factorable(a, jpvt, work);
    terminates \true;
    assigns a.at[0 .. Span(a) - 1], jpvt[0 .. a.columns - 1], work[0 .. Room(a) - 1];
    ensures factored: Factored{Pre, Post}(a, jpvt, flagged);
    ensures rank: 0 <= \result.condition.rank <= \result.steps <= Steps(a);
*/
static struct qr triangularise(struct matrix a, int *jpvt, bool flagged, double largest,
                               double rcond, double least, double *work);

/* The method, on arguments that have been checked. Returns the rank decision, in A's own scale. */
/*@ requires arrays: Factorable(a, jpvt, work) && Matrix(b) && b.rows == \max(a.rows, a.columns);
    requires disjoint: Outside(a, b.at, Span(b)) && Outside(b, work, Room(a));
    requires free: b.columns > 0 ==> FreeElements(y, a.columns, b);
    terminates \true;
    assigns a.at[0 .. Span(a) - 1], b.at[0 .. Span(b) - 1], jpvt[0 .. a.columns - 1],
            work[0 .. Room(a) - 1];
    ensures factored: Factored{Pre, Post}(a, jpvt, flagged);
    ensures padding: Kept{Pre, Post}(b);
    ensures rank: 0 <= \result.rank <= Steps(a);
*/
static struct condition least_squares(struct matrix a, struct matrix b, const double *y, int *jpvt,
                                      bool flagged, double rcond, double svlmax, double *work);

/* Shorthand for the contract below. */
#define FIRST_ILLEGAL(i) FirstIllegal(i, job, iniper, m, n, nrhs, rcond, svlmax, lda, ldb, ldwork)
#define A_SIZE Extent(m, n, lda)
#define B_SIZE Extent(\max(m, n), nrhs, ldb)

/*@ requires arrays: FIRST_ILLEGAL(0) ==>
      ArraysUsable(a, A_SIZE, b, B_SIZE, y, FreeExtent(job, n, nrhs), jpvt, n, rank, sval, dwork,
                   ldwork);
    terminates \true;
    assigns a[0 .. A_SIZE - 1], b[0 .. B_SIZE - 1], jpvt[0 .. n - 1], *rank, sval[0 .. 2],
            dwork[0 .. ldwork - 1];

    behavior illegal_scalar:
      assumes !FIRST_ILLEGAL(0);
      assigns \nothing;
      ensures scalar_nothing: NothingWritten{Pre, Post}(\null);
      ensures scalar_info: FIRST_ILLEGAL(-\result);

    behavior a_not_finite:
      assumes FIRST_ILLEGAL(0) && !FiniteMatrix(a, m, n, lda);
      assigns \nothing;
      ensures a_nothing: NothingWritten{Pre, Post}(\null);
      ensures a_info: \result == -8;

    behavior b_not_finite:
      assumes FIRST_ILLEGAL(0) && FiniteMatrix(a, m, n, lda) && !FiniteMatrix(b, m, nrhs, ldb);
      assigns \nothing;
      ensures b_nothing: NothingWritten{Pre, Post}(\null);
      ensures b_info: \result == -10;

    behavior legal:
      assumes FIRST_ILLEGAL(0) && FiniteMatrix(a, m, n, lda) && FiniteMatrix(b, m, nrhs, ldb);
      ensures legal_info: \result == 0 || \result == 1;
      ensures rank_range: 0 <= *rank <= \min(m, n);
      ensures permutation: Permutation(jpvt, n);
      ensures initial_lead: UsesInitialColumns(iniper) ==> InitialColumnsLead{Pre, Post}(jpvt, n);
      ensures x_finite: \result == 0 ==> FiniteMatrix(b, n, nrhs, ldb);
      ensures sval_finite: \result == 0 ==> Finite(sval, 3);
      ensures workspace: dwork[0] == (double)LeastWorkspace(m, n, nrhs);
      ensures a_padding: PaddingKept{Pre, Post}(a, m, n, lda);
      ensures b_padding: PaddingKept{Pre, Post}(b, \max(m, n), nrhs, ldb);
      ensures y_kept: Same{Pre, Post}(y, FreeExtent(job, n, nrhs));

    complete behaviors;
    disjoint behaviors;
*/
int codls_mb02qd(char job, char iniper, int m, int n, int nrhs, double rcond, double svlmax,
                 double *a, int lda, double *b, int ldb, const double *y, int *jpvt, int *rank,
                 double sval[3], double *dwork, int ldwork);

#endif
