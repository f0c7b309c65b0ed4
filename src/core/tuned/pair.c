/* The hot loops for two reflectors on two vectors x and y, which halves the stores and the traffic
 * between the caches. A quad holds the numbers for x in a and b, and those for y in c and d.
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

/* The products with v0 and v1. */
/*@ requires arrays: 0 <= lo <= hi && FourSummands(v0, v1, x, y, hi, lane);
    terminates \true;
    assigns lane[0 .. 4 * LANES - 1];
    ensures value: EXACTLY(ARE(FIELDS(\result), PAIR_DOTS(WAS(x), WAS(y), lo, hi)));
*/
KERNEL static struct quad pair_dot(int lo, int hi, const double *restrict v0,
                                   const double *restrict v1, const double *restrict x,
                                   const double *restrict y, double *restrict lane)
{
    const int start = lo + lanes_remainder(hi - lo);
    struct quad head = {0.0, 0.0, 0.0, 0.0};
    UNROLL_PEELED
    /*@ loop invariant lo <= i <= start;
        loop invariant head: EXACTLY(ARE(FIELDS(head), PAIR_DOTS(WAS(x), WAS(y), lo, i)));
        loop assigns i, head;
        loop variant start - i;
    */
    for (int i = lo; i < start; i++) {
        /*@ assert entries: EXACTLY(HOLDS(v0, i) && HOLDS(v1, i) && HOLDS(x, i) && HOLDS(y, i)); */
        head.a += v0[i] * x[i];
        head.b += v1[i] * x[i];
        head.c += v0[i] * y[i];
        head.d += v1[i] * y[i];
    }
    lanes_clear(lane, 4 * LANES);
    /*@ loop invariant lo <= i <= hi && (hi - i) % LANES == 0;
        loop invariant sums: EXACTLY(ARE(TOTALS(head, lane), PAIR_DOTS(WAS(x), WAS(y), lo, i)));
        loop assigns i, lane[0 .. 4 * LANES - 1];
        loop variant hi - i;
    */
    for (ptrdiff_t i = start; i < hi; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop invariant lanes: EXACTLY(ARE(TOTALS(head, lane), PAIR_DOTS(WAS(x), WAS(y), lo, i + l)));
            loop assigns l, lane[0 .. 4 * LANES - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            /*@ assert entries: EXACTLY(HOLDS(v0, i + l) && HOLDS(v1, i + l) && HOLDS(x, i + l) && HOLDS(y, i + l)); */
            quad_add(lane, l,
                     (struct quad){v0[i + l] * x[i + l], v1[i + l] * x[i + l], v0[i + l] * y[i + l],
                                   v1[i + l] * y[i + l]});
        }
    }
    return quad_total(head, lane);
}

/* Entry i of each vector loses its multiples of u0 and u1. */
/*@ requires arrays: 0 <= i < hi && TwoWritable(x, y, hi) && Source(u0, x, y, hi) && Source(u1, x, y, hi);
    terminates \true;
    assigns x[i], y[i];
    ensures value: EXACTLY(PAIR_LESS(i, i + 1));
*/
static STEP void pair_update(ptrdiff_t i, struct quad w, const double *u0, const double *u1,
                             double *x, double *y) /*@ ghost (int hi) */
{
    x[i] -= (w.a * u0[i]) + (w.b * u1[i]);
    y[i] -= (w.c * u0[i]) + (w.d * u1[i]);
}

/* The same for entries lo to hi - 1. */
/*@ requires arrays: 0 <= lo <= hi && TwoWritable(x, y, hi) && Source(u0, x, y, hi) && Source(u1, x, y, hi);
    terminates \true;
    assigns x[0 .. hi - 1], y[0 .. hi - 1];
    ensures value: EXACTLY(PAIR_LESS(lo, hi));
*/
KERNEL static void pair_subtract(int lo, int hi, struct quad w, const double *restrict u0,
                                 const double *restrict u1, double *restrict x, double *restrict y)
{
    /*@ loop invariant lo <= i <= hi;
        loop invariant value: EXACTLY(PAIR_LESS(lo, i));
        loop assigns i, x[0 .. hi - 1], y[0 .. hi - 1];
        loop variant hi - i;
    */
    for (int i = lo; i < hi; i++) {
        pair_update(i, w, u0, u1, x, y) /*@ ghost (hi) */;
    }
}

