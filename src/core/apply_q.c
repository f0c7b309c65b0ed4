#include "apply_q.h"

VECTORISED static void apply_q_pairs(struct matrix q, const struct two_reflectors *h, int from,
                                     int to, double *a, double *b, double *c, double *d)
{
    const double *v0 = reflector_column(q, from);
    const double *v1 = reflector_column(q, from + 1);
    int i = from + 2; /* the first row of v0 and v1 */
    struct pair dot = pair_dot(q.rows - i, &v0[i], &v1[i], &a[i], &b[i], &c[i], &d[i]);
    struct pair w = pair_reflect_entries(from, h[0], dot, a, b, c, d);
    /*@ loop invariant from + 2 <= k <= to && i == k && (k - from) % 2 == 0;
        loop invariant ReadableBeside(v0, a, b, c, d, q.rows);
        loop invariant ReadableBeside(v1, a, b, c, d, q.rows);
        loop assigns k, i, v0, v1, w, dot, a[0 .. q.rows - 1], b[0 .. q.rows - 1],
                     c[0 .. q.rows - 1], d[0 .. q.rows - 1];
        loop variant to - k;
    */
    for (int k = from + 2; k < to; k += 2) {
        /*@ assert k + 2 <= to; */
        const double *u0 = v0;
        const double *u1 = v1;
        v0 = reflector_column(q, k);
        v1 = reflector_column(q, k + 1);
        pair_subtract(2, w, &u0[k], &u1[k], &a[k], &b[k], &c[k], &d[k]);
        i = k + 2;
        dot = pair_subtract_dot(q.rows - i, w, &u0[i], &u1[i], &v0[i], &v1[i], &a[i], &b[i], &c[i],
                                &d[i]);
        w = pair_reflect_entries(k, h[(k - from) / 2], dot, a, b, c, d);
    }
    pair_subtract(q.rows - i, w, &v0[i], &v1[i], &a[i], &b[i], &c[i], &d[i]);
}

static void apply_q_panel(struct matrix a, const double *tau, int from, int to, struct matrix b,
                          int first, int last)
{
    const int pairs = ((last - first) >= 4) ? ((to - from) / 2) : 0;
    struct two_reflectors h[PANEL / 2];
    /*@ loop invariant 0 <= p <= pairs;
        loop assigns p, h[0 .. PANEL / 2 - 1];
        loop variant pairs - p;
    */
    for (int p = 0; p < pairs; p++) {
        const int k = from + (2 * p);
        const double *v0 = matrix_column(a, k);
        const double cross =
            vector_dot(a.rows - k - 2, &v0[k + 2], &matrix_column(a, k + 1)[k + 2]);
        h[p] = (struct two_reflectors){tau[k], tau[k + 1], v0[k + 1], cross};
    }
    int j = first;
    /*@ loop invariant first <= j <= last;
        loop invariant Kept{Pre, Here}(b);
        loop assigns j, b.at[0 .. Span(b) - 1];
        loop variant last - j;
    */
    while (j < last) {
        if ((pairs > 0) && ((last - j) >= 4)) {
            apply_q_pairs(a, h, from, to, matrix_column(b, j), matrix_column(b, j + 1),
                          matrix_column(b, j + 2), matrix_column(b, j + 3));
            j += 4;
        } else {
            reflectors_apply(a, tau, from, to, matrix_column(b, j));
            j++;
        }
    }
}

static void apply_q(struct matrix a, const double *tau, int steps, struct matrix b, int first,
                    int last)
{
    int from = 0;
    /*@ loop invariant 0 <= from <= steps;
        loop invariant Kept{Pre, Here}(b);
        loop assigns from, b.at[0 .. Span(b) - 1];
        loop variant steps - from;
    */
    while (from < steps) {
        const int even = 2 * (smaller(PANEL, steps - from) / 2);
        const int to = from + larger(1, even);
        apply_q_panel(a, tau, from, to, b, first, last);
        from = to;
    }
}
