/* Bischof's incremental condition estimation, and the rank test built on it.
 *
 * For a triangle R, keep a unit vector x with |x' R| = sigma. When R gains the column (w; gamma),
 * the vector (s x; c) with s^2 + c^2 = 1 gives the norm of
 *
 *     (s c) [sigma  x' w ]
 *           [  0    gamma],
 *
 * so the extremes are the singular values of this 2 x 2 matrix, with (s, c) its left singular
 * vectors. One x follows the largest singular value from below, another the smallest from above. */
#ifndef CODLS_CORE_CONDITION_H
#define CODLS_CORE_CONDITION_H

#include "scaling.h"

/* A unit vector (s, c), and the norm that it gives. */
struct turn {
    double sigma;
    double s;
    double c;
};

/* The state of the rank decision. */
struct condition {
    double rcond;
    double least;    /* SVLMAX * RCOND */
    double smax;     /* of the accepted triangle */
    double smin;     /* of the accepted triangle */
    double smax_try; /* with the column that was tried last */
    double smin_try;
    int rank;
};

/* (s, c) at the angle t with tan 2t = q / p. Its sigma is not used. */
/*@ assigns \nothing;
    ensures value: EXACTLY(Halves(\result.s, \result.c, p, q));
*/
static struct turn half_angle(double p, double q);

/* The larger singular value of [f g; 0 h], with its left singular vector. */
/*@ requires positive: EXACTLY(f > 0);
    assigns \nothing;
    ensures value: EXACTLY(IsLarger(\result.sigma, \result.s, \result.c, f, g, h) && \result.sigma > 0);
    ensures angle: EXACTLY(Aims(\result.s, \result.c, f, g, h));
    ensures sign: ROUNDED(\result.sigma >= 0);
*/
static struct turn larger_value(double f, double g, double h);

/* The same for the smaller one. */
/*@ requires positive: EXACTLY(f > 0);
    assigns \nothing;
    ensures value: EXACTLY(IsSmaller(\result.sigma, \result.s, \result.c, f, g, h));
    ensures zero: EXACTLY(\result.sigma > 0 <==> h != 0);
    ensures singular: ROUNDED(f >= 0 && \result.sigma > 0 ==> h < 0 || h > 0);
*/
static struct turn smaller_value(double f, double g, double h);

/* x becomes (s x; c). */
/*@ requires entry: Vector(x) && 0 <= k < x.length;
    assigns x.at[0 .. k];
    ensures value: EXACTLY(VEC(x) == Grown(\old(VEC(x)), t.s, t.c, k));
*/
static void estimate_grow(struct vector x, int k, struct turn t);

/* The rank test, on the estimates for one more column. */
/*@ requires rank: before.rank < INT_MAX;
    assigns \nothing;
    ensures grows: before.rank <= \result.rank <= before.rank + 1;
    ensures value: VALUE(DECISION(\result) == Tested(DECISION(before), smax, smin));
*/
static struct condition condition_test(struct condition before, double smax, double smin);

/* Tries the next column (w; gamma). If it passes the rank test, the rank grows by one. */
/*@ requires column: Range(w, 0, before.rank);
    requires vectors: Vector(x_max) && Vector(x_min) && Apart(x_max, x_min);
    requires room: before.rank < x_max.length && before.rank < x_min.length;
    requires positive: VALUE(Sound(DECISION(before)));
    assigns x_max.at[0 .. before.rank], x_min.at[0 .. before.rank];
    ensures grows: before.rank <= \result.rank <= before.rank + 1;
    ensures positive: VALUE(Sound(DECISION(\result)));
    ensures value: VALUE(Extended(DECISION(before), \old(VEC(x_max)), \old(VEC(x_min)), \old(VEC(w)), gamma,
                                    DECISION(\result), VEC(x_max), VEC(x_min)));
*/
static struct condition condition_extend(struct condition before, struct vector w, double gamma,
                                         struct vector x_max, struct vector x_min);

#endif
