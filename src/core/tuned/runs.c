/* A run of Q's reflectors on one vector. The update by each reflector shares its pass over the
 * vector with the dot product for the next. */
#include "../reflector.h"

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
    assigns \result \from q, k;
    ensures address: \result == q.at + ColumnStart(k, q.ld) && Readable(\result, q.rows);
    ensures apart: \forall integer to, double *x;
      k < to && Beyond(q, to, x) ==> Disjoint(\result, x, q.rows);
*/
static const double *reflector_column(struct matrix q, int k)
{
    return matrix_column(q, k).at;
}

/* H x = x - w (1; v) with w = tau (1; v)' x, for reflector k. Given the part v' x of that product,
 * updates the entry that meets the 1, and returns w: x then owes w v. If w overflows, H is applied
 * at once, and nothing is owed. */
/*@ requires reflector: Matrix(q) && 0 <= k < Steps(q) && Vector(x) && x.length == q.rows;
    requires apart: Disjoint(q.at + ColumnStart(k, q.ld), x.at, q.rows);
    requires product: EXACTLY(dot == Dot(COLUMN(q, k), VEC(x), k + 1, q.rows));
    assigns x.at[0 .. q.rows - 1];
    ensures value: EXACTLY(Headed(\old(COLUMN(q, k)), tau, k, q.rows, \old(VEC(x)), VEC(x), \result));
*/
static STEP double reflect_entry(struct matrix q, int k, double tau, double dot, struct vector x)
{
    double w = tau * (x.at[k] + dot);
    if (is_finite(w)) {
        /*@ assert weight: EXACTLY(Entry(VEC(x), k) == x.at[k] && w == Weight(COLUMN(q, k), tau, k, k + 1, q.rows, VEC(x))); */
        vector_set(x, k, x.at[k] - w);
    } else {
        reflector_apply(matrix_column(q, k), tau, k, k + 1, q.rows, x);
        w = 0.0;
    }
    return w;
}

/* Applies reflectors `from` to to - 1, in that order, to x. */
/*@ requires reflectors: Reflectors(q, tau, from, to) && Target(q, tau, to, x);
    assigns x.at[0 .. q.rows - 1];
    ensures value: EXACTLY(VEC(x) == RUN(x, from, to));
*/
static void reflectors_apply(struct matrix q, struct vector tau, int from, int to, struct vector x)
{
    double lane[LANES];
    const double *v = reflector_column(q, from);
    /*@ assert first: EXACTLY(IS_REFLECTOR(v, from) && VEC_KEPT(x)); */
    double dot = lanes_dot(from + 1, q.rows, v, x.at, lane);
    /*@ assert kept: EXACTLY(IS_FACTOR(from) && VEC_KEPT(x) && Equal(COLUMN(q, from), REFLECTOR(from))); */
    double w = reflect_entry(q, from, tau.at[from], dot, x);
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
        /*@ assert factor: EXACTLY(IS_FACTOR(k) && Equal(COLUMN(q, k), REFLECTOR(k))); */
        w = reflect_entry(q, k, tau.at[k], dot, x);
    }
    /*@ assert last: EXACTLY(IS_REFLECTOR(v, to - 1)); */
    lanes_subtract(to, q.rows, w, v, x.at);
}
