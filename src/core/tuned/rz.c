/* The reflectors of a band of rows are made within that band. They then reach the rows C above it
 * as one block, in strips whose weights fit into the scratch. With u(k) their full vectors,
 *
 *     w(k) = tau(k) (C u(k) - sum over l > k of (u(k)' u(l)) w(l)),     C -= sum of w(k) u(k)'. */
#include "../rz.h"

#define BAND 8
#define STRIP 192

/*@ predicate Trapezoid(struct matrix a, integer rank) = Matrix(a) && 0 < rank <= a.rows && rank < a.columns;
*/

/* Makes Z(k), and leaves its vector in v. Returns its scalar factor. */
/*@ requires rows: Trapezoid(a, rank) && 0 <= k < rank && Beside(a, v) && v.length == a.columns;
    terminates \true;
    assigns a.at[0 .. Span(a) - 1], v.at[0 .. v.length - 1];
    ensures padding: Kept{Pre, Post}(a);
*/
static double rz_make_reflector(struct matrix a, int rank, int k, struct vector v)
{
    const struct vector column = matrix_column(a, k);
    matrix_get_row(a, k, rank, v);
    v.at[k] = column.at[k];
    const struct reflector h = reflector_plan(v, k, rank, a.columns);
    reflector_store(h, v, k, rank, a.columns);
    column.at[k] = h.beta;
    matrix_set_row(a, k, rank, v);
    return h.tau;
}

/* Applies Z(k) to the rows above it in a band of `height` rows. The products of v with the rows
 * below are those with the earlier vectors, and are left in `cross`. */
/*@ requires rows: Trapezoid(a, rank) && 0 <= top <= k < top + height <= rank && height <= BAND;
    requires arrays: Range(v, rank, a.columns) && Writable(cross, BAND) && Outside(a, cross, BAND);
    terminates \true;
    assigns a.at[0 .. Span(a) - 1], cross[0 .. BAND - 1];
    ensures padding: Kept{Pre, Post}(a);
*/
static void rz_reflect_band(struct matrix a, int rank, int top, int height, int k, double tau,
                            struct vector v, double *cross)
{
    double weights[BAND];
    const struct vector w = {weights, height};
    vector_clear((struct vector){weights, BAND}, 0, BAND);
    /*@ loop invariant rank <= j <= a.columns;
        loop assigns j, weights[0 .. BAND - 1];
        loop variant a.columns - j;
    */
    for (int j = rank; j < a.columns; j++) {
        vector_subtract(w, -v.at[j], (struct vector){&matrix_column(a, j).at[top], height}, 0,
                        height);
    }
    vector_clear((struct vector){cross, BAND}, 0, BAND);
    vector_subtract((struct vector){cross, BAND}, -1.0, w, 0, height);
    double *heads = &matrix_column(a, k).at[top];
    /*@ loop invariant 0 <= i <= k - top;
        loop assigns i, weights[0 .. BAND - 1], heads[0 .. height - 1];
        loop variant k - top - i;
    */
    for (int i = 0; i < (k - top); i++) {
        weights[i] = tau * (heads[i] + weights[i]);
        heads[i] -= weights[i];
    }
    vector_clear(w, k - top, height);
    /*@ loop invariant rank <= j <= a.columns && Kept{Pre, Here}(a);
        loop assigns j, a.at[0 .. Span(a) - 1];
        loop variant a.columns - j;
    */
    for (int j = rank; (j < a.columns) && (k > top); j++) {
        vector_subtract((struct vector){&matrix_column(a, j).at[top], height}, v.at[j], w, 0,
                        height);
    }
}

/*@ requires rows: Trapezoid(a, rank) && 0 <= top <= k < rank && k < top + BAND && (top == 0 || top + BAND <= rank);
    requires arrays: Beside(a, v) && v.length == a.columns && Writable(cross, BAND) && Outside(a, cross, BAND);
    terminates \true;
    assigns a.at[0 .. Span(a) - 1], v.at[0 .. v.length - 1], cross[0 .. BAND - 1];
    ensures padding: Kept{Pre, Post}(a);
*/
VECTORISED static double rz_clear_row(struct matrix a, int rank, int top, int k, struct vector v,
                                      double *cross)
{
    const double tau = rz_make_reflector(a, rank, k, v);
    if (rank >= BAND) { /* a height that the compiler knows */
        rz_reflect_band(a, rank, top, BAND, k, tau, v, cross);
    } else {
        rz_reflect_band(a, rank, 0, rank, k, tau, v, cross);
    }
    return tau;
}

/*@ // The rows from `row` on whose weights are w, above the band at `top`.
    predicate Strip(struct matrix a, integer top, integer row, struct matrix w) =
      Matrix(a) && 0 <= row && 0 < w.rows && row + w.rows <= top && top + BAND <= Steps(a) &&
      Matrix(w) && w.columns == BAND && Outside(a, w.at, Span(w));
*/

