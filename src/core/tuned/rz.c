/* The reflectors of a band of rows are made within that band, and then reach the strips above it. */
#include "../rz.h"

/*@ predicate Trapezoid(struct matrix a, integer rank) = Matrix(a) && 0 < rank <= a.rows && rank < a.columns;
*/

/* Makes Z(k), and leaves its vector in v. Returns its scalar factor. */
/*@ requires rows: Trapezoid(a, rank) && 0 <= k < rank && RowScratch(a, v);
    assigns a.at[0 .. Span(a) - 1], v.at[0 .. v.length - 1];
    ensures padding: Kept{Pre, Post}(a);
    ensures value: EXACTLY(RowMade(\old(MAT(a)), MAT(a), VEC(v), \result, k, rank, a.columns));
*/
static double rz_make_in_band(struct matrix a, int rank, int k, struct vector v)
{
    const struct vector column = matrix_column(a, k);
    matrix_get_row(a, k, rank, v);
    /*@ assert diagonal: EXACTLY(column.at[k] == Entry(Column(\at(MAT(a), Pre), k), k)); */
    vector_set(v, k, column.at[k]);
    const struct reflector h = reflector_plan(v, k, rank, a.columns);
    reflector_store(h, v, k, rank, a.columns);
    /*@ ghost Stored: ; */
    /*@ assert matrix: EXACTLY(MAT_KEPT(a)); */
    vector_set(column, k, h.beta);
    /*@ assert one_column: EXACTLY(OTHERS_KEPT(a, k, k + 1) && VEC_SINCE(v, Stored)); */
    matrix_set_row(a, k, rank, v);
    /*@ assert copy: EXACTLY(VEC_SINCE(v, Stored)); */
    return h.tau;
}

/*@ predicate InBand(struct matrix a, integer rank, integer top, integer height, integer k) =
      Trapezoid(a, rank) && 0 <= top <= k < top + height <= rank && height <= BAND;
*/

/* The weights of Z(k) on the rows of a band: 0 for row k and those below. */
/*@ requires rows: InBand(a, rank, top, w.length, k) && RowScratch(a, v) && Beside(a, w) && Apart(w, v);
    assigns w.at[0 .. w.length - 1];
    ensures value: EXACTLY(VEC(w) == \old(BandWeights(MAT(a), VEC(v), tau, top, w.length, k, rank, a.columns)));
*/
static void rz_weigh_band(struct matrix a, int rank, int top, int k, double tau, struct vector v,
                          struct vector w)
{
    vector_clear(w, 0, w.length);
    /*@ assert start: EXACTLY(Equal(VEC(w), Zeros(0)) && MAT_KEPT(a) && VEC_KEPT(v)); */
    parts_gather(w, a, top, v, rank, a.columns);
    /*@ assert matrix: EXACTLY(MAT_KEPT(a)); */
    vector_subtract(w, 1.0, matrix_part(a, top, w.length, k), 0, w.length);
    vector_scale(w, -tau, 0, w.length);
    vector_clear(w, k - top, w.length);
}

/* Applies Z(k) to the rows above it in a band of `height` rows. */
/*@ requires rows: InBand(a, rank, top, height, k) && RowScratch(a, v);
    assigns a.at[0 .. Span(a) - 1];
    ensures padding: Kept{Pre, Post}(a);
    ensures value: EXACTLY(BandReflected(\old(MAT(a)), MAT(a), \old(VEC(v)), tau, top, k, rank, a.columns));
*/
static void rz_reflect_band(struct matrix a, int rank, int top, int height, int k, double tau,
                            struct vector v)
{
    double weights[BAND];
    const struct vector w = {weights, height};
    /*@ assert start: EXACTLY(MAT_KEPT(a) && VEC_KEPT(v)); */
    rz_weigh_band(a, rank, top, k, tau, v, w);
    /*@ ghost Weighed: ; */
    /*@ assert matrix: EXACTLY(MAT_KEPT(a)); */
    part_subtract(a, top, k, 1.0, w);
    /*@ assert vectors: EXACTLY(VEC_KEPT(v) && VEC_SINCE(w, Weighed)); */
    parts_scatter(a, top, w, v, rank, a.columns);
}

/* Clears row k of R12 in the band at `top`, and returns the scalar factor of Z(k). */
/*@ requires rows: InBand(a, rank, top, \min(rank, BAND), k) && RowScratch(a, v);
    assigns a.at[0 .. Span(a) - 1], v.at[0 .. v.length - 1];
    ensures padding: Kept{Pre, Post}(a);
    ensures value: EXACTLY(ClearedInBand(\old(MAT(a)), MAT(a), \result, top, k, rank, a.columns));
*/
VECTORISED static double rz_clear_in_band(struct matrix a, int rank, int top, int k,
                                          struct vector v)
{
    const double tau = rz_make_in_band(a, rank, k, v);
    if (k == top) {
        /* No row of the band is above it. */
    } else if (rank >= BAND) { /* a height that the compiler knows */
        rz_reflect_band(a, rank, top, BAND, k, tau, v);
    } else {
        rz_reflect_band(a, rank, top, rank, k, tau, v);
    }
    return tau;
}

/*@ predicate Band(struct matrix a, struct vector tau, integer top, integer end, struct vector scratch) =
      Trapezoid(a, tau.length) && 0 < end <= tau.length && top == \max(0, end - BAND) &&
      Beside(a, tau) && Beside(a, scratch) && Apart(tau, scratch) && scratch.length == 2 * a.columns;
*/

