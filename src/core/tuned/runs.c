/* Runs of Q's reflectors on one, four or two vectors. The update by each reflector shares its pass
 * over the vectors with the dot product for the next. */
#include "../reflector.h"

/* This many reflectors are applied to a vector while it is in the cache; together they must
 * stay in the second-level cache. */
#define PANEL 16

/* On columns at least this long, pairs gain more by their fewer stores than they lose at each start. */
#define LONG_COLUMN 160

/* H x = x - w (1; v) with w = tau (1; v)' x. Given the part v' x of that product, updates the
 * entry x[k] that meets the 1, and returns w. */
/*@ requires writable: \valid(x + k);
    terminates \true;
    assigns x[k];
*/
static double reflect_entry(int k, double tau, double dot, double *x)
{
    const double w = tau * (x[k] + dot);
    x[k] -= w;
    return w;
}

/* The same, four times. */
/*@ requires writable: \valid(a + k) && \valid(b + k) && \valid(c + k) && \valid(d + k);
    terminates \true;
    assigns a[k], b[k], c[k], d[k];
*/
static struct quad quad_reflect_entry(int k, double tau, struct quad dot, double *a, double *b,
                                      double *c, double *d)
{
    const struct quad w = {tau * (a[k] + dot.a), tau * (b[k] + dot.b), tau * (c[k] + dot.c),
                           tau * (d[k] + dot.d)};
    a[k] -= w.a;
    b[k] -= w.b;
    c[k] -= w.c;
    d[k] -= w.d;
    return w;
}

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
      k < to && Beyond(q, to, x) ==> Disjoint(\result, x, q.rows);
*/
static const double *reflector_column(struct matrix q, int k)
{
    return matrix_column(q, k).at;
}

/* Applies reflectors `from` to to - 1, in that order, to x. */
/*@ requires reflectors: Reflectors(q, tau, from, to);
    requires target: Writable(x, q.rows) && Beyond(q, to, x);
    terminates \true;
    assigns x[0 .. q.rows - 1];
*/
static void reflectors_apply(struct matrix q, const double *tau, int from, int to, double *x)
{
    double lane[LANES];
    const double *v = reflector_column(q, from);
    int i = from + 1; /* the first row of v */
    double w = reflect_entry(from, tau[from], lanes_dot(q.rows - i, &v[i], &x[i], lane), x);
    /*@ loop invariant from < k <= to && i == k;
        loop invariant Readable(v, q.rows) && Disjoint(v, x, q.rows);
        loop assigns k, i, v, w, lane[0 .. LANES - 1], x[0 .. q.rows - 1];
        loop variant to - k;
    */
    for (int k = from + 1; k < to; k++) {
        const double *u = v;
        v = reflector_column(q, k);
        x[k] -= w * u[k];
        i = k + 1;
        w = reflect_entry(k, tau[k], lanes_subtract_dot(q.rows - i, w, &u[i], &v[i], &x[i], lane),
                          x);
    }
    lanes_subtract(q.rows - i, w, &v[i], &x[i]);
}

