#include "vector.h"

static int smaller(int i, int k)
{
    return (i < k) ? i : k;
}

static int larger(int i, int k)
{
    return (i > k) ? i : k;
}

static double greater(double x, double y)
{
    return (x > y) ? x : y;
}

static bool is_finite(double x)
{
    return (x >= -DBL_MAX) && (x <= DBL_MAX);
}

static int lanes_remainder(int n)
{
    /* Unsigned, so that the compiler sees how short the peeled loops are. */
    const unsigned remainder = (unsigned)n % (unsigned)LANES;
    return (int)remainder;
}

static double lanes_total(const double *lane)
{
    return ((lane[0] + lane[4]) + (lane[2] + lane[6])) +
           ((lane[1] + lane[5]) + (lane[3] + lane[7]));
}

static bool vector_is_finite(int n, const double *x)
{
    /* Counting, unlike leaving at the first fault, vectorises. */
    long long faults = 0;
    /*@ loop invariant 0 <= i <= n;
        loop invariant 0 <= faults <= 2 * i;
        loop invariant faults == 0 <==> Finite(x, i);
        loop assigns i, faults;
        loop variant n - i;
    */
    for (int i = 0; i < n; i++) {
        faults += (x[i] >= -DBL_MAX) ? 0 : 1;
        faults += (x[i] <= DBL_MAX) ? 0 : 1;
    }
    return faults == 0;
}

static double vector_largest(int n, const double *x)
{
    const int peeled = lanes_remainder(n);
    double head = 0.0;
    double lane[LANES] = {0};
    /*@ loop invariant 0 <= i <= peeled;
        loop assigns i, head;
        loop variant peeled - i;
    */
    for (int i = 0; i < peeled; i++) {
        head = greater(fabs(x[i]), head);
    }
    /*@ loop invariant 0 <= i <= n && (n - i) % LANES == 0;
        loop assigns i, lane[0 .. LANES - 1];
        loop variant n - i;
    */
    for (ptrdiff_t i = peeled; i < n; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop assigns l, lane[0 .. LANES - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            lane[l] = greater(fabs(x[i + l]), lane[l]);
        }
    }
    const double even = greater(greater(lane[0], lane[4]), greater(lane[2], lane[6]));
    const double odd = greater(greater(lane[1], lane[5]), greater(lane[3], lane[7]));
    return greater(head, greater(even, odd));
}

static double vector_square(int n, const double *x, double unit)
{
    const int peeled = lanes_remainder(n);
    double head = 0.0;
    double lane[LANES] = {0};
    /*@ loop invariant 0 <= i <= peeled;
        loop assigns i, head;
        loop variant peeled - i;
    */
    for (int i = 0; i < peeled; i++) {
        head += (unit * x[i]) * (unit * x[i]);
    }
    /*@ loop invariant 0 <= i <= n && (n - i) % LANES == 0;
        loop assigns i, lane[0 .. LANES - 1];
        loop variant n - i;
    */
    for (ptrdiff_t i = peeled; i < n; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop assigns l, lane[0 .. LANES - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            lane[l] += (unit * x[i + l]) * (unit * x[i + l]);
        }
    }
    return head + lanes_total(lane);
}

static double vector_dot(int n, const double *v, const double *x)
{
    const int peeled = lanes_remainder(n);
    double head = 0.0;
    double lane[LANES] = {0};
    /*@ loop invariant 0 <= i <= peeled;
        loop assigns i, head;
        loop variant peeled - i;
    */
    for (int i = 0; i < peeled; i++) {
        head += v[i] * x[i];
    }
    /*@ loop invariant 0 <= i <= n && (n - i) % LANES == 0;
        loop assigns i, lane[0 .. LANES - 1];
        loop variant n - i;
    */
    for (ptrdiff_t i = peeled; i < n; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop assigns l, lane[0 .. LANES - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            lane[l] += v[i + l] * x[i + l];
        }
    }
    return head + lanes_total(lane);
}

static void vector_subtract(int n, double w, const double *restrict u, double *restrict x)
{
    /*@ loop invariant 0 <= i <= n;
        loop assigns i, x[0 .. n - 1];
        loop variant n - i;
    */
    for (int i = 0; i < n; i++) {
        x[i] -= w * u[i];
    }
}

static double vector_subtract_dot(int n, double w, const double *restrict u,
                                  const double *restrict v, double *restrict x)
{
    const int peeled = lanes_remainder(n);
    double head = 0.0;
    double lane[LANES] = {0};
    /*@ loop invariant 0 <= i <= peeled;
        loop assigns i, head, x[0 .. n - 1];
        loop variant peeled - i;
    */
    for (int i = 0; i < peeled; i++) {
        x[i] -= w * u[i];
        head += v[i] * x[i];
    }
    /*@ loop invariant 0 <= i <= n && (n - i) % LANES == 0;
        loop assigns i, lane[0 .. LANES - 1], x[0 .. n - 1];
        loop variant n - i;
    */
    for (ptrdiff_t i = peeled; i < n; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop assigns l, lane[0 .. LANES - 1], x[0 .. n - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            x[i + l] -= w * u[i + l];
            lane[l] += v[i + l] * x[i + l];
        }
    }
    return head + lanes_total(lane);
}

static void vector_scale(int n, double factor, double *x)
{
    /*@ loop invariant 0 <= i <= n;
        loop assigns i, x[0 .. n - 1];
        loop variant n - i;
    */
    for (int i = 0; i < n; i++) {
        x[i] *= factor;
    }
}

static void vector_clear(int n, double *x)
{
    /*@ loop invariant 0 <= i <= n;
        loop assigns i, x[0 .. n - 1];
        loop variant n - i;
    */
    for (int i = 0; i < n; i++) {
        x[i] = 0.0;
    }
}

static void vector_copy(int n, const double *restrict from, double *restrict to)
{
    /*@ loop invariant 0 <= i <= n;
        loop assigns i, to[0 .. n - 1];
        loop variant n - i;
    */
    for (int i = 0; i < n; i++) {
        to[i] = from[i];
    }
}

static void vector_swap(int n, double *restrict x, double *restrict y)
{
    /*@ loop invariant 0 <= i <= n;
        loop assigns i, x[0 .. n - 1], y[0 .. n - 1];
        loop variant n - i;
    */
    for (int i = 0; i < n; i++) {
        const double kept = x[i];
        x[i] = y[i];
        y[i] = kept;
    }
}
