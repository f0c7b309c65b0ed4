/* MB02QD from its parts, and the contract that callers may rely on. */
#ifndef CODLS_CORE_DRIVER_H
#define CODLS_CORE_DRIVER_H

#include "arguments.h"
#include "qr.h"
#include "rz.h"
#include "solution.h"

/*@ predicate Factorable(struct matrix a, int *jpvt, double *work) =
      Matrix(a) && Numbers(jpvt, a.columns) && Writable(work, Room(a)) && Outside(a, work, Room(a)) &&
      Room(a) <= INT_MAX;

    predicate Elsewhere(struct decomposition d, struct matrix b, double *x, integer n) =
      Outside(d.a, x, n) && Outside(b, x, n) && \separated(x + (0 .. n - 1), d.tau_q.at + (0 .. Room(d.a) - 1));

    // d is a decomposition in these arrays. The initial columns lead, and only they are not free pivots.
    predicate Factored{K, L}(struct decomposition d, struct matrix a, int *jpvt, double *work, integer flagged) =
      d.a == a && d.jpvt == jpvt && d.tau_q.at == work && Decomposition{L}(d) && Kept{K, L}(a) &&
      d.qr.steps == (flagged != 0 ? Steps(a) : d.qr.condition.rank) && (flagged == 0 ==> d.initial == 0) &&
      (flagged != 0 ==> InitialColumnsLead{K, L}(jpvt, a.columns) &&
                        \forall integer k; 0 <= k < d.initial ==> Flagged{K}(jpvt, \at(jpvt[k], L)));
*/

/* Shorthand for the contract below. */
#define FIRST_ILLEGAL(i) FirstIllegal(i, job, iniper, m, n, nrhs, rcond, svlmax, lda, ldb, ldwork)
#define A_SIZE Extent(m, n, lda)
#define B_SIZE Extent(\max(m, n), nrhs, ldb)
#define GIVEN_A \old(Mat(a, m, n, lda))
#define SIDE(j) Column(Mat(b, \max(m, n), nrhs, ldb), j)
#define GIVEN_Y(j) Free{Pre}(job == 'F' || job == 'f' ? y : (const double *)\null, n - *rank, j)
#define STEPS (iniper == 'P' || iniper == 'p' ? \min(m, n) : *rank)
#define OUTPUTS                                                                                    \
    Outputs(m, n, Mat(a, m, n, lda), Order(jpvt, n), Vec(dwork + 1, \min(m, n)),                   \
            Vec(dwork + 1 + \min(m, n), *rank), STEPS, *rank)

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

      // The theorem. spec/theorem.mlw spells out each predicate.
      ensures factors: EXACTLY(HasFactors(GIVEN_A, OUTPUTS));
      ensures solution: EXACTLY(\forall integer j; 0 <= j < nrhs ==>
        IsSolution(GIVEN_A, OUTPUTS, \old(SIDE(j)), GIVEN_Y(j), SIDE(j)));
      ensures pivots: EXACTLY(\forall integer k; 0 <= k <= STEPS && k < \min(m, n) &&
        !(UsesInitialColumns(iniper) && Flagged{Pre}(jpvt, jpvt[k])) ==> IsPivot(GIVEN_A, OUTPUTS, k));
      ensures nothing_dropped: EXACTLY(!UsesInitialColumns(iniper) && rcond == 0.0 ==> NothingDropped(GIVEN_A, OUTPUTS));
      ensures estimates: EXACTLY(HasEstimates(GIVEN_A, OUTPUTS, rcond, svlmax, sval[0], sval[1], sval[2]));

    complete behaviors;
    disjoint behaviors;
*/
int codls_mb02qd(char job, char iniper, int m, int n, int nrhs, double rcond, double svlmax,
                 double *a, int lda, double *b, int ldb, const double *y, int *jpvt, int *rank,
                 double sval[3], double *dwork, int ldwork);

#endif
