/* Q's reflectors in blocks, on two columns at a time. What is left over is done singly. */
#include "../apply_q.h"

/*@ predicate Reflecting(struct matrix a, struct vector tau, integer to, struct matrix b) =
      Sides(a, b) && Beside(b, tau) && to <= Steps(a) && Range(tau, 0, to);
*/

/* Applies reflectors k to k + 3 to columns `first` to last - 1, of which there is an even number. */
/*@ requires state: Reflecting(a, tau, k + BLOCK, b) && 0 <= k;
    requires batch: Batch(b, first, last) && (last - first) % 2 == 0;
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
    ensures value: EXACTLY(REFLECTED(first, last, k, k + BLOCK) && OTHERS_KEPT(b, first, last));
*/
VECTORISED static void apply_q_block(struct matrix a, struct vector tau, int k, struct matrix b,
                                     int first, int last)
{
    const struct block h = block_make(a, tau, k);
    /*@ loop invariant first <= j <= last && (last - j) % 2 == 0 && Kept{Pre, Here}(b);
        loop invariant done: EXACTLY(REFLECTED(first, j, k, k + BLOCK));
        loop invariant rest: EXACTLY(OTHERS_KEPT(b, first, j));
        loop assigns j, b.at[0 .. Span(b) - 1];
        loop variant last - j;
    */
    for (int j = first; j < last; j += 2) {
        /*@ assert kept: EXACTLY(MAT_KEPT(a) && VEC_KEPT(tau)); */
        block_apply(h, a, k, matrix_part(b, 0, a.rows, j),
                    matrix_part(b, 0, a.rows, j + 1)) /*@ ghost (tau) */;
        /*@ assert two_columns: EXACTLY(ONLY_CHANGED_TWO(b, j)); */
        /*@ assert two: EXACTLY(REFLECTED(j, j + 2, k, k + BLOCK)); */
    }
}

/* Applies reflectors `from` to to - 1, if there are any, to one column after another. */
/*@ requires state: Reflecting(a, tau, to, b) && 0 <= from <= to && Batch(b, first, last);
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
    ensures value: EXACTLY(REFLECTED(first, last, from, to) && OTHERS_KEPT(b, first, last));
*/
VECTORISED static void apply_q_singly(struct matrix a, struct vector tau, int from, int to,
                                      struct matrix b, int first, int last)
{
    /*@ loop invariant first <= j <= last && Kept{Pre, Here}(b);
        loop invariant done: EXACTLY(REFLECTED(first, j, from, to));
        loop invariant rest: EXACTLY(OTHERS_KEPT(b, first, j));
        loop assigns j, b.at[0 .. Span(b) - 1];
        loop variant last - j;
    */
    for (int j = first; (j < last) && (from < to); j++) {
        /*@ assert kept: EXACTLY(MAT_KEPT(a) && VEC_KEPT(tau)); */
        reflectors_apply(a, tau, from, to, matrix_part(b, 0, a.rows, j));
        /*@ assert one_column: EXACTLY(ONLY_CHANGED(b, j)); */
        /*@ assert one: EXACTLY(REFLECTED(j, j + 1, from, to)); */
    }
}

static void apply_q(struct matrix a, struct vector tau, int steps, struct matrix b, int first,
                    int last)
{
    const int paired = first + ((last - first) % 2); /* the columns from here on */
    int k = 0;
    /*@ loop invariant 0 <= k <= steps && Kept{Pre, Here}(b);
        loop invariant done: EXACTLY(REFLECTED(paired, last, 0, k));
        loop invariant rest: EXACTLY(OTHERS_KEPT(b, paired, last));
        loop assigns k, b.at[0 .. Span(b) - 1];
        loop variant steps - k;
    */
    while (((steps - k) >= BLOCK) && (paired < last)) {
        /*@ assert kept: EXACTLY(MAT_KEPT(a) && VEC_KEPT(tau)); */
        apply_q_block(a, tau, k, b, paired, last);
        k += BLOCK;
    }
    /*@ assert blocks: EXACTLY(MAT_KEPT(a) && VEC_KEPT(tau)); */
    apply_q_singly(a, tau, k, steps, b, paired, last);
    /*@ assert pairs: EXACTLY(REFLECTED(paired, last, 0, steps) && MAT_KEPT(a) && VEC_KEPT(tau)); */
    apply_q_singly(a, tau, 0, steps, b, first, paired);
}
