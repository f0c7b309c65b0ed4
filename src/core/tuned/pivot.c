/* The choice of the pivot: the column with the largest remaining norm, the first among equals.
 *
 * A remaining norm can only fall, so that of a waiting column is an upper bound. Only a column
 * whose bound reaches a current norm has to be caught up. */

/* When more than one column in this many is a rival, catching up all of them in blocks is cheaper
 * than catching up the rivals singly. */
#define CROWDED 64

struct search {
    double unit; /* the scale in which the squares are held */
    int settled; /* every column has had this many reflectors */
    int pivot;
    int rivals; /* the number that the last search had to catch up */
};

/* The first column from k on with the largest square, current or not. */
/*@ requires state: Factors(f) && 0 <= k < Steps(f.a);
    assigns \nothing;
    ensures candidate: k <= \result < f.a.columns;
    ensures value: EXACTLY(LEADS(f, \result, k, f.a.columns));
*/
static int pivot_favourite(struct factors f, int k)
{
    int pivot = k;
    double best = SQUARES(f)[k];
    /*@ loop invariant k <= pivot < j <= f.a.columns;
        loop invariant value: EXACTLY(best == SQUARE(f, pivot) && LEADS(f, pivot, k, j));
        loop assigns j, pivot, best;
        loop variant f.a.columns - j;
    */
    for (int j = k + 1; j < f.a.columns; j++) {
        if (SQUARES(f)[j] > best) {
            best = SQUARES(f)[j];
            pivot = j;
        }
    }
    return pivot;
}

/* Whether to catch up all columns now. That needs whole blocks, and waiting for more than one pays
 * only if the columns are far too many for the caches. Either answer gives a longest column. */
/*@ requires state: Factors(f) && 0 <= s.settled <= k < Steps(f.a);
    assigns \nothing;
*/
static bool pivot_time_to_settle(struct factors f, struct search s, int k)
{
    const int lag = k - s.settled;
    const int waiting = f.a.columns - k;
    return ((lag % BLOCK) == 0) && ((lag >= PANEL) || (s.rivals > (waiting / CROWDED)) ||
                                    ((waiting / 4) <= settle_width(f.a.rows - k)));
}

/* Whether the square of column j beats that of the pivot so far. */
/*@ requires state: Factors(f) && 0 <= j < f.a.columns && 0 <= pivot < f.a.columns;
    assigns \nothing;
    ensures value: EXACTLY(\result != 0 ? SQUARE(f, j) >= SQUARE(f, pivot) : SQUARE(f, j) <= SQUARE(f, pivot));
*/
static bool pivot_is_beaten(struct factors f, int pivot, int j)
{
    return (SQUARES(f)[j] >= SQUARES(f)[pivot]) &&
           ((j < pivot) || (SQUARES(f)[j] > SQUARES(f)[pivot]));
}

/* Catches up singly each rival of before.pivot: a column that holds as large a square. Finds the winner. */
/*@ requires state: Factors(f) && 0 <= before.settled <= k < Steps(f.a) && k <= before.pivot < f.a.columns;
    requires current: EXACTLY(Counted(TABLE(f), before.settled, k) && COUNT(f, before.pivot) == k);
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures found: k <= \result.pivot < f.a.columns && \result.settled == before.settled;
    ensures scale: EXACTLY(\result.unit == before.unit);
    ensures value: EXACTLY(ADVANCED(f, before.unit, k) && COUNT(f, \result.pivot) == k && LEADS(f, \result.pivot, k, f.a.columns));
*/
static struct search pivot_contest(struct factors f, struct search before, int k)
{
    const double bar = SQUARES(f)[before.pivot];
    int pivot = before.pivot;
    int rivals = 0;
    /*@ loop invariant k <= j <= f.a.columns && k <= pivot < f.a.columns && 0 <= rivals <= j && Kept{Pre, Here}(f.a);
        loop invariant advanced: EXACTLY(ADVANCED(f, before.unit, k));
        loop invariant leads: EXACTLY(COUNT(f, pivot) == k && SQUARE(f, pivot) >= bar && LEADS(f, pivot, k, j));
        loop assigns j, pivot, rivals, f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
        loop variant f.a.columns - j;
    */
    for (int j = k; j < f.a.columns; j++) {
        if ((SQUARES(f)[j] >= bar) && (j != pivot)) {
            deferred_catch_up(f, before.unit, before.settled, k, j);
            pivot = pivot_is_beaten(f, pivot, j) ? j : pivot;
            rivals++;
        }
    }
    return (struct search){before.unit, before.settled, pivot, rivals};
}

