/* A panel of reflectors at a time, in pairs or quads where there are columns enough. */
#include "../apply_q.h"

/*@ predicate Panel(struct matrix a, struct vector tau, integer from, integer to, struct matrix b) =
      Sides(a, b) && Reflectors(a, tau, from, to) && Beside(b, tau);
*/

/* Applies reflectors `from` to to - 1 to column j and perhaps the next few. Returns the column after those. */
/*@ requires batch: Panel(a, tau, from, to, b) && 0 <= j < last <= b.columns;
    requires pairs: Beside(b, cross) && (cross.length == 0 || 2 * cross.length == to - from);
    requires crossed: EXACTLY(Crossed(VEC(cross), MAT(a), to, cross.length, a.rows));
    terminates \true;
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
    ensures advances: j < \result <= last;
    ensures value: EXACTLY(HAVE_HAD(b, j, \result, MAT(a), tau, 0, from, to, a.rows));
    ensures others: EXACTLY(OTHERS_KEPT(b, j, \result));
*/
static int apply_q_group(struct matrix a, struct vector tau, int from, int to, struct vector cross,
                         struct matrix b, int j, int last)
{
    const struct vector x = matrix_part(b, 0, a.rows, j);
    int next = j + 1;
    if ((cross.length > 0) && (next < last)) {
        pairs_apply(a, tau, cross, cross.length, to, x, matrix_part(b, 0, a.rows, j + 1));
        next = j + 2;
        /*@ assert two: EXACTLY(HAVE_HAD(b, j, j + 2, MAT(a), tau, 0, from, to, a.rows) && OTHERS_KEPT(b, j, j + 2)); */
    } else if ((last - j) >= 4) {
        reflectors_apply_four(a, tau, from, to, x, matrix_part(b, 0, a.rows, j + 1),
                              matrix_part(b, 0, a.rows, j + 2), matrix_part(b, 0, a.rows, j + 3));
        next = j + 4;
        /*@ assert four: EXACTLY(HAVE_HAD(b, j, j + 4, MAT(a), tau, 0, from, to, a.rows) && OTHERS_KEPT(b, j, j + 4)); */
    } else {
        reflectors_apply(a, tau, from, to, x);
        /*@ assert one: EXACTLY(HAVE_HAD(b, j, j + 1, MAT(a), tau, 0, from, to, a.rows) && OTHERS_KEPT(b, j, j + 1)); */
    }
    return next;
}

/*@ requires batch: Panel(a, tau, from, to, b) && Batch(b, first, last) && to - from <= PANEL;
    terminates \true;
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
    ensures value: EXACTLY(HAVE_HAD(b, first, last, MAT(a), tau, 0, from, to, a.rows));
    ensures others: EXACTLY(OTHERS_KEPT(b, first, last));
*/
VECTORISED static void apply_q_panel(struct matrix a, struct vector tau, int from, int to,
                                     struct matrix b, int first, int last)
{
    const bool in_pairs =
        (((to - from) % 2) == 0) && ((a.rows - to) >= LONG_COLUMN) && ((last - first) >= 4);
    double products[PANEL / 2];
    const struct vector cross = {products, in_pairs ? ((to - from) / 2) : 0};
    /*@ assert matrix: EXACTLY(MAT_KEPT(a)); */
    pairs_cross(a, to, cross);
    /*@ ghost Crossed: ; */
    int j = first;
    /*@ loop invariant first <= j <= last && Kept{Pre, Here}(b);
        loop invariant done: EXACTLY(HAVE_HAD(b, first, j, MAT(a), tau, 0, from, to, a.rows));
        loop invariant rest: EXACTLY(OTHERS_KEPT(b, first, j));
        loop assigns j, b.at[0 .. Span(b) - 1];
        loop variant last - j;
    */
    while (j < last) {
        /*@ assert kept: EXACTLY(MAT_KEPT(a) && VEC_KEPT(tau) && Equal(VEC(cross), \at(VEC(cross), Crossed))); */
        j = apply_q_group(a, tau, from, to, cross, b, j, last);
    }
}

static void apply_q(struct matrix a, struct vector tau, int steps, struct matrix b, int first,
                    int last)
{
    int from = 0;
    /*@ loop invariant 0 <= from <= steps && Kept{Pre, Here}(b);
        loop invariant done: EXACTLY(HAVE_HAD(b, first, last, MAT(a), tau, 0, 0, from, a.rows));
        loop invariant rest: EXACTLY(OTHERS_KEPT(b, first, last));
        loop assigns from, b.at[0 .. Span(b) - 1];
        loop variant steps - from;
    */
    while (from < steps) {
        const int to = from + smaller(PANEL, steps - from);
        /*@ assert kept: EXACTLY(MAT_KEPT(a) && VEC_KEPT(tau)); */
        apply_q_panel(a, tau, from, to, b, first, last);
        from = to;
    }
}
