/* Several updates of two vectors x and y in one pass, and the weights of a pair of reflectors. For a
 * pair, a quad holds the numbers for x in a and b, and those for y in c and d.
 *
 * The second reflector must see x after the first has subtracted w v0, so its product with the old
 * x is corrected: v1' (x - w v0) = v1' x - w (v1' v0). */

/* Reflectors with the vectors (1; lead; v0) and (0; 1; v1). */
struct two_reflectors {
    double first_tau;
    double second_tau;
    double lead;
    double cross; /* v1' v0 */
};

/*@ predicate TwoWritable(double *x, double *y, integer n) = Writable(x, n) && Writable(y, n) && Disjoint(x, y, n);
    predicate Source(double *u, double *x, double *y, integer n) = Readable(u, n) && Disjoint(u, x, n) && Disjoint(u, y, n);
*/

/* x and y lose their multiples of u0 and u1. */
/*@ requires arrays: 0 <= lo <= hi && TwoWritable(x, y, hi) && Source(u0, x, y, hi) && Source(u1, x, y, hi);
    assigns x[0 .. hi - 1], y[0 .. hi - 1];
    ensures value: EXACTLY(Equal(NOW(x), LESS2(x, w.a, w.b)) && Equal(NOW(y), LESS2(y, w.c, w.d)));
*/
KERNEL static void pair_subtract(int lo, int hi, struct quad w, const double *restrict u0,
                                 const double *restrict u1, double *restrict x, double *restrict y)
{
    LOAD_ONCE
    /*@ loop invariant lo <= i <= hi;
        loop invariant value: EXACTLY(UP_TO(i, x, LESS2(x, w.a, w.b)) && UP_TO(i, y, LESS2(y, w.c, w.d)));
        loop assigns i, x[0 .. hi - 1], y[0 .. hi - 1];
        loop variant hi - i;
    */
    for (int i = lo; i < hi; i++) {
        x[i] -= (w.a * u0[i]) + (w.b * u1[i]);
        y[i] -= (w.c * u0[i]) + (w.d * u1[i]);
    }
}

/* x loses the multiples s of four vectors, and y the multiples t. They go one after another, so that
 * four calls of lanes_subtract round alike: block_apply_alone relies on that. */
/*@ requires arrays: 0 <= lo <= hi && TwoWritable(x, y, hi) && Source(u0, x, y, hi) && Source(u1, x, y, hi) &&
      Source(u2, x, y, hi) && Source(u3, x, y, hi);
    assigns x[0 .. hi - 1], y[0 .. hi - 1];
    ensures value: EXACTLY(Equal(NOW(x), LESS4(x, s)) && Equal(NOW(y), LESS4(y, t)));
*/
KERNEL static void pair_subtract_four(int lo, int hi, struct quad s, struct quad t,
                                      const double *restrict u0, const double *restrict u1,
                                      const double *restrict u2, const double *restrict u3,
                                      double *restrict x, double *restrict y)
{
    LOAD_ONCE
    /*@ loop invariant lo <= i <= hi;
        loop invariant value: EXACTLY(UP_TO(i, x, LESS4(x, s)) && UP_TO(i, y, LESS4(y, t)));
        loop assigns i, x[0 .. hi - 1], y[0 .. hi - 1];
        loop variant hi - i;
    */
    for (int i = lo; i < hi; i++) {
        x[i] = (((x[i] - (s.a * u0[i])) - (s.b * u1[i])) - (s.c * u2[i])) - (s.d * u3[i]);
        y[i] = (((y[i] - (t.a * u0[i])) - (t.b * u1[i])) - (t.c * u2[i])) - (t.d * u3[i]);
    }
}

/* For a vector whose entries x0 and x1 meet the two leading ones, and which has those products with
 * v0 and v1: the multiples of v0 and v1 that it must lose, and then its two new entries. */
/*@ assigns \nothing;
    ensures value: EXACTLY(TwoWeights(FIELDS(\result), x0, x1, AS_PAIR(h), dot0, dot1));
*/
static struct quad pair_weigh(struct two_reflectors h, double x0, double x1, double dot0,
                              double dot1)
{
    const double w0 = h.first_tau * (x0 + (dot0 + (h.lead * x1)));
    const double between = x1 - (w0 * h.lead);
    const double w1 = h.second_tau * (between + (dot1 - (h.cross * w0)));
    return (struct quad){w0, w1, x0 - w0, between - w1};
}

/* Updates those entries, k and k + 1, of both vectors, and returns the multiples. */
/*@ requires entries: 0 <= k <= x.length - 2 && x.length == y.length && TwoWritable(x.at, y.at, x.length);
    assigns x.at[0 .. x.length - 1], y.at[0 .. x.length - 1];
    ensures x: EXACTLY(TwoHeaded(\old(VEC(x)), VEC(x), \result.a, \result.b, k, AS_PAIR(h), dot.a, dot.b));
    ensures y: EXACTLY(TwoHeaded(\old(VEC(y)), VEC(y), \result.c, \result.d, k, AS_PAIR(h), dot.c, dot.d));
*/
static struct quad pair_reflect_entries(int k, struct two_reflectors h, struct quad dot,
                                        struct vector x, struct vector y)
{
    const struct quad s = pair_weigh(h, x.at[k], x.at[k + 1], dot.a, dot.b);
    const struct quad t = pair_weigh(h, y.at[k], y.at[k + 1], dot.c, dot.d);
    x.at[k] = s.c;
    x.at[k + 1] = s.d;
    y.at[k] = t.c;
    y.at[k + 1] = t.d;
    return (struct quad){s.a, s.b, t.a, t.b};
}
