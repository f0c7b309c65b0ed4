/* The arguments of the checker, and the few functions that write to its workspace. */
#include "vectors.c"

/* A view of the caller's array. Entry (i, j) is at[j * ld + i]. */
struct matrix {
    const double *at;
    int rows;
    int columns;
    int ld;
};

/* The workspace is an m x (rank + 3) matrix of balls. Its first columns hold Q. Column `rank` holds a
 * residual r, the next one d = Q' r, and the last one is spare. */
struct problem {
    int m;
    int n;
    int rank;
    struct matrix a;
    struct matrix b;
    struct matrix x;
    struct matrix helper; /* [S W Z'] */
    const int *jpvt;
    double uncertainty;
    struct balls work;
};

/*@ logic integer Span(struct matrix a) = Extent(a.rows, a.columns, a.ld);
    logic integer Room(struct problem p) = Size(p.m, p.rank + 3);

    predicate Shaped(struct matrix a, integer rows, integer columns) =
      0 <= rows == a.rows <= a.ld && 0 <= columns == a.columns && Readable(a.at, Span(a));

    predicate Output(struct problem p, double *output, integer size) =
      Aside(output, size, p.a.at, Span(p.a), p.b.at, Span(p.b), p.x.at, Span(p.x), p.helper.at, Span(p.helper));

    predicate Problem(struct problem p) =
      Shaped(p.a, p.m, p.n) && Shaped(p.b, p.m, p.x.columns) && Shaped(p.x, p.n, p.b.columns) &&
      Shaped(p.helper, p.rank, 2 * p.n) && p.rank <= p.m && p.rank <= p.n && p.n <= INT_MAX / 4 &&
      \valid_read(p.jpvt + (0 .. p.n - 1)) && (\forall integer k; 0 <= k < p.n ==> 1 <= p.jpvt[k] <= p.n) &&
      Balls(p.work, Room(p)) && Output(p, p.work.mid, Room(p)) && Output(p, p.work.rad, Room(p));
*/

/* clang-format off */
#define WORK(p) (p).work.mid[0 .. Room(p) - 1], (p).work.rad[0 .. Room(p) - 1]
#define MIDS(p) Mat((p).work.mid, (p).m, (p).rank + 3, (p).m)
#define RADS(p) Mat((p).work.rad, (p).m, (p).rank + 3, (p).m)
#define BALLS(p, j) Column(MIDS(p), j), Column(RADS(p), j)
#define PIVOTS(p) Order((p).jpvt, (p).n)
#define CALL(p) Call((p).m, (p).n, (p).b.columns, (p).rank, (p).uncertainty, MAT((p).a), MAT((p).b), MAT((p).x), PIVOTS(p))

/* A claim about every task t whose data is within the uncertainty of p's. */
#define FOR_TRUE(p, ...) (\forall task t; Admits(CALL(p), MAT((p).helper), t) ==> (__VA_ARGS__))
/* Column j of the workspace encloses the first entries of that vector of the task, and may be a factor. */
#define HOLDS(p, j, v, used) (AllSmall(BALLS(p, j), 2 * TAME, used) && FOR_TRUE(p, AllEnclose(BALLS(p, j), v, used)))

#define INPUTS_KEPT(p) (MAT_KEPT((p).a) && MAT_KEPT((p).b) && MAT_KEPT((p).x) && MAT_KEPT((p).helper))
/* The inputs are as they were, and so is the workspace outside its columns lo to hi - 1. */
#define KEPT(p, lo, hi) (INPUTS_KEPT(p) && OUTSIDE_KEPT(MIDS(p), lo, hi) && OUTSIDE_KEPT(RADS(p), lo, hi))
#define OUTSIDE_KEPT(w, lo, hi) (\forall integer other; other < (lo) || (hi) <= other ==> Equal(Column(w, other), Column(\at(w, Pre), other)))
/* The same in small steps, for a function that writes to memory itself. */
#define KEEPS_INPUTS(p) ensures a: VALUE(MAT_KEPT((p).a)); ensures b: VALUE(MAT_KEPT((p).b)); \
    ensures x: VALUE(MAT_KEPT((p).x)); ensures helper: VALUE(MAT_KEPT((p).helper))
