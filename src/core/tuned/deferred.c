/* Deferred updates of the columns that are not yet factored.
 *
 * A reflector need not reach a column until that column might be the pivot. So each column keeps
 * a count of the reflectors that it has had, and the square of its norm below that many rows.
 * Waiting columns take their reflectors later, several in one visit to the cache. */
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

/* Sums the square of column j in full, given that it has had k reflectors. */
/*@ requires state: Factors(f) && Waiting(f, k, j);
    terminates \true;
    assigns f.tau.at[0 .. Room(f.a) - 1];
*/
static void deferred_measure(struct factors f, double unit, int k, int j)
{
    SQUARES(f)[j] = vector_square(matrix_column(f.a, j), unit, k, f.a.rows);
    SUMMED(f)[j] = SQUARES(f)[j];
    HAD(f)[j] = (double)k;
}

/* Records that column j has had reflectors `from` to k - 1. */
/*@ requires state: Factors(f) && Waiting(f, k, j) && 0 <= from <= k;
    terminates \true;
    assigns f.tau.at[0 .. Room(f.a) - 1];
*/
static void deferred_downdate(struct factors f, double unit, int from, int k, int j)
{
    const double *column = matrix_column(f.a, j).at;
    double square = SQUARES(f)[j];
    /*@ loop invariant from <= i <= k;
        loop assigns i, square;
        loop variant k - i;
    */
    for (int i = from; i < k; i++) {
        square -= (unit * column[i]) * (unit * column[i]);
    }
    SQUARES(f)[j] = square;
    HAD(f)[j] = (double)k;
    if (square < (TRUSTED_PART * SUMMED(f)[j])) {
        deferred_measure(f, unit, k, j);
    }
}

/* Records that column k changes places with column j, which was caught up and is the pivot. */
/*@ requires state: Factors(f) && Waiting(f, k, j);
    terminates \true;
    assigns f.tau.at[0 .. Room(f.a) - 1];
*/
static void deferred_displace(struct factors f, int k, int j)
{
    SQUARES(f)[j] = SQUARES(f)[k];
    SUMMED(f)[j] = SUMMED(f)[k];
    HAD(f)[j] = HAD(f)[k];
    HAD(f)[k] = (double)k;
}

/* Gives column j what it lacks of the first k reflectors. All have had the first `settled`. */
/*@ requires state: Factors(f) && Waiting(f, k, j) && 0 <= settled <= k;
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
*/
static void deferred_catch_up(struct factors f, double unit, int settled, int k, int j)
{
    /* The count is found by comparing, not by a cast, which would be safe only for some bits. */
    int from = k;
    /*@ loop invariant settled <= from <= k;
        loop assigns from;
        loop variant from;
    */
    while ((from > settled) && ((double)from > HAD(f)[j])) {
        from--;
    }
    /*@ split from; */
    if (from < k) {
        reflectors_apply(f.a, f.tau.at, from, k, matrix_column(f.a, j).at);
        deferred_downdate(f, unit, from, k, j);
    }
}

/* Gives reflectors `from` to k - 1 to four columns. */
/*@ requires state: Factors(f) && Waiting(f, k, j0) && 0 <= from < k;
    requires distinct: j0 < j1 < j2 < j3 < f.a.columns;
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
*/
static void deferred_catch_up_four(struct factors f, double unit, int from, int k, int j0, int j1,
                                   int j2, int j3)
{
    reflectors_apply_four(f.a, f.tau.at, from, k, matrix_column(f.a, j0).at,
                          matrix_column(f.a, j1).at, matrix_column(f.a, j2).at,
                          matrix_column(f.a, j3).at);
    deferred_downdate(f, unit, from, k, j0);
    deferred_downdate(f, unit, from, k, j1);
    deferred_downdate(f, unit, from, k, j2);
    deferred_downdate(f, unit, from, k, j3);
}

