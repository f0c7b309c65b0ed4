/* X = P Z' [inv(T11) Q1' B; Y], from a finished factorization.
 *
 * Each right-hand side has a scale of its own, so that a huge one cannot flush a tiny one. The
 * workspace has no room for the scales, so the columns go in batches and the scales on the stack. */
#ifndef CODLS_CORE_SOLUTION_H
#define CODLS_CORE_SOLUTION_H

#include "apply_q.h"
#include "apply_z.h"
#include "permutation.h"
#include "substitute.h"

#define BATCH 64

/* scale * A P = Q [T11 0; 0 0] Z. */
struct decomposition {
    struct matrix a;
    const double *tau_q;
    const double *tau_z;
    const int *jpvt;
    double scale;
    int steps; /* the number of reflectors in Q */
    int rank;  /* the number of reflectors in Z */
};

/*@ predicate Decomposed(struct decomposition d, struct matrix b, double *scratch) =
      Sides(d.a, b) && 0 <= d.rank <= d.steps <= \min(d.a.rows, d.a.columns) &&
      Readable(d.tau_q, d.steps) && Readable(d.tau_z, d.rank) &&
      Numbers(d.jpvt, d.a.columns) && Permutation(d.jpvt, d.a.columns) &&
      Writable(scratch, 2 * d.a.columns) && Outside(b, scratch, 2 * d.a.columns);

    // y is null, or holds N * NRHS numbers.
    predicate FreeElements(double *y, integer n, struct matrix b) =
      y == \null || n == 0 ||
      \valid_read(y + (0 .. ColumnStart(b.columns, n) - 1)) &&
      Outside(b, y, ColumnStart(b.columns, n));
*/

/* Scales right-hand side j, of m rows, into range. Returns the factor. */
/*@ requires column: Matrix(b) && 0 < b.rows && 0 <= m <= b.rows && 0 <= j < b.columns;
    terminates \true;
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
*/
static double solution_scale(struct matrix b, int j, int m);

/* Column j holds inv(T11) Q1' B divided by `unscale`. Puts the free elements, or zeros, below
 * that, and brings both parts to one scale that is safe for Z'. Returns that scale. */
/*@ requires column: Matrix(b) && 0 < b.rows && 0 <= rank <= n <= b.rows && 0 <= j < b.columns;
    requires free: FreeElements(y, n, b);
    terminates \true;
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
*/
static double solution_insert_free(struct matrix b, int j, int n, int rank, const double *y,
                                   double unscale);

/* Permutes and unscales solution j. */
/*@ requires state: Decomposed(d, b, scratch) && 0 <= j < b.columns;
    terminates \true;
    assigns b.at[0 .. Span(b) - 1], scratch[0 .. 2 * d.a.columns - 1];
    ensures padding: Kept{Pre, Post}(b);
*/
static void solution_finish(struct decomposition d, struct matrix b, int j, double scale,
                            double *scratch);

/*@ requires state: Decomposed(d, b, scratch) && FreeElements(y, d.a.columns, b);
    requires batch: 0 <= first <= last <= b.columns && last - first <= BATCH;
    terminates \true;
    assigns b.at[0 .. Span(b) - 1], scratch[0 .. 2 * d.a.columns - 1];
    ensures padding: Kept{Pre, Post}(b);
*/
static void solution_of_batch(struct decomposition d, struct matrix b, int first, int last,
                              const double *y, double *scratch);

/* Overwrites B with X. A null y stands for zeros. */
/*@ requires state: Decomposed(d, b, scratch) && FreeElements(y, d.a.columns, b);
    terminates \true;
    assigns b.at[0 .. Span(b) - 1], scratch[0 .. 2 * d.a.columns - 1];
    ensures padding: Kept{Pre, Post}(b);
*/
static void solution_compute(struct decomposition d, struct matrix b, const double *y,
                             double *scratch);

#endif
