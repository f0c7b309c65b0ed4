/* The hot loops on one vector. Like those of vector.h, they work on entries lo to hi - 1.
 *
 * A sum of n terms takes the first n mod LANES in order, and deals the others into LANES partial
 * sums. The source thus fixes the order of every addition, and a compiler can use vector
 * registers of any width without changing a bit. The caller lends `lane` for the partial sums.
 * The first terms are counted as i - lo, since only then does GCC see how few they are. */
#include "../vector.h"
#include "hints.h"

#define LANES 8

/*@ predicate Disjoint(double *x, double *y, integer n) = \separated(x + (0 .. n - 1), y + (0 .. n - 1));

    // x has n entries, and none is among the first `count` partial sums.
    predicate Summand(double *x, integer n, double *lane, integer count) =
      Readable(x, n) && \separated(x + (0 .. n - 1), lane + (0 .. count - 1));
*/

/*@ requires length: 0 <= n;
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
    assigns lane[0 .. n - 1];
    ensures value: EXACTLY(\forall integer p; 0 <= p < n ==> lane[p] == Entry(Zeros(0), p));
*/
static void lanes_clear(double *lane, int n)
{
    UNROLL_ALL
    /*@ loop invariant 0 <= l <= n;
        loop invariant value: EXACTLY(\forall integer p; 0 <= p < l ==> lane[p] == Entry(Zeros(0), p));
        loop assigns l, lane[0 .. n - 1];
        loop variant n - l;
    */
    for (int l = 0; l < n; l++) {
        lane[l] = 0.0;
    }
}

/* Adds up the partial sums, pairwise. */
/*@ requires readable: Readable(lane, LANES);
    assigns \nothing;
    ensures value: EXACTLY(\result == TOTAL(lane));
*/
KERNEL static double lanes_total(const double *lane)
{
    double half[LANES / 2];
    KEEP_LOOP
    /*@ loop invariant 0 <= l <= LANES / 2;
        loop invariant value: EXACTLY(\forall integer p; 0 <= p < l ==> half[p] == \at(lane[p] + lane[p + LANES / 2], Pre));
        loop assigns l, half[0 .. LANES / 2 - 1];
        loop variant LANES / 2 - l;
    */
    for (int l = 0; l < (LANES / 2); l++) {
        half[l] = lane[l] + lane[l + (LANES / 2)];
    }
    return (half[0] + half[2]) + (half[1] + half[3]);
}

/* v' x. */
/*@ requires arrays: 0 <= lo <= hi && Summand(v, hi, lane, LANES) && Summand(x, hi, lane, LANES);
    requires lanes: Writable(lane, LANES);
    assigns lane[0 .. LANES - 1];
    ensures value: EXACTLY(\result == Dot(WAS(v), WAS(x), lo, hi));
*/
KERNEL static double lanes_dot(int lo, int hi, const double *restrict v, const double *restrict x,
                               double *restrict lane)
{
    const int peeled = lanes_remainder(hi - lo);
    double head = 0.0;
    lanes_clear(lane, LANES);
    UNROLL_PEELED
    /*@ loop invariant lo <= i <= lo + peeled;
        loop invariant head: EXACTLY(head == Dot(WAS(v), WAS(x), lo, i));
        loop assigns i, head;
        loop variant lo + peeled - i;
    */
    for (int i = lo; (i - lo) < peeled; i++) {
        /*@ assert entries: EXACTLY(HOLDS(v, i) && HOLDS(x, i)); */
        head += v[i] * x[i];
    }
    /*@ loop invariant lo <= i <= hi && (hi - i) % LANES == 0;
        loop invariant sum: EXACTLY(head + TOTAL(lane) == Dot(WAS(v), WAS(x), lo, i));
        loop assigns i, lane[0 .. LANES - 1];
        loop variant hi - i;
    */
    for (ptrdiff_t i = (ptrdiff_t)lo + peeled; i < hi; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop invariant lanes: EXACTLY(head + TOTAL(lane) == Dot(WAS(v), WAS(x), lo, i + l));
            loop assigns l, lane[0 .. LANES - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            /*@ assert entries: EXACTLY(HOLDS(v, i + l) && HOLDS(x, i + l)); */
            lane[l] += v[i + l] * x[i + l];
        }
    }
    return head + lanes_total(lane);
}

