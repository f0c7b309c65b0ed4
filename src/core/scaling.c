#include "scaling.h"

/* Data is brought below DATA_HIGH, which leaves a factor 2^53 for norms and for the growth of
 * the back substitution. Data below DATA_LOW is lifted by its inverse: then rounding errors are
 * normal numbers, and the product of three factors still is a double. */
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

static double scaling_for_data(double largest)
{
    double factor = ((largest > 0.0) && (largest < DATA_LOW)) ? (1.0 / DATA_LOW) : 1.0;
    /*@ loop invariant 0 <= i <= MOST_HALVINGS;
        loop assigns i, factor;
        loop variant MOST_HALVINGS - i;
    */
    for (int i = 0; (i < MOST_HALVINGS) && ((largest * factor) > DATA_HIGH); i++) {
        factor *= 0.5;
    }
    return factor;
}

static void scaling_apply(struct matrix a, double factor)
{
    /*@ loop invariant 0 <= j <= a.columns;
        loop invariant Kept{Pre, Here}(a);
        loop assigns j, a.at[0 .. Span(a) - 1];
        loop variant a.columns - j;
    */
    for (int j = 0; j < a.columns; j++) {
        matrix_scale_rows(a, j, 0, a.rows, factor);
    }
}

static void scaling_undo(struct matrix a, int rank, int steps, double factor)
{
    /*@ loop invariant 0 <= j <= a.columns;
        loop invariant Kept{Pre, Here}(a);
        loop assigns j, a.at[0 .. Span(a) - 1];
        loop variant a.columns - j;
    */
    for (int j = 0; j < a.columns; j++) {
        matrix_scale_rows(a, j, (j < rank) ? 0 : rank, (j < steps) ? (j + 1) : a.rows,
                          1.0 / factor);
    }
}
