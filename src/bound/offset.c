/* How far a column x of X is from the row space. For a y near A1 S S' x1, f = A' y - x is small, and nearly
 * [I W]' c for a c near f1. Any y and c give a true bound, so they are points, whose radii cannot spread. */
#include "errors.c"

/* clang-format off */
#define POINT(p, j) Column(MIDS(p), j)
#define IS_POINT(p, j, used) (AllSmall(BALLS(p, j), 2 * TAME, used) && AllEnclose(BALLS(p, j), POINT(p, j), used))
#define HAS_Y(p, j) (USABLE(p) && AllTame(COLUMN((p).x, j), (p).n) && IS_POINT(p, (p).rank, (p).m))
#define OFFSETS(p, j) Offsets(t, j, \at(POINT(p, (p).rank), Pre))
/* clang-format on */

/* The midpoint, or 0 if that is too large to be a factor. */
/*@ assigns \nothing;
    ensures tame: VALUE(SMALL(\result, TAME));
*/
static struct ball guess(struct ball x)
{
    return (struct ball){is_tame(x.mid) ? x.mid : 0.0, 0.0};
}

/* Puts weights near S S' x1 into the spare column. */
/*@ requires side: Problem(p) && 0 <= j < p.b.columns;
    requires usable: VALUE(USABLE(p) && SIDE_IS_TAME(p, j));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, p.rank + 1, p.rank + 3));
    ensures tame: VALUE(AllSmall(BALLS(p, p.rank + 2), TAME, p.rank));
*/
static void make_weights(struct problem p, int j)
{
    /*@ loop invariant 0 <= k <= p.rank;
        loop invariant kept: VALUE(KEPT(p, p.rank + 1, p.rank + 3));
        loop invariant tame: VALUE(AllSmall(BALLS(p, p.rank + 1), 2 * TAME, k));
        loop assigns k, WORK(p);
        loop variant p.rank - k;
    */
    for (int k = 0; k < p.rank; k++) {
        work_set(p, k, p.rank + 1, guess(tilt(p, j, k)));
    }
    /*@ loop invariant 0 <= i <= p.rank;
        loop invariant kept: VALUE(KEPT(p, p.rank + 1, p.rank + 3));
        loop invariant factors: VALUE(AllSmall(BALLS(p, p.rank + 1), 2 * TAME, p.rank));
        loop invariant tame: VALUE(AllSmall(BALLS(p, p.rank + 2), TAME, i));
        loop assigns i, WORK(p);
        loop variant p.rank - i;
    */
    for (int i = 0; i < p.rank; i++) {
        work_set(p, i, p.rank + 2, guess(lifted(p, i)));
    }
}

/* Rounds the first `used` entries of column j to their midpoints, and returns how far that moves them. */
/*@ requires column: Problem(p) && 0 <= j < p.rank + 3 && 0 <= used <= p.m;
    requires tame: VALUE(AllSmall(BALLS(p, j), 2 * TAME, used));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, j, j + 1));
    ensures point: VALUE(IS_POINT(p, j, used));
    ensures covers: VALUE(\forall vec v; \old(AllEnclose(BALLS(p, j), v, used)) ==>
      Covers(\result, SquareRoot(SQUARE(Difference(v, POINT(p, j)), 0, used))));
*/
static double centre(struct problem p, int j, int used)
{
    double sum = 0.0;
    /*@ loop invariant 0 <= i <= used;
        loop invariant covers: VALUE(\forall vec v; AllEnclose(BALLS(p, j), v, used) ==> Covers(sum, SQUARE(Difference(v, POINT(p, j)), 0, i)));
        loop assigns i, sum;
        loop variant used - i;
    */
    for (int i = 0; i < used; i++) {
        const double radius = work_entry(p, i, j).rad;
        sum = plus(sum, times(radius, radius));
    }
    work_clear_radii(p, j);
    return root(sum);
}

