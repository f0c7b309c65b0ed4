/* Powers of two that keep the work inside the range of a double. Multiplying by one is exact
 * unless the product is subnormal, so ordinary data is never scaled, and large data only if its
 * norm overflows, or nearly. In exact arithmetic any positive scale would do. */
#ifndef CODLS_CORE_SCALING_H
#define CODLS_CORE_SCALING_H

#include "matrix.h"

/* A sum of squares between these bounds has not overflowed, and what underflowed in it (less
 * than 2^31 * 2^-1074) is far below its rounding error. Outside them the terms are scaled by
 * SQUARE_STEP or its inverse: the square of 2^-1074 SQUARE_STEP is still a normal number. */
#define SQUARE_LOW 0x1p-900
#define SQUARE_HIGH 0x1p+900
#define SQUARE_STEP 0x1p+600

/* Data below 1 / LIFT is lifted by it: then rounding errors are normal numbers. Data up to DATA_HIGH
 * is far enough from overflow to need no precautions. */
#define LIFT 0x1p+450
#define DATA_HIGH 0x1p+970

/* The factor by which to scale the terms of a sum of squares that came to `square` unscaled. */
/*@ assigns \nothing;
    ensures positive: VALUE(\result > 0);
*/
static double scaling_for_squares(double square);

/* sqrt(x^2 + y^2), without overflow or underflow of the squares. libm's hypot would do, but its
 * last bit differs between libraries. */
/*@ assigns \nothing;
    ensures value: VALUE(IsHypotenuse(\result, x, y));
*/
static double hypotenuse(double x, double y);

/* The same for the length of a vector. */
/*@ requires range: Range(x, lo, hi);
    assigns \nothing;
    ensures value: VALUE(IS_NORM(\result, VEC(x), lo, hi));
*/
static double vector_norm(struct vector x, int lo, int hi);

/* `most`, halved until it keeps a norm from overflowing. `square` is that of the norm / SQUARE_STEP. */
/*@ requires positive: VALUE(most > 0);
    assigns \nothing;
    ensures positive: VALUE(\result > 0);
*/
static double scaling_to_fit(double square, double most);

/* Whether data with that largest entry is to be lifted. */
/*@ assigns \nothing;
*/
static bool scaling_is_tiny(double largest);

/* SVLMAX * RCOND in that scale. */
/*@ assigns \nothing;
    ensures value: EXACTLY(IsThreshold(\result, svlmax, rcond, scale));
*/
static double scaling_threshold(double svlmax, double rcond, double scale);

/* Brings A into range, and returns the factor. */
/*@ requires matrix: Matrix(a);
    CHANGES(a);
    ensures value: VALUE(\result > 0 && Multiple(\old(MAT(a)), MAT(a), \result, a.rows, a.columns));
*/
static double scaling_apply(struct matrix a);

/* Multiplies T11 and R22 by `factor`, after `steps` reflectors of Q were made. The vectors of Q
 * and Z have no scale. */
/*@ requires matrix: Matrix(a) && 0 <= rank <= steps <= Steps(a);
    CHANGES(a);
    ensures value: VALUE(Unscaled(\old(MAT(a)), MAT(a), factor, rank, steps, a.rows, a.columns));
*/
static void scaling_undo(struct matrix a, int rank, int steps, double factor);

#endif