/* The weights of a strip, as a matrix in the scratch of at most `most` rows. */
/*@ requires room: Vector(scratch) && BAND <= scratch.length && 0 < most;
    terminates \true;
    assigns \nothing;
    ensures view: Matrix(\result) && \result.at == scratch.at && 0 < \result.rows <= most && \result.columns == BAND;
    ensures inside: Span(\result) <= scratch.length;
*/
static struct matrix rz_weights(struct vector scratch, int most)
{
    const int room = scratch.length / BAND;
    const int rows = smaller((room > LANES) ? (room - (room % LANES)) : room, most);
    return (struct matrix){scratch.at, rows, BAND, rows};
}

/* W += the products of the strip's columns j to j + 3 with the vectors. */
/*@ requires strip: Strip(a, top, row, w) && 0 <= j && j + 4 <= a.columns;
    terminates \true;
    assigns w.at[0 .. Span(w) - 1];
*/
static void rz_add_four(struct matrix a, int top, int row, struct matrix w, int j)
{
    const double *c0 = matrix_column(a, j).at;
    const double *c1 = matrix_column(a, j + 1).at;
    const double *c2 = matrix_column(a, j + 2).at;
    const double *c3 = matrix_column(a, j + 3).at;
    /*@ loop invariant 0 <= k <= BAND && k % 2 == 0;
        loop assigns k, w.at[0 .. Span(w) - 1];
        loop variant BAND - k;
    */
    for (int k = 0; k < BAND; k += 2) {
        const int i = top + k;
        pair_subtract_four(w.rows, (struct quad){-c0[i], -c1[i], -c2[i], -c3[i]},
                           (struct quad){-c0[i + 1], -c1[i + 1], -c2[i + 1], -c3[i + 1]}, &c0[row],
                           &c1[row], &c2[row], &c3[row], matrix_column(w, k).at,
                           matrix_column(w, k + 1).at);
    }
}

/* The same for column j alone if `adding`. Otherwise that column loses its part of W U'. */
/*@ requires strip: Strip(a, top, row, w) && 0 <= j < a.columns;
    terminates \true;
    assigns a.at[0 .. Span(a) - 1], w.at[0 .. Span(w) - 1];
    ensures padding: Kept{Pre, Post}(a);
*/
static void rz_odd_column(struct matrix a, int top, int row, struct matrix w, int j, bool adding)
{
    double *column = matrix_column(a, j).at;
    /*@ loop invariant 0 <= k <= BAND;
        loop assigns k, column[0 .. a.rows - 1], w.at[0 .. Span(w) - 1];
        loop variant BAND - k;
    */
    for (int k = 0; k < BAND; k++) {
        double *weights = matrix_column(w, k).at;
        if (adding) {
            lanes_subtract(w.rows, -column[top + k], &column[row], weights);
        } else {
            lanes_subtract(w.rows, column[top + k], weights, &column[row]);
        }
    }
}

/* Turns the products in column k of W into weights, and updates column top + k of the strip. */
/*@ requires strip: Strip(a, top, row, w) && 0 <= k < BAND && Readable(cross, BAND);
    terminates \true;
    assigns a.at[0 .. Span(a) - 1], w.at[0 .. Span(w) - 1];
    ensures padding: Kept{Pre, Post}(a);
*/
static void rz_weigh(struct matrix a, int top, int row, struct matrix w, int k, double tau,
                     const double *cross)
{
    const struct vector heads = {&matrix_column(a, top + k).at[row], w.rows};
    const struct vector weights = matrix_column(w, k);
    vector_subtract(weights, -1.0, heads, 0, w.rows);
    /*@ loop invariant k < l <= BAND;
        loop assigns l, weights.at[0 .. w.rows - 1];
        loop variant BAND - l;
    */
    for (int l = k + 1; l < BAND; l++) {
        vector_subtract(weights, cross[l], matrix_column(w, l), 0, w.rows);
    }
    vector_scale(weights, tau, 0, w.rows);
    vector_subtract(heads, 1.0, weights, 0, w.rows);
}

/* The strip's columns j and j + 1 lose their part of W U'. */
/*@ requires strip: Strip(a, top, row, w) && 0 <= j && j + 2 <= a.columns;
    terminates \true;
    assigns a.at[0 .. Span(a) - 1];
    ensures padding: Kept{Pre, Post}(a);
*/
static void rz_subtract_two(struct matrix a, int top, int row, struct matrix w, int j)
{
    double *x = matrix_column(a, j).at;
    double *y = matrix_column(a, j + 1).at;
    /*@ loop invariant 0 <= k <= BAND && k % 4 == 0;
        loop assigns k, x[0 .. a.rows - 1], y[0 .. a.rows - 1];
        loop variant BAND - k;
    */
    for (int k = 0; k < BAND; k += 4) {
        const int i = top + k;
        pair_subtract_four(w.rows, (struct quad){x[i], x[i + 1], x[i + 2], x[i + 3]},
                           (struct quad){y[i], y[i + 1], y[i + 2], y[i + 3]},
                           matrix_column(w, k).at, matrix_column(w, k + 1).at,
                           matrix_column(w, k + 2).at, matrix_column(w, k + 3).at, &x[row],
                           &y[row]);
    }
}

