#include "reflector.h"

static struct reflector reflector_plan(double alpha, int n, const double *x)
{
    struct reflector h = {alpha, 0.0, 1.0, 1.0};
    const double tail = vector_square(n, x, 1.0);
    /* A tail that underflowed to 0 still calls for a reflector. */
    if ((tail > 0.0) || (vector_largest(n, x) > 0.0)) {
        h.unit = scaling_for_squares((alpha * alpha) + tail);
        const double head = h.unit * alpha;
        const double square =
            (head * head) + ((h.unit == 1.0) ? tail : vector_square(n, x, h.unit));
        const double beta = -copysign(sqrt(square), head);
        h.beta = beta / h.unit;
        h.tau = (beta - head) / beta;
        h.ratio = 1.0 / (head - beta);
    }
    return h;
}

static void reflector_store(struct reflector h, int n, double *x)
{
    if (h.unit != 1.0) {
        vector_scale(n, h.unit, x);
    }
    vector_scale(n, h.ratio, x);
}

static double reflect_entry(int k, double tau, double dot, double *x)
{
    const double w = tau * (x[k] + dot);
    x[k] -= w;
    return w;
}

static const double *reflector_column(struct matrix q, int k)
{
    return matrix_column(q, k);
}

static void reflectors_apply(struct matrix q, const double *tau, int from, int to, double *x)
{
    const double *v = reflector_column(q, from);
    int i = from + 1; /* the first row of v */
    double w = reflect_entry(from, tau[from], vector_dot(q.rows - i, &v[i], &x[i]), x);
    /*@ loop invariant from < k <= to && i == k;
        loop invariant Readable(v, q.rows) && Apart(v, x, q.rows);
        loop assigns k, i, v, w, x[0 .. q.rows - 1];
        loop variant to - k;
    */
    for (int k = from + 1; k < to; k++) {
        const double *u = v;
        v = reflector_column(q, k);
        x[k] -= w * u[k];
        i = k + 1;
        w = reflect_entry(k, tau[k], vector_subtract_dot(q.rows - i, w, &u[i], &v[i], &x[i]), x);
    }
    vector_subtract(q.rows - i, w, &v[i], &x[i]);
}

static void reflectors_apply_four(struct matrix q, const double *tau, int from, int to, double *a,
                                  double *b, double *c, double *d)
{
    const double *v = reflector_column(q, from);
    int i = from + 1;
    struct quad dot = quad_dot(q.rows - i, &v[i], &a[i], &b[i], &c[i], &d[i]);
    struct quad w = quad_reflect_entry(from, tau[from], dot, a, b, c, d);
    /*@ loop invariant from < k <= to && i == k;
        loop invariant ReadableBeside(v, a, b, c, d, q.rows);
        loop assigns k, i, v, w, dot, a[0 .. q.rows - 1], b[0 .. q.rows - 1], c[0 .. q.rows - 1],
                     d[0 .. q.rows - 1];
        loop variant to - k;
    */
    for (int k = from + 1; k < to; k++) {
        const double *u = v;
        v = reflector_column(q, k);
        quad_subtract(1, w, &u[k], &a[k], &b[k], &c[k], &d[k]);
        i = k + 1;
        dot = quad_subtract_dot(q.rows - i, w, &u[i], &v[i], &a[i], &b[i], &c[i], &d[i]);
        w = quad_reflect_entry(k, tau[k], dot, a, b, c, d);
    }
    quad_subtract(q.rows - i, w, &v[i], &a[i], &b[i], &c[i], &d[i]);
}
