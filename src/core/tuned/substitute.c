/* Back substitution on two columns at a time, with four columns of T11 in each pass. */
#include "../substitute.h"

/* Finds the first `end` unknowns. */
/*@ requires triangle: Matrix(t) && 0 <= end <= Steps(t);
    requires target: Writable(x, end) && Outside(t, x, end);
    terminates \true;
    assigns x[0 .. end - 1];
*/
static void substitute_one(struct matrix t, int end, double *x)
{
    /*@ loop invariant -1 <= k < end;
        loop assigns k, x[0 .. end - 1];
        loop variant k;
    */
    for (int k = end - 1; k >= 0; k--) {
        const double *column = matrix_column(t, k).at;
        x[k] /= column[k];
        lanes_subtract(k, x[k], column, x);
    }
}

/* Finds four unknowns, within their own rows. u0 to u3 start at the first of those. */
/*@ requires triangle: Readable(u0, 4) && Readable(u1, 4) && Readable(u2, 4) && Readable(u3, 4);
    requires target: Writable(x, 4);
    terminates \true;
    assigns x[0 .. 3];
*/
static struct quad substitute_corner(const double *u0, const double *u1, const double *u2,
                                     const double *u3, double *x)
{
    const double d = x[3] / u3[3];
    const double c = (x[2] - (d * u3[2])) / u2[2];
    const double b = ((x[1] - (d * u3[1])) - (c * u2[1])) / u1[1];
    const double a = (((x[0] - (d * u3[0])) - (c * u2[0])) - (b * u1[0])) / u0[0];
    x[0] = a;
    x[1] = b;
    x[2] = c;
    x[3] = d;
    return (struct quad){a, b, c, d};
}

/*@ requires triangle: Matrix(t) && 0 <= rank <= Steps(t);
    requires targets: TwoWritable(x, y, rank) && Outside(t, x, rank) && Outside(t, y, rank);
    terminates \true;
    assigns x[0 .. rank - 1], y[0 .. rank - 1];
*/
static void substitute_two(struct matrix t, int rank, double *x, double *y)
{
    int k = rank;
    /*@ loop invariant 0 <= k <= rank;
        loop assigns k, x[0 .. rank - 1], y[0 .. rank - 1];
        loop variant k;
    */
    while (k >= 4) {
        k -= 4;
        const double *u0 = matrix_column(t, k).at;
        const double *u1 = matrix_column(t, k + 1).at;
        const double *u2 = matrix_column(t, k + 2).at;
        const double *u3 = matrix_column(t, k + 3).at;
        const struct quad in_x = substitute_corner(&u0[k], &u1[k], &u2[k], &u3[k], &x[k]);
        const struct quad in_y = substitute_corner(&u0[k], &u1[k], &u2[k], &u3[k], &y[k]);
        pair_subtract_four(k, in_x, in_y, u0, u1, u2, u3, x, y);
    }
    substitute_one(t, k, x);
    substitute_one(t, k, y);
}

/*@ requires batch: Sides(a, b) && Batch(b, first, last) && 0 <= rank <= Steps(a);
    terminates \true;
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
*/
VECTORISED static void substitute_columns(struct matrix a, int rank, struct matrix b, int first,
                                          int last)
{
    int j = first;
    /*@ loop invariant first <= j <= last && Kept{Pre, Here}(b);
        loop assigns j, b.at[0 .. Span(b) - 1];
        loop variant last - j;
    */
    while (j < last) {
        if ((last - j) >= 2) {
            substitute_two(a, rank, matrix_column(b, j).at, matrix_column(b, j + 1).at);
            j += 2;
        } else {
            substitute_one(a, rank, matrix_column(b, j).at);
            j++;
        }
    }
}

static void back_substitute(struct matrix a, int rank, struct matrix b, int first, int last)
{
    substitute_columns(a, rank, b, first, last);
}
