/* Back substitution with T11. */
#ifndef CODLS_CORE_SUBSTITUTE_H
#define CODLS_CORE_SUBSTITUTE_H

#include "pair.h"
#include "reflector.h"

/* Divides entry k of four vectors by the diagonal entry, and returns the quotients. */
/*@ requires writable: \valid(a + k) && \valid(b + k) && \valid(c + k) && \valid(d + k);
    terminates \true;
    assigns a[k], b[k], c[k], d[k];
*/
static struct quad substitute_entry(int k, double diagonal, double *a, double *b, double *c,
                                    double *d);

/* x = inv(T11) x, by columns of T11 from the last. */
/*@ requires triangle: Matrix(t) && 0 <= rank <= \min(t.rows, t.columns);
    requires target: Writable(x, rank) && Outside(t, x, rank);
    terminates \true;
    assigns x[0 .. rank - 1];
*/
static void substitute(struct matrix t, int rank, double *x);

/* The same on four vectors, with two columns of T11 in each pass. */
/*@ requires triangle: Matrix(t) && 0 <= rank <= \min(t.rows, t.columns);
    requires targets: FourWritable(a, b, c, d, rank);
    requires disjoint: Outside(t, a, rank) && Outside(t, b, rank) && Outside(t, c, rank) &&
                       Outside(t, d, rank);
    terminates \true;
    assigns a[0 .. rank - 1], b[0 .. rank - 1], c[0 .. rank - 1], d[0 .. rank - 1];
*/
static void substitute_four(struct matrix t, int rank, double *a, double *b, double *c, double *d);

/* The leading `rank` rows of B become inv(T11) times themselves. */
/*@ requires batch: Batch(a, b, first, last) && 0 <= rank <= \min(a.rows, a.columns);
    terminates \true;
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
*/
static void back_substitute(struct matrix a, int rank, struct matrix b, int first, int last);

#endif
