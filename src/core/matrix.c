#include "matrix.h"

static ptrdiff_t column_start(int j, int ld)
{
    return (ptrdiff_t)j * ld;
}

static double *matrix_column(struct matrix a, int j)
{
    return &a.at[column_start(j, a.ld)];
}

VECTORISED static bool matrix_is_finite(struct matrix a, int rows)
{
    bool finite = true;
    if (rows > 0) {
        /*@ loop invariant 0 <= j <= a.columns;
            loop invariant finite != 0 <==> FiniteMatrix(a.at, rows, j, a.ld);
            loop assigns j, finite;
            loop variant a.columns - j;
        */
        for (int j = 0; j < a.columns; j++) {
            if (!vector_is_finite(rows, matrix_column(a, j))) {
                finite = false;
            }
        }
    }
    return finite;
}

VECTORISED static bool matrix_triangle_is_finite(struct matrix a, int order)
{
    int j = 0;
    /*@ loop invariant 0 <= j <= order;
        loop assigns j;
        loop variant order - j;
    */
    while ((j < order) && vector_is_finite(j + 1, matrix_column(a, j))) {
        j++;
    }
    return j == order;
}

VECTORISED static double matrix_largest(struct matrix a)
{
    double largest = 0.0;
    if (a.rows > 0) {
        /*@ loop invariant 0 <= j <= a.columns;
            loop assigns j, largest;
            loop variant a.columns - j;
        */
        for (int j = 0; j < a.columns; j++) {
            largest = greater(vector_largest(a.rows, matrix_column(a, j)), largest);
        }
    }
    return largest;
}

static void matrix_scale_rows(struct matrix a, int j, int from, int to, double factor)
{
    if ((factor != 1.0) && (from < to)) {
        vector_scale(to - from, factor, &matrix_column(a, j)[from]);
    }
}

static void matrix_swap_columns(struct matrix a, int j, int k)
{
    if (a.rows > 0) {
        vector_swap(a.rows, matrix_column(a, j), matrix_column(a, k));
    }
}

static void matrix_get_row(struct matrix a, int i, int first, double *x)
{
    /*@ loop invariant first <= j <= a.columns;
        loop assigns j, x[0 .. a.columns - first - 1];
        loop variant a.columns - j;
    */
    for (int j = first; j < a.columns; j++) {
        x[j - first] = matrix_column(a, j)[i];
    }
}

static void matrix_set_row(struct matrix a, int i, int first, const double *x)
{
    /*@ loop invariant first <= j <= a.columns;
        loop invariant Kept{Pre, Here}(a);
        loop assigns j, a.at[0 .. Span(a) - 1];
        loop variant a.columns - j;
    */
    for (int j = first; j < a.columns; j++) {
        matrix_column(a, j)[i] = x[j - first];
    }
}
