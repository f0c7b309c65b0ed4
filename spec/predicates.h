/* The vocabulary of the public contracts, in ACSL. Indices start at 0. */
#ifndef CODLS_SPEC_PREDICATES_H
#define CODLS_SPEC_PREDICATES_H

#include "frames.h"
#include "layout.h"

/* For safety, doubles are IEEE numbers, and the clauses about values are not there. With PROVE_VALUES they are
 * real numbers. With PROVE_ROUNDING as well, each operation on them is rounded as rounding.mlw says.
 * With PROVE_BOUND instead, all that is known of an operation is the model of bound.mlw. */
#ifdef PROVE_VALUES
#include "values.h"
#if defined(PROVE_BOUND)
#include "bound_values.h"
#elif !defined(CODLS_PLAIN)
#include "tuned.h"
#endif
#define VALUE(...) (__VA_ARGS__)
/*@ predicate IsFinite(double x) = -0x1.fffffffffffffp+1023 <= x <= 0x1.fffffffffffffp+1023; */
#else
#define VALUE(...) (0 == 0)
/*@ predicate IsFinite(double x) = \is_finite(x); */
#endif

#if defined(PROVE_BOUND)
#define FOR_BOUND VALUE
#else
#define FOR_BOUND(...) (0 == 0)
#endif

#if defined(PROVE_BOUND)
#define EXACTLY(...) (0 == 0)
#elif defined(PROVE_ROUNDING)
#define EXACTLY(...) (0 == 0)
#define ROUNDED VALUE
#else
#define EXACTLY VALUE
#define ROUNDED(...) (0 == 0)
#endif

/* Arrays. Extent is the number of doubles from the first entry of an m x n matrix to its last:
 * the last column is only m long. */
/*@ logic integer Extent(integer m, integer n, integer ld) =
      m <= 0 || n <= 0 ? 0 : ColumnStart(n - 1, ld) + m;

    predicate PaddingKept{K, L}(double *a, integer m, integer n, integer ld) =
      \forall integer p;
        0 <= p < Extent(m, n, ld) && IsPadding(p, m, ld) ==> \at(a[p], K) == \at(a[p], L);

    predicate Same{K, L}(double *x, integer n) =
      \forall integer i; 0 <= i < n ==> \at(x[i], K) == \at(x[i], L);

    // No double and no int has changed, except perhaps *info.
    predicate NothingWritten{K, L}(int *info) =
      (\forall double *p; \at(*p, K) == \at(*p, L)) &&
      (\forall int *p; p != info || info == \null ==> \at(*p, K) == \at(*p, L));

    predicate Finite(double *x, integer n) = \forall integer i; 0 <= i < n ==> IsFinite(x[i]);

    predicate FiniteMatrix(double *a, integer m, integer n, integer ld) =
      m > 0 ==> \forall integer j; 0 <= j < n ==> Finite(a + ColumnStart(j, ld), m);

    predicate FiniteTriangle(double *a, integer rank, integer ld) =
      \forall integer j; 0 <= j < rank ==> Finite(a + ColumnStart(j, ld), j + 1);
*/

/* Permutations. n distinct values in 1..n are each of 1..n once. InitialColumnsLead says that
 * whatever stands before a column flagged at K was flagged too, and had a lower number. */
/*@ predicate Permutation(int *jpvt, integer n) =
      (\forall integer i; 0 <= i < n ==> 1 <= jpvt[i] <= n) &&
      (\forall integer i, k; 0 <= i < k < n ==> jpvt[i] != jpvt[k]);

    predicate Flagged{K}(int *jpvt, integer column) = jpvt[column - 1] != 0;

    predicate InitialColumnsLead{K, L}(int *jpvt, integer n) =
      \forall integer i, k; 0 <= i < k < n && Flagged{K}(jpvt, \at(jpvt[k], L))
        ==> Flagged{K}(jpvt, \at(jpvt[i], L)) && \at(jpvt[i] < jpvt[k], L);
*/

/* Arguments. FirstIllegal says that i is the position of the first illegal scalar, or 0 if none is. */
/*@ predicate UsesInitialColumns(integer iniper) = iniper == 'P' || iniper == 'p';

    logic integer LeastWorkspace(integer m, integer n, integer nrhs) =
      \max(\min(m, n) + 3 * n + 1, 2 * \min(m, n) + nrhs);

    predicate FirstIllegal(integer i, integer job, integer iniper, integer m, integer n,
                           integer nrhs, double rcond, double svlmax, integer lda, integer ldb,
                           integer ldwork) =
      !(job == 'F' || job == 'f' || job == 'L' || job == 'l') ? i == 1 :
      !(UsesInitialColumns(iniper) || iniper == 'N' || iniper == 'n') ? i == 2 :
      m < 0 ? i == 3 :
      n < 0 ? i == 4 :
      nrhs < 0 ? i == 5 :
      !(IsFinite(rcond) && 0 <= rcond <= 1) ? i == 6 :
      !(IsFinite(svlmax) && 0 <= svlmax) ? i == 7 :
      lda < \max(1, m) ? i == 9 :
      ldb < \max(1, \max(m, n)) ? i == 11 :
      ldwork < LeastWorkspace(m, n, nrhs) ? i == 17 : i == 0;
*/

/* What a call with legal scalars needs of its arrays: the documented sizes, and no overlap.
 * ColumnStart(nrhs, n) is N * NRHS. A range with no elements asks nothing of its pointer. */
/*@ logic integer FreeExtent(integer job, integer n, integer nrhs) =
      (job == 'F' || job == 'f') && n > 0 && nrhs > 0 ? ColumnStart(nrhs, n) : 0;

    predicate ArraysUsable(double *a, integer a_size, double *b, integer b_size, double *y,
                           integer y_size, int *jpvt, integer n, int *rank, double *sval,
                           double *dwork, integer ldwork) =
      \valid(a + (0 .. a_size - 1)) && \valid(b + (0 .. b_size - 1)) &&
      \valid_read(y + (0 .. y_size - 1)) && \valid(jpvt + (0 .. n - 1)) && \valid(rank) &&
      \valid(sval + (0 .. 2)) && \valid(dwork + (0 .. ldwork - 1)) &&
      \separated(a + (0 .. a_size - 1), b + (0 .. b_size - 1), y + (0 .. y_size - 1),
                 sval + (0 .. 2), dwork + (0 .. ldwork - 1)) &&
      \separated(jpvt + (0 .. n - 1), rank);
*/

#endif
