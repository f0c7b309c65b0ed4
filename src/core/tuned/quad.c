/* The hot loops for one reflector on four vectors a, b, c, d. Each entry of u and v is loaded once
 * for the four, and their sums hide each other's latency. Every vector gets the very operations
 * that it would get alone. */

/* Four sums, or four weights. */
struct quad {
    double a;
    double b;
    double c;
    double d;
};

/*@ predicate FourWritable(double *a, double *b, double *c, double *d, integer n) =
      Writable(a, n) && Writable(b, n) && Writable(c, n) && Writable(d, n) &&
      Disjoint(a, b, n) && Disjoint(a, c, n) && Disjoint(a, d, n) &&
      Disjoint(b, c, n) && Disjoint(b, d, n) && Disjoint(c, d, n);

    predicate ReadableBeside(double *u, double *a, double *b, double *c, double *d, integer n) =
      Readable(u, n) && Disjoint(u, a, n) && Disjoint(u, b, n) && Disjoint(u, c, n) && Disjoint(u, d, n);

    predicate FourSummands(double *a, double *b, double *c, double *d, integer n, double *lane) =
      Writable(lane, 4 * LANES) && Summand(a, n, lane, 4 * LANES) && Summand(b, n, lane, 4 * LANES) &&
      Summand(c, n, lane, 4 * LANES) && Summand(d, n, lane, 4 * LANES);
*/

/* Adds one term to lane l of each of four sums. */
/*@ requires lanes: Writable(lane, 4 * LANES) && 0 <= l < LANES;
    terminates \true;
    assigns lane[0 .. 4 * LANES - 1];
    ensures lower: EXACTLY(TOTAL(lane, 0) == \old(TOTAL(lane, 0)) + terms.a && TOTAL(lane, 1) == \old(TOTAL(lane, 1)) + terms.b);
    ensures upper: EXACTLY(TOTAL(lane, 2) == \old(TOTAL(lane, 2)) + terms.c && TOTAL(lane, 3) == \old(TOTAL(lane, 3)) + terms.d);
*/
static STEP void quad_add(double *lane, int l, struct quad terms)
{
    lane[l] += terms.a;
    lane[LANES + l] += terms.b;
    lane[(2 * LANES) + l] += terms.c;
    lane[(3 * LANES) + l] += terms.d;
}

/*@ requires lanes: Readable(lane, 4 * LANES);
    terminates \true;
    assigns \nothing;
    ensures value: EXACTLY(ARE(FIELDS(\result), TOTALS(head, lane)));
*/
static struct quad quad_total(struct quad head, const double *lane)
{
    const double *upper = &lane[LANES + LANES];
    return (struct quad){head.a + lanes_total(lane), head.b + lanes_total(&lane[LANES]),
                         head.c + lanes_total(upper), head.d + lanes_total(&upper[LANES])};
}

/* The products with v. */
/*@ requires arrays: 0 <= lo <= hi && Summand(v, hi, lane, 4 * LANES) && FourSummands(a, b, c, d, hi, lane);
    terminates \true;
    assigns lane[0 .. 4 * LANES - 1];
    ensures value: EXACTLY(ARE(FIELDS(\result), QUAD_DOTS(lo, hi)));
*/
KERNEL static struct quad quad_dot(int lo, int hi, const double *restrict v,
                                   const double *restrict a, const double *restrict b,
                                   const double *restrict c, const double *restrict d,
                                   double *restrict lane)
{
    const int start = lo + lanes_remainder(hi - lo);
    struct quad head = {0.0, 0.0, 0.0, 0.0};
    UNROLL_PEELED
    /*@ loop invariant lo <= i <= start;
        loop invariant head: EXACTLY(ARE(FIELDS(head), QUAD_DOTS(lo, i)));
        loop assigns i, head;
        loop variant start - i;
    */
    for (int i = lo; i < start; i++) {
        /*@ assert entries: EXACTLY(HOLDS(v, i) && HOLDS(a, i) && HOLDS(b, i) && HOLDS(c, i) && HOLDS(d, i)); */
        head.a += v[i] * a[i];
        head.b += v[i] * b[i];
        head.c += v[i] * c[i];
        head.d += v[i] * d[i];
    }
    lanes_clear(lane, 4 * LANES);
    /*@ loop invariant lo <= i <= hi && (hi - i) % LANES == 0;
        loop invariant sums: EXACTLY(ARE(TOTALS(head, lane), QUAD_DOTS(lo, i)));
        loop assigns i, lane[0 .. 4 * LANES - 1];
        loop variant hi - i;
    */
    for (ptrdiff_t i = start; i < hi; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop invariant lanes: EXACTLY(ARE(TOTALS(head, lane), QUAD_DOTS(lo, i + l)));
            loop assigns l, lane[0 .. 4 * LANES - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            /*@ assert entries: EXACTLY(HOLDS(v, i + l) && HOLDS(a, i + l) && HOLDS(b, i + l) && HOLDS(c, i + l) && HOLDS(d, i + l)); */
            quad_add(lane, l,
                     (struct quad){v[i + l] * a[i + l], v[i + l] * b[i + l], v[i + l] * c[i + l],
                                   v[i + l] * d[i + l]});
        }
    }
    return quad_total(head, lane);
}