#define WRITES_COLUMN(p, j) assigns WORK(p); KEEPS_INPUTS(p); \
    ensures mids: VALUE(OUTSIDE_KEPT(MIDS(p), j, (j) + 1)); ensures rads: VALUE(OUTSIDE_KEPT(RADS(p), j, (j) + 1))
/* clang-format on */

/*@ requires column: Shaped(a, a.rows, a.columns) && 0 <= j < a.columns;
    assigns \result \from a, j;
    ensures inside: 0 < a.rows ==> \result == a.at + Size(a.ld, j) && 0 <= Size(a.ld, j) <= Span(a) - a.rows;
    ensures value: VALUE(Equal(Vec(\result, a.rows), COLUMN(a, j)));
*/
static const double *column(struct matrix a, int j)
{
    return (a.rows > 0) ? &a.at[size_of(a.ld, j)] : a.at;
}

/*@ requires entry: Shaped(a, a.rows, a.columns) && 0 <= i < a.rows && 0 <= j < a.columns;
    assigns \nothing;
    ensures value: VALUE(\result == Entry(COLUMN(a, j), i));
*/
static double entry(struct matrix a, int i, int j)
{
    return column(a, j)[i];
}

/* Whether the first `used` entries of column j are tame. */
/*@ requires column: Shaped(a, a.rows, a.columns) && 0 <= j < a.columns && 0 <= used <= a.rows;
    assigns \nothing;
    ensures tame: VALUE(\result != 0 ==> AllTame(COLUMN(a, j), used));
*/
static bool column_is_tame(struct matrix a, int j, int used)
{
    return all_tame(column(a, j), used) /*@ ghost (a.rows) */;
}

/* The column of A that stands in place k. */
/*@ requires place: Problem(p) && 0 <= k < p.n;
    assigns \nothing;
    ensures column: 0 <= \result < p.n && \result == p.jpvt[k] - 1;
    ensures value: VALUE(\result == Place(PIVOTS(p), k));
*/
static int pivot(struct problem p, int k)
{
    return p.jpvt[k] - 1;
}

/*@ requires column: Problem(p) && 0 <= j < p.rank + 3;
    assigns \result \from p, j;
    ensures inside: \result.mid == p.work.mid + Size(p.m, j) && \result.rad == p.work.rad + Size(p.m, j) &&
      0 <= Size(p.m, j) <= Room(p) - p.m && Balls(\result, p.m);
    ensures value: VALUE(Equal(Vec(\result.mid, p.m), Column(MIDS(p), j)) && Equal(Vec(\result.rad, p.m), Column(RADS(p), j)));
*/
static struct balls work_column(struct problem p, int j)
{
    const long long start = size_of(p.m, j);
    return (struct balls){&p.work.mid[start], &p.work.rad[start]};
}

/*@ requires entry: Problem(p) && 0 <= i < p.m && 0 <= j < p.rank + 3;
    assigns \nothing;
    ensures value: VALUE(\result.mid == Entry(Column(MIDS(p), j), i) && \result.rad == Entry(Column(RADS(p), j), i));
*/
static struct ball work_entry(struct problem p, int i, int j)
{
    const struct balls y = work_column(p, j);
    return (struct ball){y.mid[i], y.rad[i]};
}

/*@ requires entry: Problem(p) && 0 <= i < p.m && 0 <= j < p.rank + 3;
    WRITES_COLUMN(p, j);
    ensures value: VALUE(Equal(Column(MIDS(p), j), WithEntry(\old(Column(MIDS(p), j)), i, value.mid)) &&
                         Equal(Column(RADS(p), j), WithEntry(\old(Column(RADS(p), j)), i, value.rad)));
*/
static void work_set(struct problem p, int i, int j, struct ball value)
{
    const struct balls y = work_column(p, j);
    y.mid[i] = value.mid;
    y.rad[i] = value.rad;
}

/*@ requires column: Problem(p) && 0 <= j < p.rank + 3;
    WRITES_COLUMN(p, j);
    ensures clear: VALUE(AllSmall(BALLS(p, j), 0, p.m));
*/
static void work_clear(struct problem p, int j)
{
    const struct balls y = work_column(p, j);
    /*@ loop invariant 0 <= i <= p.m;
        loop invariant clear: VALUE(\forall integer l; 0 <= l < i ==> Small(y.mid[l], y.rad[l], 0));
        loop assigns i, y.mid[0 .. p.m - 1], y.rad[0 .. p.m - 1];
        loop variant p.m - i;
    */
    for (int i = 0; i < p.m; i++) {
        y.mid[i] = 0.0;
        y.rad[i] = 0.0;
    }
}