/* Puts a y near A1 times the weights where a residual goes, and returns its distance from the span of A1. */
/*@ requires problem: Problem(p);
    requires weights: VALUE(USABLE(p) && AllSmall(BALLS(p, p.rank + 2), TAME, p.rank));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, p.rank, p.rank + 1));
    ensures point: VALUE(IsNumber(\result) ==> IS_POINT(p, p.rank, p.m));
    ensures near: VALUE(IsNumber(\result) ==> FOR_TRUE(p, IsNearSpan(t, POINT(p, p.rank), \result)));
*/
static double make_y(struct problem p)
{
    work_clear(p, p.rank);
    /*@ loop invariant 0 <= l <= p.rank;
        loop invariant kept: VALUE(KEPT(p, p.rank, p.rank + 1));
        loop invariant range: VALUE(AllSmall(BALLS(p, p.rank), l * TERM, p.m));
        loop invariant encloses: VALUE(FOR_TRUE(p, AllEnclose(BALLS(p, p.rank), Image(TrueA(t), \at(POINT(p, p.rank + 2), Pre), 0, l), p.m)));
        loop assigns l, WORK(p);
        loop variant p.rank - l;
    */
    for (int l = 0; l < p.rank; l++) {
        const double factor = work_entry(p, l, p.rank + 2).mid;
        work_add(p, p.rank, p.a, pivot(p, l), factor) /*@ ghost (l) */;
    }
    return work_is_tame(p, p.rank, p.m) ? centre(p, p.rank, p.m) : INFINITE;
}

/* Entry k of f = A' y - x. Its radius is infinite if it is too large. */
/*@ requires entry: Problem(p) && 0 <= j < p.b.columns && 0 <= k < p.n;
    requires y: VALUE(HAS_Y(p, j));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, p.rank + 2, p.rank + 3));
    ensures tame: VALUE(IsNumber(\result.rad) ==> SMALL(\result, 2 * TAME));
    ensures encloses: VALUE(IsNumber(\result.rad) ==> FOR_TRUE(p, ENCLOSES(\result, Entry(OFFSETS(p, j), k))));
*/
static struct ball offset(struct problem p, int j, int k)
{
    const int i = pivot(p, k);
    struct ball f = {0.0, INFINITE};
    work_clear(p, p.rank + 2);
    work_add(p, p.rank + 2, p.a, i, 1.0) /*@ ghost (0) */;
    /*@ assert added: VALUE(FOR_TRUE(p, AllEnclose(BALLS(p, p.rank + 2), Added(Zeros(0), Column(TrueA(t), k), 1.0), p.m))); */
    /*@ assert column: VALUE(FOR_TRUE(p, AllEnclose(BALLS(p, p.rank + 2), Column(TrueA(t), k), p.m))); */
    if (work_is_tame(p, p.rank + 2, p.m)) {
        f = ball_add(work_dot(p, p.rank + 2, p.rank, p.m), (struct ball){-entry(p.x, i, j), 0.0});
    }
    return (is_tame(f.mid) && is_tame(f.rad)) ? f : (struct ball){0.0, INFINITE};
}

/* Puts f1 where d goes. It fails if an entry is too large. */
/*@ requires side: Problem(p) && 0 <= j < p.b.columns;
    requires y: VALUE(HAS_Y(p, j));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, p.rank + 1, p.rank + 3));
    ensures f: VALUE(\result != 0 ==> HOLDS(p, p.rank + 1, OFFSETS(p, j), p.rank));
*/
static bool make_f(struct problem p, int j)
{
    bool tame = true;
    /*@ loop invariant 0 <= k <= p.rank;
        loop invariant kept: VALUE(KEPT(p, p.rank + 1, p.rank + 3));
        loop invariant range: VALUE(tame != 0 ==> AllSmall(BALLS(p, p.rank + 1), 2 * TAME, k));
        loop invariant f: VALUE(tame != 0 ==> FOR_TRUE(p, AllEnclose(BALLS(p, p.rank + 1), OFFSETS(p, j), k)));
        loop assigns k, tame, WORK(p);
        loop variant p.rank - k;
    */
    for (int k = 0; tame && (k < p.rank); k++) {
        const struct ball f = offset(p, j, k);
        work_set(p, k, p.rank + 1, f);
        tame = is_tame(f.rad);
    }
    return tame;
}

/* Entry k of S' d, followed by W' d and Z d. */
/*@ requires entry: Problem(p) && 0 <= k < 2 * p.n;
    requires factors: VALUE(AllTame(COLUMN(p.helper, k), \min(k + 1, p.rank)) && AllSmall(BALLS(p, p.rank + 1), 2 * TAME, p.rank));
    assigns \nothing;
    ensures range: VALUE(SMALL(\result, 0x1p34 * TERM));
    ensures encloses: VALUE(FOR_D(p, FOR_TRUE(p, ENCLOSES(\result, Entry(Across(t, d), k)))));
*/
static struct ball across(struct problem p, int k)
{
    const int height = smaller(k + 1, p.rank);
    struct ball sum = {0.0, 0.0};
    /*@ loop invariant 0 <= l <= height;
        loop invariant range: VALUE(SMALL(sum, l * TERM));
        loop invariant encloses: VALUE(FOR_D(p, ENCLOSES(sum, DOT(COLUMN(p.helper, k), d, 0, l))));
        loop assigns l, sum;
        loop variant height - l;
    */
    for (int l = 0; l < height; l++) {
        const struct ball h = {entry(p.helper, l, k), 0.0};
        sum = ball_add_product(sum, h, work_entry(p, l, p.rank + 1));
    }
    return sum;
}

