/* What the checker proves of the helper's Z: that it is near pinv([I W]) S. */
#include "offset.c"

/* clang-format off */
#define HELPER_IS_TAME(p, lo, hi) (\forall integer c; (lo) <= c < (hi) ==> AllTame(COLUMN((p).helper, c), \min(c + 1, (p).rank)))
#define Z_IS_TAME(p) HELPER_IS_TAME(p, (p).n, 2 * (p).n)
#define HAS_SPILL(p, spill) (Z_IS_TAME(p) && FOR_TRUE(p, Covers(spill, Spill(t))))
/* clang-format on */

/* Adds c times row k of Z to the place of a residual. */
/*@ requires row: Problem(p) && 0 <= k < p.n;
    requires operands: VALUE(USABLE(p) && Z_IS_TAME(p) && AllSmall(BALLS(p, p.rank), terms * TERM, p.rank) && \abs(c) <= TAME);
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, p.rank, p.rank + 1));
    ensures range: VALUE(AllSmall(BALLS(p, p.rank), (terms + 1) * TERM, p.rank));
    ensures adds: VALUE(FOR_TRUE(p, \forall vec sum; \old(AllEnclose(BALLS(p, p.rank), sum, p.rank)) ==>
      AllEnclose(BALLS(p, p.rank), Added(sum, Column(ZRows(t), k), c), p.rank)));
*/
static void add_row(struct problem p, int k, double c) /*@ ghost (int terms) */
{
    /*@ assert exact: VALUE(IsWithin(COLUMN(p.helper, p.n + k), COLUMN(p.helper, p.n + k), p.uncertainty, p.rank)); */
    /*@ assert row: VALUE(FOR_TRUE(p, Equal(Column(ZRows(t), k), COLUMN(p.helper, p.n + k)))); */
    work_add(p, p.rank, p.helper, p.n + k, c) /*@ ghost (terms) */;
}

/* Puts row k of Z1 + W Z2, followed by W' Z1 - Z2, where a residual goes. */
/*@ requires row: Problem(p) && 0 <= k < p.n;
    requires usable: VALUE(USABLE(p) && Z_IS_TAME(p));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, p.rank, p.rank + 1));
    ensures range: VALUE(AllSmall(BALLS(p, p.rank), 0x1p34 * TERM, p.rank));
    ensures encloses: VALUE(FOR_TRUE(p, AllEnclose(BALLS(p, p.rank), Mixed(t, k), p.rank)));
*/
static void mix(struct problem p, int k)
{
    const int lo = (k < p.rank) ? p.rank : 0;
    const int hi = (k < p.rank) ? p.n : p.rank;
    const double sign = (k < p.rank) ? 1.0 : -1.0;
    work_clear(p, p.rank);
    /*@ loop invariant lo <= l <= hi;
        loop invariant kept: VALUE(KEPT(p, p.rank, p.rank + 1));
        loop invariant range: VALUE(AllSmall(BALLS(p, p.rank), l * TERM, p.rank));
        loop invariant encloses: VALUE(FOR_TRUE(p, AllEnclose(BALLS(p, p.rank), Image(ZRows(t), Links(t, k), lo, l), p.rank)));
        loop assigns l, WORK(p);
        loop variant hi - l;
    */
    for (int l = lo; l < hi; l++) {
        const double factor = entry(p.helper, smaller(k, l), larger(k, l));
        /*@ assert factor: VALUE(FOR_TRUE(p, factor == Entry(Links(t, k), l))); */
        add_row(p, l, factor) /*@ ghost (l) */;
    }
    /*@ assert sum: VALUE(FOR_TRUE(p, AllEnclose(BALLS(p, p.rank), Image(ZRows(t), Links(t, k), lo, hi), p.rank))); */
    add_row(p, k, sign) /*@ ghost (hi) */;
    /*@ assert mixed: VALUE(FOR_TRUE(p, Equal(Mixed(t, k), Added(Image(ZRows(t), Links(t, k), lo, hi), Column(ZRows(t), k), sign)))); */
}

