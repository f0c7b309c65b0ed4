/* Catching up all waiting columns, in groups that lack the same reflectors. */

/* The first column after j that has had just `from` reflectors, or n. */
/*@ requires state: Factors(f) && 0 <= j <= f.a.columns;
    terminates \true;
    assigns \nothing;
    ensures later: \min(j + 1, f.a.columns) <= \result <= f.a.columns;
    ensures value: EXACTLY(NONE_HAS(f, from, j + 1, \result) && (\result < f.a.columns ==> COUNT(f, \result) == from));
*/
static int settle_next(struct factors f, int from, int j)
{
    int next = (j < f.a.columns) ? (j + 1) : j;
    /*@ loop invariant \min(j + 1, f.a.columns) <= next <= f.a.columns;
        loop invariant value: EXACTLY(NONE_HAS(f, from, j + 1, next));
        loop assigns next;
        loop variant f.a.columns - next;
    */
    while ((next < f.a.columns) && (HAD(f)[next] != (double)from)) {
        next++;
    }
    return next;
}

/* Catches up, two at a time, the columns from k on that lack just the last `count` pairs. */
/*@ requires state: Pairs(f, cross, count, k);
    requires crossed: EXACTLY(CROSSED(f, cross, k));
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures value: EXACTLY(ADVANCED(f, unit, k));
*/
static void settle_in_pairs(struct factors f, double unit, struct vector cross, int count, int k)
{
    const int from = k - (2 * count);
    int j0 = settle_next(f, from, k - 1);
    int j1 = settle_next(f, from, j0);
    /*@ loop invariant k <= j0 <= j1 <= f.a.columns && (j0 < j1 || j1 == f.a.columns) && Kept{Pre, Here}(f.a);
        loop invariant counts: EXACTLY(j1 < f.a.columns ==> COUNT(f, j0) == from && COUNT(f, j1) == from);
        loop invariant value: EXACTLY(ADVANCED(f, unit, k));
        loop assigns j0, j1, f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
        loop variant f.a.columns - j0;
    */
    while (j1 < f.a.columns) {
        /*@ assert kept: EXACTLY(VEC_KEPT(cross)); */
        deferred_give_two(f, unit, cross, count, k, j0, j1);
        j0 = settle_next(f, from, j1);
        j1 = settle_next(f, from, j0);
    }
}

/* Catches up, four at a time, the columns from k on that have had just `from` reflectors. Up to
 * three are left over; they get one reflector, and so join the next call's. */
/*@ requires state: Factors(f) && 0 <= from < k <= Steps(f.a);
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures value: EXACTLY(ADVANCED(f, unit, k) && NONE_HAS(f, from, k, f.a.columns));
*/
static void settle_alike(struct factors f, double unit, int from, int k)
{
    /*@ split from; */
    int j = settle_next(f, from, k - 1);
    /*@ loop invariant k <= j <= f.a.columns && Kept{Pre, Here}(f.a);
        loop invariant counts: EXACTLY(NONE_HAS(f, from, k, j) && (j < f.a.columns ==> COUNT(f, j) == from));
        loop invariant value: EXACTLY(ADVANCED(f, unit, k));
        loop assigns j, f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
        loop variant f.a.columns - j;
    */
    while (j < f.a.columns) {
        const int j1 = settle_next(f, from, j);
        const int j2 = settle_next(f, from, j1);
        const int j3 = settle_next(f, from, j2);
        if (j3 < f.a.columns) {
            deferred_give_four(f, unit, from, k, j, j1, j2, j3);
            j = settle_next(f, from, j3);
        } else {
            deferred_give_one(f, unit, from, from + 1, j);
            j = j1;
        }
    }
}

/* Catches up every column from k on. */
/*@ requires state: Factors(f) && 0 <= settled <= k <= Steps(f.a);
    requires counted: EXACTLY(Counted(TABLE(f), settled, k));
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures value: EXACTLY(ADVANCED(f, unit, k) && Counted(TABLE(f), k, k));
*/
VECTORISED static void settle(struct factors f, double unit, int settled, int k)
{
    const bool long_and_many = ((f.a.rows - k) >= LONG_COLUMN) && ((f.a.columns - k) >= PANEL);
    double products[PANEL / 2];
    const struct vector cross = {products, long_and_many ? (smaller(k - settled, PANEL) / 2) : 0};
    /*@ assert start: EXACTLY(MAT_KEPT(f.a)); */
    pairs_cross(f.a, k, cross);
    /*@ ghost Crossed: ; */
    /*@ assert matrix: EXACTLY(MAT_KEPT(f.a)); */
    /*@ assert vectors: EXACTLY(VECTORS_KEPT(f)); */
    /*@ loop invariant settled <= from <= k && Kept{Pre, Here}(f.a);
        loop invariant value: EXACTLY(ADVANCED(f, unit, k));
        loop invariant counted: EXACTLY(Counted(TABLE(f), from, k));
        loop assigns from, f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
        loop variant k - from;
    */
    for (int from = settled; from < k; from++) {
        const int count = (k - from) / 2;
        /*@ assert kept: EXACTLY(Equal(VEC(cross), \at(VEC(cross), Crossed))); */
        if ((count <= cross.length) && ((2 * count) == (k - from))) {
            settle_in_pairs(f, unit, cross, count, k);
        }
        /*@ assert Kept{Pre, Here}(f.a); */
        settle_alike(f, unit, from, k);
    }
}