/* The first column after j that has had just `from` reflectors, or n. */
/*@ requires state: Factors(f) && 0 <= j <= f.a.columns;
    terminates \true;
    assigns \nothing;
    ensures later: \min(j + 1, f.a.columns) <= \result <= f.a.columns;
*/
static int deferred_next(struct factors f, int from, int j)
{
    int next = (j < f.a.columns) ? (j + 1) : j;
    /*@ loop invariant \min(j + 1, f.a.columns) <= next <= f.a.columns;
        loop assigns next;
        loop variant f.a.columns - next;
    */
    while ((next < f.a.columns) && (HAD(f)[next] != (double)from)) {
        next++;
    }
    return next;
}

/* Gives the last `count` pairs before k to two columns. */
/*@ requires state: Factors(f) && Waiting(f, k, j0) && j0 < j1 < f.a.columns;
    requires pairs: 0 < 2 * count <= k && \valid_read(h + (0 .. count - 1));
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
*/
static void deferred_catch_up_two(struct factors f, double unit, const struct two_reflectors *h,
                                  int count, int k, int j0, int j1)
{
    pairs_apply(f.a, h, k, count, matrix_column(f.a, j0).at, matrix_column(f.a, j1).at);
    deferred_downdate(f, unit, k - (2 * count), k, j0);
    deferred_downdate(f, unit, k - (2 * count), k, j1);
}

/* Catches up, two at a time, the columns from k on that lack just those pairs. */
/*@ requires state: Factors(f) && 0 < 2 * count <= k <= Steps(f.a) && \valid_read(h + (0 .. count - 1));
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
*/
static void deferred_settle_in_pairs(struct factors f, double unit, const struct two_reflectors *h,
                                     int count, int k)
{
    const int from = k - (2 * count);
    int j0 = deferred_next(f, from, k - 1);
    int j1 = deferred_next(f, from, j0);
    /*@ loop invariant k <= j0 <= j1 <= f.a.columns && (j0 < j1 || j1 == f.a.columns) && Kept{Pre, Here}(f.a);
        loop assigns j0, j1, f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
        loop variant f.a.columns - j0;
    */
    while (j1 < f.a.columns) {
        deferred_catch_up_two(f, unit, h, count, k, j0, j1);
        j0 = deferred_next(f, from, j1);
        j1 = deferred_next(f, from, j0);
    }
}

/* Catches up, four at a time, the columns from k on that have had just `from` reflectors. Up to
 * three are left over; they get one reflector, and so join the next call's. */
/*@ requires state: Factors(f) && 0 <= from < k <= Steps(f.a);
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
*/
static void deferred_settle_alike(struct factors f, double unit, int from, int k)
{
    /*@ split from; */
    int j = deferred_next(f, from, k - 1);
    /*@ loop invariant k <= j <= f.a.columns;
        loop invariant Kept{Pre, Here}(f.a);
        loop assigns j, f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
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

/* Catches up every column from k on. */
/*@ requires state: Factors(f) && 0 <= settled <= k <= Steps(f.a);
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
*/
VECTORISED static void deferred_settle(struct factors f, double unit, int settled, int k)
{
    const bool long_and_many = ((f.a.rows - k) >= LONG_COLUMN) && ((f.a.columns - k) >= PANEL);
    const int pairs = long_and_many ? (smaller(k - settled, PANEL) / 2) : 0;
    struct two_reflectors h[PANEL / 2];
    pairs_describe(f.a, f.tau.at, k, pairs, h);
    /*@ loop invariant settled <= from <= k && Kept{Pre, Here}(f.a);
        loop assigns from, f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
        loop variant k - from;
    */
    for (int from = settled; from < k; from++) {
        const int count = (k - from) / 2;
        if ((count <= pairs) && ((2 * count) == (k - from))) {
            deferred_settle_in_pairs(f, unit, h, count, k);
        }
        /*@ assert Kept{Pre, Here}(f.a); */
        deferred_settle_alike(f, unit, from, k);
    }
}
