#include "pair.h"

/* Where the partial sums of each of the eight products start. */
enum {
    FIRST_A = 0,
    FIRST_B = FIRST_A + LANES,
    FIRST_C = FIRST_B + LANES,
    FIRST_D = FIRST_C + LANES,
    SECOND_A = FIRST_D + LANES,
    SECOND_B = SECOND_A + LANES,
    SECOND_C = SECOND_B + LANES,
    SECOND_D = SECOND_C + LANES,
};

static struct pair pair_dot(int n, const double *v0, const double *v1, const double *a,
                            const double *b, const double *c, const double *d)
{
    const int peeled = lanes_remainder(n);
    struct pair head = {{0.0, 0.0, 0.0, 0.0}, {0.0, 0.0, 0.0, 0.0}};
    double lane[8 * LANES] = {0};
    /*@ loop invariant 0 <= i <= peeled;
        loop assigns i, head;
        loop variant peeled - i;
    */
    for (int i = 0; i < peeled; i++) {
        head.first.a += v0[i] * a[i];
        head.first.b += v0[i] * b[i];
        head.first.c += v0[i] * c[i];
        head.first.d += v0[i] * d[i];
        head.second.a += v1[i] * a[i];
        head.second.b += v1[i] * b[i];
        head.second.c += v1[i] * c[i];
        head.second.d += v1[i] * d[i];
    }
    /*@ loop invariant 0 <= i <= n && (n - i) % LANES == 0;
        loop assigns i, lane[0 .. 8 * LANES - 1];
        loop variant n - i;
    */
    for (ptrdiff_t i = peeled; i < n; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop assigns l, lane[0 .. 8 * LANES - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            lane[FIRST_A + l] += v0[i + l] * a[i + l];
            lane[FIRST_B + l] += v0[i + l] * b[i + l];
            lane[FIRST_C + l] += v0[i + l] * c[i + l];
            lane[FIRST_D + l] += v0[i + l] * d[i + l];
            lane[SECOND_A + l] += v1[i + l] * a[i + l];
            lane[SECOND_B + l] += v1[i + l] * b[i + l];
            lane[SECOND_C + l] += v1[i + l] * c[i + l];
            lane[SECOND_D + l] += v1[i + l] * d[i + l];
        }
    }
    return (struct pair){
        {head.first.a + lanes_total(&lane[FIRST_A]), head.first.b + lanes_total(&lane[FIRST_B]),
         head.first.c + lanes_total(&lane[FIRST_C]), head.first.d + lanes_total(&lane[FIRST_D])},
        {head.second.a + lanes_total(&lane[SECOND_A]), head.second.b + lanes_total(&lane[SECOND_B]),
         head.second.c + lanes_total(&lane[SECOND_C]),
         head.second.d + lanes_total(&lane[SECOND_D])}};
}

static void pair_subtract(int n, struct pair w, const double *restrict u0,
                          const double *restrict u1, double *restrict a, double *restrict b,
                          double *restrict c, double *restrict d)
{
    /*@ loop invariant 0 <= i <= n;
        loop assigns i, a[0 .. n - 1], b[0 .. n - 1], c[0 .. n - 1], d[0 .. n - 1];
        loop variant n - i;
    */
    for (int i = 0; i < n; i++) {
        a[i] -= (w.first.a * u0[i]) + (w.second.a * u1[i]);
        b[i] -= (w.first.b * u0[i]) + (w.second.b * u1[i]);
        c[i] -= (w.first.c * u0[i]) + (w.second.c * u1[i]);
        d[i] -= (w.first.d * u0[i]) + (w.second.d * u1[i]);
    }
}