/* reflectors_apply on four vectors. */
/*@ requires reflectors: Reflectors(q, tau, from, to);
    requires targets: FourWritable(a, b, c, d, q.rows);
    requires disjoint: Beyond(q, to, a) && Beyond(q, to, b) && Beyond(q, to, c) && Beyond(q, to, d);
    terminates \true;
    assigns a[0 .. q.rows - 1], b[0 .. q.rows - 1], c[0 .. q.rows - 1], d[0 .. q.rows - 1];
*/
static void reflectors_apply_four(struct matrix q, const double *tau, int from, int to, double *a,
                                  double *b, double *c, double *d)
{
    double lane[4 * LANES];
    const double *v = reflector_column(q, from);
    int i = from + 1;
    struct quad dot = quad_dot(q.rows - i, &v[i], &a[i], &b[i], &c[i], &d[i], lane);
    struct quad w = quad_reflect_entry(from, tau[from], dot, a, b, c, d);
    /*@ loop invariant from < k <= to && i == k;
        loop invariant ReadableBeside(v, a, b, c, d, q.rows);
        loop assigns k, i, v, w, dot, lane[0 .. 4 * LANES - 1], a[0 .. q.rows - 1], b[0 .. q.rows - 1], c[0 .. q.rows - 1],
                     d[0 .. q.rows - 1];
        loop variant to - k;
    */
    for (int k = from + 1; k < to; k++) {
        const double *u = v;
        v = reflector_column(q, k);
        a[k] -= w.a * u[k];
        b[k] -= w.b * u[k];
        c[k] -= w.c * u[k];
        d[k] -= w.d * u[k];
        i = k + 1;
        dot = quad_subtract_dot(q.rows - i, w, &u[i], &v[i], &a[i], &b[i], &c[i], &d[i], lane);
        w = quad_reflect_entry(k, tau[k], dot, a, b, c, d);
    }
    quad_subtract(q.rows - i, w, &v[i], &a[i], &b[i], &c[i], &d[i]);
}

/* Describes the `count` pairs of reflectors that end before `to`, from the last back. */
/*@ requires reflectors: Matrix(q) && 0 <= 2 * count <= to <= Steps(q) && Readable(tau, to);
    requires pairs: \valid(h + (0 .. count - 1));
    terminates \true;
    assigns h[0 .. count - 1];
*/
static void pairs_describe(struct matrix q, const double *tau, int to, int count,
                           struct two_reflectors *h)
{
    /*@ loop invariant 0 <= p <= count;
        loop assigns p, h[0 .. count - 1];
        loop variant count - p;
    */
    for (int p = 0; p < count; p++) {
        const int k = to - (2 * p) - 2;
        const struct vector v0 = matrix_column(q, k);
        h[p] = (struct two_reflectors){tau[k], tau[k + 1], v0.at[k + 1],
                                       vector_dot(v0, matrix_column(q, k + 1), k + 2, q.rows)};
    }
}

/* Applies that many of those pairs to two vectors. */
/*@ requires reflectors: Matrix(q) && 0 < 2 * count <= to <= Steps(q) && \valid_read(h + (0 .. count - 1));
    requires targets: TwoWritable(x, y, q.rows) && Beyond(q, to, x) && Beyond(q, to, y);
    terminates \true;
    assigns x[0 .. q.rows - 1], y[0 .. q.rows - 1];
*/
VECTORISED static void pairs_apply(struct matrix q, const struct two_reflectors *h, int to,
                                   int count, double *x, double *y)
{
    double lane[4 * LANES];
    int i = (to - (2 * count)) + 2; /* the first row of v0 and v1 */
    const double *v0 = reflector_column(q, i - 2);
    const double *v1 = reflector_column(q, i - 1);
    struct quad w = pair_reflect_entries(
        i - 2, h[count - 1], pair_dot(q.rows - i, &v0[i], &v1[i], &x[i], &y[i], lane), x, y);
    /*@ loop invariant -1 <= p < count - 1 && i == to - 2 * p - 2;
        loop invariant Source(v0, x, y, q.rows) && Source(v1, x, y, q.rows);
        loop assigns p, i, v0, v1, w, lane[0 .. 4 * LANES - 1], x[0 .. q.rows - 1], y[0 .. q.rows - 1];
        loop variant p;
    */
    for (int p = count - 2; p >= 0; p--) {
        const double *u0 = v0;
        const double *u1 = v1;
        v0 = reflector_column(q, i);
        v1 = reflector_column(q, i + 1);
        pair_subtract(2, w, &u0[i], &u1[i], &x[i], &y[i]);
        i += 2;
        const struct quad dot =
            pair_subtract_dot(q.rows - i, w, &u0[i], &u1[i], &v0[i], &v1[i], &x[i], &y[i], lane);
        w = pair_reflect_entries(i - 2, h[p], dot, x, y);
    }
    pair_subtract(q.rows - i, w, &v0[i], &v1[i], &x[i], &y[i]);
}
