/* X = P Z' [inv(T11) Q1' B; Y], from a finished factorization.
 *
 * Ordinary right-hand sides go through the stages in batches, unscaled. extreme.h takes the others. */
#ifndef CODLS_CORE_SOLUTION_H
#define CODLS_CORE_SOLUTION_H

#include "apply_q.h"
#include "apply_z.h"
#include "permutation.h"
#include "qr.h"
#include "substitute.h"

/* So many right-hand sides share a pass over the factors. */
#define BATCH 64

/* scale * A P = Q [T11 0; 0 0] Z, but for R22. */
struct decomposition {
    struct matrix a;
    int *jpvt;
    struct vector tau_q;
    struct vector tau_z;   /* as long as the rank */
    struct vector scratch; /* 2 n entries that hold nothing */
    struct qr qr;
    double scale;
    int initial;
};

/*@ // The three vectors lie in this order in the workspace.
    predicate Decomposition(struct decomposition d) =
      Matrix(d.a) && Numbers(d.jpvt, d.a.columns) && Permutation(d.jpvt, d.a.columns) &&
      0 <= d.qr.condition.rank == d.tau_z.length <= d.qr.steps <= d.tau_q.length == Steps(d.a) &&
      Writable(d.tau_q.at, Room(d.a)) && Outside(d.a, d.tau_q.at, Room(d.a)) &&
      d.tau_z.at == d.tau_q.at + Steps(d.a) && d.scratch.at == d.tau_z.at + d.a.columns &&
      d.scratch.length == 2 * d.a.columns;

    predicate Solvable(struct decomposition d, struct matrix b) =
      Decomposition(d) && Sides(d.a, b) && Outside(b, d.tau_q.at, Room(d.a));

    // y is null, or holds N * NRHS numbers.
    logic integer FreeSpan(double *y, integer n, struct matrix b) =
      y == \null || n == 0 || b.columns == 0 ? 0 : ColumnStart(b.columns, n);

    predicate FreeElements(double *y, integer n, struct matrix b) =
      \valid_read(y + (0 .. FreeSpan(y, n, b) - 1)) && Outside(b, y, FreeSpan(y, n, b));

    predicate FreeBeside(double *y, integer n, struct matrix b, double *x, integer length) =
      \separated(y + (0 .. FreeSpan(y, n, b) - 1), x + (0 .. length - 1));
*/

/* Puts Y below the solved part of column j. */
/*@ requires column: Batch(b, 0, b.columns) && 0 <= j < b.columns && 0 <= rank <= n <= b.rows;
    requires free: FreeElements(y, n, b);
    CHANGES_COLUMNS(b, j, j + 1);
    ensures value: VALUE(Equal(COLUMN(b, j), Spliced(\old(COLUMN(b, j)), \old(Free(y, n - rank, j)), rank, n)));
*/
static void insert_free(struct matrix b, int j, int rank, int n, const double *y);

/* Permutes each solution, of n rows. */
/*@ requires batch: Batch(b, first, last) && 0 <= n <= b.rows;
    requires permutation: Numbers(jpvt, n) && Permutation(jpvt, n);
    requires scratch: Beside(b, scratch) && n <= scratch.length;
    CHANGES_COLUMNS(b, first, last, scratch.at[0 .. scratch.length - 1]);
    ensures value: VALUE(\forall integer j; first <= j < last ==> Scattered(\old(COLUMN(b, j)), Order(jpvt, n), COLUMN(b, j), n));
*/
static void permute_solutions(struct matrix b, int first, int last, int n, const int *jpvt,
                              struct vector scratch);

/* Overwrites B with X. A null y stands for zeros. */
/*@ requires state: Solvable(d, b) && FreeElements(y, d.a.columns, b);
    requires disjoint: FreeBeside(y, d.a.columns, b, d.scratch.at, d.scratch.length);
    requires regular: VALUE(SOLVABLE(d));
    CHANGES(b, d.scratch.at[0 .. d.scratch.length - 1]);
    ensures kept: VALUE(FACTORS_KEPT(d));
    ensures value: VALUE(\forall integer j; 0 <= j < b.columns ==>
      ScaledSolution(\old(FACTORS(d)), d.scale, \old(COLUMN(b, j)), \old(FREE(y, d, j)), COLUMN(b, j)));
*/
static void solution_compute(struct decomposition d, struct matrix b, const double *y);

#endif
