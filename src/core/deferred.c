#include "deferred.h"

/* Each downdate errs by about 2^-53 of the reference. Once the square has fallen below this part
 * of the reference, half of its digits may be gone, and it is summed anew (Drmac and Bujanovic). */
#define TRUSTED_PART 0x1p-26

static void deferred_measure(struct factors f, double unit, int k, int j)
{
    f.square[j] = vector_square(f.a.rows - k, &matrix_column(f.a, j)[k], unit);
    f.reference[j] = f.square[j];
    f.applied[j] = (double)k;
}

static void deferred_downdate(struct factors f, double unit, int from, int k, int j)
{
    const double *column = matrix_column(f.a, j);
    double square = f.square[j];
    /*@ loop invariant from <= i <= k;
        loop assigns i, square;
        loop variant k - i;
    */
    for (int i = from; i < k; i++) {
        square -= (unit * column[i]) * (unit * column[i]);
    }
    f.square[j] = square;
    f.applied[j] = (double)k;
    if (square < (TRUSTED_PART * f.reference[j])) {
        deferred_measure(f, unit, k, j);
    }
}

static void deferred_displace(struct factors f, int k, int j)
{
    f.square[j] = f.square[k];
    f.reference[j] = f.reference[k];
    f.applied[j] = f.applied[k];
    f.applied[k] = (double)k;
}

static void deferred_catch_up(struct factors f, double unit, int settled, int k, int j)
{
    /* The count is found by comparing, not by a cast, which would be safe only for some bits. */
    int from = k;
    /*@ loop invariant settled <= from <= k;
        loop assigns from;
        loop variant from;
    */
    while ((from > settled) && ((double)from > f.applied[j])) {
        from--;
    }
    /*@ split from; */
    if (from < k) {
        reflectors_apply(f.a, f.tau, from, k, matrix_column(f.a, j));
        deferred_downdate(f, unit, from, k, j);
    }
}

static void deferred_catch_up_four(struct factors f, double unit, int from, int k, int j0, int j1,
                                   int j2, int j3)
{
    reflectors_apply_four(f.a, f.tau, from, k, matrix_column(f.a, j0), matrix_column(f.a, j1),
                          matrix_column(f.a, j2), matrix_column(f.a, j3));
    deferred_downdate(f, unit, from, k, j0);
    deferred_downdate(f, unit, from, k, j1);
    deferred_downdate(f, unit, from, k, j2);
    deferred_downdate(f, unit, from, k, j3);
}

static int deferred_next(struct factors f, int from, int j)
{
    int next = (j < f.a.columns) ? (j + 1) : j;
    /*@ loop invariant \min(j + 1, f.a.columns) <= next <= f.a.columns;
        loop assigns next;
        loop variant f.a.columns - next;
    */
    while ((next < f.a.columns) && (f.applied[next] != (double)from)) {
        next++;
    }
    return next;
}

static void deferred_settle_alike(struct factors f, double unit, int from, int k)
{
    /*@ split from; */
    int j = deferred_next(f, from, k - 1);
    /*@ loop invariant k <= j <= f.a.columns;
        loop invariant Kept{Pre, Here}(f.a);
        loop assigns j, f.a.at[0 .. Span(f.a) - 1], f.tau[0 .. Room(f.a) - 1];
        loop variant f.a.columns - j;
    */
    while (j < f.a.columns) {
        const int j1 = deferred_next(f, from, j);
        const int j2 = deferred_next(f, from, j1);
        const int j3 = deferred_next(f, from, j2);
        if (j3 < f.a.columns) {
            deferred_catch_up_four(f, unit, from, k, j, j1, j2, j3);
            j = deferred_next(f, from, j3);
        } else {
            deferred_catch_up(f, unit, from, from + 1, j);
            j = j1;
        }
    }
}

VECTORISED static void deferred_settle(struct factors f, double unit, int settled, int k)
{
    /*@ loop invariant settled <= from <= k;
        loop invariant Kept{Pre, Here}(f.a);
        loop assigns from, f.a.at[0 .. Span(f.a) - 1], f.tau[0 .. Room(f.a) - 1];
        loop variant k - from;
    */
    for (int from = settled; from < k; from++) {
        deferred_settle_alike(f, unit, from, k);
    }
}
