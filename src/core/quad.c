#include "quad.h"

static struct quad quad_dot(int n, const double *v, const double *a, const double *b,
                            const double *c, const double *d)
{
    const int peeled = lanes_remainder(n);
    struct quad head = {0.0, 0.0, 0.0, 0.0};
    double lane_a[LANES] = {0};
    double lane_b[LANES] = {0};
    double lane_c[LANES] = {0};
    double lane_d[LANES] = {0};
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
        loop assigns i, lane_a[0 .. LANES - 1], lane_b[0 .. LANES - 1],
                         lane_c[0 .. LANES - 1], lane_d[0 .. LANES - 1];
        loop variant n - i;
    */
    for (ptrdiff_t i = peeled; i < n; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop assigns l, lane_a[0 .. LANES - 1], lane_b[0 .. LANES - 1],
                         lane_c[0 .. LANES - 1], lane_d[0 .. LANES - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            lane_a[l] += v[i + l] * a[i + l];
            lane_b[l] += v[i + l] * b[i + l];
            lane_c[l] += v[i + l] * c[i + l];
            lane_d[l] += v[i + l] * d[i + l];
        }
    }
    return (struct quad){head.a + lanes_total(lane_a), head.b + lanes_total(lane_b),
                         head.c + lanes_total(lane_c), head.d + lanes_total(lane_d)};
}

static void quad_subtract(int n, struct quad w, const double *restrict u, double *restrict a,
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

static struct quad quad_subtract_dot(int n, struct quad w, const double *restrict u,
                                     const double *restrict v, double *restrict a,
                                     double *restrict b, double *restrict c, double *restrict d)
{
    const int peeled = lanes_remainder(n);
    struct quad head = {0.0, 0.0, 0.0, 0.0};
    double lane_a[LANES] = {0};
    double lane_b[LANES] = {0};
    double lane_c[LANES] = {0};
    double lane_d[LANES] = {0};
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
        loop assigns i, lane_a[0 .. LANES - 1], lane_b[0 .. LANES - 1],
                         lane_c[0 .. LANES - 1], lane_d[0 .. LANES - 1],
                         a[0 .. n - 1], b[0 .. n - 1], c[0 .. n - 1], d[0 .. n - 1];
        loop variant n - i;
    */
    for (ptrdiff_t i = peeled; i < n; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop assigns l, lane_a[0 .. LANES - 1], lane_b[0 .. LANES - 1],
                         lane_c[0 .. LANES - 1], lane_d[0 .. LANES - 1],
                         a[0 .. n - 1], b[0 .. n - 1], c[0 .. n - 1], d[0 .. n - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            a[i + l] -= w.a * u[i + l];
            b[i + l] -= w.b * u[i + l];
            c[i + l] -= w.c * u[i + l];
            d[i + l] -= w.d * u[i + l];
            lane_a[l] += v[i + l] * a[i + l];
            lane_b[l] += v[i + l] * b[i + l];
            lane_c[l] += v[i + l] * c[i + l];
            lane_d[l] += v[i + l] * d[i + l];
        }
    }
    return (struct quad){head.a + lanes_total(lane_a), head.b + lanes_total(lane_b),
                         head.c + lanes_total(lane_c), head.d + lanes_total(lane_d)};
}

static void quad_combine(int n, struct quad w, const double *a, const double *b, const double *c,
                         const double *d, double *restrict x)
{
    /*@ loop invariant 0 <= i <= n;
        loop assigns i, x[0 .. n - 1];
        loop variant n - i;
    */
    for (int i = 0; i < n; i++) {
        x[i] += ((w.a * a[i]) + (w.b * b[i])) + ((w.c * c[i]) + (w.d * d[i]));
    }
}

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
