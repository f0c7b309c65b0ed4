/* Catching up all waiting columns. Most have had the same reflectors, and take the others in blocks. */

/* No column waits for more reflectors than this. */
#define PANEL 16

/* So many entries (2 MiB) stay in the caches from one block to the next. */
#define CACHED 0x40000

/* Fewer columns do not repay the making of a block. */
#define FEW_COLUMNS 6

/* The number of columns that take all their blocks before the next take any. */
/*@ requires rows: 0 <= rows;
    assigns \nothing;
    ensures positive: 0 < \result;
*/
static int settle_width(int rows)
{
    return larger(CACHED / larger(rows, 1), 2 * PANEL);
}

/* The first column after j that has had just `from` reflectors, or `last`. */
/*@ requires state: Factors(f) && 0 <= j <= last <= f.a.columns;
    assigns \nothing;
    ensures later: \min(j + 1, last) <= \result <= last;
    ensures value: EXACTLY(\result < last ==> COUNT(f, \result) == from);
*/
static int settle_next(struct factors f, int from, int j, int last)
{
    int next = (j < last) ? (j + 1) : j;
    /*@ loop invariant \min(j + 1, last) <= next <= last;
        loop assigns next;
        loop variant last - next;
    */
    while ((next < last) && (HAD(f)[next] != (double)from)) {
        next++;
    }
    return next;
}

/* Of columns `first` to last - 1, those that have had just `from` reflectors get the next block, two
 * at a time. Only the proof needs k, the number of reflectors that there are. */
/*@ requires state: Factors(f) && 0 <= from <= k - BLOCK && k <= Steps(f.a) && k <= first <= last <= f.a.columns;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures value: EXACTLY(ADVANCED(f, unit, k));
*/
VECTORISED static void settle_block(struct factors f, double unit, int from, int first,
                                    int last) /*@ ghost (int k) */
{
    const struct block h = block_make(f.a, f.tau, from);
    int j0 = settle_next(f, from, first - 1, last);
    int j1 = settle_next(f, from, j0, last);
    /*@ loop invariant first <= j0 <= j1 <= last && (j0 < j1 || j1 == last) && Kept{Pre, Here}(f.a);
        loop invariant counts: EXACTLY((j0 < last ==> COUNT(f, j0) == from) && (j1 < last ==> COUNT(f, j1) == from));
        loop invariant value: EXACTLY(ADVANCED(f, unit, k));
        loop assigns j0, j1, f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
        loop variant last - j0;
    */
    while (j1 < last) {
        deferred_give_two(f, unit, h, from, j0, j1);
        j0 = settle_next(f, from, j1, last);
        j1 = settle_next(f, from, j0, last);
    }
    if (j0 < last) {
        deferred_give_alone(f, unit, h, from, j0);
    }
}

/* The same for each whole block from `settled` to k - 1. */
/*@ requires state: Factors(f) && 0 <= settled <= k <= Steps(f.a) && k <= first <= last <= f.a.columns;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures value: EXACTLY(ADVANCED(f, unit, k));
*/
static void settle_blocks(struct factors f, double unit, int settled, int k, int first, int last)
{
    /*@ loop invariant settled <= from <= k && Kept{Pre, Here}(f.a);
        loop invariant value: EXACTLY(ADVANCED(f, unit, k));
        loop assigns from, f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
        loop variant k - from;
    */
    for (int from = settled; (k - from) >= BLOCK; from += BLOCK) {
        settle_block(f, unit, from, first, last) /*@ ghost (k) */;
    }
}

/* Catches up every column from k on. What the blocks leave is given singly. */
/*@ requires state: Factors(f) && 0 <= settled <= k <= Steps(f.a) && 0 < f.a.rows;
    requires counted: EXACTLY(Counted(TABLE(f), settled, k));
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures value: EXACTLY(ADVANCED(f, unit, k) && Counted(TABLE(f), k, k));
*/
VECTORISED static void settle(struct factors f, double unit, int settled, int k)
{
    /* A unit below 1 tells of long columns, on which the weights of a block could overflow. */
    int first = (((f.a.columns - k) < FEW_COLUMNS) || (unit < 1.0)) ? f.a.columns : k;
    /*@ loop invariant k <= first <= f.a.columns && Kept{Pre, Here}(f.a);
        loop invariant value: EXACTLY(ADVANCED(f, unit, k));
        loop assigns first, f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
        loop variant f.a.columns - first;
    */
    while (first < f.a.columns) {
        const int last = first + smaller(settle_width(f.a.rows - k), f.a.columns - first);
        settle_blocks(f, unit, settled, k, first, last);
        first = last;
    }
    /*@ loop invariant k <= j <= f.a.columns && Kept{Pre, Here}(f.a);
        loop invariant value: EXACTLY(ADVANCED(f, unit, k));
        loop invariant done: EXACTLY(\forall integer l; k <= l < j ==> COUNT(f, l) == k);
        loop assigns j, f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
        loop variant f.a.columns - j;
    */
    for (int j = k; j < f.a.columns; j++) {
        deferred_catch_up(f, unit, settled, k, j);
    }
}
