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
/*@ requires arrays: Readable(v0, n) && Readable(v1, n) && Readable(x, n) && Readable(y, n);
    requires lanes: Writable(lane, 4 * LANES);
    terminates \true;
    assigns lane[0 .. 4 * LANES - 1];
*/
KERNEL static struct quad pair_dot(int n, const double *restrict v0, const double *restrict v1,
                                   const double *restrict x, const double *restrict y,
                                   double *restrict lane)
{
    const int peeled = lanes_remainder(n);
    struct quad head = {0.0, 0.0, 0.0, 0.0};
    lanes_clear(lane, 4 * LANES);
    UNROLL_PEELED
    /*@ loop invariant 0 <= i <= peeled;
        loop assigns i, head;
        loop variant peeled - i;
    */
    for (int i = 0; i < peeled; i++) {
        head.a += v0[i] * x[i];
        head.b += v1[i] * x[i];
        head.c += v0[i] * y[i];
        head.d += v1[i] * y[i];
    }
    /*@ loop invariant 0 <= i <= n && (n - i) % LANES == 0;
        loop assigns i, lane[0 .. 4 * LANES - 1];
        loop variant n - i;
    */
    for (ptrdiff_t i = peeled; i < n; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop assigns l, lane[0 .. 4 * LANES - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            lane[l] += v0[i + l] * x[i + l];
            lane[LANES + l] += v1[i + l] * x[i + l];
            lane[(2 * LANES) + l] += v0[i + l] * y[i + l];
            lane[(3 * LANES) + l] += v1[i + l] * y[i + l];
        }
    }
    return quad_total(head, lane);
}

/* Each vector loses its multiples of u0 and u1. */
/*@ requires arrays: TwoWritable(x, y, n) && Source(u0, x, y, n) && Source(u1, x, y, n);
    terminates \true;
    assigns x[0 .. n - 1], y[0 .. n - 1];
*/
KERNEL static void pair_subtract(int n, struct quad w, const double *restrict u0,
                                 const double *restrict u1, double *restrict x, double *restrict y)
{
    /*@ loop invariant 0 <= i <= n;
        loop assigns i, x[0 .. n - 1], y[0 .. n - 1];
        loop variant n - i;
    */
    for (int i = 0; i < n; i++) {
        x[i] -= (w.a * u0[i]) + (w.b * u1[i]);
        y[i] -= (w.c * u0[i]) + (w.d * u1[i]);
    }
}

/* Both, in one pass. */
/*@ requires arrays: TwoWritable(x, y, n) && Source(u0, x, y, n) && Source(u1, x, y, n) &&
      Source(v0, x, y, n) && Source(v1, x, y, n);
    requires lanes: Writable(lane, 4 * LANES);
    terminates \true;
    assigns lane[0 .. 4 * LANES - 1], x[0 .. n - 1], y[0 .. n - 1];
*/
KERNEL static struct quad pair_subtract_dot(int n, struct quad w, const double *restrict u0,
                                            const double *restrict u1, const double *restrict v0,
                                            const double *restrict v1, double *restrict x,
                                            double *restrict y, double *restrict lane)
{
    const int peeled = lanes_remainder(n);
    struct quad head = {0.0, 0.0, 0.0, 0.0};
    lanes_clear(lane, 4 * LANES);
    UNROLL_PEELED
    /*@ loop invariant 0 <= i <= peeled;
        loop assigns i, head, x[0 .. n - 1], y[0 .. n - 1];
        loop variant peeled - i;
    */
    for (int i = 0; i < peeled; i++) {
        x[i] -= (w.a * u0[i]) + (w.b * u1[i]);
        y[i] -= (w.c * u0[i]) + (w.d * u1[i]);
        head.a += v0[i] * x[i];
        head.b += v1[i] * x[i];
        head.c += v0[i] * y[i];
        head.d += v1[i] * y[i];
    }
    /*@ loop invariant 0 <= i <= n && (n - i) % LANES == 0;
        loop assigns i, lane[0 .. 4 * LANES - 1], x[0 .. n - 1], y[0 .. n - 1];
        loop variant n - i;
    */
    for (ptrdiff_t i = peeled; i < n; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop assigns l, lane[0 .. 4 * LANES - 1], x[0 .. n - 1], y[0 .. n - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            x[i + l] -= (w.a * u0[i + l]) + (w.b * u1[i + l]);
            y[i + l] -= (w.c * u0[i + l]) + (w.d * u1[i + l]);
            lane[l] += v0[i + l] * x[i + l];
            lane[LANES + l] += v1[i + l] * x[i + l];
            lane[(2 * LANES) + l] += v0[i + l] * y[i + l];
            lane[(3 * LANES) + l] += v1[i + l] * y[i + l];
        }
    }
    return quad_total(head, lane);
}

/* x loses the multiples s of four vectors, and y the multiples t. */
/*@ requires arrays: TwoWritable(x, y, n) && Source(u0, x, y, n) && Source(u1, x, y, n) &&
      Source(u2, x, y, n) && Source(u3, x, y, n);
    terminates \true;
    assigns x[0 .. n - 1], y[0 .. n - 1];
*/
KERNEL static void pair_subtract_four(int n, struct quad s, struct quad t,
                                      const double *restrict u0, const double *restrict u1,
                                      const double *restrict u2, const double *restrict u3,
                                      double *restrict x, double *restrict y)
{
    /*@ loop invariant 0 <= i <= n;
        loop assigns i, x[0 .. n - 1], y[0 .. n - 1];
        loop variant n - i;
    */
    for (int i = 0; i < n; i++) {
        x[i] -= ((s.a * u0[i]) + (s.b * u1[i])) + ((s.c * u2[i]) + (s.d * u3[i]));
        y[i] -= ((t.a * u0[i]) + (t.b * u1[i])) + ((t.c * u2[i]) + (t.d * u3[i]));
    }
}

/* Given the products with v0 and v1, updates entries k and k + 1, which meet the two leading
 * ones, and returns the multiples of v0 and v1 that the vectors must lose. */
/*@ requires entries: 0 <= k < INT_MAX && Writable(x, k + 2) && Writable(y, k + 2);
    terminates \true;
    assigns x[k .. k + 1], y[k .. k + 1];
*/
static struct quad pair_reflect_entries(int k, struct two_reflectors h, struct quad dot, double *x,
                                        double *y)
{
    const double x0 = h.first_tau * (x[k] + (dot.a + (h.lead * x[k + 1])));
    const double y0 = h.first_tau * (y[k] + (dot.c + (h.lead * y[k + 1])));
    const double x_next = x[k + 1] - (x0 * h.lead);
    const double y_next = y[k + 1] - (y0 * h.lead);
    const double x1 = h.second_tau * (x_next + (dot.b - (h.cross * x0)));
    const double y1 = h.second_tau * (y_next + (dot.d - (h.cross * y0)));
    x[k] -= x0;
    y[k] -= y0;
    x[k + 1] = x_next - x1;
    y[k + 1] = y_next - y1;
    return (struct quad){x0, x1, y0, y1};
}
