/* Back substitution with four columns of T11 at a time, on two right-hand sides at a time. */
#include "../substitute.h"

/* Finds the first `end` unknowns, given the others. */
/*@ requires triangle: Matrix(t) && 0 <= end <= Steps(t);
    requires target: Beside(t, x) && end <= x.length;
    requires regular: EXACTLY(DIVIDES(end));
    assigns x.at[0 .. x.length - 1];
    ensures value: EXACTLY(GOES_ON(x, end, 0));
*/
static void substitute_one(struct matrix t, int end, struct vector x)
{
    /*@ loop invariant -1 <= k < end;
        loop invariant value: EXACTLY(GOES_ON(x, end, k + 1));
        loop assigns k, x.at[0 .. x.length - 1];
        loop variant k;
    */
    for (int k = end - 1; k >= 0; k--) {
        const struct vector column = matrix_column(t, k);
        /*@ assert entries: EXACTLY(MAT_KEPT(t) && x.at[k] == Entry(VEC(x), k) && column.at[k] == Entry(COLUMN(t, k), k)); */
        const double unknown = x.at[k] / column.at[k];
        vector_set(x, k, unknown);
        /*@ assert kept: EXACTLY(Equal(VEC(column), Column(\at(MAT(t), Pre), k))); */
        vector_subtract(x, unknown, column, 0, k);
        /*@ assert step: EXACTLY(Equal(VEC(x), SubstitutionStep(\at(MAT(t), Pre), k, \at(VEC(x), LoopCurrent)))); */
    }
}

/* Finds unknowns k to k + 3, within their own rows. u0 to u3 are their columns of T11. */
/*@ requires triangle: 0 <= k <= x.length - 4 && Readable(u0, k + 4) && Readable(u1, k + 4) && Readable(u2, k + 4) && Readable(u3, k + 4);
    requires target: Vector(x);
    requires regular: EXACTLY(NONZERO(u0[k]) && NONZERO(u1[k + 1]) && NONZERO(u2[k + 2]) && NONZERO(u3[k + 3]));
    assigns x.at[k .. k + 3];
    ensures value: EXACTLY(Cornered(\old(VEC(x)), VEC(x), FIELDS(\result), k,
      \old(Vec(u0, k + 4)), \old(Vec(u1, k + 4)), \old(Vec(u2, k + 4)), \old(Vec(u3, k + 4))));
*/
static struct quad substitute_corner(int k, const double *u0, const double *u1, const double *u2,
                                     const double *u3, struct vector x)
{
    const double d = x.at[k + 3] / u3[k + 3];
    const double c = (x.at[k + 2] - (d * u3[k + 2])) / u2[k + 2];
    const double b = ((x.at[k + 1] - (d * u3[k + 1])) - (c * u2[k + 1])) / u1[k + 1];
    const double a = (((x.at[k] - (d * u3[k])) - (c * u2[k])) - (b * u1[k])) / u0[k];
    x.at[k] = a;
    x.at[k + 1] = b;
    x.at[k + 2] = c;
    x.at[k + 3] = d;
    return (struct quad){a, b, c, d};
}

/*@ predicate TwoSides(struct matrix t, integer rank, struct vector x, struct vector y) =
      Matrix(t) && 0 <= rank <= Steps(t) && Beside(t, x) && Beside(t, y) && Apart(x, y) && rank <= x.length == y.length;
*/

/* Finds unknowns k to k + 3 of two columns, and takes them out of the rows above. */
/*@ requires sides: 0 <= k && TwoSides(t, k + 4, x, y);
    requires regular: EXACTLY(DIVIDES(k + 4));
    assigns x.at[0 .. x.length - 1], y.at[0 .. y.length - 1];
    ensures x: EXACTLY(GOES_ON(x, k + 4, k));
    ensures y: EXACTLY(GOES_ON(y, k + 4, k));
*/
static void substitute_four(struct matrix t, int k, struct vector x, struct vector y)
{
    const double *u0 = matrix_column(t, k).at;
    const double *u1 = matrix_column(t, k + 1).at;
    const double *u2 = matrix_column(t, k + 2).at;
    const double *u3 = matrix_column(t, k + 3).at;
    /*@ assert start: EXACTLY(HEADS_OF_COLUMNS(k + 4)); */
    /*@ assert diagonal: EXACTLY(u0[k] == Entry(COLUMN(t, k), k) && u1[k + 1] == Entry(COLUMN(t, k + 1), k + 1) &&
          u2[k + 2] == Entry(COLUMN(t, k + 2), k + 2) && u3[k + 3] == Entry(COLUMN(t, k + 3), k + 3));
    */
    const struct quad in_x = substitute_corner(k, u0, u1, u2, u3, x);
    /*@ ghost First: ; */
    /*@ assert between: EXACTLY(HEADS_OF_COLUMNS(k + 4) && VEC_KEPT(y)); */
    const struct quad in_y = substitute_corner(k, u0, u1, u2, u3, y);
    /*@ ghost Second: ; */
    /*@ assert above: EXACTLY(HEADS_OF_COLUMNS(k)); */
    /*@ assert tops: EXACTLY(Equal(Vec(x.at, k), Part(\at(VEC(x), First), 0, k)) && Equal(Vec(y.at, k), Part(VEC(y), 0, k))); */
    pair_subtract_four(0, k, in_x, in_y, u0, u1, u2, u3, x.at, y.at);
    /*@ assert x: EXACTLY(Equal(VEC(x), Spliced(\at(VEC(x), First), Vec(x.at, k), 0, k))); */
    /*@ assert y: EXACTLY(Equal(VEC(y), Spliced(\at(VEC(y), Second), Vec(y.at, k), 0, k))); */
}

