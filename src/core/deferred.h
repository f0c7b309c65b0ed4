/* Deferred updates of the columns that are not yet factored.
 *
 * A reflector need not reach a column until that column might be the pivot. So each column keeps
 * a count of the reflectors that it has had, and the square of its norm below that many rows.
 * Waiting columns take their reflectors later, several in one visit to the cache. */
#ifndef CODLS_CORE_DEFERRED_H
#define CODLS_CORE_DEFERRED_H

#include "reflector.h"

/* A factorization in progress. The arrays lie one behind the other in the caller's workspace. */
struct factors {
    struct matrix a;
    double *tau;       /* min(m, n) scalar factors of Q */
    double *square;    /* for each column, |unit * the rows that no reflector has finished|^2 */
    double *reference; /* for each column, `square` when it was last summed in full */
    double *applied;   /* for each column, the number of reflectors that it has had */
};

/*@ logic integer Steps(struct matrix a) = \min(a.rows, a.columns);
    logic integer Room(struct matrix a) = Steps(a) + 3 * a.columns;

    predicate Factors(struct factors f) =
      Matrix(f.a) && Writable(f.tau, Room(f.a)) && Outside(f.a, f.tau, Room(f.a)) &&
      f.square == f.tau + Steps(f.a) && f.reference == f.square + f.a.columns &&
      f.applied == f.reference + f.a.columns;

    // k reflectors exist, and column j is not one of theirs.
    predicate Waiting(struct factors f, integer k, integer j) =
      0 < f.a.rows && 0 <= k <= f.a.rows && k <= j < f.a.columns;
*/

/* Sums the square of column j in full, given that it has had k reflectors. */
/*@ requires state: Factors(f) && Waiting(f, k, j);
    terminates \true;
    assigns f.tau[0 .. Room(f.a) - 1];
*/
static void deferred_measure(struct factors f, double unit, int k, int j);

/* Records that column j has had reflectors `from` to k - 1. */
/*@ requires state: Factors(f) && Waiting(f, k, j) && 0 <= from <= k;
    terminates \true;
    assigns f.tau[0 .. Room(f.a) - 1];
*/
static void deferred_downdate(struct factors f, double unit, int from, int k, int j);

/* Records that column k changes places with column j, which was caught up and is the pivot. */
/*@ requires state: Factors(f) && Waiting(f, k, j);
    terminates \true;
    assigns f.tau[0 .. Room(f.a) - 1];
*/
static void deferred_displace(struct factors f, int k, int j);

/* Gives column j what it lacks of the first k reflectors. All have had the first `settled`. */
/*@ requires state: Factors(f) && Waiting(f, k, j) && 0 <= settled <= k;
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
*/
static void deferred_catch_up(struct factors f, double unit, int settled, int k, int j);

/* Gives reflectors `from` to k - 1 to four columns. */
/*@ requires state: Factors(f) && Waiting(f, k, j0) && 0 <= from < k;
    requires distinct: j0 < j1 < j2 < j3 < f.a.columns;
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
*/
static void deferred_catch_up_four(struct factors f, double unit, int from, int k, int j0, int j1,
                                   int j2, int j3);

/* The first column after j that has had just `from` reflectors, or n. */
/*@ requires state: Factors(f) && 0 <= j <= f.a.columns;
    terminates \true;
    assigns \nothing;
    ensures later: \min(j + 1, f.a.columns) <= \result <= f.a.columns;
*/
static int deferred_next(struct factors f, int from, int j);

/* Catches up, four at a time, the columns from k on that have had just `from` reflectors. Up to
 * three are left over; they get one reflector, and so join the next call's. */
/*@ requires state: Factors(f) && 0 <= from < k <= Steps(f.a);
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
*/
static void deferred_settle_alike(struct factors f, double unit, int from, int k);

/* Catches up every column from k on. */
/*@ requires state: Factors(f) && 0 <= settled <= k <= Steps(f.a);
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
*/
static void deferred_settle(struct factors f, double unit, int settled, int k);

#endif