/* W = C U, for the columns of R12. */
/*@ requires strip: Strip(a, top, row, w) && 0 <= rank <= a.columns;
    terminates \true;
    assigns a.at[0 .. Span(a) - 1], w.at[0 .. Span(w) - 1];
    ensures padding: Kept{Pre, Post}(a);
*/
static void rz_multiply(struct matrix a, int rank, int top, int row, struct matrix w)
{
    /*@ loop invariant 0 <= k <= BAND;
        loop assigns k, w.at[0 .. Span(w) - 1];
        loop variant BAND - k;
    */
    for (int k = 0; k < BAND; k++) {
        vector_clear(matrix_column(w, k), 0, w.rows);
    }
    int j = rank;
    /*@ loop invariant rank <= j <= a.columns && Kept{Pre, Here}(a);
        loop assigns j, a.at[0 .. Span(a) - 1], w.at[0 .. Span(w) - 1];
        loop variant a.columns - j;
    */
    while (j < a.columns) {
        if ((a.columns - j) >= 4) {
            rz_add_four(a, top, row, w, j);
            j += 4;
        } else {
            rz_odd_column(a, top, row, w, j, true);
            j++;
        }
    }
}

/*@ requires strip: Strip(a, top, row, w) && 0 <= rank <= a.columns && Readable(tau, BAND) && Readable(cross, BAND * BAND);
    terminates \true;
    assigns a.at[0 .. Span(a) - 1], w.at[0 .. Span(w) - 1];
    ensures padding: Kept{Pre, Post}(a);
*/
VECTORISED static void rz_reflect_strip(struct matrix a, int rank, int top, int row,
                                        struct matrix w, const double *tau, const double *cross)
{
    rz_multiply(a, rank, top, row, w);
    /*@ loop invariant -1 <= k < BAND && Kept{Pre, Here}(a);
        loop assigns k, a.at[0 .. Span(a) - 1], w.at[0 .. Span(w) - 1];
        loop variant k;
    */
    for (int k = BAND - 1; k >= 0; k--) {
        rz_weigh(a, top, row, w, k, tau[k], &cross[(ptrdiff_t)k * BAND]);
    }
    int end = a.columns; /* from the right, where the strip is still in the cache */
    /*@ loop invariant rank <= end <= a.columns && Kept{Pre, Here}(a);
        loop assigns end, a.at[0 .. Span(a) - 1];
        loop variant end;
    */
    while ((end - rank) >= 2) {
        end -= 2;
        rz_subtract_two(a, top, row, w, end);
    }
    if (end > rank) {
        rz_odd_column(a, top, row, w, rank, false);
    }
}

/* Clears rows top to end - 1. */
/*@ requires rows: Trapezoid(a, tau.length) && 0 < end <= tau.length && top == \max(0, end - BAND);
    requires vectors: Beside(a, tau) && Beside(a, scratch) && scratch.length == 2 * a.columns;
    terminates \true;
    assigns a.at[0 .. Span(a) - 1], tau.at[0 .. tau.length - 1], scratch.at[0 .. scratch.length - 1];
    ensures padding: Kept{Pre, Post}(a);
*/
static void rz_clear_band(struct matrix a, struct vector tau, int top, int end,
                          struct vector scratch)
{
    double cross[BAND * BAND];
    /*@ loop invariant top - 1 <= k < end && Kept{Pre, Here}(a);
        loop assigns k, cross[0 .. BAND * BAND - 1], a.at[0 .. Span(a) - 1], tau.at[0 .. tau.length - 1], scratch.at[0 .. scratch.length - 1];
        loop variant k;
    */
    for (int k = end - 1; k >= top; k--) {
        tau.at[k] = rz_clear_row(a, tau.length, top, k, (struct vector){scratch.at, a.columns},
                                 &cross[(ptrdiff_t)(k - top) * BAND]);
    }
    int row = 0;
    /*@ loop invariant 0 <= row <= top && Kept{Pre, Here}(a);
        loop assigns row, a.at[0 .. Span(a) - 1], scratch.at[0 .. scratch.length - 1];
        loop variant top - row;
    */
    while (row < top) {
        const struct matrix w = rz_weights(scratch, smaller(STRIP, top - row));
        rz_reflect_strip(a, tau.length, top, row, w, &tau.at[top], cross);
        row += w.rows;
    }
}

static void rz_factor(struct matrix a, struct vector tau, struct vector scratch)
{
    vector_clear(tau, 0, tau.length);
    /*@ loop invariant end <= tau.length && Kept{Pre, Here}(a);
        loop assigns end, a.at[0 .. Span(a) - 1], tau.at[0 .. tau.length - 1], scratch.at[0 .. scratch.length - 1];
        loop variant end;
    */
    for (int end = tau.length; (end > 0) && (tau.length < a.columns); end -= BAND) {
        rz_clear_band(a, tau, larger(0, end - BAND), end, scratch);
    }
}
