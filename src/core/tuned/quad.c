/* The hot loop that takes eight dot products at once, of four vectors with two. Each entry that is
 * loaded serves several, and the sums hide each other's latency. So each sum can do with half as
 * many lanes as in lanes.c, and all fit into the registers. */

#define QUAD_LANES 4

/* Four sums, or four weights. */
struct quad {
    double a;
    double b;
    double c;
    double d;
};

struct two_quads {
    struct quad first;
    struct quad second;
};

/*@ predicate TwoSummands(double *x, double *y, integer n, double *lane) =
      Summand(x, n, lane, 8 * QUAD_LANES) && Summand(y, n, lane, 8 * QUAD_LANES);
*/

/* Adds one term to lane l of each of four sums. */
/*@ requires lanes: Writable(lane, 4 * QUAD_LANES) && 0 <= l < QUAD_LANES;
    assigns lane[0 .. 4 * QUAD_LANES - 1];
    ensures value: EXACTLY(GAINED(0, terms.a) && GAINED(1, terms.b) && GAINED(2, terms.c) && GAINED(3, terms.d));
*/
static STEP void quad_add(double *lane, int l, struct quad terms)
{
    lane[l] += terms.a;
    lane[QUAD_LANES + l] += terms.b;
    lane[(2 * QUAD_LANES) + l] += terms.c;
    lane[(3 * QUAD_LANES) + l] += terms.d;
}

/*@ requires lanes: Readable(lane, 4 * QUAD_LANES);
    assigns \nothing;
    ensures value: EXACTLY(ARE(FIELDS(\result), TOTALS(head, lane)));
*/
KERNEL static struct quad quad_total(struct quad head, const double *lane)
{
    return (struct quad){head.a + ((lane[0] + lane[2]) + (lane[1] + lane[3])),
                         head.b + ((lane[4] + lane[6]) + (lane[5] + lane[7])),
                         head.c + ((lane[8] + lane[10]) + (lane[9] + lane[11])),
                         head.d + ((lane[12] + lane[14]) + (lane[13] + lane[15]))};
}

/* The products of v0 to v3 with x, and then with y. */
/*@ requires vectors: 0 <= lo <= hi && TwoSummands(v0, v1, hi, lane) && TwoSummands(v2, v3, hi, lane);
    requires targets: TwoSummands(x, y, hi, lane) && Writable(lane, 8 * QUAD_LANES);
    assigns lane[0 .. 8 * QUAD_LANES - 1];
    ensures x: EXACTLY(ARE(FIELDS(\result.first), FOUR_DOTS(x, hi)));
    ensures y: EXACTLY(ARE(FIELDS(\result.second), FOUR_DOTS(y, hi)));
*/
KERNEL static struct two_quads block_dot(int lo, int hi, const double *restrict v0,
                                         const double *restrict v1, const double *restrict v2,
                                         const double *restrict v3, const double *restrict x,
                                         const double *restrict y, double *restrict lane)
{
    const int peeled = lanes_remainder(hi - lo) % QUAD_LANES;
    double *upper = &lane[(ptrdiff_t)4 * QUAD_LANES];
    struct quad s = {0.0, 0.0, 0.0, 0.0};
    struct quad t = {0.0, 0.0, 0.0, 0.0};
    UNROLL_PEELED
    /*@ loop invariant lo <= i <= lo + peeled;
        loop invariant head_x: EXACTLY(ARE(FIELDS(s), FOUR_DOTS(x, i)));
        loop invariant head_y: EXACTLY(ARE(FIELDS(t), FOUR_DOTS(y, i)));
        loop assigns i, s, t;
        loop variant lo + peeled - i;
    */
    for (int i = lo; (i - lo) < peeled; i++) {
        /*@ assert entries: EXACTLY(ALL_HOLD(i)); */
        s = (struct quad){s.a + (v0[i] * x[i]), s.b + (v1[i] * x[i]), s.c + (v2[i] * x[i]),
                          s.d + (v3[i] * x[i])};
        t = (struct quad){t.a + (v0[i] * y[i]), t.b + (v1[i] * y[i]), t.c + (v2[i] * y[i]),
                          t.d + (v3[i] * y[i])};
    }
    lanes_clear(lane, 8 * QUAD_LANES);
    LOAD_ONCE
    /*@ loop invariant lo <= i <= hi && (hi - i) % QUAD_LANES == 0;
        loop invariant sums_x: EXACTLY(ARE(TOTALS(s, lane), FOUR_DOTS(x, i)));
        loop invariant sums_y: EXACTLY(ARE(TOTALS(t, upper), FOUR_DOTS(y, i)));
        loop assigns i, lane[0 .. 8 * QUAD_LANES - 1];
        loop variant hi - i;
    */
    for (ptrdiff_t i = (ptrdiff_t)lo + peeled; i < hi; i += QUAD_LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= QUAD_LANES;
            loop invariant lanes_x: EXACTLY(ARE(TOTALS(s, lane), FOUR_DOTS(x, i + l)));
            loop invariant lanes_y: EXACTLY(ARE(TOTALS(t, upper), FOUR_DOTS(y, i + l)));
            loop assigns l, lane[0 .. 8 * QUAD_LANES - 1];
            loop variant QUAD_LANES - l;
        */
        for (int l = 0; l < QUAD_LANES; l++) {
            /*@ assert entries: EXACTLY(ALL_HOLD(i + l)); */
            const struct quad p = {v0[i + l] * x[i + l], v1[i + l] * x[i + l], v2[i + l] * x[i + l],
                                   v3[i + l] * x[i + l]};
            const struct quad q = {v0[i + l] * y[i + l], v1[i + l] * y[i + l], v2[i + l] * y[i + l],
                                   v3[i + l] * y[i + l]};
            /*@ assert terms_x: EXACTLY(ARE(FOUR_DOTS(x, i + l + 1), PLUS(p, FOUR_DOTS(x, i + l)))); */
            /*@ assert terms_y: EXACTLY(ARE(FOUR_DOTS(y, i + l + 1), PLUS(q, FOUR_DOTS(y, i + l)))); */
            quad_add(lane, l, p);
            quad_add(upper, l, q);
        }
    }
    return (struct two_quads){quad_total(s, lane), quad_total(t, upper)};
}
