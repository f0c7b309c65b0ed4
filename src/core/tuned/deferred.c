/* Deferred updates of the columns that are not yet factored.
 *
 * A reflector need not reach a column until that column might be the pivot. So each column keeps
 * a count of the reflectors that it has had, and the square of its norm below that many rows.
 * Waiting columns take their reflectors later, several in one visit to the cache.
 *
 * Reflectors round differently in a block and singly. Which a column gets may depend on its square
 * and its count, but never on its place: so equal columns stay equal, and the first of them wins. */
#include "../qr.h"

/* Three numbers for each column. The estimator takes over the entries of the columns that are done. */
#define SQUARES(f) ((f).x_max.at) /* |unit * the rows that no reflector has finished|^2 */
#define SUMMED(f) ((f).x_min.at)  /* that square, when it was last summed in full */
#define HAD(f) ((f).spare.at)     /* the number of reflectors that the column has had */

/* Each downdate errs by about 2^-53 of the reference. Once the square has fallen below this part
 * of the reference, half of its digits may be gone, and it is summed anew (Drmac and Bujanovic). */
#define TRUSTED_PART 0x1p-26

/*@ // k reflectors exist, and column j is not one of theirs.
    predicate Waiting(struct factors f, integer k, integer j) =
      0 < f.a.rows && 0 <= k <= f.a.rows && k <= j < f.a.columns;
*/

/*@ requires state: Factors(f) && 0 <= j < f.a.columns;
    assigns f.tau.at[0 .. Room(f.a) - 1];
    ensures kept: EXACTLY(MAT_KEPT(f.a) && VEC_KEPT(f.tau));
    ensures square: EXACTLY(Equal(VEC(f.x_max), WithEntry(\old(VEC(f.x_max)), j, square)));
    ensures summed: EXACTLY(Equal(VEC(f.x_min), WithEntry(\old(VEC(f.x_min)), j, summed)));
    ensures had: EXACTLY(Equal(VEC(f.spare), WithEntry(\old(VEC(f.spare)), j, had)));
*/
static void deferred_record(struct factors f, int j, double square, double summed, double had)
{
    SQUARES(f)[j] = square;
    SUMMED(f)[j] = summed;
    HAD(f)[j] = had;
}

/* Sums the square of column j in full, given that it has had k reflectors. */
/*@ requires state: Factors(f) && Waiting(f, k, j);
    assigns f.tau.at[0 .. Room(f.a) - 1];
    ensures noted: EXACTLY(MAT_KEPT(f.a) && NOTED(f, j, k));
    ensures value: EXACTLY(IsScaledSquare(SQUARE(f, j), unit, \old(Dot(COLUMN(f.a, j), COLUMN(f.a, j), k, f.a.rows))));
*/
static void deferred_measure(struct factors f, double unit, int k, int j)
{
    const double square = vector_square(matrix_column(f.a, j), unit, k, f.a.rows);
    deferred_record(f, j, square, square, (double)k);
}

/* Records that column j has had reflectors `from` to k - 1. */
/*@ requires state: Factors(f) && Waiting(f, k, j) && 0 <= from <= k;
    assigns f.tau.at[0 .. Room(f.a) - 1];
    ensures noted: EXACTLY(MAT_KEPT(f.a) && NOTED(f, j, k));
    ensures value: EXACTLY(Downdated(SQUARE(f, j), \old(SQUARE(f, j)), unit, \old(COLUMN(f.a, j)), from, k, f.a.rows));
*/
static void deferred_downdate(struct factors f, double unit, int from, int k, int j)
{
    const double square = SQUARES(f)[j] - square_in_order(matrix_column(f.a, j), unit, from, k);
    if (square < (TRUSTED_PART * SUMMED(f)[j])) {
        deferred_measure(f, unit, k, j);
    } else {
        deferred_record(f, j, square, SUMMED(f)[j], (double)k);
    }
}