/* The norm of row k of G = [Z1 + W Z2 - S; W' Z1 - Z2]. */
/*@ requires row: Problem(p) && 0 <= k < p.n;
    requires mixed: VALUE(USABLE(p) && AllSmall(BALLS(p, p.rank), 0x1p34 * TERM, p.rank) &&
      FOR_TRUE(p, AllEnclose(BALLS(p, p.rank), Mixed(t, k), p.rank)));
    assigns \nothing;
    ensures covers: VALUE(FOR_TRUE(p, Covers(\result, Entry(FlawNorms(t), k))));
*/
static double flaw_norm(struct problem p, int k)
{
    double sum = 0.0;
    /*@ loop invariant 0 <= i <= p.rank;
        loop invariant covers: VALUE(FOR_TRUE(p, Covers(sum, SQUARE(Flaws(t, k), 0, i))));
        loop assigns i, sum;
        loop variant p.rank - i;
    */
    for (int i = 0; i < p.rank; i++) {
        const struct ball mixed = work_entry(p, i, p.rank);
        const double size = ball_size(
            (k <= i) ? ball_add(mixed, (struct ball){-entry(p.helper, k, i), 0.0}) : mixed);
        /*@ assert entry: VALUE(FOR_TRUE(p, Covers(size, Entry(Flaws(t, k), i)))); */
        sum = plus(sum, times(size, size));
    }
    return root(sum);
}

/*@ requires problem: Problem(p);
    assigns \nothing;
    ensures tame: VALUE(\result != 0 ==> Z_IS_TAME(p));
*/
static bool z_is_tame(struct problem p)
{
    int j = p.n;
    /*@ loop invariant p.n <= j <= 2 * p.n;
        loop invariant tame: VALUE(HELPER_IS_TAME(p, p.n, j));
        loop assigns j;
        loop variant 2 * p.n - j;
    */
    while ((j < (2 * p.n)) && column_is_tame(p.helper, j, p.rank)) {
        j++;
    }
    return j == (2 * p.n);
}

/* The norm of G, which would be 0 for the exact Z. */
/*@ requires problem: Problem(p);
    requires usable: VALUE(USABLE(p) && Z_IS_TAME(p));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, p.rank, p.rank + 1));
    ensures covers: VALUE(FOR_TRUE(p, Covers(\result, Flaw(t))));
*/
static double find_flaw(struct problem p)
{
    double sum = 0.0;
    /*@ loop invariant 0 <= k <= p.n;
        loop invariant kept: VALUE(KEPT(p, p.rank, p.rank + 1));
        loop invariant covers: VALUE(FOR_TRUE(p, Covers(sum, SQUARE(FlawNorms(t), 0, k))));
        loop assigns k, sum, WORK(p);
        loop variant p.n - k;
    */
    for (int k = 0; k < p.n; k++) {
        mix(p, k);
        const double size = flaw_norm(p, k);
        sum = plus(sum, times(size, size));
    }
    return root(sum);
}

/* The norm of row k of Z. */
/*@ requires row: Problem(p) && 0 <= k < p.n;
    assigns \nothing;
    ensures covers: VALUE(FOR_TRUE(p, Covers(\result, Entry(ZNorms(t), k))));
*/
static double z_norm(struct problem p, int k)
{
    double sum = 0.0;
    /*@ loop invariant 0 <= i <= p.rank;
        loop invariant covers: VALUE(Covers(sum, SQUARE(COLUMN(p.helper, p.n + k), 0, i)));
        loop assigns i, sum;
        loop variant p.rank - i;
    */
    for (int i = 0; i < p.rank; i++) {
        const double size = fabs(entry(p.helper, i, p.n + k));
        sum = plus(sum, times(size, size));
    }
    return root(sum);
}

/*@ requires problem: Problem(p);
    assigns \nothing;
    ensures covers: VALUE(FOR_TRUE(p, Covers(\result, NormOfZ(t))));
*/
static double norm_of_z(struct problem p)
{
    double sum = 0.0;
    /*@ loop invariant 0 <= k <= p.n;
        loop invariant covers: VALUE(FOR_TRUE(p, Covers(sum, SQUARE(ZNorms(t), 0, k))));
        loop assigns k, sum;
        loop variant p.n - k;
    */
    for (int k = 0; k < p.n; k++) {
        const double size = z_norm(p, k);
        sum = plus(sum, times(size, size));
    }
    return root(sum);
}

/* How far Z is from its purpose, through G and through the error of W. */
/*@ requires problem: Problem(p);
    requires basis: VALUE(IS_PROVED(p, q) && Z_IS_TAME(p));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, p.rank, p.rank + 1));
    ensures spill: VALUE(HAS_SPILL(p, \result));
*/
static double find_spill(struct problem p, struct basis q)
{
    const double leaked = times(q.size, times(q.leak, norm_of_z(p)));
    return plus(find_flaw(p), leaked);
}