static struct pair pair_subtract_dot(int n, struct pair w, const double *restrict u0,
                                     const double *restrict u1, const double *restrict v0,
                                     const double *restrict v1, double *restrict a,
                                     double *restrict b, double *restrict c, double *restrict d)
{
    const int peeled = lanes_remainder(n);
    struct pair head = {{0.0, 0.0, 0.0, 0.0}, {0.0, 0.0, 0.0, 0.0}};
    double lane[8 * LANES] = {0};
    /*@ loop invariant 0 <= i <= peeled;
        loop assigns i, head, a[0 .. n - 1], b[0 .. n - 1], c[0 .. n - 1], d[0 .. n - 1];
        loop variant peeled - i;
    */
    for (int i = 0; i < peeled; i++) {
        a[i] -= (w.first.a * u0[i]) + (w.second.a * u1[i]);
        b[i] -= (w.first.b * u0[i]) + (w.second.b * u1[i]);
        c[i] -= (w.first.c * u0[i]) + (w.second.c * u1[i]);
        d[i] -= (w.first.d * u0[i]) + (w.second.d * u1[i]);
        head.first.a += v0[i] * a[i];
        head.first.b += v0[i] * b[i];
        head.first.c += v0[i] * c[i];
        head.first.d += v0[i] * d[i];
        head.second.a += v1[i] * a[i];
        head.second.b += v1[i] * b[i];
        head.second.c += v1[i] * c[i];
        head.second.d += v1[i] * d[i];
    }
    /*@ loop invariant 0 <= i <= n && (n - i) % LANES == 0;
        loop assigns i, lane[0 .. 8 * LANES - 1],
                         a[0 .. n - 1], b[0 .. n - 1], c[0 .. n - 1], d[0 .. n - 1];
        loop variant n - i;
    */
    for (ptrdiff_t i = peeled; i < n; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop assigns l, lane[0 .. 8 * LANES - 1],
                             a[0 .. n - 1], b[0 .. n - 1], c[0 .. n - 1], d[0 .. n - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            a[i + l] -= (w.first.a * u0[i + l]) + (w.second.a * u1[i + l]);
            b[i + l] -= (w.first.b * u0[i + l]) + (w.second.b * u1[i + l]);
            c[i + l] -= (w.first.c * u0[i + l]) + (w.second.c * u1[i + l]);
            d[i + l] -= (w.first.d * u0[i + l]) + (w.second.d * u1[i + l]);
            lane[FIRST_A + l] += v0[i + l] * a[i + l];
            lane[FIRST_B + l] += v0[i + l] * b[i + l];
            lane[FIRST_C + l] += v0[i + l] * c[i + l];
            lane[FIRST_D + l] += v0[i + l] * d[i + l];
            lane[SECOND_A + l] += v1[i + l] * a[i + l];
            lane[SECOND_B + l] += v1[i + l] * b[i + l];
            lane[SECOND_C + l] += v1[i + l] * c[i + l];
            lane[SECOND_D + l] += v1[i + l] * d[i + l];
        }
    }
    return (struct pair){
        {head.first.a + lanes_total(&lane[FIRST_A]), head.first.b + lanes_total(&lane[FIRST_B]),
         head.first.c + lanes_total(&lane[FIRST_C]), head.first.d + lanes_total(&lane[FIRST_D])},
        {head.second.a + lanes_total(&lane[SECOND_A]), head.second.b + lanes_total(&lane[SECOND_B]),
         head.second.c + lanes_total(&lane[SECOND_C]),
         head.second.d + lanes_total(&lane[SECOND_D])}};
}

static struct pair pair_reflect_entries(int k, struct two_reflectors h, struct pair dot, double *a,
                                        double *b, double *c, double *d)
{
    const struct quad with_first = {
        dot.first.a + (h.lead * a[k + 1]), dot.first.b + (h.lead * b[k + 1]),
        dot.first.c + (h.lead * c[k + 1]), dot.first.d + (h.lead * d[k + 1])};
    const struct quad w = quad_reflect_entry(k, h.first_tau, with_first, a, b, c, d);
    a[k + 1] -= w.a * h.lead;
    b[k + 1] -= w.b * h.lead;
    c[k + 1] -= w.c * h.lead;
    d[k + 1] -= w.d * h.lead;
    const struct quad with_second = {dot.second.a - (h.cross * w.a), dot.second.b - (h.cross * w.b),
                                     dot.second.c - (h.cross * w.c),
                                     dot.second.d - (h.cross * w.d)};
    return (struct pair){w, quad_reflect_entry(k + 1, h.second_tau, with_second, a, b, c, d)};
}
