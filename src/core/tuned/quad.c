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
*/

/*@ requires lanes: Readable(lane, 4 * LANES);
    terminates \true;
    assigns \nothing;
*/
static struct quad quad_total(struct quad head, const double *lane)
{
    const double *upper = &lane[LANES + LANES];
    return (struct quad){head.a + lanes_total(lane), head.b + lanes_total(&lane[LANES]),
                         head.c + lanes_total(upper), head.d + lanes_total(&upper[LANES])};
}

/* The products with v. */
/*@ requires arrays: Readable(v, n) && Readable(a, n) && Readable(b, n) && Readable(c, n) && Readable(d, n);
    requires lanes: Writable(lane, 4 * LANES);
    terminates \true;
    assigns lane[0 .. 4 * LANES - 1];
*/
KERNEL static struct quad quad_dot(int n, const double *restrict v, const double *restrict a,
                                   const double *restrict b, const double *restrict c,
                                   const double *restrict d, double *restrict lane)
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
        head.a += v[i] * a[i];
        head.b += v[i] * b[i];
        head.c += v[i] * c[i];
        head.d += v[i] * d[i];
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
            lane[l] += v[i + l] * a[i + l];
            lane[LANES + l] += v[i + l] * b[i + l];
            lane[(2 * LANES) + l] += v[i + l] * c[i + l];
            lane[(3 * LANES) + l] += v[i + l] * d[i + l];
        }
    }
    return quad_total(head, lane);
}

/* Each vector loses its multiple of u. */
/*@ requires arrays: FourWritable(a, b, c, d, n) && ReadableBeside(u, a, b, c, d, n);
    terminates \true;
    assigns a[0 .. n - 1], b[0 .. n - 1], c[0 .. n - 1], d[0 .. n - 1];
*/
KERNEL static void quad_subtract(int n, struct quad w, const double *restrict u, double *restrict a,
                                 double *restrict b, double *restrict c, double *restrict d)
{
    /*@ loop invariant 0 <= i <= n;
        loop assigns i, a[0 .. n - 1], b[0 .. n - 1], c[0 .. n - 1], d[0 .. n - 1];
        loop variant n - i;
    */
    for (int i = 0; i < n; i++) {
        a[i] -= w.a * u[i];
        b[i] -= w.b * u[i];
        c[i] -= w.c * u[i];
        d[i] -= w.d * u[i];
    }
}

/* Both, in one pass. */
/*@ requires arrays: FourWritable(a, b, c, d, n) && ReadableBeside(u, a, b, c, d, n) &&
      ReadableBeside(v, a, b, c, d, n);
    requires lanes: Writable(lane, 4 * LANES);
    terminates \true;
    assigns lane[0 .. 4 * LANES - 1], a[0 .. n - 1], b[0 .. n - 1], c[0 .. n - 1], d[0 .. n - 1];
*/
KERNEL static struct quad quad_subtract_dot(int n, struct quad w, const double *restrict u,
                                            const double *restrict v, double *restrict a,
                                            double *restrict b, double *restrict c,
                                            double *restrict d, double *restrict lane)
{
    const int peeled = lanes_remainder(n);
    struct quad head = {0.0, 0.0, 0.0, 0.0};
    lanes_clear(lane, 4 * LANES);
    UNROLL_PEELED
    /*@ loop invariant 0 <= i <= peeled;
        loop assigns i, head, a[0 .. n - 1], b[0 .. n - 1], c[0 .. n - 1], d[0 .. n - 1];
        loop variant peeled - i;
    */
    for (int i = 0; i < peeled; i++) {
        a[i] -= w.a * u[i];
        b[i] -= w.b * u[i];
        c[i] -= w.c * u[i];
        d[i] -= w.d * u[i];
        head.a += v[i] * a[i];
        head.b += v[i] * b[i];
        head.c += v[i] * c[i];
        head.d += v[i] * d[i];
    }
    /*@ loop invariant 0 <= i <= n && (n - i) % LANES == 0;
        loop assigns i, lane[0 .. 4 * LANES - 1], a[0 .. n - 1], b[0 .. n - 1], c[0 .. n - 1], d[0 .. n - 1];
        loop variant n - i;
    */
    for (ptrdiff_t i = peeled; i < n; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop assigns l, lane[0 .. 4 * LANES - 1], a[0 .. n - 1], b[0 .. n - 1], c[0 .. n - 1], d[0 .. n - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            a[i + l] -= w.a * u[i + l];
            b[i + l] -= w.b * u[i + l];
            c[i + l] -= w.c * u[i + l];
            d[i + l] -= w.d * u[i + l];
            lane[l] += v[i + l] * a[i + l];
            lane[LANES + l] += v[i + l] * b[i + l];
            lane[(2 * LANES) + l] += v[i + l] * c[i + l];
            lane[(3 * LANES) + l] += v[i + l] * d[i + l];
        }
    }
    return quad_total(head, lane);
}
