/* Loops over contiguous vectors.
 *
 * A sum of n terms takes the first n mod LANES in order, and deals the others into LANES partial
 * sums. The source thus fixes the order of every addition, and a compiler can use vector
 * registers of any width without changing a bit. */
#ifndef CODLS_CORE_VECTOR_H
#define CODLS_CORE_VECTOR_H

#include "platform.h"

#define LANES 8

/*@ predicate Readable(double *x, integer n) = 0 <= n && \valid_read(x + (0 .. n - 1));
    predicate Writable(double *x, integer n) = 0 <= n && \valid(x + (0 .. n - 1));
    predicate Apart(double *x, double *y, integer n) =
      \separated(x + (0 .. n - 1), y + (0 .. n - 1));
*/

/*@ terminates \true;
    assigns \nothing;
    ensures least: \result == \min(i, k);
*/
static int smaller(int i, int k);

/*@ terminates \true;
    assigns \nothing;
    ensures greatest: \result == \max(i, k);
*/
static int larger(int i, int k);

/*@ terminates \true;
    assigns \nothing;
*/
static double greater(double x, double y);

/*@ terminates \true;
    assigns \nothing;
    ensures exact: \result != 0 <==> \is_finite(x);
*/
static bool is_finite(double x);

/*@ requires length: 0 <= n;
    terminates \true;
    assigns \nothing;
    ensures remainder: \result == n % LANES;
*/
static int lanes_remainder(int n);

/* Adds up the partial sums, pairwise. */
/*@ requires readable: Readable(lane, LANES);
    terminates \true;
    assigns \nothing;
*/
static double lanes_total(const double *lane);

/*@ requires readable: Readable(x, n);
    terminates \true;
    assigns \nothing;
    ensures exact: \result != 0 <==> Finite(x, n);
*/
static bool vector_is_finite(int n, const double *x);

/* max |x[i]|, or 0. */
/*@ requires readable: Readable(x, n);
    terminates \true;
    assigns \nothing;
*/
static double vector_largest(int n, const double *x);

/* |unit x|^2. The power of two `unit` keeps the squares in range. */
/*@ requires readable: Readable(x, n);
    terminates \true;
    assigns \nothing;
*/
static double vector_square(int n, const double *x, double unit);

/* v' x. */
/*@ requires readable: Readable(v, n) && Readable(x, n);
    terminates \true;
    assigns \nothing;
*/
static double vector_dot(int n, const double *v, const double *x);

/* x -= w u. */
/*@ requires arrays: Readable(u, n) && Writable(x, n) && Apart(u, x, n);
    terminates \true;
    assigns x[0 .. n - 1];
*/
static void vector_subtract(int n, double w, const double *restrict u, double *restrict x);

/* vector_subtract and then vector_dot, in one pass over x. */
/*@ requires arrays: Readable(u, n) && Readable(v, n) && Writable(x, n);
    requires disjoint: Apart(u, x, n) && Apart(v, x, n);
    terminates \true;
    assigns x[0 .. n - 1];
*/
static double vector_subtract_dot(int n, double w, const double *restrict u,
                                  const double *restrict v, double *restrict x);

/* x *= factor. */
/*@ requires writable: Writable(x, n);
    terminates \true;
    assigns x[0 .. n - 1];
*/
static void vector_scale(int n, double factor, double *x);

/*@ requires writable: Writable(x, n);
    terminates \true;
    assigns x[0 .. n - 1];
*/
static void vector_clear(int n, double *x);

/*@ requires arrays: Readable(from, n) && Writable(to, n) && Apart(from, to, n);
    terminates \true;
    assigns to[0 .. n - 1];
*/
static void vector_copy(int n, const double *restrict from, double *restrict to);

/*@ requires arrays: Writable(x, n) && Writable(y, n) && Apart(x, y, n);
    terminates \true;
    assigns x[0 .. n - 1], y[0 .. n - 1];
*/
static void vector_swap(int n, double *restrict x, double *restrict y);

#endif
