/* Powers of two that keep the work inside the range of a double. Multiplying by one is exact
 * unless the product is subnormal, so ordinary data is never scaled and extreme data barely. */
#ifndef CODLS_CORE_SCALING_H
#define CODLS_CORE_SCALING_H

#include "matrix.h"

/* A sum of squares between these bounds has not overflowed, and what underflowed in it (less
 * than 2^31 * 2^-1074) is far below its rounding error. Outside them the terms are scaled by
 * SQUARE_STEP or its inverse: the square of 2^-1074 SQUARE_STEP is still a normal number. */
#define SQUARE_LOW 0x1p-900
#define SQUARE_HIGH 0x1p+900
#define SQUARE_STEP 0x1p+600

/* The factor by which to scale the terms of a sum of squares that came to `square` unscaled. */
/*@ terminates \true;
    assigns \nothing;
*/
static double scaling_for_squares(double square);

/* sqrt(x^2 + y^2), without overflow or underflow of the squares. libm's hypot would do, but its
 * last bit differs between libraries. */
/*@ terminates \true;
    assigns \nothing;
*/
static double hypotenuse(double x, double y);

/* The factor, from 2^-54 to 2^450, for data whose largest entry has this size. */
/*@ terminates \true;
    assigns \nothing;
*/
static double scaling_for_data(double largest);

/*@ requires matrix: Matrix(a);
    terminates \true;
    assigns a.at[0 .. Span(a) - 1];
    ensures padding: Kept{Pre, Post}(a);
*/
static void scaling_apply(struct matrix a, double factor);

/* Undoes scaling_apply on T11 and R22, after `steps` reflectors of Q were made. The vectors of
 * Q and Z have no scale. */
/*@ requires matrix: Matrix(a) && 0 <= rank <= steps <= \min(a.rows, a.columns);
    terminates \true;
    assigns a.at[0 .. Span(a) - 1];
    ensures padding: Kept{Pre, Post}(a);
*/
static void scaling_undo(struct matrix a, int rank, int steps, double factor);

#endif
