#include "scaling.h"

/* Nothing that a reflector computes is over four times the norm of its vector, so a norm of
 * NORM_HIGH is safe. DATA_HIGH leaves a further 2^50 for the growth of the back substitution. Data
 * below DATA_LOW is lifted by its inverse: then rounding errors are normal numbers, and the product
 * of three factors still is a double. */
#define NORM_HIGH 0x1p+1021
#define DATA_HIGH 0x1p+970
#define DATA_LOW 0x1p-450
#define MOST_HALVINGS 54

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

static double scaling_for_data(double largest, double smallest, double count)
{
    double factor = ((largest > 0.0) && (largest < DATA_LOW)) ? (1.0 / DATA_LOW) : 1.0;
    /*@ loop invariant 0 <= i <= MOST_HALVINGS;
        loop invariant positive: EXACTLY(factor > 0);
        loop assigns i, factor;
        loop variant MOST_HALVINGS - i;
    */
    for (int i = 0; (i < MOST_HALVINGS) && ((largest * factor) > DATA_HIGH); i++) {
        const double part = (largest * factor) / NORM_HIGH;
        if (((part * part * count) > 1.0) || ((smallest * factor) >= (2.0 * DBL_MIN))) {
            factor *= 0.5;
        }
    }
    return factor;
}

static double scaling_for_side(struct vector b, int m, double divisor)
{
    const double largest = vector_largest(b, 0, m);
    double smallest = largest;
    /*@ loop invariant 0 <= i <= m;
        loop assigns i, smallest;
        loop variant m - i;
    */
    for (int i = 0; (i < m) && (largest > DATA_HIGH); i++) {
        if ((b.at[i] != 0.0) && (fabs(b.at[i]) < smallest)) {
            smallest = fabs(b.at[i]);
        }
    }
    return scaling_for_data(largest, smallest / greater(1.0, divisor), (double)m);
}

static double scaling_threshold(double svlmax, double rcond, double scale)
{
    /* In the order in which no partial product underflows before the whole does. */
    return (scale < 1.0) ? ((svlmax * rcond) * scale) : (svlmax * (rcond * scale));
}

static double scaling_apply(struct matrix a)
{
    double largest = 0.0;
    /*@ loop invariant 0 <= j <= a.columns;
        loop assigns j, largest;
        loop variant a.columns - j;
    */
    for (int j = 0; (j < a.columns) && (a.rows > 0); j++) {
        largest = greater(vector_largest(matrix_column(a, j), 0, a.rows), largest);
    }
    const double factor = scaling_for_data(largest, 0.0, (double)a.rows * (double)a.columns);
    /*@ loop invariant 0 <= j <= a.columns && Kept{Pre, Here}(a);
        loop invariant done: EXACTLY(Multiple(\at(MAT(a), Pre), MAT(a), factor, a.rows, j));
        loop invariant rest: EXACTLY(OTHERS_KEPT(a, 0, j));
        loop assigns j, a.at[0 .. Span(a) - 1];
        loop variant a.columns - j;
    */
    for (int j = 0; j < a.columns; j++) {
        matrix_scale_column(a, j, factor, 0, a.rows);
    }
    return factor;
}

static void scaling_undo(struct matrix a, int rank, int steps, double factor)
{
    /*@ loop invariant 0 <= j <= a.columns && Kept{Pre, Here}(a);
        loop invariant done: EXACTLY(Unscaled(\at(MAT(a), Pre), MAT(a), factor, rank, steps, a.rows, j));
        loop invariant rest: EXACTLY(OTHERS_KEPT(a, 0, j));
        loop assigns j, a.at[0 .. Span(a) - 1];
        loop variant a.columns - j;
    */
    for (int j = 0; j < a.columns; j++) {
        matrix_scale_column(a, j, factor, (j < rank) ? 0 : rank, (j < steps) ? (j + 1) : a.rows);
    }
}
