/* All that the core takes from outside: three functions of libm. */
#ifndef CODLS_CORE_PLATFORM_H
#define CODLS_CORE_PLATFORM_H

#include <float.h>
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) ||     \
    (defined(__FINITE_MATH_ONLY__) && (__FINITE_MATH_ONLY__ != 0))
#error                                                                                             \
    "codls checks for NaN and relies on the order of its sums: do not use -ffast-math or its parts"
#endif

#if (defined(FLT_EVAL_METHOD) && (FLT_EVAL_METHOD == 2)) ||                                        \
    (defined(__FLT_EVAL_METHOD__) && (__FLT_EVAL_METHOD__ < 0))
#warning "doubles have excess precision: the bound on rounding and the same bits do not hold"
#endif

/* These contracts are trusted. sqrt is given nothing negative, and so never sets errno. Declaring
 * the functions here (C11 7.1.4) lets the core build where there is no <math.h>. */

/*@ requires not_negative: EXACTLY(x >= 0);
    terminates \true;
    assigns \result \from x;
    ensures root: VALUE(IsRoot(\result, x));
*/
double sqrt(double x);

/*@ terminates \true;
    assigns \result \from x;
    ensures size: VALUE(\result >= 0 && (\result == x || \result == -x));
    ensures bits: FOR_BOUND(IsDouble(x));
*/
double fabs(double x);

/* A zero may have either sign, so nothing is assumed for y = 0. */
/*@ terminates \true;
    assigns \result \from x, y;
    ensures size: VALUE(\result == x || \result == -x);
    ensures sign: VALUE((y > 0 ==> \result >= 0) && (y < 0 ==> \result <= 0));
*/
double copysign(double x, double y);

#endif
