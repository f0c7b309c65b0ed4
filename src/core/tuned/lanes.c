/* The hot loops on one vector.
 *
 * A sum of n terms takes the first n mod LANES in order, and deals the others into LANES partial
 * sums. The source thus fixes the order of every addition, and a compiler can use vector
 * registers of any width without changing a bit. The caller lends `lane` for the partial sums. */
#include "../vector.h"
#include "hints.h"

#define LANES 8

/*@ predicate Disjoint(double *x, double *y, integer n) = \separated(x + (0 .. n - 1), y + (0 .. n - 1));
*/

/*@ requires length: 0 <= n;
    terminates \true;
    assigns \nothing;
    ensures remainder: \result == n % LANES;
*/
static int lanes_remainder(int n)
{
    /* Unsigned, so that the compiler sees how short the peeled loops are. */
    const unsigned remainder = (unsigned)n % (unsigned)LANES;
    return (int)remainder;
}

/*@ requires lanes: Writable(lane, n);
    terminates \true;
    assigns lane[0 .. n - 1];
*/
static void lanes_clear(double *lane, int n)
{
    UNROLL_ALL
    /*@ loop invariant 0 <= l <= n;
        loop assigns l, lane[0 .. n - 1];
        loop variant n - l;
    */
    for (int l = 0; l < n; l++) {
        lane[l] = 0.0;
    }
}

/* Adds up the partial sums, pairwise. */
/*@ requires readable: Readable(lane, LANES);
    terminates \true;
    assigns \nothing;
*/
static double lanes_total(const double *lane)
{
    double half[LANES / 2];
    KEEP_LOOP
    /*@ loop invariant 0 <= l <= LANES / 2;
        loop assigns l, half[0 .. LANES / 2 - 1];
        loop variant LANES / 2 - l;
    */
    for (int l = 0; l < (LANES / 2); l++) {
        half[l] = lane[l] + lane[l + (LANES / 2)];
    }
    return (half[0] + half[2]) + (half[1] + half[3]);
}

/* v' x. */
/*@ requires arrays: Readable(v, n) && Readable(x, n);
    requires lanes: Writable(lane, LANES);
    terminates \true;
    assigns lane[0 .. LANES - 1];
*/
KERNEL static double lanes_dot(int n, const double *restrict v, const double *restrict x,
                               double *restrict lane)
{
    const int peeled = lanes_remainder(n);
    double head = 0.0;
    lanes_clear(lane, LANES);
    UNROLL_PEELED
    /*@ loop invariant 0 <= i <= peeled;
        loop assigns i, head;
        loop variant peeled - i;
    */
    for (int i = 0; i < peeled; i++) {
        head += v[i] * x[i];
    }
    /*@ loop invariant 0 <= i <= n && (n - i) % LANES == 0;
        loop assigns i, lane[0 .. LANES - 1];
        loop variant n - i;
    */
    for (ptrdiff_t i = peeled; i < n; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop assigns l, lane[0 .. LANES - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            lane[l] += v[i + l] * x[i + l];
        }
    }
    return head + lanes_total(lane);
}

/* x -= w u. */
/*@ requires arrays: Readable(u, n) && Writable(x, n) && Disjoint(u, x, n);
    terminates \true;
    assigns x[0 .. n - 1];
*/
KERNEL static void lanes_subtract(int n, double w, const double *restrict u, double *restrict x)
{
    /*@ loop invariant 0 <= i <= n;
        loop assigns i, x[0 .. n - 1];
        loop variant n - i;
    */
    for (int i = 0; i < n; i++) {
        x[i] -= w * u[i];
    }
}

/* lanes_subtract and then lanes_dot, in one pass over x. */
/*@ requires arrays: Readable(u, n) && Readable(v, n) && Writable(x, n) && Disjoint(u, x, n) && Disjoint(v, x, n);
    requires lanes: Writable(lane, LANES);
    terminates \true;
    assigns lane[0 .. LANES - 1], x[0 .. n - 1];
*/
KERNEL static double lanes_subtract_dot(int n, double w, const double *restrict u,
                                        const double *restrict v, double *restrict x,
                                        double *restrict lane)
{
    const int peeled = lanes_remainder(n);
    double head = 0.0;
    lanes_clear(lane, LANES);
    UNROLL_PEELED
    /*@ loop invariant 0 <= i <= peeled;
        loop assigns i, head, x[0 .. n - 1];
        loop variant peeled - i;
    */
    for (int i = 0; i < peeled; i++) {
        x[i] -= w * u[i];
        head += v[i] * x[i];
    }
    /*@ loop invariant 0 <= i <= n && (n - i) % LANES == 0;
        loop assigns i, lane[0 .. LANES - 1], x[0 .. n - 1];
        loop variant n - i;
    */
    for (ptrdiff_t i = peeled; i < n; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop assigns l, lane[0 .. LANES - 1], x[0 .. n - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            x[i + l] -= w * u[i + l];
            lane[l] += v[i + l] * x[i + l];
        }
    }
    return head + lanes_total(lane);
}
