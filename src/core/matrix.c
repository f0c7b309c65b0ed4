#include "matrix.h"

static long long column_start(int j, int ld)
{
    return (long long)j * ld;
}

static struct vector matrix_column(struct matrix a, int j)
{
    return (struct vector){&a.at[column_start(j, a.ld)], a.rows};
}

static bool matrix_is_finite(struct matrix a, int rows)
{
    int j = (rows > 0) ? 0 : a.columns;
    /*@ loop invariant 0 <= j <= a.columns && FiniteMatrix(a.at, rows, j, a.ld);
        loop invariant rows > 0 || j == a.columns;
        loop assigns j;
        loop variant a.columns - j;
    */
    while ((j < a.columns) && vector_is_finite(matrix_column(a, j), rows)) {
        j++;
    }
    return j == a.columns;
}

static bool matrix_triangle_is_finite(struct matrix a, int order)
{
    int j = 0;
    /*@ loop invariant 0 <= j <= order && FiniteTriangle(a.at, j, a.ld);
        loop assigns j;
        loop variant order - j;
    */
    while ((j < order) && vector_is_finite(matrix_column(a, j), j + 1)) {
        j++;
    }
    return j == order;
}

static double matrix_largest(struct matrix a, int rows)
{
    double largest = 0.0;
    /*@ loop invariant 0 <= j <= a.columns;
        loop assigns j, largest;
        loop variant a.columns - j;
    */
    for (int j = 0; (j < a.columns) && (rows > 0); j++) {
        largest = greater(vector_largest(matrix_column(a, j), 0, rows), largest);
    }
    return largest;
}

static void matrix_scale_column(struct matrix a, int j, double factor, int lo, int hi)
{
    if (lo < hi) {
        vector_scale(matrix_column(a, j), factor, lo, hi);
    }
}

static void matrix_get_row(struct matrix a, int i, int first, struct vector x)
{
    /*@ loop invariant first <= j <= a.columns;
        loop invariant value: VALUE(\forall integer l; first <= l < j ==> x.at[l] == Entry(Column(\at(MAT(a), Pre), l), i));
        loop assigns j, x.at[0 .. x.length - 1];
        loop variant a.columns - j;
    */
    for (int j = first; j < a.columns; j++) {
        x.at[j] = matrix_column(a, j).at[i];
    }
}

static void matrix_set_row(struct matrix a, int i, int first, struct vector x)
{
    /*@ loop invariant done: VALUE(\forall integer l; first <= l < j ==>
          Equal(COLUMN(a, l), WithEntry(Column(\at(MAT(a), Pre), l), i, Entry(\at(VEC(x), Pre), l))));
        OVER_COLUMNS(a, first, j, a.columns); */
    for (int j = first; j < a.columns; j++) {
        /*@ assert source: VALUE(x.at[j] == Entry(\at(VEC(x), Pre), j)); */
        vector_set(matrix_column(a, j), i, x.at[j]);
        /*@ assert one_column: VALUE(ONLY_CHANGED(a, j)); */
    }
}
