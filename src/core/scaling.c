#include "scaling.h"

/* The greatest norm that is left as it is, in the unit 1 / SQUARE_STEP. It is 2^-9 short of 2^1024,
 * so that rounding cannot carry an entry past the largest double. A lift stops at 2^1020,
 * where reflector.c needs none of its precautions. */
#define NORM_HIGH 0x1.ffp+423
#define LIFTED_HIGH 0x1p+420
#define MOST_HALVINGS 600

static double scaling_for_squares(double square)
{
    double unit = 1.0;
    if (square < SQUARE_LOW) {
        unit = SQUARE_STEP;
    }
    if (square > SQUARE_HIGH) {
        unit = 1.0 / SQUARE_STEP;
    }
    return unit;
}

static double hypotenuse(double x, double y)
{
    const double square = (x * x) + (y * y);
    const double unit = scaling_for_squares(square);
    return (unit == 1.0) ? sqrt(square)
                         : (sqrt(((unit * x) * (unit * x)) + ((unit * y) * (unit * y))) / unit);
}

static double vector_norm(struct vector x, int lo, int hi)
{
    const double square = vector_square(x, 1.0, lo, hi);
    const double unit = scaling_for_squares(square);
    /*@ assert not_negative: EXACTLY(Dot(VEC(x), VEC(x), lo, hi) >= 0); */
    return (unit == 1.0) ? sqrt(square) : (sqrt(vector_square(x, unit, lo, hi)) / unit);
}

static double scaling_to_fit(double square, double most)
{
    const double norm = sqrt(fabs(square)); /* fabs spares each caller a proof of the sign */
    double factor = most;
    /*@ loop invariant 0 <= i <= MOST_HALVINGS;
        loop invariant positive: VALUE(factor > 0);
        loop assigns i, factor;
        loop variant MOST_HALVINGS - i;
    */
    for (int i = 0;
         (i < MOST_HALVINGS) && ((norm * factor) > ((factor > 1.0) ? LIFTED_HIGH : NORM_HIGH));
         i++) {
        factor *= 0.5;
    }
    return factor;
}

static bool scaling_is_tiny(double largest)
{
    return (largest > 0.0) && (largest < (1.0 / LIFT));
}

static double scaling_threshold(double svlmax, double rcond, double scale)
{
    /* In the order in which no partial product underflows before the whole does. */
    return (scale < 1.0) ? ((svlmax * rcond) * scale) : (svlmax * (rcond * scale));
}

static double scaling_apply(struct matrix a)
{
    const double largest = matrix_largest(a, a.rows);
    double square = 0.0;
    /*@ loop invariant 0 <= j <= a.columns;
        loop assigns j, square;
        loop variant a.columns - j;
    */
    for (int j = 0; (j < a.columns) && (a.rows > 0) && (largest > DATA_HIGH); j++) {
        square += vector_square(matrix_column(a, j), 1.0 / SQUARE_STEP, 0, a.rows);
    }
    const double factor = scaling_to_fit(square, scaling_is_tiny(largest) ? LIFT : 1.0);
    /*@ loop invariant done: VALUE(Multiple(\at(MAT(a), Pre), MAT(a), factor, a.rows, j));
        OVER_COLUMNS(a, 0, j, a.columns); */
    for (int j = 0; j < a.columns; j++) {
        matrix_scale_column(a, j, factor, 0, a.rows);
    }
    return factor;
}

static void scaling_undo(struct matrix a, int rank, int steps, double factor)
{
    /*@ loop invariant done: VALUE(Unscaled(\at(MAT(a), Pre), MAT(a), factor, rank, steps, a.rows, j));
        OVER_COLUMNS(a, 0, j, a.columns); */
    for (int j = 0; j < a.columns; j++) {
        matrix_scale_column(a, j, factor, (j < rank) ? 0 : rank, (j < steps) ? (j + 1) : a.rows);
    }
}