/* Entry i of each vector loses its multiple of u. Only the proof needs the length. */
/*@ requires arrays: 0 <= i < hi && FourWritable(a, b, c, d, hi) && ReadableBeside(u, a, b, c, d, hi);
    terminates \true;
    assigns a[i], b[i], c[i], d[i];
    ensures value: EXACTLY(QUAD_LESS(i, i + 1));
*/
static STEP void quad_update(ptrdiff_t i, struct quad w, const double *u, double *a, double *b,
                             double *c, double *d) /*@ ghost (int hi) */
{
    a[i] -= w.a * u[i];
    b[i] -= w.b * u[i];
    c[i] -= w.c * u[i];
    d[i] -= w.d * u[i];
}

/* The same for entries lo to hi - 1. */
/*@ requires arrays: 0 <= lo <= hi && FourWritable(a, b, c, d, hi) && ReadableBeside(u, a, b, c, d, hi);
    terminates \true;
    assigns a[0 .. hi - 1], b[0 .. hi - 1], c[0 .. hi - 1], d[0 .. hi - 1];
    ensures value: EXACTLY(QUAD_LESS(lo, hi));
*/
KERNEL static void quad_subtract(int lo, int hi, struct quad w, const double *restrict u,
                                 double *restrict a, double *restrict b, double *restrict c,
                                 double *restrict d)
{
    /*@ loop invariant lo <= i <= hi;
        loop invariant value: EXACTLY(QUAD_LESS(lo, i));
        loop assigns i, a[0 .. hi - 1], b[0 .. hi - 1], c[0 .. hi - 1], d[0 .. hi - 1];
        loop variant hi - i;
    */
    for (int i = lo; i < hi; i++) {
        quad_update(i, w, u, a, b, c, d) /*@ ghost (hi) */;
    }
}

/* Both, in one pass: the update from entry k on, and the products past it. */
/*@ requires arrays: 0 <= k < hi && FourWritable(a, b, c, d, hi) && ReadableBeside(u, a, b, c, d, hi) && ReadableBeside(v, a, b, c, d, hi);
    requires lanes: FourSummands(a, b, c, d, hi, lane) && Summand(u, hi, lane, 4 * LANES) && Summand(v, hi, lane, 4 * LANES);
    terminates \true;
    assigns lane[0 .. 4 * LANES - 1], a[0 .. hi - 1], b[0 .. hi - 1], c[0 .. hi - 1], d[0 .. hi - 1];
    ensures value: EXACTLY(QUAD_LESS(k, hi));
    ensures sums: EXACTLY(ARE(FIELDS(\result), QUAD_NEW_DOTS(hi)));
*/
KERNEL static struct quad quad_subtract_dot(int k, int hi, struct quad w, const double *restrict u,
                                            const double *restrict v, double *restrict a,
                                            double *restrict b, double *restrict c,
                                            double *restrict d, double *restrict lane)
{
    const int start = (k + 1) + lanes_remainder(hi - (k + 1));
    struct quad head = {0.0, 0.0, 0.0, 0.0};
    quad_update(k, w, u, a, b, c, d) /*@ ghost (hi) */;
    UNROLL_PEELED
    /*@ loop invariant k < i <= start;
        loop invariant value: EXACTLY(QUAD_LESS(k, i));
        loop invariant head: EXACTLY(ARE(FIELDS(head), QUAD_NEW_DOTS(i)));
        loop assigns i, head, a[0 .. hi - 1], b[0 .. hi - 1], c[0 .. hi - 1], d[0 .. hi - 1];
        loop variant start - i;
    */
    for (int i = k + 1; i < start; i++) {
        /*@ assert kept: EXACTLY(Equal(NOW(u), WAS(u))); */
        quad_update(i, w, u, a, b, c, d) /*@ ghost (hi) */;
        /*@ assert reflector: EXACTLY(HOLDS(v, i)); */
        /*@ assert entries: EXACTLY(QUAD_HOLDS(k, i)); */
        head.a += v[i] * a[i];
        head.b += v[i] * b[i];
        head.c += v[i] * c[i];
        head.d += v[i] * d[i];
    }
    lanes_clear(lane, 4 * LANES);
    /*@ loop invariant k < i <= hi && (hi - i) % LANES == 0;
        loop invariant value: EXACTLY(QUAD_LESS(k, i));
        loop invariant sums: EXACTLY(ARE(TOTALS(head, lane), QUAD_NEW_DOTS(i)));
        loop assigns i, lane[0 .. 4 * LANES - 1], a[0 .. hi - 1], b[0 .. hi - 1], c[0 .. hi - 1], d[0 .. hi - 1];
        loop variant hi - i;
    */
    for (ptrdiff_t i = start; i < hi; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop invariant value: EXACTLY(QUAD_LESS(k, i + l));
            loop invariant lanes: EXACTLY(ARE(TOTALS(head, lane), QUAD_NEW_DOTS(i + l)));
            loop assigns l, lane[0 .. 4 * LANES - 1], a[0 .. hi - 1], b[0 .. hi - 1], c[0 .. hi - 1], d[0 .. hi - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            /*@ assert kept: EXACTLY(Equal(NOW(u), WAS(u))); */
            quad_update(i + l, w, u, a, b, c, d) /*@ ghost (hi) */;
            /*@ assert reflector: EXACTLY(HOLDS(v, i + l)); */
            /*@ assert entries: EXACTLY(QUAD_HOLDS(k, i + l)); */
            /*@ ghost Updated: ; */
            quad_add(lane, l,
                     (struct quad){v[i + l] * a[i + l], v[i + l] * b[i + l], v[i + l] * c[i + l],
                                   v[i + l] * d[i + l]});
            /*@ assert vectors: EXACTLY(STILL(a) && STILL(b) && STILL(c) && STILL(d)); */
        }
    }
    return quad_total(head, lane);
}