/* Clears rows top to end - 1. The rows above them wait. */
/*@ requires band: Band(a, tau, top, end, scratch);
    assigns a.at[0 .. Span(a) - 1], tau.at[0 .. tau.length - 1], scratch.at[0 .. scratch.length - 1];
    ensures padding: Kept{Pre, Post}(a);
    ensures value: EXACTLY(\forall mat f; \old(Cleared(f, MAT(a), VEC(tau), end, tau.length, a.columns)) ==> CLEARING(f, 0, top, end));
*/
static void rz_clear_band(struct matrix a, struct vector tau, int top, int end,
                          struct vector scratch)
{
    /*@ loop invariant top - 1 <= k < end && Kept{Pre, Here}(a);
        loop invariant value: EXACTLY(\forall mat f;
          \at(Cleared(f, MAT(a), VEC(tau), end, tau.length, a.columns), Pre) ==> CLEARING(f, 0, k + 1, end));
        loop assigns k, a.at[0 .. Span(a) - 1], tau.at[0 .. tau.length - 1], scratch.at[0 .. scratch.length - 1];
        loop variant k;
    */
    for (int k = end - 1; k >= top; k--) {
        const double factor =
            rz_clear_in_band(a, tau.length, top, k, (struct vector){scratch.at, a.columns});
        /*@ ghost Cleared: ; */
        /*@ assert factors: EXACTLY(VEC_SINCE(tau, LoopCurrent)); */
        vector_set(tau, k, factor);
        /*@ assert matrix: EXACTLY(MAT_SINCE(a, Cleared)); */
    }
}

/* Applies the reflectors of the band at `top` to all rows above it. */
/*@ requires band: 0 < top && Band(a, tau, top, top + BAND, scratch);
    assigns a.at[0 .. Span(a) - 1], scratch.at[0 .. scratch.length - 1];
    ensures padding: Kept{Pre, Post}(a);
    ensures kept: EXACTLY(VEC_KEPT(tau));
    ensures value: EXACTLY(\forall mat f; \old(CLEARING(f, 0, top, top + BAND)) ==> CLEARING(f, top, top, top + BAND));
*/
static void rz_reflect_above(struct matrix a, struct vector tau, int top, struct vector scratch)
{
    const int rank = tau.length;
    double products[BAND * BAND];
    const struct matrix cross = strip_weights((struct vector){products, BAND * BAND}, BAND);
    /*@ assert start: EXACTLY(MAT_KEPT(a)); */
    strip_multiply(a, rank, top, top, cross);
    /*@ assert matrix: EXACTLY(MAT_KEPT(a)); */
    int row = 0;
    /*@ loop invariant 0 <= row <= top && Kept{Pre, Here}(a);
        loop invariant kept: EXACTLY(VEC_KEPT(tau));
        loop invariant cross: EXACTLY(Multiplied(MAT(cross), Strip(MAT(a), rank, a.columns, top, BAND, top, BAND), a.columns));
        loop invariant value: EXACTLY(\forall mat f; \at(CLEARING(f, 0, top, top + BAND), Pre) ==> CLEARING(f, row, top, top + BAND));
        loop assigns row, a.at[0 .. Span(a) - 1], scratch.at[0 .. scratch.length - 1];
        loop variant top - row;
    */
    while (row < top) {
        const struct matrix w = strip_weights(scratch, smaller(STRIP, top - row));
        strip_find_weights(a, rank, top, row, w, tau, cross);
        /*@ assert waiting: EXACTLY(MAT_SINCE(a, LoopCurrent)); */
        strip_reflect(a, rank, top, row, w);
        /*@ assert products: EXACTLY(MAT_SINCE(cross, LoopCurrent) && VEC_KEPT(tau)); */
        row += w.rows;
    }
}

static void rz_factor(struct matrix a, struct vector tau, struct vector scratch)
{
    const struct vector v = {scratch.at, a.columns};
    const struct vector x = {&scratch.at[a.columns], a.columns};
    vector_clear(tau, 0, tau.length);
    /*@ assert matrix: EXACTLY(MAT_KEPT(a)); */
    int end = (tau.length < a.columns) ? tau.length : 0;
    /* The weights of a band could overflow where the rows do not. */
    const bool is_huge = matrix_largest(a, end) > DATA_HIGH;
    /*@ split is_huge; */
    /*@ loop invariant 0 <= end <= tau.length && (end == 0 || tau.length < a.columns) && Kept{Pre, Here}(a);
        loop invariant value: EXACTLY(Cleared(\at(MAT(a), Pre), MAT(a), VEC(tau), end, tau.length, a.columns));
        loop assigns end, a.at[0 .. Span(a) - 1], tau.at[0 .. tau.length - 1], scratch.at[0 .. scratch.length - 1];
        loop variant end;
    */
    while (end > 0) {
        const int top = larger(0, end - (is_huge ? 1 : BAND));
        if (is_huge) {
            const double factor = rz_clear_row(a, tau.length, top, v, x);
            /*@ ghost Cleared: ; */
            /*@ assert factors: EXACTLY(VEC_SINCE(tau, LoopCurrent)); */
            vector_set(tau, top, factor);
            /*@ assert matrix: EXACTLY(MAT_SINCE(a, Cleared)); */
        } else {
            rz_clear_band(a, tau, top, end, scratch);
            if (top > 0) {
                rz_reflect_above(a, tau, top, scratch);
            }
        }
        end = top;
    }
}
