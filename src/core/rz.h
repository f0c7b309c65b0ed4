/* Annihilation of R12 from the right: [R11 R12] = [T11 0] Z, with Z = Z(0) ... Z(rank - 1).
 *
 * Z(k) has its 1 in column k and its v in columns rank to n - 1, and v is stored where it has
 * cleared row k of R12. The reflectors are made from the last row up, and each acts on all rows
 * above its own. Those rows do not interact, so they are taken in strips that stay in the cache. */
#ifndef CODLS_CORE_RZ_H
#define CODLS_CORE_RZ_H

#include "reflector.h"

#define STRIP 32

/*@ predicate Trapezoid(struct matrix a, integer rank) =
      Matrix(a) && 0 <= rank <= a.rows && rank < a.columns;

    predicate Scratch(struct matrix a, double *x, integer n) = Writable(x, n) && Outside(a, x, n);
*/

/* Starts Z(k) on `height` rows from `top` on. Given their products with v in w, updates their
 * entries in column k and leaves in w the multiples of v that they must lose. */
/*@ requires rows: Matrix(a) && 0 <= k < a.columns && 0 <= top < a.rows && top + height <= a.rows;
    requires weights: Scratch(a, w, height);
    terminates \true;
    assigns a.at[0 .. Span(a) - 1], w[0 .. height - 1];
    ensures padding: Kept{Pre, Post}(a);
*/
static void rz_reflect_entries(struct matrix a, int k, double tau, int top, int height, double *w);

/* rz_sweep's work on the part x of one column. */
/*@ requires arrays: Readable(weight, 2 * STRIP) && Writable(x, STRIP) && Writable(dot, 2 * STRIP);
    requires disjoint:
      \separated(weight + (0 .. 2 * STRIP - 1), x + (0 .. STRIP - 1), dot + (0 .. 2 * STRIP - 1));
    terminates \true;
    assigns x[0 .. STRIP - 1], dot[0 .. 2 * STRIP - 1];
*/
static void rz_sweep_column(double u0, double u1, double v0, double v1,
                            const double *restrict weight, double *restrict x,
                            double *restrict dot);

/* One pass over the strip of R12 that starts at row `top`, for two reflectors as in pair.h. The
 * halves of w hold the weights with which it loses the vectors of Z(k + 2) and Z(k + 1); they
 * become its products with those of Z(k) and Z(k - 1). Returns the product of these two. */
/*@ requires strip: Trapezoid(a, rank) && 0 <= top && top + STRIP <= rank && 0 < k < rank;
    requires weights: Scratch(a, w, 2 * STRIP);
    terminates \true;
    assigns a.at[0 .. Span(a) - 1], w[0 .. 2 * STRIP - 1];
    ensures padding: Kept{Pre, Post}(a);
*/
static double rz_sweep(struct matrix a, int rank, int top, int k, double *w);

/* Applies the reflectors of all rows below the strip to it. */
/*@ requires strip: Trapezoid(a, rank) && 0 <= top && top + STRIP < rank;
    requires factors: Readable(tau, rank);
    terminates \true;
    assigns a.at[0 .. Span(a) - 1];
    ensures padding: Kept{Pre, Post}(a);
*/
static void rz_catch_up(struct matrix a, int rank, const double *tau, int top);

/* w = C v, where C is `height` rows of R12 from `top` on. */
/*@ requires rows: Trapezoid(a, rank) && 0 <= top && top + height < rank;
    requires vectors: Readable(v, a.columns - rank) && Scratch(a, w, height);
    terminates \true;
    assigns w[0 .. height - 1];
*/
static void rz_multiply(struct matrix a, int rank, int top, int height, const double *v, double *w);

/* C -= w v'. */
/*@ requires rows: Trapezoid(a, rank) && 0 <= top && top + height < rank;
    requires vectors: Readable(v, a.columns - rank) && Scratch(a, w, height);
    terminates \true;
    assigns a.at[0 .. Span(a) - 1];
    ensures padding: Kept{Pre, Post}(a);
*/
static void rz_subtract(struct matrix a, int rank, int top, int height, const double *v,
                        const double *w);

/* Makes Z(k) and applies it to rows `top` to k - 1. Returns its scalar factor. */
/*@ requires rows: Trapezoid(a, rank) && 0 <= top <= k < rank;
    requires scratch: Scratch(a, scratch, a.columns);
    terminates \true;
    assigns a.at[0 .. Span(a) - 1], scratch[0 .. a.columns - 1];
    ensures padding: Kept{Pre, Post}(a);
*/
static double rz_clear_row(struct matrix a, int rank, int top, int k, double *scratch);

/* Makes Z, which is I if rank = n. */
/*@ requires matrix: Matrix(a) && 0 <= rank <= \min(a.rows, a.columns);
    requires arrays: Scratch(a, tau, rank) && Scratch(a, scratch, a.columns);
    terminates \true;
    assigns a.at[0 .. Span(a) - 1], tau[0 .. rank - 1], scratch[0 .. a.columns - 1];
    ensures padding: Kept{Pre, Post}(a);
*/
static void rz_factor(struct matrix a, int rank, double *tau, double *scratch);

#endif
