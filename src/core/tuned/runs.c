/* Runs of Q's reflectors on one, four or two vectors. The update by each reflector shares its pass
 * over the vectors with the dot product for the next. */
#include "../reflector.h"

/* This many reflectors are applied to a vector while it is in the cache; together they must
 * stay in the second-level cache. */
#define PANEL 16

/* On columns at least this long, pairs gain more by their fewer stores than they lose at each start. */
#define LONG_COLUMN 160

/* H x = x - w (1; v) with w = tau (1; v)' x. Given the part v' x of that product, updates the
 * entry k that meets the 1, and returns w. x then owes w v. */
/*@ requires entry: Vector(x) && 0 <= k < x.length;
    terminates \true;
    assigns x.at[k];
    ensures value: EXACTLY(Headed(\old(VEC(x)), VEC(x), \result, k, tau, dot));
*/
static double reflect_entry(int k, double tau, double dot, struct vector x)
{
    const double w = tau * (x.at[k] + dot);
    x.at[k] -= w;
    return w;
}

/*@ predicate FourVectors(struct vector a, struct vector b, struct vector c, struct vector d) =
      a.length == b.length == c.length == d.length && FourWritable(a.at, b.at, c.at, d.at, a.length);
*/

/* The same, four times. */
/*@ requires entries: FourVectors(a, b, c, d) && 0 <= k < a.length;
    terminates \true;
    assigns a.at[k], b.at[k], c.at[k], d.at[k];
    ensures a: EXACTLY(Headed(\old(VEC(a)), VEC(a), \result.a, k, tau, dot.a));
    ensures b: EXACTLY(Headed(\old(VEC(b)), VEC(b), \result.b, k, tau, dot.b));
    ensures c: EXACTLY(Headed(\old(VEC(c)), VEC(c), \result.c, k, tau, dot.c));
    ensures d: EXACTLY(Headed(\old(VEC(d)), VEC(d), \result.d, k, tau, dot.d));
*/
static struct quad quad_reflect_entry(int k, double tau, struct quad dot, struct vector a,
                                      struct vector b, struct vector c, struct vector d)
{
    const struct quad w = {tau * (a.at[k] + dot.a), tau * (b.at[k] + dot.b),
                           tau * (c.at[k] + dot.c), tau * (d.at[k] + dot.d)};
    a.at[k] -= w.a;
    b.at[k] -= w.b;
    c.at[k] -= w.c;
    d.at[k] -= w.d;
    return w;
}

/* Reflector k of Q has its 1 in row k, and its v below that in column k of q. */
/*@ predicate Reflectors(struct matrix q, struct vector tau, integer from, integer to) =
      Matrix(q) && 0 <= from < to <= Steps(q) && Range(tau, 0, to);

    // x is in another array, or in a later column.
    predicate Beyond(struct matrix q, integer to, double *x) =
      Outside(q, x, q.rows) ||
      \separated(q.at + (0 .. ColumnStart(to - 1, q.ld) + q.rows - 1), x + (0 .. q.rows - 1));

    predicate Target(struct matrix q, struct vector tau, integer to, struct vector x) =
      Vector(x) && x.length == q.rows && Beyond(q, to, x.at) && Apart(tau, x);
*/

/* The column that holds reflector k. */
/*@ requires column: Matrix(q) && 0 <= k < Steps(q);
    terminates \true;
    assigns \result \from q, k;
    ensures address: \result == q.at + ColumnStart(k, q.ld) && Readable(\result, q.rows);
    ensures apart: \forall integer to, double *x;
      k < to && Beyond(q, to, x) ==> Disjoint(\result, x, q.rows);
*/
static const double *reflector_column(struct matrix q, int k)
{
    return matrix_column(q, k).at;
}

