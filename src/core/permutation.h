/* The column permutation P. jpvt[i] is the number, from 1, of the column that stands at i. */
#ifndef CODLS_CORE_PERMUTATION_H
#define CODLS_CORE_PERMUTATION_H

#include "matrix.h"

/*@ predicate Numbers(int *jpvt, integer n) = 0 <= n && \valid(jpvt + (0 .. n - 1));

    predicate PrefixKept{K, L}(int *jpvt, integer n) =
      \forall integer i; 0 <= i < n ==> \at(jpvt[i], K) == \at(jpvt[i], L);

    // The columns flagged at K are those in the first `count` places at L, in rising order.
    predicate FlaggedFirst{K, L}(int *jpvt, integer count, integer n) =
      (\forall integer i; 0 <= i < count ==> Flagged{K}(jpvt, \at(jpvt[i], L))) &&
      (\forall integer i; count <= i < n ==> !Flagged{K}(jpvt, \at(jpvt[i], L))) &&
      (\forall integer i, k; 0 <= i < k < count ==> \at(jpvt[i] < jpvt[k], L));

    predicate NotInTail(int *jpvt, integer count, integer n, integer column) =
      \forall integer i; count <= i < n ==> jpvt[i] != column;

    // No column comes to stand past the first `count` places that was not there at K.
    predicate TailShuffled{K, L}(int *jpvt, integer count, integer n) = \forall integer column;
      NotInTail{K}(jpvt, count, n, column) ==> NotInTail{L}(jpvt, count, n, column);
*/

/* Exchanges two columns and their numbers. Nothing else reorders jpvt. */
/*@ requires matrix: Matrix(a) && 0 <= j <= k < a.columns;
    requires writable: Numbers(jpvt, a.columns);
    CHANGES(a, jpvt[j], jpvt[k]);
    ensures exchanged: jpvt[j] == \old(jpvt[k]) && jpvt[k] == \old(jpvt[j]);
    ensures columns: VALUE(\forall integer l; 0 <= l < a.columns ==>
      Equal(COLUMN(a, l), Column(\old(MAT(a)), l == j ? k : l == k ? j : l)));
*/
static void permutation_swap(struct matrix a, int *jpvt, int j, int k);

/* Numbers the columns. If `flagged`, first moves those with jpvt[j] != 0 to the front. Returns
 * how many were so moved. */
/*@ requires arrays: Matrix(a) && Numbers(jpvt, a.columns);
    CHANGES(a, jpvt[0 .. a.columns - 1]);
    ensures count: 0 <= \result <= a.columns && (flagged == 0 ==> \result == 0);
    ensures permutation: Permutation(jpvt, a.columns);
    ensures initial: flagged != 0 ==> FlaggedFirst{Pre, Post}(jpvt, \result, a.columns);
    ensures value: VALUE(Permuted(\old(MAT(a)), Order(jpvt, a.columns), MAT(a), \result, a.columns));
*/
static int permutation_start(struct matrix a, int *jpvt, bool flagged);

/* x = P x, in the first n entries. */
/*@ requires permutation: Numbers(jpvt, n) && Permutation(jpvt, n);
    requires vectors: Range(x, 0, n) && Range(scratch, 0, n) && Apart(x, scratch);
    assigns x.at[0 .. n - 1], scratch.at[0 .. n - 1];
    ensures value: VALUE(Scattered(\old(VEC(x)), Order(jpvt, n), VEC(x), n));
*/
static void permutation_apply(int n, const int *jpvt, struct vector x, struct vector scratch);

#endif