/* Finds the pivot of step k by the squares as they are held, and catches it up. */
/*@ requires state: Factors(f) && 0 <= before.settled <= k < Steps(f.a) && f.initial <= k;
    requires true_so_far: EXACTLY(SEARCHING(f, before, k, k));
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures found: 0 <= \result.settled <= k <= \result.pivot < f.a.columns;
    ensures still_true: EXACTLY(SEARCHING(f, \result, k, k) && SAME_IF_CAUGHT_UP(f, k));
    ensures value: EXACTLY(Chosen(TABLE(f), \result.pivot, k, f.initial));
*/
static struct search pivot_search(struct factors f, struct search before, int k)
{
    struct search s = {before.unit, before.settled, k, 0};
    if (pivot_time_to_settle(f, before, k)) {
        settle(f, s.unit, s.settled, k);
        s.settled = k;
    }
    s.pivot = pivot_favourite(f, k);
    const double bound = SQUARES(f)[s.pivot];
    deferred_catch_up(f, s.unit, s.settled, k, s.pivot);
    if (SQUARES(f)[s.pivot] < bound) {
        s = pivot_contest(f, s, k);
    }
    return s;
}

/* Sums all squares from column k on in a new scale. All columns must be caught up. */
/*@ requires state: Factors(f) && 0 <= k < Steps(f.a);
    requires positive: EXACTLY(unit > 0);
    assigns f.tau.at[0 .. Room(f.a) - 1];
    ensures kept: EXACTLY(MAT_KEPT(f.a) && VEC_KEPT(f.tau));
    ensures value: EXACTLY(Remeasured(\old(TABLE(f)), TABLE(f), unit, k));
*/
VECTORISED static void pivot_measure(struct factors f, double unit, int k)
{
    /*@ loop invariant k <= j <= f.a.columns;
        loop invariant kept: EXACTLY(MAT_KEPT(f.a) && VEC_KEPT(f.tau));
        loop invariant before: EXACTLY(\forall integer l; l < k ==>
          SQUARE(f, l) == \at(SQUARE(f, l), Pre) && Entry(VEC(f.x_min), l) == \at(Entry(VEC(f.x_min), l), Pre));
        loop invariant done: EXACTLY(\forall integer l; k <= l < j ==> COUNT(f, l) == k &&
          IsScaledSquare(SQUARE(f, l), unit, \at(Dot(COLUMN(f.a, l), COLUMN(f.a, l), k, f.a.rows), Pre)));
        loop assigns j, f.tau.at[0 .. Room(f.a) - 1];
        loop variant f.a.columns - j;
    */
    for (int j = k; j < f.a.columns; j++) {
        deferred_measure(f, unit, k, j);
    }
}

/* pivot_search, repeated in a finer scale when even the largest square is close to underflow. */
/*@ requires state: Factors(f) && 0 <= before.settled <= k < Steps(f.a) && f.initial <= k;
    requires true_so_far: EXACTLY(SEARCHING(f, before, k, k));
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures found: 0 <= \result.settled <= k <= \result.pivot < f.a.columns;
    ensures still_true: EXACTLY(SEARCHING(f, \result, k, k) && SAME_IF_CAUGHT_UP(f, k));
    ensures value: EXACTLY(Chosen(TABLE(f), \result.pivot, k, f.initial));
*/
static struct search pivot_choose(struct factors f, struct search before, int k)
{
    struct search s = pivot_search(f, before, k);
    /* The scales are 2^-600, 1 and 2^600, so there are at most two changes. */
    /*@ loop invariant 0 <= change <= 2 && 0 <= s.settled <= k <= s.pivot < f.a.columns;
        loop invariant Kept{Pre, Here}(f.a);
        loop invariant still_true: EXACTLY(SEARCHING(f, s, k, k) && SAME_IF_CAUGHT_UP(f, k));
        loop invariant value: EXACTLY(Chosen(TABLE(f), s.pivot, k, f.initial));
        loop assigns change, s, f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
        loop variant 2 - change;
    */
    for (int change = 0;
         (change < 2) && (SQUARES(f)[s.pivot] < SQUARE_LOW) && (s.unit < SQUARE_STEP); change++) {
        settle(f, s.unit, s.settled, k);
        s.settled = k;
        s.unit *= SQUARE_STEP;
        pivot_measure(f, s.unit, k);
        s.pivot = pivot_favourite(f, k);
    }
    return s;
}
