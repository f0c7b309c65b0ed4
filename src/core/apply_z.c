#include "apply_z.h"

static void apply_z_one(int k, double tau, int rank, int width, const double *v, struct matrix b,
                        int j)
{
    double *x = matrix_column(b, j);
    const double w = reflect_entry(k, tau, vector_dot(width, v, &x[rank]), x);
    vector_subtract(width, w, v, &x[rank]);
}

static void apply_z_four(int k, struct two_reflectors h, int rank, int width, const double *v,
                         struct matrix b, int j)
{
    double *x0 = matrix_column(b, j);
    double *x1 = matrix_column(b, j + 1);
    double *x2 = matrix_column(b, j + 2);
    double *x3 = matrix_column(b, j + 3);
    const struct pair dot =
        pair_dot(width, v, &v[width], &x0[rank], &x1[rank], &x2[rank], &x3[rank]);
    const struct pair w = pair_reflect_entries(k, h, dot, x0, x1, x2, x3);
    pair_subtract(width, w, v, &v[width], &x0[rank], &x1[rank], &x2[rank], &x3[rank]);
}

static void apply_z_pair(int k, struct two_reflectors h, int rank, int width, const double *v,
                         struct matrix b, int first, int last)
{
    int j = first;
    /*@ loop invariant first <= j <= last;
        loop invariant Kept{Pre, Here}(b);
        loop assigns j, b.at[0 .. Span(b) - 1];
        loop variant last - j;
    */
    while (j < last) {
        if ((last - j) >= 4) {
            apply_z_four(k, h, rank, width, v, b, j);
            j += 4;
        } else {
            apply_z_one(k, h.first_tau, rank, width, v, b, j);
            apply_z_one(k + 1, h.second_tau, rank, width, &v[width], b, j);
            j++;
        }
    }
}

VECTORISED static void apply_z(struct matrix a, const double *tau, int rank, struct matrix b,
                               int first, int last, double *scratch)
{
    const int width = a.columns - rank;
    int k = 0;
    /*@ loop invariant 0 <= k <= rank;
        loop invariant Kept{Pre, Here}(b);
        loop assigns k, b.at[0 .. Span(b) - 1], scratch[0 .. 2 * a.columns - 1];
        loop variant rank - k;
    */
    while ((k < rank) && (width > 0)) {
        matrix_get_row(a, k, rank, scratch);
        if ((rank - k) >= 2) {
            matrix_get_row(a, k + 1, rank, &scratch[width]);
            const struct two_reflectors h = {tau[k], tau[k + 1], 0.0,
                                             vector_dot(width, scratch, &scratch[width])};
            apply_z_pair(k, h, rank, width, scratch, b, first, last);
            k += 2;
        } else {
            /*@ loop invariant first <= j <= last;
                loop invariant Kept{Pre, Here}(b);
                loop assigns j, b.at[0 .. Span(b) - 1];
                loop variant last - j;
            */
            for (int j = first; j < last; j++) {
                apply_z_one(k, tau[k], rank, width, scratch, b, j);
            }
            k++;
        }
    }
}
