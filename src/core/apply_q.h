/* B = Q' B, on columns `first` to last - 1 of B. */
#ifndef CODLS_CORE_APPLY_Q_H
#define CODLS_CORE_APPLY_Q_H

#include "pair.h"
#include "reflector.h"

/* Applies reflectors `from` to to - 1, which h describes in pairs, to four vectors. */
/*@ requires reflectors: Matrix(q) && 0 <= from < to <= \min(q.rows, q.columns);
    requires pairs: (to - from) % 2 == 0 && \valid_read(h + (0 .. (to - from) / 2 - 1));
    requires targets: FourWritable(a, b, c, d, q.rows);
    requires disjoint: Beyond(q, to, a) && Beyond(q, to, b) && Beyond(q, to, c) && Beyond(q, to, d);
    terminates \true;
    assigns a[0 .. q.rows - 1], b[0 .. q.rows - 1], c[0 .. q.rows - 1], d[0 .. q.rows - 1];
*/
static void apply_q_pairs(struct matrix q, const struct two_reflectors *h, int from, int to,
                          double *a, double *b, double *c, double *d);

/* Applies reflectors `from` to to - 1: an even number up to PANEL, or one. */
/*@ requires batch: Batch(a, b, first, last) && Reflectors(a, tau, from, to);
    requires panel: to - from <= PANEL && (to - from == 1 || (to - from) % 2 == 0);
    terminates \true;
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
*/
static void apply_q_panel(struct matrix a, const double *tau, int from, int to, struct matrix b,
                          int first, int last);

/* B = Q' B, where Q has `steps` reflectors. */
/*@ requires batch: Batch(a, b, first, last);
    requires factors: Readable(tau, steps) && steps <= \min(a.rows, a.columns);
    terminates \true;
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
*/
static void apply_q(struct matrix a, const double *tau, int steps, struct matrix b, int first,
                    int last);

#endif
