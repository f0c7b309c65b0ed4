#include "solution.h"

static double solution_scale(struct matrix b, int j, int m)
{
    const double scale = scaling_for_data(vector_largest(m, matrix_column(b, j)));
    matrix_scale_rows(b, j, 0, m, scale);
    return scale;
}

static double solution_insert_free(struct matrix b, int j, int n, int rank, const double *y,
                                   double unscale)
{
    double scale = 1.0;
    if (rank < n) {
        double *x = matrix_column(b, j);
        if (y == NULL) {
            vector_clear(n - rank, &x[rank]);
        } else {
            vector_copy(n - rank, &y[column_start(j, n - rank)], &x[rank]);
        }
        const double solved = vector_largest(rank, x) * unscale;
        const double given = vector_largest(n - rank, &x[rank]);
        scale = scaling_for_data(greater(solved, given));
        matrix_scale_rows(b, j, rank, n, scale);
    }
    /* All factors in one multiplication: taken in turn they could flush a representable X. */
    matrix_scale_rows(b, j, 0, rank, unscale * scale);
    return scale;
}

static void solution_finish(struct decomposition d, struct matrix b, int j, double scale,
                            double *scratch)
{
    permutation_apply(d.a.columns, d.jpvt, matrix_column(b, j), scratch);
    matrix_scale_rows(b, j, 0, d.a.columns, 1.0 / scale);
}

VECTORISED static void solution_of_batch(struct decomposition d, struct matrix b, int first,
                                         int last, const double *y, double *scratch)
{
    double scale[BATCH];
    /*@ loop invariant first <= j <= last && Kept{Pre, Here}(b);
        loop assigns j, scale[0 .. BATCH - 1], b.at[0 .. Span(b) - 1];
        loop variant last - j;
    */
    for (int j = first; j < last; j++) {
        scale[j - first] = solution_scale(b, j, d.a.rows);
    }
    apply_q(d.a, d.tau_q, d.steps, b, first, last);
    back_substitute(d.a, d.rank, b, first, last);
    /*@ loop invariant first <= j <= last && Kept{Pre, Here}(b);
        loop assigns j, scale[0 .. BATCH - 1], b.at[0 .. Span(b) - 1];
        loop variant last - j;
    */
    for (int j = first; j < last; j++) {
        const double unscale = 1.0 / scale[j - first];
        matrix_scale_rows(b, j, d.a.columns, d.a.rows, unscale); /* the residual's rows */
        scale[j - first] = solution_insert_free(b, j, d.a.columns, d.rank, y, d.scale * unscale);
    }
    apply_z(d.a, d.tau_z, d.rank, b, first, last, scratch);
    /*@ loop invariant first <= j <= last && Kept{Pre, Here}(b);
        loop assigns j, b.at[0 .. Span(b) - 1], scratch[0 .. 2 * d.a.columns - 1];
        loop variant last - j;
    */
    for (int j = first; j < last; j++) {
        solution_finish(d, b, j, scale[j - first], scratch);
    }
}

static void solution_compute(struct decomposition d, struct matrix b, const double *y,
                             double *scratch)
{
    int first = 0;
    /*@ loop invariant 0 <= first <= b.columns && Kept{Pre, Here}(b);
        loop assigns first, b.at[0 .. Span(b) - 1], scratch[0 .. 2 * d.a.columns - 1];
        loop variant b.columns - first;
    */
    while (first < b.columns) {
        const int last = first + smaller(BATCH, b.columns - first);
        solution_of_batch(d, b, first, last, y, scratch);
        first = last;
    }
}
