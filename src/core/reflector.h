/* Householder reflectors H = I - tau (1; v) (1; v)', which map (alpha; x) to (beta; 0). */
#ifndef CODLS_CORE_REFLECTOR_H
#define CODLS_CORE_REFLECTOR_H

#include "quad.h"
#include "scaling.h"

struct reflector {
    double beta; /* of the sign opposite to alpha's, so that alpha - beta cannot cancel */
    double tau;  /* (beta - alpha) / beta, in [1, 2]; or 0, and beta = alpha, if x = 0 */
    double unit; /* v = x / (alpha - beta), computed as (x * unit) * ratio */
    double ratio;
};

/* Finds the reflector and writes nothing, so that the rank test may still refuse the column. */
/*@ requires readable: Readable(x, n);
    terminates \true;
    assigns \nothing;
*/
static struct reflector reflector_plan(double alpha, int n, const double *x);

/* Turns x into v. */
/*@ requires writable: Writable(x, n);
    terminates \true;
    assigns x[0 .. n - 1];
*/
static void reflector_store(struct reflector h, int n, double *x);

/* H x = x - w (1; v) with w = tau (1; v)' x. Given the part v' x of that product, updates the
 * entry x[k] that meets the 1, and returns w. */
/*@ requires writable: \valid(x + k);
    terminates \true;
    assigns x[k];
*/
static double reflect_entry(int k, double tau, double dot, double *x);

/* Reflector k of Q has its 1 in row k, and its v below that in column k of q. */
/*@ predicate Reflectors(struct matrix q, double *tau, integer from, integer to) =
      Matrix(q) && 0 <= from < to <= \min(q.rows, q.columns) && Readable(tau, to);

    // x is in another array, or in a later column.
    predicate Beyond(struct matrix q, integer to, double *x) =
      Outside(q, x, q.rows) ||
      \separated(q.at + (0 .. ColumnStart(to - 1, q.ld) + q.rows - 1), x + (0 .. q.rows - 1));
*/

/* The column that holds reflector k. */
/*@ requires column: Matrix(q) && 0 <= k < \min(q.rows, q.columns);
    terminates \true;
    assigns \result \from q, k;
    ensures readable: Readable(\result, q.rows);
    ensures apart: \forall integer to, double *x;
      k < to && Beyond(q, to, x) ==> Apart(\result, x, q.rows);
*/
static const double *reflector_column(struct matrix q, int k);

/* Applies reflectors `from` to to - 1, in that order, to x. The update by each shares its pass
 * over x with the dot product for the next. */
/*@ requires reflectors: Reflectors(q, tau, from, to);
    requires target: Writable(x, q.rows) && Beyond(q, to, x);
    terminates \true;
    assigns x[0 .. q.rows - 1];
*/
static void reflectors_apply(struct matrix q, const double *tau, int from, int to, double *x);

/* reflectors_apply on four vectors. */
/*@ requires reflectors: Reflectors(q, tau, from, to);
    requires targets: FourWritable(a, b, c, d, q.rows);
    requires disjoint: Beyond(q, to, a) && Beyond(q, to, b) && Beyond(q, to, c) && Beyond(q, to, d);
    terminates \true;
    assigns a[0 .. q.rows - 1], b[0 .. q.rows - 1], c[0 .. q.rows - 1], d[0 .. q.rows - 1];
*/
static void reflectors_apply_four(struct matrix q, const double *tau, int from, int to, double *a,
                                  double *b, double *c, double *d);

/* This many reflectors are applied to a vector while it is in the cache; together they must
 * stay in the second-level cache. */
#define PANEL 16

#endif