/* Applies reflectors `from` to to - 1, in that order, to x. */
/*@ requires reflectors: Reflectors(q, tau, from, to) && Target(q, tau, to, x);
    terminates \true;
    assigns x.at[0 .. q.rows - 1];
    ensures value: EXACTLY(VEC(x) == RUN(x, from));
*/
static void reflectors_apply(struct matrix q, struct vector tau, int from, int to, struct vector x)
{
    double lane[LANES];
    const double *v = reflector_column(q, from);
    /*@ assert first: EXACTLY(IS_REFLECTOR(v, from) && VEC_KEPT(x)); */
    double dot = lanes_dot(from + 1, q.rows, v, x.at, lane);
    /*@ assert kept: EXACTLY(IS_FACTOR(from) && VEC_KEPT(x)); */
    double w = reflect_entry(from, tau.at[from], dot, x);
    /*@ loop invariant from < k <= to && v == q.at + ColumnStart(k - 1, q.ld);
        loop invariant Readable(v, q.rows) && Disjoint(v, x.at, q.rows);
        loop invariant value: EXACTLY(OWES(x, w, k));
        loop assigns k, v, w, dot, lane[0 .. LANES - 1], x.at[0 .. q.rows - 1];
        loop variant to - k;
    */
    for (int k = from + 1; k < to; k++) {
        const double *u = v;
        v = reflector_column(q, k);
        /*@ assert vectors: EXACTLY(IS_REFLECTOR(u, k - 1) && IS_REFLECTOR(v, k)); */
        dot = lanes_subtract_dot(k, q.rows, w, u, v, x.at, lane);
        /*@ assert factor: EXACTLY(IS_FACTOR(k)); */
        w = reflect_entry(k, tau.at[k], dot, x);
    }
    /*@ assert last: EXACTLY(IS_REFLECTOR(v, to - 1)); */
    lanes_subtract(to, q.rows, w, v, x.at);
}

/* reflectors_apply on four vectors. */
/*@ requires reflectors: Reflectors(q, tau, from, to) && FourVectors(a, b, c, d);
    requires targets: Target(q, tau, to, a) && Target(q, tau, to, b) && Target(q, tau, to, c) && Target(q, tau, to, d);
    terminates \true;
    assigns a.at[0 .. q.rows - 1], b.at[0 .. q.rows - 1], c.at[0 .. q.rows - 1], d.at[0 .. q.rows - 1];
    ensures value: EXACTLY(VEC(a) == RUN(a, from) && VEC(b) == RUN(b, from) && VEC(c) == RUN(c, from) && VEC(d) == RUN(d, from));
*/
static void reflectors_apply_four(struct matrix q, struct vector tau, int from, int to,
                                  struct vector a, struct vector b, struct vector c,
                                  struct vector d)
{
    double lane[4 * LANES];
    const double *v = reflector_column(q, from);
    /*@ assert first: EXACTLY(IS_REFLECTOR(v, from) && VEC_KEPT(a) && VEC_KEPT(b) && VEC_KEPT(c) && VEC_KEPT(d)); */
    struct quad dot = quad_dot(from + 1, q.rows, v, a.at, b.at, c.at, d.at, lane);
    /*@ assert kept: EXACTLY(IS_FACTOR(from) && VEC_KEPT(a) && VEC_KEPT(b) && VEC_KEPT(c) && VEC_KEPT(d)); */
    struct quad w = quad_reflect_entry(from, tau.at[from], dot, a, b, c, d);
    /*@ loop invariant from < k <= to && v == q.at + ColumnStart(k - 1, q.ld);
        loop invariant ReadableBeside(v, a.at, b.at, c.at, d.at, q.rows);
        loop invariant value: EXACTLY(OWES(a, w.a, k) && OWES(b, w.b, k) && OWES(c, w.c, k) && OWES(d, w.d, k));
        loop assigns k, v, w, dot, lane[0 .. 4 * LANES - 1], a.at[0 .. q.rows - 1], b.at[0 .. q.rows - 1],
                     c.at[0 .. q.rows - 1], d.at[0 .. q.rows - 1];
        loop variant to - k;
    */
    for (int k = from + 1; k < to; k++) {
        const double *u = v;
        v = reflector_column(q, k);
        /*@ assert vectors: EXACTLY(IS_REFLECTOR(u, k - 1) && IS_REFLECTOR(v, k)); */
        dot = quad_subtract_dot(k, q.rows, w, u, v, a.at, b.at, c.at, d.at, lane);
        /*@ assert factor: EXACTLY(IS_FACTOR(k)); */
        w = quad_reflect_entry(k, tau.at[k], dot, a, b, c, d);
    }
    /*@ assert last: EXACTLY(IS_REFLECTOR(v, to - 1)); */
    quad_subtract(to, q.rows, w, v, a.at, b.at, c.at, d.at);
}

