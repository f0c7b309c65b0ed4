/* Vectors, and the loops that change them. A loop works on entries lo to hi - 1. */
#ifndef CODLS_CORE_VECTOR_H
#define CODLS_CORE_VECTOR_H

#include "platform.h"

/* A view of the caller's memory. */
struct vector {
    double *at;
    int length;
};

/*@ predicate Readable(double *x, integer n) = 0 <= n && \valid_read(x + (0 .. n - 1));
    predicate Writable(double *x, integer n) = 0 <= n && \valid(x + (0 .. n - 1));

    predicate Vector(struct vector x) = Writable(x.at, x.length);
    predicate Range(struct vector x, integer lo, integer hi) = Vector(x) && 0 <= lo <= hi <= x.length;
    predicate Apart(struct vector x, struct vector y) =
      \separated(x.at + (0 .. x.length - 1), y.at + (0 .. y.length - 1));
*/

/*@ assigns \nothing;
    ensures least: \result == \min(i, k);
*/
static int smaller(int i, int k);

/*@ assigns \nothing;
    ensures greatest: \result == \max(i, k);
*/
static int larger(int i, int k);

/*@ assigns \nothing;
    ensures greatest: VALUE(\result == (x > y ? x : y));
*/
static double greater(double x, double y);

/*@ assigns \nothing;
    ensures exact: \result != 0 <==> IsFinite(x);
*/
static bool is_finite(double x);

/* x(k) = value. */
/*@ requires entry: Vector(x) && 0 <= k < x.length;
    assigns x.at[k];
    ensures value: VALUE(Equal(VEC(x), WithEntry(\old(VEC(x)), k, value)));
*/
static void vector_set(struct vector x, int k, double value);

/* x = 0. */
/*@ requires range: Range(x, lo, hi);
    assigns x.at[lo .. hi - 1];
    ensures value: VALUE(Equal(VEC(x), Spliced(\old(VEC(x)), Zeros(0), lo, hi)));
*/
static void vector_clear(struct vector x, int lo, int hi);

/* x = the given numbers, or 0 if there are none. */
/*@ requires range: Range(x, lo, hi);
    requires given: given == \null ||
      Readable(given, hi - lo) && \separated(given + (0 .. hi - lo - 1), x.at + (0 .. x.length - 1));
    assigns x.at[lo .. hi - 1];
    ensures value: VALUE(Equal(VEC(x), Spliced(\old(VEC(x)), \old(Given(given, hi - lo)), lo, hi)));
*/
static void vector_fill(struct vector x, const double *given, int lo, int hi);

/* x *= factor. */
/*@ requires range: Range(x, lo, hi);
    assigns x.at[lo .. hi - 1];
    ensures value: VALUE(Equal(VEC(x), Scaled(\old(VEC(x)), factor, lo, hi)));
*/
static void vector_scale(struct vector x, double factor, int lo, int hi);

/* x -= w u. */
/*@ requires ranges: Range(x, lo, hi) && Range(u, lo, hi) && Apart(x, u);
    assigns x.at[lo .. hi - 1];
    ensures value: VALUE(Equal(VEC(x), Minus(\old(VEC(x)), w, \old(VEC(u)), lo, hi)));
*/
static void vector_subtract(struct vector x, double w, struct vector u, int lo, int hi);

/*@ requires vectors: Vector(x) && Vector(y) && x.length == y.length && Apart(x, y);
    assigns x.at[0 .. x.length - 1], y.at[0 .. y.length - 1];
    ensures value: VALUE(Equal(VEC(x), \old(VEC(y))) && Equal(VEC(y), \old(VEC(x))));
*/
static void vector_swap(struct vector x, struct vector y);

#endif
