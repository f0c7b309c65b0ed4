/* Back substitution on two columns at a time, with four columns of T11 in each pass. */
#include "../substitute.h"

/* Finds the first `end` unknowns, given the others. */
/*@ requires triangle: Matrix(t) && 0 <= end <= Steps(t);
    requires target: Beside(t, x) && end <= x.length;
    terminates \true;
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
        const double unknown = x.at[k] / column.at[k];
        /*@ assert entries: EXACTLY(MAT_KEPT(t) && x.at[k] == Entry(VEC(x), k) && column.at[k] == Entry(COLUMN(t, k), k)); */
        vector_set(x, k, unknown);
        /*@ assert kept: EXACTLY(Equal(VEC(column), Column(\at(MAT(t), Pre), k))); */
        vector_subtract(x, unknown, column, 0, k);
        /*@ assert step: EXACTLY(Equal(VEC(x), SubstitutionStep(\at(MAT(t), Pre), k, \at(VEC(x), LoopCurrent)))); */
    }
}

/* Finds unknowns k to k + 3, within their own rows. u0 to u3 are their columns of T11. */
/*@ requires triangle: 0 <= k <= x.length - 4 && Readable(u0, k + 4) && Readable(u1, k + 4) && Readable(u2, k + 4) && Readable(u3, k + 4);
    requires target: Vector(x);
    terminates \true;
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
    terminates \true;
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
    const struct quad in_x = substitute_corner(k, u0, u1, u2, u3, x);
    /*@ ghost First: ; */
    /*@ assert between: EXACTLY(HEADS_OF_COLUMNS(k + 4) && VEC_KEPT(y)); */
    const struct quad in_y = substitute_corner(k, u0, u1, u2, u3, y);
    /*@ ghost Second: ; */
    /*@ assert above: EXACTLY(HEADS_OF_COLUMNS(k)); */
    /*@ assert tops: EXACTLY(Equal(Vec(x.at, k), Part(\at(VEC(x), First), 0, k)) && Equal(Vec(y.at, k), Part(VEC(y), 0, k))); */
    pair_subtract_four(k, in_x, in_y, u0, u1, u2, u3, x.at, y.at);
    /*@ assert x: EXACTLY(Equal(VEC(x), Spliced(\at(VEC(x), First), Vec(x.at, k), 0, k))); */
    /*@ assert y: EXACTLY(Equal(VEC(y), Spliced(\at(VEC(y), Second), Vec(y.at, k), 0, k))); */
}

/*@ requires sides: TwoSides(t, rank, x, y);
    requires regular: EXACTLY(Regular(MAT(t), rank));
    terminates \true;
    assigns x.at[0 .. x.length - 1], y.at[0 .. y.length - 1];
    ensures value: EXACTLY(FOUND(x, 0) && FOUND(y, 0));
*/
static void substitute_two(struct matrix t, int rank, struct vector x, struct vector y)
{
    int k = rank;
    /*@ loop invariant 0 <= k <= rank;
        loop invariant kept: EXACTLY(MAT_KEPT(t));
        loop invariant value: EXACTLY(FOUND(x, k) && FOUND(y, k));
        loop assigns k, x.at[0 .. x.length - 1], y.at[0 .. y.length - 1];
        loop variant k;
    */
    while (k >= 4) {
        k -= 4;
        substitute_four(t, k, x, y);
    }
    /*@ ghost Left: ; */
    substitute_one(t, k, x);
    /*@ ghost Found: ; */
    /*@ assert kept: EXACTLY(MAT_KEPT(t) && Equal(VEC(y), \at(VEC(y), Left))); */
    substitute_one(t, k, y);
    /*@ assert first: EXACTLY(Equal(VEC(x), \at(VEC(x), Found))); */
}

/*@ requires batch: Sides(a, b) && Batch(b, first, last) && 0 <= rank <= Steps(a);
    requires regular: EXACTLY(Regular(MAT(a), rank));
    terminates \true;
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
    ensures value: EXACTLY(SUBSTITUTED(first, last) && OTHERS_KEPT(b, first, last));
*/
VECTORISED static void substitute_columns(struct matrix a, int rank, struct matrix b, int first,
                                          int last)
{
    int j = first;
    /*@ loop invariant first <= j <= last && Kept{Pre, Here}(b);
        loop invariant kept: EXACTLY(MAT_KEPT(a));
        loop invariant done: EXACTLY(SUBSTITUTED(first, j));
        loop invariant rest: EXACTLY(OTHERS_KEPT(b, first, j));
        loop assigns j, b.at[0 .. Span(b) - 1];
        loop variant last - j;
    */
    while ((last - j) >= 2) {
        substitute_two(a, rank, matrix_column(b, j), matrix_column(b, j + 1));
        /*@ assert two_columns: EXACTLY(ONLY_CHANGED_TWO(b, j)); */
        j += 2;
    }
    if (j < last) {
        /*@ ghost Odd: ; */
        /*@ assert start: EXACTLY(Substituted(MAT(a), rank, rank, COLUMN(b, j), COLUMN(b, j))); */
        substitute_one(a, rank, matrix_column(b, j));
        /*@ assert one_column: EXACTLY(\forall integer l; l != j ==> Equal(COLUMN(b, l), \at(COLUMN(b, l), Odd))); */
    }
}

static void back_substitute(struct matrix a, int rank, struct matrix b, int first, int last)
{
    substitute_columns(a, rank, b, first, last);
}
