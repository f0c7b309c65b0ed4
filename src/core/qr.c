#include "qr.h"

static struct factors qr_lay_out(struct matrix a, double *work)
{
    double *square = &work[smaller(a.rows, a.columns)];
    double *reference = &square[a.columns];
    return (struct factors){a, work, square, reference, &reference[a.columns]};
}

static struct qr qr_start(struct factors f, double largest, double rcond, double least, int initial,
                          bool truncated)
{
    const double unit = scaling_for_squares(largest * largest);
    const int steps = smaller(f.a.rows, f.a.columns);
    if (steps > 0) {
        vector_clear(steps, f.tau);
        pivot_measure(f, unit, 0);
    }
    return (struct qr){{rcond, least, 0.0, 0.0, 0.0, 0.0, 0}, {unit, 0, 0}, initial, 0, truncated};
}

static struct search qr_take_initial(struct factors f, struct search before, int k)
{
    struct search s = {before.unit, before.settled, k};
    if ((k - s.settled) >= PANEL) {
        deferred_settle(f, s.unit, s.settled, k);
        s.settled = k;
    } else {
        deferred_catch_up(f, s.unit, s.settled, k, k);
    }
    return s;
}

static struct search qr_pivot(struct factors f, int *jpvt, struct search before, int initial, int k)
{
    const struct search s =
        (k < initial) ? qr_take_initial(f, before, k) : pivot_choose(f, before, k);
    /*@ assert Kept{Pre, Here}(f.a); */
    if (s.pivot > k) {
        deferred_displace(f, k, s.pivot);
        /*@ assert Kept{Pre, Here}(f.a); */
        permutation_swap(f.a, jpvt, k, s.pivot);
    }
    return s;
}

static struct qr qr_reflect(struct factors f, struct qr before)
{
    struct qr qr = before;
    const int k = before.steps;
    const int below = f.a.rows - k - 1;
    double *column = matrix_column(f.a, k);
    const struct reflector h = reflector_plan(column[k], below, &column[k + 1]);
    if (qr.condition.rank == k) {
        /* Factored columns need no norms, which leaves room for the estimator's two vectors. */
        qr.condition = condition_extend(qr.condition, column, h.beta, f.square, f.reference);
    }
    if ((qr.condition.rank > k) || !qr.truncated) {
        reflector_store(h, below, &column[k + 1]);
        column[k] = h.beta;
        f.tau[k] = h.tau;
        qr.steps = k + 1;
    }
    return qr;
}

VECTORISED static struct qr qr_factor(struct factors f, int *jpvt, struct qr start)
{
    const int most = smaller(f.a.rows, f.a.columns);
    struct qr qr = start;
    /*@ loop invariant 0 <= qr.steps <= k <= most;
        loop invariant Progress(f, qr) && qr.initial == start.initial;
        loop invariant Kept{Pre, Here}(f.a);
        loop invariant Permutation(jpvt, f.a.columns);
        loop invariant FreeColumnsMoved{Pre, Here}(jpvt, start.initial, f.a.columns);
        loop assigns k, qr, f.a.at[0 .. Span(f.a) - 1], f.tau[0 .. Room(f.a) - 1],
                     jpvt[0 .. f.a.columns - 1];
        loop variant most - k;
    */
    for (int k = start.steps; (k < most) && (k == qr.steps); k++) {
        qr.search = qr_pivot(f, jpvt, qr.search, qr.initial, k);
        qr = qr_reflect(f, qr);
    }
    /*@ split qr.steps; */
    deferred_settle(f, qr.search.unit, qr.search.settled, qr.steps);
    return qr;
}