/* x -= w u. */
/*@ requires arrays: 0 <= lo <= hi && Readable(u, hi) && Writable(x, hi) && Disjoint(u, x, hi);
    assigns x[0 .. hi - 1];
    ensures value: EXACTLY(Equal(NOW(x), LESS1(x, w, u, lo)));
*/
KERNEL static void lanes_subtract(int lo, int hi, double w, const double *restrict u,
                                  double *restrict x)
{
    /*@ loop invariant lo <= i <= hi;
        loop invariant value: EXACTLY(UP_TO(i, x, LESS1(x, w, u, lo)));
        loop assigns i, x[0 .. hi - 1];
        loop variant hi - i;
    */
    for (int i = lo; i < hi; i++) {
        x[i] -= w * u[i];
    }
}

/* lanes_subtract from entry k on, and then lanes_dot past it, in one pass over x. */
/*@ requires arrays: 0 <= k < hi && Writable(x, hi) && Disjoint(u, x, hi) && Disjoint(v, x, hi);
    requires lanes: Writable(lane, LANES) && Summand(u, hi, lane, LANES) && Summand(v, hi, lane, LANES) && Summand(x, hi, lane, LANES);
    assigns lane[0 .. LANES - 1], x[0 .. hi - 1];
    ensures value: EXACTLY(Equal(NOW(x), LESS1(x, w, u, k)));
    ensures sum: EXACTLY(\result == Dot(WAS(v), LESS1(x, w, u, k), k + 1, hi));
*/
KERNEL static double lanes_subtract_dot(int k, int hi, double w, const double *restrict u,
                                        const double *restrict v, double *restrict x,
                                        double *restrict lane)
{
    const int lo = k + 1;
    const int peeled = lanes_remainder(hi - lo);
    double head = 0.0;
    x[k] -= w * u[k];
    UNROLL_PEELED
    /*@ loop invariant lo <= i <= lo + peeled;
        loop invariant value: EXACTLY(UP_TO(i, x, LESS1(x, w, u, k)));
        loop invariant head: EXACTLY(head == Dot(WAS(v), LESS1(x, w, u, k), lo, i));
        loop assigns i, head, x[0 .. hi - 1];
        loop variant lo + peeled - i;
    */
    for (int i = lo; (i - lo) < peeled; i++) {
        x[i] -= w * u[i];
        /*@ assert entries: EXACTLY(HOLDS(v, i) && x[i] == Entry(LESS1(x, w, u, k), i)); */
        head += v[i] * x[i];
    }
    lanes_clear(lane, LANES);
    /*@ loop invariant lo <= i <= hi && (hi - i) % LANES == 0;
        loop invariant value: EXACTLY(UP_TO(i, x, LESS1(x, w, u, k)));
        loop invariant sum: EXACTLY(head + TOTAL(lane) == Dot(WAS(v), LESS1(x, w, u, k), lo, i));
        loop assigns i, lane[0 .. LANES - 1], x[0 .. hi - 1];
        loop variant hi - i;
    */
    for (ptrdiff_t i = (ptrdiff_t)lo + peeled; i < hi; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop invariant value: EXACTLY(UP_TO(i + l, x, LESS1(x, w, u, k)));
            loop invariant lanes: EXACTLY(head + TOTAL(lane) == Dot(WAS(v), LESS1(x, w, u, k), lo, i + l));
            loop assigns l, lane[0 .. LANES - 1], x[0 .. hi - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            x[i + l] -= w * u[i + l];
            /*@ assert entries: EXACTLY(HOLDS(v, i + l) && x[i + l] == Entry(LESS1(x, w, u, k), i + l)); */
            lane[l] += v[i + l] * x[i + l];
        }
    }
    return head + lanes_total(lane);
}
