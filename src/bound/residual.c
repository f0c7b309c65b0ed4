/* The residual of one column x of X. Its radius decides the bound, and grows with every partial sum. So the
 * terms are added up in blocks, which keeps most partial sums short. */
#include "basis.c"

#define BLOCK 8

/* clang-format off */
#define SIDE_IS_TAME(p, j) (AllTame(COLUMN((p).b, j), (p).m) && AllTame(COLUMN((p).x, j), (p).n))
#define TERMS(j, lo, hi) Image(TrueA(t), Answer(t, j), lo, hi)
/* clang-format on */

/* Column `to` of the workspace becomes the sum of the block of terms that starts at lo. Returns its end. */
/*@ requires block: Problem(p) && 0 <= j < p.b.columns && 0 <= to < p.rank + 3 && 0 <= lo <= p.n;
    requires usable: VALUE(USABLE(p) && SIDE_IS_TAME(p, j));
    assigns WORK(p);
    ensures end: \result == \min(lo + BLOCK, p.n);
    ensures kept: VALUE(KEPT(p, to, to + 1));
    ensures range: VALUE(AllSmall(BALLS(p, to), BLOCK * TERM, p.m));
    ensures encloses: VALUE(FOR_TRUE(p, AllEnclose(BALLS(p, to), TERMS(j, lo, \result), p.m)));
*/
static int sum_block(struct problem p, int j, int to, int lo)
{
    const int hi = lo + smaller(BLOCK, p.n - lo);
    work_clear(p, to);
    /*@ loop invariant lo <= k <= hi;
        loop invariant kept: VALUE(KEPT(p, to, to + 1));
        loop invariant range: VALUE(AllSmall(BALLS(p, to), (k - lo) * TERM, p.m));
        loop invariant encloses: VALUE(FOR_TRUE(p, AllEnclose(BALLS(p, to), TERMS(j, lo, k), p.m)));
        loop assigns k, WORK(p);
        loop variant hi - k;
    */
    for (int k = lo; k < hi; k++) {
        const int i = pivot(p, k);
        work_add(p, to, p.a, i, entry(p.x, i, j)) /*@ ghost (k - lo) */;
    }
    return hi;
}

/* clang-format off */
#define MID(j, i) Entry(Column(MIDS(p), j), i)
#define RAD(j, i) Entry(Column(RADS(p), j), i)
#define WAS(value) Entry(\at(Column(value(p), p.rank), Pre), l)
/* clang-format on */

/* Adds the spare column to the residual. */
/*@ requires problem: Problem(p);
    requires range: VALUE(AllSmall(BALLS(p, p.rank), terms * TERM, p.m) && AllSmall(BALLS(p, p.rank + 2), BLOCK * TERM, p.m));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, p.rank, p.rank + 1));
    ensures range: VALUE(AllSmall(BALLS(p, p.rank), (terms + BLOCK + 1) * TERM, p.m));
    ensures adds: VALUE(\forall vec sum, v; \old(AllEnclose(BALLS(p, p.rank), sum, p.m) && AllEnclose(BALLS(p, p.rank + 2), v, p.m)) ==>
      AllEnclose(BALLS(p, p.rank), Added(sum, v, 1.0), p.m));
*/
static void add_block(struct problem p) /*@ ghost (int terms) */
{
    /*@ loop invariant 0 <= i <= p.m;
        loop invariant kept: VALUE(KEPT(p, p.rank, p.rank + 1));
        loop invariant rest: VALUE(\forall integer l; i <= l ==> MID(p.rank, l) == WAS(MIDS) && RAD(p.rank, l) == WAS(RADS));
        loop invariant range: VALUE(AllSmall(BALLS(p, p.rank), (terms + BLOCK + 1) * TERM, i));
        loop invariant adds: VALUE(\forall integer l; 0 <= l < i ==>
          Encloses(MID(p.rank, l) - WAS(MIDS), RAD(p.rank, l) - WAS(RADS) - RAD(p.rank + 2, l), MID(p.rank + 2, l)));
        loop assigns i, WORK(p);
        loop variant p.m - i;
    */
    for (int i = 0; i < p.m; i++) {
        work_set(p, i, p.rank, ball_add(work_entry(p, i, p.rank), work_entry(p, i, p.rank + 2)));
    }
}

/* Puts r = A x - b into the workspace. It fails if an entry is too large. */
/*@ requires side: Problem(p) && 0 <= j < p.b.columns;
    requires usable: VALUE(USABLE(p) && SIDE_IS_TAME(p, j));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, p.rank, p.rank + 3));
    ensures residual: VALUE(\result != 0 ==> HOLDS(p, p.rank, Miss(t, j), p.m));
*/
static bool make_residual(struct problem p, int j)
{
    int k = sum_block(p, j, p.rank, 0);
    /*@ ghost int terms = BLOCK; */
    /*@ loop invariant 0 <= k <= p.n && 0 <= terms <= (k < p.n ? 2 * k : 2 * k + BLOCK);
        loop invariant kept: VALUE(KEPT(p, p.rank, p.rank + 3));
        loop invariant range: VALUE(AllSmall(BALLS(p, p.rank), terms * TERM, p.m));
        loop invariant encloses: VALUE(FOR_TRUE(p, AllEnclose(BALLS(p, p.rank), TERMS(j, 0, k), p.m)));
        loop assigns k, terms, WORK(p);
        loop variant p.n - k;
    */
    while (k < p.n) {
        k = sum_block(p, j, p.rank + 2, k);
        add_block(p) /*@ ghost (terms) */;
        /*@ ghost terms += BLOCK + 1; */
    }
    work_add(p, p.rank, p.b, j, -1.0) /*@ ghost (terms) */;
    return work_is_tame(p, p.rank, p.m);
}