/* For each pair of reflectors, from the one that ends before `to` back, the product of its vectors. */
/*@ requires reflectors: Matrix(q) && Beside(q, cross) && 2 * cross.length <= to <= Steps(q);
    terminates \true;
    assigns cross.at[0 .. cross.length - 1];
    ensures value: EXACTLY(Crossed(VEC(cross), \old(MAT(q)), to, cross.length, q.rows));
*/
static void pairs_cross(struct matrix q, int to, struct vector cross)
{
    /*@ loop invariant 0 <= p <= cross.length;
        loop invariant value: EXACTLY(Crossed(VEC(cross), \at(MAT(q), Pre), to, p, q.rows));
        loop assigns p, cross.at[0 .. cross.length - 1];
        loop variant cross.length - p;
    */
    for (int p = 0; p < cross.length; p++) {
        const int i = to - (2 * p);
        /*@ assert kept: EXACTLY(MAT_KEPT(q)); */
        vector_set(cross, p,
                   vector_dot(matrix_column(q, i - 2), matrix_column(q, i - 1), i, q.rows));
    }
}

/* Applies the last `count` of those pairs to two vectors. */
/*@ requires reflectors: Reflectors(q, tau, to - 2 * count, to) && Range(cross, 0, count);
    requires targets: Target(q, tau, to, x) && Target(q, tau, to, y) && Apart(x, y) && Apart(cross, x) && Apart(cross, y);
    requires crossed: EXACTLY(Crossed(VEC(cross), MAT(q), to, cross.length, q.rows));
    terminates \true;
    assigns x.at[0 .. q.rows - 1], y.at[0 .. q.rows - 1];
    ensures value: EXACTLY(VEC(x) == RUN(x, to - 2 * count) && VEC(y) == RUN(y, to - 2 * count));
*/
VECTORISED static void pairs_apply(struct matrix q, struct vector tau, struct vector cross,
                                   int count, int to, struct vector x, struct vector y)
{
    double lane[4 * LANES];
    int k = to - (2 * count);
    const double *v0 = reflector_column(q, k);
    const double *v1 = reflector_column(q, k + 1);
    /*@ assert first: EXACTLY(IS_REFLECTOR(v0, k) && IS_REFLECTOR(v1, k + 1) && VEC_KEPT(x) && VEC_KEPT(y)); */
    struct quad dot = pair_dot(k + 2, q.rows, v0, v1, x.at, y.at, lane);
    struct two_reflectors h = {tau.at[k], tau.at[k + 1], v0[k + 1], cross.at[count - 1]};
    /*@ assert pair: EXACTLY(IS_FACTOR(k) && IS_FACTOR(k + 1) && IS_LEAD(v0, k) && IS_CROSS(count - 1)); */
    /*@ assert kept: EXACTLY(VEC_KEPT(x) && VEC_KEPT(y)); */
    struct quad w = pair_reflect_entries(k, h, dot, x, y);
    /*@ loop invariant -1 <= p < count - 1 && k == to - 2 * p - 4;
        loop invariant v0 == q.at + ColumnStart(k, q.ld) && v1 == q.at + ColumnStart(k + 1, q.ld);
        loop invariant Source(v0, x.at, y.at, q.rows) && Source(v1, x.at, y.at, q.rows);
        loop invariant value: EXACTLY(OWES_TWO(x, w.a, w.b, k + 2) && OWES_TWO(y, w.c, w.d, k + 2));
        loop assigns p, k, v0, v1, h, w, dot, lane[0 .. 4 * LANES - 1], x.at[0 .. q.rows - 1], y.at[0 .. q.rows - 1];
        loop variant p;
    */
    for (int p = count - 2; p >= 0; p--) {
        const double *u0 = v0;
        const double *u1 = v1;
        /*@ assert earlier: EXACTLY(IS_REFLECTOR(u0, k) && IS_REFLECTOR(u1, k + 1)); */
        k += 2;
        v0 = reflector_column(q, k);
        v1 = reflector_column(q, k + 1);
        /*@ assert vectors: EXACTLY(IS_REFLECTOR(v0, k) && IS_REFLECTOR(v1, k + 1)); */
        dot = pair_subtract_dot(k, q.rows, w, u0, u1, v0, v1, x.at, y.at, lane);
        h = (struct two_reflectors){tau.at[k], tau.at[k + 1], v0[k + 1], cross.at[p]};
        /*@ assert factors: EXACTLY(IS_FACTOR(k) && IS_FACTOR(k + 1)); */
        /*@ assert lead: EXACTLY(IS_LEAD(v0, k)); */
        /*@ assert cross: EXACTLY(IS_CROSS(p)); */
        w = pair_reflect_entries(k, h, dot, x, y);
    }
    /*@ assert last: EXACTLY(IS_REFLECTOR(v0, k) && IS_REFLECTOR(v1, k + 1)); */
    pair_subtract(to, q.rows, w, v0, v1, x.at, y.at);
}