/* Gives reflectors `from` to to - 1 to column j. */
/*@ requires state: Factors(f) && Waiting(f, to, j) && 0 <= from < to;
    requires count: EXACTLY(COUNT(f, j) == from);
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures noted: EXACTLY(NOTED(f, j, to));
    ensures value: EXACTLY(Moved(\old(TABLE(f)), TABLE(f), unit, from, to, j));
*/
static void deferred_give_one(struct factors f, double unit, int from, int to, int j)
{
    reflectors_apply(f.a, f.tau, from, to, matrix_column(f.a, j));
    /*@ assert vectors: EXACTLY(VECTORS_KEPT(f)); */
    /*@ assert columns: EXACTLY(OTHERS_KEPT(f.a, j, j + 1)); */
    deferred_downdate(f, unit, from, to, j);
}

/* Gives column j what it lacks of the first k reflectors. All have had the first `settled`. */
/*@ requires state: Factors(f) && Waiting(f, k, j) && 0 <= settled <= k;
    requires counted: EXACTLY(Counted(TABLE(f), settled, k));
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures noted: EXACTLY(NOTED(f, j, k));
    ensures value: EXACTLY(ADVANCED(f, unit, k));
*/
static void deferred_catch_up(struct factors f, double unit, int settled, int k, int j)
{
    /* The count is found by comparing, not by a cast, which would be safe only for some bits. */
    int from = k;
    /*@ assert count: EXACTLY(HAD(f)[j] == COUNT(f, j)); */
    /*@ loop invariant settled <= from <= k;
        loop invariant enough: EXACTLY(from >= CountIn(COUNT(f, j)));
        loop assigns from;
        loop variant from;
    */
    while ((from > settled) && ((double)from > HAD(f)[j])) {
        from--;
    }
    /*@ split from; */
    if (from < k) {
        deferred_give_one(f, unit, from, k, j);
    }
}

/* Gives h, the block that starts at `from`, to two columns. */
/*@ requires state: Factors(f) && 0 <= from <= Steps(f.a) - BLOCK && from + BLOCK <= j0 < j1 < f.a.columns;
    requires counts: EXACTLY(COUNT(f, j0) == from && COUNT(f, j1) == from);
    requires block: EXACTLY(IS_BLOCK(h, f, from));
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures value: EXACTLY(Moved(\old(TABLE(f)), TABLE(f), unit, from, from + BLOCK, j0));
*/
static void deferred_give_two(struct factors f, double unit, struct block h, int from, int j0,
                              int j1)
{
    block_apply(h, f.a, from, matrix_column(f.a, j0), matrix_column(f.a, j1)) /*@ ghost (f.tau) */;
    /*@ assert vectors: EXACTLY(VECTORS_KEPT(f)); */
    /*@ assert columns: EXACTLY(\forall integer l; l != j0 && l != j1 ==> Equal(COLUMN(f.a, l), \at(COLUMN(f.a, l), Pre))); */
    deferred_downdate(f, unit, from, from + BLOCK, j0);
    deferred_downdate(f, unit, from, from + BLOCK, j1);
}

/* The same for one column. */
/*@ requires state: Factors(f) && 0 <= from <= Steps(f.a) - BLOCK && from + BLOCK <= j < f.a.columns;
    requires count: EXACTLY(COUNT(f, j) == from && IS_BLOCK(h, f, from));
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures value: EXACTLY(Moved(\old(TABLE(f)), TABLE(f), unit, from, from + BLOCK, j));
*/
static void deferred_give_alone(struct factors f, double unit, struct block h, int from, int j)
{
    block_apply_alone(h, f.a, from, matrix_column(f.a, j)) /*@ ghost (f.tau) */;
    /*@ assert vectors: EXACTLY(VECTORS_KEPT(f)); */
    /*@ assert columns: EXACTLY(OTHERS_KEPT(f.a, j, j + 1)); */
    deferred_downdate(f, unit, from, from + BLOCK, j);
}
