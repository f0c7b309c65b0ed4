/* Loops on some consecutive rows of a matrix. */
#include "../matrix.h"

/*@ predicate Rows(struct matrix a, integer row, integer count) = Matrix(a) && 0 <= row && 0 < count && row + count <= a.rows;
*/

/* `count` entries of column j, from that row on. */
/*@ requires rows: Rows(a, row, count) && 0 <= j < a.columns;
    assigns \result \from a, row, count, j;
    ensures address: \result.at == a.at + ColumnStart(j, a.ld) + row && \result.length == count;
    ensures inside: 0 <= ColumnStart(j, a.ld) && ColumnStart(j, a.ld) + a.rows <= Span(a);
    ensures earlier: \forall integer k; 0 <= k < j ==> ColumnStart(k, a.ld) + a.rows <= ColumnStart(j, a.ld);
    ensures no_padding: \forall integer p; IsPadding(p, a.rows, a.ld) ==>
      p < ColumnStart(j, a.ld) || ColumnStart(j, a.ld) + a.rows <= p;
    ensures value: EXACTLY(Equal(VEC(\result), Part(COLUMN(a, j), row, count)));
*/
static struct vector matrix_part(struct matrix a, int row, int count, int j)
{
    return (struct vector){&matrix_column(a, j).at[row], count};
}

/* x loses c(j) times the part of column j, for each j from lo to hi - 1. It may be an earlier column. */
/*@ requires arrays: Rows(a, row, x.length) && hi <= a.columns && Vector(x) && Range(c, lo, hi) && Apart(x, c);
    requires disjoint: Outside(a, x.at, x.length) || (0 < lo && x.at == a.at + ColumnStart(lo - 1, a.ld));
    assigns x.at[0 .. x.length - 1];
    ensures value: EXACTLY(VEC(x) == \old(Less(VEC(x), MAT(a), row, VEC(c), lo, hi, x.length)));
*/
static void parts_gather(struct vector x, struct matrix a, int row, struct vector c, int lo, int hi)
{
    /*@ loop invariant lo <= j <= hi;
        loop invariant value: EXACTLY(VEC(x) == Less(\at(VEC(x), Pre), \at(MAT(a), Pre), row, \at(VEC(c), Pre), lo, j, x.length));
        loop assigns j, x.at[0 .. x.length - 1];
        loop variant hi - j;
    */
    for (int j = lo; j < hi; j++) {
        /*@ assert kept: EXACTLY(Equal(COLUMN(a, j), Column(\at(MAT(a), Pre), j)) && c.at[j] == Entry(\at(VEC(c), Pre), j)); */
        vector_subtract(x, c.at[j], matrix_part(a, row, x.length, j), 0, x.length);
        /*@ assert step: EXACTLY(VEC(x) == Less(\at(VEC(x), LoopCurrent), \at(MAT(a), Pre), row, \at(VEC(c), Pre), j, j + 1, x.length)); */
    }
}

/* The part of column j loses w times x. */
/*@ requires arrays: Rows(a, row, x.length) && 0 <= j < a.columns && Beside(a, x);
    assigns a.at[0 .. Span(a) - 1];
    ensures padding: Kept{Pre, Post}(a);
    ensures value: EXACTLY(Equal(COLUMN(a, j), \old(Lowered(COLUMN(a, j), row, w, VEC(x), x.length))));
    ensures others: EXACTLY(OTHERS_KEPT(a, j, j + 1));
*/
static void part_subtract(struct matrix a, int row, int j, double w, struct vector x)
{
    vector_subtract(matrix_part(a, row, x.length, j), w, x, 0, x.length);
}

/* The same with w = c(j), for each j from lo to hi - 1. */
/*@ requires arrays: Rows(a, row, x.length) && hi <= a.columns && Beside(a, x) && Range(c, lo, hi) && Beside(a, c);
    assigns a.at[0 .. Span(a) - 1];
    ensures padding: Kept{Pre, Post}(a);
    ensures value: EXACTLY(EqualMatrices(MAT(a), \old(Outer(MAT(a), row, VEC(x), VEC(c), lo, hi, x.length))));
*/
static void parts_scatter(struct matrix a, int row, struct vector x, struct vector c, int lo,
                          int hi)
{
    /*@ loop invariant lo <= j <= hi && Kept{Pre, Here}(a);
        loop invariant done: EXACTLY(\forall integer l; lo <= l < j ==>
          Equal(COLUMN(a, l), \at(Lowered(COLUMN(a, l), row, Entry(VEC(c), l), VEC(x), x.length), Pre)));
        loop invariant rest: EXACTLY(OTHERS_KEPT(a, lo, j));
        loop assigns j, a.at[0 .. Span(a) - 1];
        loop variant hi - j;
    */
    for (int j = lo; j < hi; j++) {
        /*@ assert kept: EXACTLY(VEC_KEPT(x) && c.at[j] == Entry(\at(VEC(c), Pre), j)); */
        part_subtract(a, row, j, c.at[j], x);
    }
}
