/* Column-major matrices. Code on matrices only picks columns and hands them to vector loops. */
#ifndef CODLS_CORE_MATRIX_H
#define CODLS_CORE_MATRIX_H

#include "sums.h"

/* A view of the caller's array. Entry (i, j) is at[j * ld + i]. */
struct matrix {
    double *at;
    int rows;
    int columns;
    int ld;
};

/*@ logic integer Span(struct matrix a) = Extent(a.rows, a.columns, a.ld);
    logic integer Steps(struct matrix a) = \min(a.rows, a.columns);

    predicate Matrix(struct matrix a) =
      0 <= a.rows <= a.ld && 0 <= a.columns && \valid(a.at + (0 .. Span(a) - 1));

    predicate Outside(struct matrix a, double *x, integer n) =
      \separated(a.at + (0 .. Span(a) - 1), x + (0 .. n - 1));

    predicate Beside(struct matrix a, struct vector x) = Vector(x) && Outside(a, x.at, x.length);

    predicate Kept{K, L}(struct matrix a) = PaddingKept{K, L}(a.at, a.rows, a.columns, a.ld);

    // Each column of B has room for a right-hand side and for a solution.
    predicate Sides(struct matrix a, struct matrix b) =
      Matrix(a) && Matrix(b) && 0 < b.rows == \max(a.rows, a.columns) &&
      Outside(a, b.at, Span(b));

    predicate Batch(struct matrix b, integer first, integer last) =
      Matrix(b) && 0 < b.rows && 0 <= first <= last <= b.columns;
*/

/* The only product of indices in the core. It has 64 bits on every machine, so that it cannot overflow. */
/*@ requires in_range: 0 <= j && 0 <= ld;
    assigns \nothing;
    ensures offset: \result == ColumnStart(j, ld) && 0 <= \result;
    ensures earlier: \forall integer k; 0 <= k < j ==> ColumnStart(k, ld) + ld <= \result;
    ensures later: \forall integer k, wide;
      j < k && ld <= wide ==> \result + ld <= ColumnStart(k, wide);
*/
static long long column_start(int j, int ld);

/*@ requires column: 0 < a.rows <= a.ld && 0 <= j < a.columns;
    assigns \result \from a, j;
    ensures address: \result.at == a.at + ColumnStart(j, a.ld) && \result.length == a.rows;
    ensures inside: 0 <= ColumnStart(j, a.ld) && ColumnStart(j, a.ld) + a.rows <= Span(a);
    ensures earlier: \forall integer k;
      0 <= k < j ==> ColumnStart(k, a.ld) + a.rows <= ColumnStart(j, a.ld);
    ensures later: \forall integer k;
      j < k ==> ColumnStart(j, a.ld) + a.rows <= ColumnStart(k, a.ld);
    ensures no_padding: \forall integer p; IsPadding(p, a.rows, a.ld) ==>
      p < ColumnStart(j, a.ld) || ColumnStart(j, a.ld) + a.rows <= p;
*/
static struct vector matrix_column(struct matrix a, int j);

/* Whether the leading rows of every column are finite. */
/*@ requires matrix: Matrix(a) && 0 <= rows <= a.rows;
    assigns \nothing;
    ensures exact: \result != 0 <==> FiniteMatrix(a.at, rows, a.columns, a.ld);
*/
static bool matrix_is_finite(struct matrix a, int rows);

/* Whether the leading upper triangle of that order is finite. */
/*@ requires matrix: Matrix(a) && 0 <= order <= Steps(a);
    assigns \nothing;
    ensures exact: \result != 0 <==> FiniteTriangle(a.at, order, a.ld);
*/
static bool matrix_triangle_is_finite(struct matrix a, int order);

/* The largest size of an entry in the leading rows, or 0. */
/*@ requires matrix: Matrix(a) && 0 <= rows <= a.rows;
    assigns \nothing;
*/
static double matrix_largest(struct matrix a, int rows);

/* Multiplies rows lo to hi - 1 of column j by factor. */
/*@ requires matrix: Matrix(a) && 0 <= j < a.columns && 0 <= lo <= hi <= a.rows;
    CHANGES_COLUMNS(a, j, j + 1);
    ensures value: VALUE(Equal(COLUMN(a, j), Scaled(\old(COLUMN(a, j)), factor, lo, hi)));
*/
static void matrix_scale_column(struct matrix a, int j, double factor, int lo, int hi);

/* Copies row i, from column `first` on, into the same entries of the contiguous x. */
/*@ requires row: Matrix(a) && 0 <= i < a.rows && Beside(a, x) && 0 <= first <= x.length == a.columns;
    assigns x.at[0 .. x.length - 1];
    ensures value: VALUE(first == 0 ==> Equal(VEC(x), \old(ROW(a, i))));
    ensures entries: VALUE(\forall integer l; first <= l < a.columns ==> Entry(VEC(x), l) == Entry(\old(COLUMN(a, l)), i));
    ensures kept: VALUE(MAT_KEPT(a));
*/
static void matrix_get_row(struct matrix a, int i, int first, struct vector x);

/* The inverse of matrix_get_row. */
/*@ requires row: Matrix(a) && 0 <= i < a.rows && Beside(a, x) && 0 <= first <= x.length == a.columns;
    CHANGES(a);
    ensures value: VALUE(first == 0 ==> \forall integer l; Equal(ROW(a, l), l == i ? \old(VEC(x)) : \old(ROW(a, l))));
    ensures columns: VALUE(\forall integer l; Equal(COLUMN(a, l),
      first <= l < a.columns ? WithEntry(\old(COLUMN(a, l)), i, Entry(\old(VEC(x)), l)) : \old(COLUMN(a, l))));
*/
static void matrix_set_row(struct matrix a, int i, int first, struct vector x);

#endif