/* substitute_four on columns `first` to last - 1, of which there is an even number. Only the proof needs the rank. */
/*@ requires batch: Sides(a, b) && Batch(b, first, last) && (last - first) % 2 == 0 && 0 <= k <= rank - 4 && rank <= Steps(a);
    requires regular: EXACTLY(Regular(MAT(a), rank));
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
    ensures value: EXACTLY(ALL_GO_ON(first, last, k + 4, k) && OTHERS_KEPT(b, first, last));
*/
static void substitute_pairs(struct matrix a, int k, struct matrix b, int first,
                             int last) /*@ ghost (int rank) */
{
    /*@ loop invariant first <= j <= last && (last - j) % 2 == 0 && Kept{Pre, Here}(b);
        loop invariant kept: EXACTLY(MAT_KEPT(a));
        loop invariant done: EXACTLY(ALL_GO_ON(first, j, k + 4, k));
        loop invariant rest: EXACTLY(OTHERS_KEPT(b, first, j));
        loop assigns j, b.at[0 .. Span(b) - 1];
        loop variant last - j;
    */
    for (int j = first; j < last; j += 2) {
        substitute_four(a, k, matrix_column(b, j), matrix_column(b, j + 1));
        /*@ assert two_columns: EXACTLY(ONLY_CHANGED_TWO(b, j)); */
    }
}

/*@ requires batch: Sides(a, b) && Batch(b, first, last) && 0 <= rank <= Steps(a);
    requires regular: EXACTLY(Regular(MAT(a), rank));
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
    ensures value: EXACTLY(SUBSTITUTED(first, last, 0) && OTHERS_KEPT(b, first, last));
*/
VECTORISED static void substitute_columns(struct matrix a, int rank, struct matrix b, int first,
                                          int last)
{
    const int paired = first + ((last - first) % 2); /* the columns from here on */
    int k = rank;
    /*@ loop invariant 0 <= k <= rank && Kept{Pre, Here}(b);
        loop invariant kept: EXACTLY(MAT_KEPT(a));
        loop invariant done: EXACTLY(SUBSTITUTED(paired, last, k));
        loop invariant rest: EXACTLY(OTHERS_KEPT(b, paired, last));
        loop assigns k, b.at[0 .. Span(b) - 1];
        loop variant k;
    */
    while (k >= 4) {
        k -= 4;
        substitute_pairs(a, k, b, paired, last) /*@ ghost (rank) */;
    }
    /*@ loop invariant first <= j <= last && Kept{Pre, Here}(b);
        loop invariant kept: EXACTLY(MAT_KEPT(a));
        loop invariant done: EXACTLY(SUBSTITUTED(first, j, 0));
        loop invariant begun: EXACTLY(SUBSTITUTED(j, paired, rank) && SUBSTITUTED(\max(j, paired), last, k));
        loop invariant rest: EXACTLY(OTHERS_KEPT(b, first, last));
        loop assigns j, b.at[0 .. Span(b) - 1];
        loop variant last - j;
    */
    for (int j = first; j < last; j++) {
        substitute_one(a, (j < paired) ? rank : k, matrix_column(b, j));
        /*@ assert one_column: EXACTLY(ONLY_CHANGED(b, j)); */
    }
}

static void back_substitute(struct matrix a, int rank, struct matrix b, int first, int last)
{
    substitute_columns(a, rank, b, first, last);
}