/* The norm of S' d. */
/*@ requires problem: Problem(p);
    requires factors: VALUE(USABLE(p) && AllSmall(BALLS(p, p.rank + 1), 2 * TAME, p.rank));
    assigns \nothing;
    ensures covers: VALUE(FOR_D(p, FOR_TRUE(p, Covers(\result, SquareRoot(SQUARE(Across(t, d), 0, p.rank))))));
*/
static double across_norm(struct problem p)
{
    double sum = 0.0;
    /*@ loop invariant 0 <= k <= p.rank;
        loop invariant covers: VALUE(FOR_D(p, FOR_TRUE(p, Covers(sum, SQUARE(Across(t, d), 0, k)))));
        loop assigns k, sum;
        loop variant p.rank - k;
    */
    for (int k = 0; k < p.rank; k++) {
        const double size = ball_size(across(p, k));
        sum = plus(sum, times(size, size));
    }
    return root(sum);
}

/* clang-format off */
#define SLANTS(p, j) Difference(Across(t, \at(POINT(p, (p).rank + 1), Pre)), OFFSETS(p, j))
/* clang-format on */

/* The norm of W' c - f2, with c in the place of d. */
/*@ requires side: Problem(p) && 0 <= j < p.b.columns;
    requires points: VALUE(HAS_Y(p, j) && IS_POINT(p, p.rank + 1, p.rank));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, p.rank + 2, p.rank + 3));
    ensures covers: VALUE(FOR_TRUE(p, Covers(\result, SquareRoot(SQUARE(SLANTS(p, j), p.rank, p.n)))));
*/
static double dropped_offsets(struct problem p, int j)
{
    double sum = 0.0;
    /*@ loop invariant p.rank <= k <= p.n;
        loop invariant kept: VALUE(KEPT(p, p.rank + 2, p.rank + 3));
        loop invariant covers: VALUE(FOR_TRUE(p, Covers(sum, SQUARE(SLANTS(p, j), p.rank, k))));
        loop assigns k, sum, WORK(p);
        loop variant p.n - k;
    */
    for (int k = p.rank; k < p.n; k++) {
        const struct ball f = offset(p, j, k);
        const double size = is_tame(f.rad)
                                ? ball_size(ball_add(across(p, k), (struct ball){-f.mid, f.rad}))
                                : INFINITE;
        /*@ assert entry: VALUE(FOR_TRUE(p, Covers(size, Entry(SLANTS(p, j), k)))); */
        sum = plus(sum, times(size, size));
    }
    return root(sum);
}

/* How far f is from the row space, with c the midpoint of f1. */
/*@ requires side: Problem(p) && 0 <= j < p.b.columns;
    requires f: VALUE(HAS_Y(p, j) && HOLDS(p, p.rank + 1, OFFSETS(p, j), p.rank) && FOR_TRUE(p, Covers(leak, Leak(t))));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, p.rank + 1, p.rank + 3));
    ensures covers: VALUE(FOR_TRUE(p, Covers(\result, Slant(t, OFFSETS(p, j), POINT(p, p.rank + 1)))));
*/
static double slant(struct problem p, int j, double leak)
{
    const double rounding = centre(p, p.rank + 1, p.rank);
    const double leaked = times(leak, across_norm(p));
    const double dropped = dropped_offsets(p, j);
    return plus(plus(rounding, dropped), leaked);
}

/*@ requires side: Problem(p) && 0 <= j < p.b.columns;
    requires usable: VALUE(USABLE(p) && SIDE_IS_TAME(p, j) && FOR_TRUE(p, COVERS_BASIS(q)));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, p.rank, p.rank + 3));
    ensures offset: VALUE(IsNumber(\result) ==> FOR_TRUE(p, IsOffset(t, j, \result)));
*/
static double find_offset(struct problem p, struct basis q, int j)
{
    make_weights(p, j);
    const double gap = make_y(p);
    const double off = (is_tame(gap) && make_f(p, j)) ? slant(p, j, q.leak) : INFINITE;
    const double missed = times(q.rho, gap);
    /*@ assert missed: VALUE(IsNumber(gap) ==> FOR_TRUE(p, Covers(gap, gap) && Covers(missed, Product(Rho(t), gap)))); */
    return plus(off, missed);
}