/* Both, in one pass: the update from entry k on, and the products from entry k + 2 on. */
/*@ requires arrays: 0 <= k <= hi - 2 && TwoWritable(x, y, hi) && Source(u0, x, y, hi) && Source(u1, x, y, hi) &&
      Source(v0, x, y, hi) && Source(v1, x, y, hi);
    requires lanes: FourSummands(v0, v1, x, y, hi, lane) && Summand(u0, hi, lane, 4 * LANES) && Summand(u1, hi, lane, 4 * LANES);
    terminates \true;
    assigns lane[0 .. 4 * LANES - 1], x[0 .. hi - 1], y[0 .. hi - 1];
    ensures value: EXACTLY(PAIR_LESS(k, hi));
    ensures sums: EXACTLY(ARE(FIELDS(\result), PAIR_DOTS(NEW_X(k), NEW_Y(k), k + 2, hi)));
*/
KERNEL static struct quad pair_subtract_dot(int k, int hi, struct quad w, const double *restrict u0,
                                            const double *restrict u1, const double *restrict v0,
                                            const double *restrict v1, double *restrict x,
                                            double *restrict y, double *restrict lane)
{
    const int lo = k + 2;
    const int start = lo + lanes_remainder(hi - lo);
    struct quad head = {0.0, 0.0, 0.0, 0.0};
    /*@ loop invariant k <= i <= lo;
        loop invariant value: EXACTLY(PAIR_LESS(k, i));
        loop assigns i, x[0 .. hi - 1], y[0 .. hi - 1];
        loop variant lo - i;
    */
    for (int i = k; i < lo; i++) {
        pair_update(i, w, u0, u1, x, y) /*@ ghost (hi) */;
    }
    UNROLL_PEELED
    /*@ loop invariant lo <= i <= start;
        loop invariant value: EXACTLY(PAIR_LESS(k, i));
        loop invariant head: EXACTLY(ARE(FIELDS(head), PAIR_DOTS(NEW_X(k), NEW_Y(k), lo, i)));
        loop assigns i, head, x[0 .. hi - 1], y[0 .. hi - 1];
        loop variant start - i;
    */
    for (int i = lo; i < start; i++) {
        /*@ assert kept: EXACTLY(Equal(NOW(u0), WAS(u0)) && Equal(NOW(u1), WAS(u1))); */
        pair_update(i, w, u0, u1, x, y) /*@ ghost (hi) */;
        /*@ assert reflectors: EXACTLY(HOLDS(v0, i) && HOLDS(v1, i)); */
        /*@ assert entries: EXACTLY(HAS(x, i, NEW_X(k)) && HAS(y, i, NEW_Y(k))); */
        head.a += v0[i] * x[i];
        head.b += v1[i] * x[i];
        head.c += v0[i] * y[i];
        head.d += v1[i] * y[i];
    }
    lanes_clear(lane, 4 * LANES);
    /*@ loop invariant lo <= i <= hi && (hi - i) % LANES == 0;
        loop invariant value: EXACTLY(PAIR_LESS(k, i));
        loop invariant sums: EXACTLY(ARE(TOTALS(head, lane), PAIR_DOTS(NEW_X(k), NEW_Y(k), lo, i)));
        loop assigns i, lane[0 .. 4 * LANES - 1], x[0 .. hi - 1], y[0 .. hi - 1];
        loop variant hi - i;
    */
    for (ptrdiff_t i = start; i < hi; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop invariant value: EXACTLY(PAIR_LESS(k, i + l));
            loop invariant lanes: EXACTLY(ARE(TOTALS(head, lane), PAIR_DOTS(NEW_X(k), NEW_Y(k), lo, i + l)));
            loop assigns l, lane[0 .. 4 * LANES - 1], x[0 .. hi - 1], y[0 .. hi - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            /*@ assert kept: EXACTLY(Equal(NOW(u0), WAS(u0)) && Equal(NOW(u1), WAS(u1))); */
            pair_update(i + l, w, u0, u1, x, y) /*@ ghost (hi) */;
            /*@ assert reflectors: EXACTLY(HOLDS(v0, i + l) && HOLDS(v1, i + l)); */
            /*@ assert entries: EXACTLY(HAS(x, i + l, NEW_X(k)) && HAS(y, i + l, NEW_Y(k))); */
            /*@ ghost Updated: ; */
            quad_add(lane, l,
                     (struct quad){v0[i + l] * x[i + l], v1[i + l] * x[i + l], v0[i + l] * y[i + l],
                                   v1[i + l] * y[i + l]});
            /*@ assert vectors: EXACTLY(STILL(x) && STILL(y)); */
        }
    }
    return quad_total(head, lane);
}

/* x loses the multiples s of four vectors, and y the multiples t. */
/*@ requires arrays: TwoWritable(x, y, hi) && Source(u0, x, y, hi) && Source(u1, x, y, hi) &&
      Source(u2, x, y, hi) && Source(u3, x, y, hi);
    terminates \true;
    assigns x[0 .. hi - 1], y[0 .. hi - 1];
    ensures value: EXACTLY(Equal(NOW(x), LESS4(x, s)) && Equal(NOW(y), LESS4(y, t)));
*/
KERNEL static void pair_subtract_four(int hi, struct quad s, struct quad t,
                                      const double *restrict u0, const double *restrict u1,
                                      const double *restrict u2, const double *restrict u3,
                                      double *restrict x, double *restrict y)
{
    /*@ loop invariant 0 <= i <= hi;
        loop invariant value: EXACTLY(UP_TO(i, x, LESS4(x, s)) && UP_TO(i, y, LESS4(y, t)));
        loop assigns i, x[0 .. hi - 1], y[0 .. hi - 1];
        loop variant hi - i;
    */
    for (int i = 0; i < hi; i++) {
        x[i] -= ((s.a * u0[i]) + (s.b * u1[i])) + ((s.c * u2[i]) + (s.d * u3[i]));
        y[i] -= ((t.a * u0[i]) + (t.b * u1[i])) + ((t.c * u2[i]) + (t.d * u3[i]));
    }
}

/* For a vector whose entries x0 and x1 meet the two leading ones, and which has those products with
 * v0 and v1: the multiples of v0 and v1 that it must lose, and then its two new entries. */
/*@ terminates \true;
    assigns \nothing;
    ensures value: EXACTLY(TwoWeights(FIELDS(\result), x0, x1, TWO(h), dot0, dot1));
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
    terminates \true;
    assigns x.at[0 .. x.length - 1], y.at[0 .. x.length - 1];
    ensures x: EXACTLY(TwoHeaded(\old(VEC(x)), VEC(x), \result.a, \result.b, k, TWO(h), dot.a, dot.b));
    ensures y: EXACTLY(TwoHeaded(\old(VEC(y)), VEC(y), \result.c, \result.d, k, TWO(h), dot.c, dot.d));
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
