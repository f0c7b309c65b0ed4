/* A panel of reflectors at a time, in pairs or quads where there are columns enough. */
#include "../apply_q.h"

/*@ requires batch: Sides(a, b) && Batch(b, first, last) && Reflectors(a, tau, from, to) && to - from <= PANEL;
    terminates \true;
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
*/
VECTORISED static void apply_q_panel(struct matrix a, const double *tau, int from, int to,
                                     struct matrix b, int first, int last)
{
    const bool in_pairs =
        (((to - from) % 2) == 0) && ((a.rows - to) >= LONG_COLUMN) && ((last - first) >= 4);
    const int pairs = in_pairs ? ((to - from) / 2) : 0;
    struct two_reflectors h[PANEL / 2];
    pairs_describe(a, tau, to, pairs, h);
    int j = first;
    /*@ loop invariant first <= j <= last;
        loop invariant Kept{Pre, Here}(b);
        loop assigns j, b.at[0 .. Span(b) - 1];
        loop variant last - j;
    */
    while (j < last) {
        double *x = matrix_column(b, j).at;
        if ((pairs > 0) && ((last - j) >= 2)) {
            pairs_apply(a, h, to, pairs, x, matrix_column(b, j + 1).at);
            j += 2;
        } else if ((last - j) >= 4) {
            reflectors_apply_four(a, tau, from, to, x, matrix_column(b, j + 1).at,
                                  matrix_column(b, j + 2).at, matrix_column(b, j + 3).at);
            j += 4;
        } else {
            reflectors_apply(a, tau, from, to, x);
            j++;
        }
    }
}

static void apply_q(struct matrix a, struct vector tau, int steps, struct matrix b, int first,
                    int last)
{
    int from = 0;
    /*@ loop invariant 0 <= from <= steps && Kept{Pre, Here}(b);
        loop assigns from, b.at[0 .. Span(b) - 1];
        loop variant steps - from;
    */
    while (from < steps) {
        const int to = from + smaller(PANEL, steps - from);
        apply_q_panel(a, tau.at, from, to, b, first, last);
        from = to;
    }
}
