#include "rz.h"

static void rz_reflect_entries(struct matrix a, int k, double tau, int top, int height, double *w)
{
    double *entries = &matrix_column(a, k)[top];
    /*@ loop invariant 0 <= i <= height;
        loop assigns i, entries[0 .. height - 1], w[0 .. height - 1];
        loop variant height - i;
    */
    for (int i = 0; i < height; i++) {
        w[i] = reflect_entry(i, tau, w[i], entries);
    }
}

static void rz_sweep_column(double u0, double u1, double v0, double v1,
                            const double *restrict weight, double *restrict x, double *restrict dot)
{
    /*@ loop invariant 0 <= i <= STRIP;
        loop assigns i, x[0 .. STRIP - 1], dot[0 .. 2 * STRIP - 1];
        loop variant STRIP - i;
    */
    for (int i = 0; i < STRIP; i++) {
        x[i] -= (weight[i] * u0) + (weight[STRIP + i] * u1);
        dot[i] += x[i] * v0;
        dot[STRIP + i] += x[i] * v1;
    }
}

static double rz_sweep(struct matrix a, int rank, int top, int k, double *w)
{
    const int done = smaller(k + 2, rank - 1);
    double weight[2 * STRIP];
    double dot[2 * STRIP];
    double cross = 0.0;
    vector_clear(2 * STRIP, dot);
    vector_copy(2 * STRIP, w, weight);
    /*@ loop invariant rank <= j <= a.columns;
        loop invariant Kept{Pre, Here}(a);
        loop assigns j, cross, dot[0 .. 2 * STRIP - 1], a.at[0 .. Span(a) - 1];
        loop variant a.columns - j;
    */
    for (int j = rank; j < a.columns; j++) {
        double *column = matrix_column(a, j);
        cross += column[k] * column[k - 1];
        rz_sweep_column(column[done], column[done - 1], column[k], column[k - 1], weight,
                        &column[top], dot);
    }
    vector_copy(2 * STRIP, dot, w);
    return cross;
}

static void rz_catch_up(struct matrix a, int rank, const double *tau, int top)
{
    /* The first pass has nothing to subtract, and the products from the last are not used. */
    double w[2 * STRIP];
    vector_clear(2 * STRIP, w);
    double cross = rz_sweep(a, rank, top, rank - 1, w);
    /*@ loop invariant top + STRIP - 2 <= k < rank;
        loop invariant Kept{Pre, Here}(a);
        loop assigns k, cross, a.at[0 .. Span(a) - 1], w[0 .. 2 * STRIP - 1];
        loop variant k;
    */
    for (int k = rank - 1; k >= (top + STRIP); k -= 2) {
        rz_reflect_entries(a, k, tau[k], top, STRIP, w);
        if (k > (top + STRIP)) {
            vector_subtract(STRIP, cross, w, &w[STRIP]);
            rz_reflect_entries(a, k - 1, tau[k - 1], top, STRIP, &w[STRIP]);
        } else {
            vector_clear(STRIP, &w[STRIP]);
        }
        cross = rz_sweep(a, rank, top, k - 2, w);
    }
}

static void rz_multiply(struct matrix a, int rank, int top, int height, const double *v, double *w)
{
    vector_clear(height, w);
    int j = rank;
    /*@ loop invariant rank <= j <= a.columns;
        loop assigns j, w[0 .. height - 1];
        loop variant a.columns - j;
    */
    while (j < a.columns) {
        const double *part = &v[j - rank];
        if ((a.columns - j) >= 4) {
            quad_combine(height, (struct quad){part[0], part[1], part[2], part[3]},
                         &matrix_column(a, j)[top], &matrix_column(a, j + 1)[top],
                         &matrix_column(a, j + 2)[top], &matrix_column(a, j + 3)[top], w);
            j += 4;
        } else {
            vector_subtract(height, -part[0], &matrix_column(a, j)[top], w);
            j++;
        }
    }
}

static void rz_subtract(struct matrix a, int rank, int top, int height, const double *v,
                        const double *w)
{
    int j = rank;
    /*@ loop invariant rank <= j <= a.columns;
        loop invariant Kept{Pre, Here}(a);
        loop assigns j, a.at[0 .. Span(a) - 1];
        loop variant a.columns - j;
    */
    while (j < a.columns) {
        const double *part = &v[j - rank];
        if ((a.columns - j) >= 4) {
            quad_subtract(height, (struct quad){part[0], part[1], part[2], part[3]}, w,
                          &matrix_column(a, j)[top], &matrix_column(a, j + 1)[top],
                          &matrix_column(a, j + 2)[top], &matrix_column(a, j + 3)[top]);
            j += 4;
        } else {
            vector_subtract(height, part[0], w, &matrix_column(a, j)[top]);
            j++;
        }
    }
}

static double rz_clear_row(struct matrix a, int rank, int top, int k, double *scratch)
{
    const int width = a.columns - rank;
    const int height = k - top;
    double *v = scratch;
    double *w = &scratch[width];
    double *diagonal = &matrix_column(a, k)[k];
    matrix_get_row(a, k, rank, v);
    const struct reflector h = reflector_plan(*diagonal, width, v);
    reflector_store(h, width, v);
    *diagonal = h.beta;
    matrix_set_row(a, k, rank, v);

    rz_multiply(a, rank, top, height, v, w);
    rz_reflect_entries(a, k, h.tau, top, height, w);
    rz_subtract(a, rank, top, height, v, w);
    return h.tau;
}

VECTORISED static void rz_factor(struct matrix a, int rank, double *tau, double *scratch)
{
    vector_clear(rank, tau);
    if (rank < a.columns) {
        /*@ loop invariant -1 <= k < rank;
            loop invariant Kept{Pre, Here}(a);
            loop assigns k, a.at[0 .. Span(a) - 1], tau[0 .. rank - 1],
                         scratch[0 .. a.columns - 1];
            loop variant k;
        */
        for (int k = rank - 1; k >= 0; k--) {
            const int top = k - (k % STRIP);
            if (((k - top) == (STRIP - 1)) && (k < (rank - 1))) {
                rz_catch_up(a, rank, tau, top);
            }
            tau[k] = rz_clear_row(a, rank, top, k, scratch);
        }
    }
}