/* Leaves of column j only the midpoints. */
/*@ requires column: Problem(p) && 0 <= j < p.rank + 3;
    WRITES_COLUMN(p, j);
    ensures same: VALUE(Equal(Column(MIDS(p), j), \old(Column(MIDS(p), j))));
    ensures clear: VALUE(\forall integer i; 0 <= i < p.m ==> Small(0, Entry(Column(RADS(p), j), i), 0));
*/
static void work_clear_radii(struct problem p, int j)
{
    const struct balls y = work_column(p, j);
    /*@ loop invariant 0 <= i <= p.m;
        loop invariant clear: VALUE(\forall integer l; 0 <= l < i ==> Small(0, y.rad[l], 0));
        loop assigns i, y.rad[0 .. p.m - 1];
        loop variant p.m - i;
    */
    for (int i = 0; i < p.m; i++) {
        y.rad[i] = 0.0;
    }
}

/* Adds c times column k of A, of B or of the helper to the start of column j. */
/*@ requires column: Problem(p) && 0 <= j < p.rank + 3 && Shaped(data, data.rows, data.columns) && data.rows <= p.m && 0 <= k < data.columns;
    requires apart: \separated(data.at + (0 .. Span(data) - 1), p.work.mid + (0 .. Room(p) - 1)) &&
      \separated(data.at + (0 .. Span(data) - 1), p.work.rad + (0 .. Room(p) - 1));
    requires operands: VALUE(AllSmall(BALLS(p, j), terms * TERM, data.rows) && AllTame(COLUMN(data, k), data.rows) &&
      \abs(c) <= TAME && \abs(p.uncertainty) <= 2);
    WRITES_COLUMN(p, j);
    ensures range: VALUE(AllSmall(BALLS(p, j), (terms + 1) * TERM, data.rows));
    ensures adds: VALUE(\forall vec sum, v; \old(AllEnclose(BALLS(p, j), sum, data.rows) && IsWithin(v, COLUMN(data, k), p.uncertainty, data.rows)) ==>
      AllEnclose(BALLS(p, j), Added(sum, v, c), data.rows));
*/
static void work_add(struct problem p, int j, struct matrix data, int k,
                     double c) /*@ ghost (int terms) */
{
    const struct balls y = work_column(p, j);
    add_multiple(y, column(data, k), data.rows, c, p.uncertainty) /*@ ghost (terms, p.m) */;
    /*@ assert column: VALUE(Equal(Vec(y.mid, p.m), Column(MIDS(p), j)) && Equal(Vec(y.rad, p.m), Column(RADS(p), j))); */
}

/* Whether the first `used` entries of column j may be factors. */
/*@ requires column: Problem(p) && 0 <= j < p.rank + 3 && 0 <= used <= p.m;
    requires radii: VALUE(AllSmall(BALLS(p, j), 0x1p34 * TERM, used));
    assigns \nothing;
    ensures tame: VALUE(\result != 0 ==> AllSmall(BALLS(p, j), 2 * TAME, used));
*/
static bool work_is_tame(struct problem p, int j, int used)
{
    const struct balls y = work_column(p, j);
    return all_tame(y.mid, used) /*@ ghost (p.m) */ && all_tame(y.rad, used) /*@ ghost (p.m) */;
}

/* The dot product of the first `used` entries of columns j and k. */
/*@ requires columns: Problem(p) && 0 <= j < p.rank + 3 && 0 <= k < p.rank + 3 && 0 <= used <= p.m;
    requires operands: VALUE(AllSmall(BALLS(p, j), 2 * TAME, used) && AllSmall(BALLS(p, k), 2 * TAME, used));
    assigns \nothing;
    ensures range: VALUE(SMALL(\result, 0x1p34 * TERM));
    ensures encloses: VALUE(\forall vec s, t; AllEnclose(BALLS(p, j), s, used) && AllEnclose(BALLS(p, k), t, used) ==>
      ENCLOSES(\result, DOT(s, t, 0, used)));
*/
static struct ball work_dot(struct problem p, int j, int k, int used)
{
    const struct balls x = work_column(p, j);
    return dot(x, work_column(p, k), used) /*@ ghost (p.m) */;
}
