/* B = Z' B, on columns `first` to last - 1 of B. Z's vectors are rows of A, so each is first
 * copied to contiguous scratch. */
#ifndef CODLS_CORE_APPLY_Z_H
#define CODLS_CORE_APPLY_Z_H

#include "pair.h"
#include "reflector.h"

/* Applies Z(k) to column j. */
/*@ requires columns: Matrix(b) && 0 <= j < b.columns;
    requires rows: 0 <= k && k < rank && 0 <= width && rank + width <= b.rows;
    requires vectors: Readable(v, width) && Outside(b, v, width);
    terminates \true;
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
*/
static void apply_z_one(int k, double tau, int rank, int width, const double *v, struct matrix b,
                        int j);

/* Applies Z(k) and Z(k + 1), whose vectors follow each other in v, to columns j to j + 3. */
/*@ requires columns: Matrix(b) && 0 <= j && j + 3 < b.columns;
    requires rows: 0 <= k && k + 1 < rank && 0 <= width && rank + width <= b.rows;
    requires vectors: Readable(v, 2 * width) && Outside(b, v, 2 * width);
    terminates \true;
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
*/
static void apply_z_four(int k, struct two_reflectors h, int rank, int width, const double *v,
                         struct matrix b, int j);

/* The same for any number of columns. */
/*@ requires columns: Matrix(b) && 0 <= first <= last <= b.columns;
    requires rows: 0 <= k && k + 1 < rank && 0 <= width && rank + width <= b.rows;
    requires vectors: Readable(v, 2 * width) && Outside(b, v, 2 * width);
    terminates \true;
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
*/
static void apply_z_pair(int k, struct two_reflectors h, int rank, int width, const double *v,
                         struct matrix b, int first, int last);

/*@ requires batch: Batch(a, b, first, last);
    requires factors: Readable(tau, rank) && rank <= \min(a.rows, a.columns);
    requires scratch: Writable(scratch, 2 * a.columns) && Outside(b, scratch, 2 * a.columns);
    terminates \true;
    assigns b.at[0 .. Span(b) - 1], scratch[0 .. 2 * a.columns - 1];
    ensures padding: Kept{Pre, Post}(b);
*/
static void apply_z(struct matrix a, const double *tau, int rank, struct matrix b, int first,
                    int last, double *scratch);

#endif
