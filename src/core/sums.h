/* The loops that reduce entries lo to hi - 1 of a vector to one number. */
#ifndef CODLS_CORE_SUMS_H
#define CODLS_CORE_SUMS_H

#include "vector.h"

/* v' x. */
/*@ requires ranges: Range(v, lo, hi) && Range(x, lo, hi);
    assigns \nothing;
    ensures value: VALUE(\result == Dot(VEC(v), VEC(x), lo, hi));
*/
static double vector_dot(struct vector v, struct vector x, int lo, int hi);

/* |unit x|^2. The power of two `unit` keeps the squares in range. */
/*@ requires range: Range(x, lo, hi);
    assigns \nothing;
    ensures value: VALUE(IS_SQUARE(\result, unit, VEC(x), lo, hi));
*/
static double vector_square(struct vector x, double unit, int lo, int hi);

/* max |x(i)|, or 0. It only chooses scales, and the results do not depend on those. */
/*@ requires range: Range(x, lo, hi);
    assigns \nothing;
*/
static double vector_largest(struct vector x, int lo, int hi);

/* Whether the first n entries are finite. */
/*@ requires range: Range(x, 0, n);
    assigns \nothing;
    ensures exact: \result != 0 <==> Finite(x.at, n);
*/
static bool vector_is_finite(struct vector x, int n);

#endif
