#include "substitute.h"

static struct quad substitute_entry(int k, double diagonal, double *a, double *b, double *c,
                                    double *d)
{
    const struct quad x = {a[k] / diagonal, b[k] / diagonal, c[k] / diagonal, d[k] / diagonal};
    a[k] = x.a;
    b[k] = x.b;
    c[k] = x.c;
    d[k] = x.d;
    return x;
}

static void substitute(struct matrix t, int rank, double *x)
{
    /*@ loop invariant -1 <= k < rank;
        loop assigns k, x[0 .. rank - 1];
        loop variant k;
    */
    for (int k = rank - 1; k >= 0; k--) {
        const double *column = matrix_column(t, k);
        x[k] /= column[k];
        vector_subtract(k, x[k], column, x);
    }
}

static void substitute_four(struct matrix t, int rank, double *a, double *b, double *c, double *d)
{
    int k = rank - 1;
    /*@ loop invariant -1 <= k < rank;
        loop assigns k, a[0 .. rank - 1], b[0 .. rank - 1], c[0 .. rank - 1], d[0 .. rank - 1];
        loop variant k;
    */
    while (k > 0) {
        const int i = k - 1;
        const double *right = matrix_column(t, k);
        const double *left = matrix_column(t, i);
        const struct quad below = substitute_entry(k, right[k], a, b, c, d);
        quad_subtract(1, below, &right[i], &a[i], &b[i], &c[i], &d[i]);
        const struct quad above = substitute_entry(i, left[i], a, b, c, d);
        pair_subtract(i, (struct pair){below, above}, right, left, a, b, c, d);
        k -= 2;
    }
    if (k == 0) {
        (void)substitute_entry(0, matrix_column(t, 0)[0], a, b, c, d);
    }
}

VECTORISED static void back_substitute(struct matrix a, int rank, struct matrix b, int first,
                                       int last)
{
    int j = first;
    /*@ loop invariant first <= j <= last;
        loop invariant Kept{Pre, Here}(b);
        loop assigns j, b.at[0 .. Span(b) - 1];
        loop variant last - j;
    */
    while (j < last) {
        if ((last - j) >= 4) {
            substitute_four(a, rank, matrix_column(b, j), matrix_column(b, j + 1),
                            matrix_column(b, j + 2), matrix_column(b, j + 3));
            j += 4;
        } else {
            substitute(a, rank, matrix_column(b, j));
            j++;
        }
    }
}
