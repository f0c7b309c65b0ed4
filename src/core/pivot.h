/* The choice of the pivot: the column with the largest remaining norm, the first among equals.
 *
 * A remaining norm can only fall, so that of a waiting column is an upper bound. Only a column
 * whose bound beats the best current norm has to be caught up. */
#ifndef CODLS_CORE_PIVOT_H
#define CODLS_CORE_PIVOT_H

#include "deferred.h"

struct search {
    double unit; /* the scale in which the squares are held */
    int settled; /* every column has had this many reflectors */
    int pivot;
};

/* The first column from k on with the largest square, current or not. */
/*@ requires state: Factors(f) && 0 <= k < Steps(f.a);
    terminates \true;
    assigns \nothing;
    ensures candidate: k <= \result < f.a.columns;
*/
static int pivot_favourite(struct factors f, int k);

/* The number of columns from k on whose square exceeds `best`. */
/*@ requires state: Factors(f) && 0 <= k < Steps(f.a);
    terminates \true;
    assigns \nothing;
*/
static int pivot_count_rivals(struct factors f, int k, double best);

/* Whether the square of column j beats that of the pivot so far. */
/*@ requires state: Factors(f) && 0 <= j < f.a.columns && 0 <= pivot < f.a.columns;
    terminates \true;
    assigns \nothing;
*/
static bool pivot_is_beaten(struct factors f, int pivot, int j);

/* Finds the pivot of step k by the squares as they are held, and catches it up. */
/*@ requires state: Factors(f) && 0 <= before.settled <= k < Steps(f.a);
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures found: 0 <= \result.settled <= k <= \result.pivot < f.a.columns;
*/
static struct search pivot_search(struct factors f, struct search before, int k);

/* Sums all squares from column k on in a new scale. All columns must be caught up. */
/*@ requires state: Factors(f) && 0 <= k < Steps(f.a);
    terminates \true;
    assigns f.tau[0 .. Room(f.a) - 1];
*/
static void pivot_measure(struct factors f, double unit, int k);

/* pivot_search, repeated in a finer scale when even the largest square is close to underflow. */
/*@ requires state: Factors(f) && 0 <= before.settled <= k < Steps(f.a);
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures found: 0 <= \result.settled <= k <= \result.pivot < f.a.columns;
*/
static struct search pivot_choose(struct factors f, struct search before, int k);

#endif
