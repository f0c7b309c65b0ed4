/* The errors of one column x of X. x1 has the entries for the kept columns, and x2 the rest. */
#include "residual.c"

/* clang-format off */
#define HAS_D(p, j) HOLDS(p, (p).rank + 1, CoordinatesOf(t, j), (p).rank)
/* A claim about every vector that the place of d encloses. */
#define FOR_D(p, ...) (\forall vec d; AllEnclose(BALLS(p, (p).rank + 1), d, (p).rank) ==> (__VA_ARGS__))
/* All that the entries of column j need. */
#define IS_PROJECTED(p, j, doubt) (USABLE(p) && SIDE_IS_TAME(p, j) && HAS_D(p, j) && FOR_TRUE(p, Covers(doubt, Doubt(t, j))))
/* clang-format on */

/* Entry i of S d. */
/*@ requires row: Problem(p) && 0 <= i < p.rank;
    requires factors: VALUE(USABLE(p) && AllSmall(BALLS(p, p.rank + 1), 2 * TAME, p.rank));
    assigns \nothing;
    ensures encloses: VALUE(FOR_D(p, ENCLOSES(\result, DOT(ROW(p.helper, i), d, i, p.rank))));
*/
static struct ball lifted(struct problem p, int i)
{
    struct ball sum = {0.0, 0.0};
    /*@ loop invariant i <= k <= p.rank;
        loop invariant range: VALUE(SMALL(sum, k * TERM));
        loop invariant encloses: VALUE(FOR_D(p, ENCLOSES(sum, DOT(ROW(p.helper, i), d, i, k))));
        loop assigns k, sum;
        loop variant p.rank - k;
    */
    for (int k = i; k < p.rank; k++) {
        const struct ball s = {entry(p.helper, i, k), 0.0};
        sum = ball_add_product(sum, s, work_entry(p, k, p.rank + 1));
    }
    return sum;
}

/* g(i), which bounds entry i of pinv(A1) r. That is S (Q'Q)^-1 d, and `doubt` covers what the inverse adds to d. */
/*@ requires row: Problem(p) && 0 <= i < p.rank;
    requires projected: VALUE(IS_PROJECTED(p, j, doubt));
    assigns \nothing;
    ensures covers: VALUE(FOR_TRUE(p, Covers(\result, Entry(Corrections(t, j), i))));
*/
static double correction(struct problem p, int i, double doubt) /*@ ghost (int j) */
{
    const double size = ball_size(lifted(p, i));
    return plus(size, times(row_norm(p, i, i, p.rank), doubt));
}

/* Entry k of S' x1, followed by W' x1 - x2. */
/*@ requires entry: Problem(p) && 0 <= j < p.b.columns && 0 <= k < p.n;
    requires usable: VALUE(USABLE(p) && SIDE_IS_TAME(p, j));
    assigns \nothing;
    ensures encloses: VALUE(FOR_TRUE(p, ENCLOSES(\result, Entry(Tilts(t, j), k))));
*/
static struct ball tilt(struct problem p, int j, int k)
{
    const int height = smaller(k + 1, p.rank);
    struct ball sum = {0.0, 0.0};
    /*@ loop invariant 0 <= l <= height;
        loop invariant range: VALUE(SMALL(sum, l * TERM));
        loop invariant encloses: VALUE(FOR_TRUE(p, ENCLOSES(sum, DOT(COLUMN(p.helper, k), Answer(t, j), 0, l))));
        loop assigns l, sum;
        loop variant height - l;
    */
    for (int l = 0; l < height; l++) {
        const struct ball x = {entry(p.x, pivot(p, l), j), 0.0};
        sum = ball_add_product(sum, (struct ball){entry(p.helper, l, k), 0.0}, x);
    }
    if (k >= p.rank) {
        sum = ball_add(sum, (struct ball){-entry(p.x, pivot(p, k), j), 0.0});
    }
    return sum;
}

/*@ requires entries: Problem(p) && 0 <= j < p.b.columns && 0 <= lo <= hi <= p.n;
    requires usable: VALUE(USABLE(p) && SIDE_IS_TAME(p, j));
    assigns \nothing;
    ensures covers: VALUE(FOR_TRUE(p, Covers(\result, SquareRoot(SQUARE(Tilts(t, j), lo, hi)))));
*/
static double tilt_norm(struct problem p, int j, int lo, int hi)
{
    double sum = 0.0;
    /*@ loop invariant lo <= k <= hi;
        loop invariant covers: VALUE(FOR_TRUE(p, Covers(sum, SQUARE(Tilts(t, j), lo, k))));
        loop assigns k, sum;
        loop variant hi - k;
    */
    for (int k = lo; k < hi; k++) {
        const double size = ball_size(tilt(p, j, k));
        sum = plus(sum, times(size, size));
    }
    return root(sum);
}

/* The norm of the whole error. g is how far x is from a best fit, and h how far it is from the shortest. */
/*@ requires side: Problem(p) && 0 <= j < p.b.columns;
    requires projected: VALUE(IS_PROJECTED(p, j, doubt) && FOR_TRUE(p, Covers(leak, Leak(t))));
    assigns \nothing;
    ensures covers: VALUE(FOR_TRUE(p, Covers(\result, WholeError(t, j))));
*/
static double whole_error(struct problem p, int j, double doubt, double leak)
{
    double sum = 0.0;
    /*@ loop invariant 0 <= i <= p.rank;
        loop invariant covers: VALUE(FOR_TRUE(p, Covers(sum, SQUARE(Corrections(t, j), 0, i))));
        loop assigns i, sum;
        loop variant p.rank - i;
    */
    for (int i = 0; i < p.rank; i++) {
        const double g = correction(p, i, doubt) /*@ ghost (j) */;
        sum = plus(sum, times(g, g));
    }
    const double leaked = times(leak, tilt_norm(p, j, 0, p.rank));
    const double h = plus(tilt_norm(p, j, p.rank, p.n), leaked);
    /*@ assert drift: VALUE(FOR_TRUE(p, Covers(h, Drift(t, j)))); */
    return root(plus(sum, times(h, h)));
}

/* The error of the entry in place k. The dropped columns reach a kept entry only through its row of W. */
/*@ requires entry: Problem(p) && 0 <= k < p.n;
    requires projected: VALUE(IS_PROJECTED(p, j, doubt) && FOR_TRUE(p, Covers(leak, Leak(t)) && Covers(whole, WholeError(t, j))));
    assigns \nothing;
    ensures covers: VALUE(FOR_TRUE(p, Covers(\result, EntryError(t, j, k))));
*/
static double entry_error(struct problem p, int k, double doubt, double leak,
                          double whole) /*@ ghost (int j) */
{
    double own = INFINITE;
    if (k < p.rank) {
        own = correction(p, k, doubt) /*@ ghost (j) */;
        if (p.rank < p.n) {
            const double leaked = times(leak, row_norm(p, k, k, p.rank));
            const double reach = plus(row_norm(p, k, p.rank, p.n), leaked);
            /*@ assert reach: VALUE(FOR_TRUE(p, Covers(reach, Exposure(t, k)))); */
            own = plus(own, times(reach, whole));
        }
    }
    return (own <= whole) ? own : whole;
}
