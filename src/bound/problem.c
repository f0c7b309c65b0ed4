/* The arguments of the checker, and how it reads them. */

/* A view of an array. Entry (i, j) is at[j * ld + i]. A matrix without rows stands for zeros. */
struct matrix {
    const double *at;
    int rows;
    int columns;
    int ld;
};

/* A or B. A true entry is near high + low. A tolerance of one row serves every row. */
struct datum {
    struct matrix high;
    struct matrix low;
    struct matrix tolerance;
};

struct problem {
    int m;
    int n;
    int rank;
    struct datum a;
    struct datum b;
    struct matrix helper; /* [S W U] */
    struct matrix points; /* a row for each prediction */
    const int *jpvt;
    double uncertainty;
    double *work;
};

/*@ logic integer Span(struct matrix a) = Extent(a.rows, a.columns, a.ld);
    logic integer Room(struct problem p) = CHECKER_WORKSPACE(p.m, p.n, p.rank);

    predicate Shaped(struct matrix a, integer rows, integer columns) =
      0 <= rows == a.rows <= a.ld && 0 <= columns == a.columns && Readable(a.at, Span(a));

    predicate IsDatum(struct datum d, integer m, integer n) =
      Shaped(d.high, m, n) && Shaped(d.low, d.low.rows, n) && (d.low.rows == 0 || d.low.rows == m) &&
      Shaped(d.tolerance, d.tolerance.rows, n) && d.tolerance.rows <= m;

    predicate Pivots(int *jpvt, integer n) =
      \valid_read(jpvt + (0 .. n - 1)) && \forall integer k; 0 <= k < n ==> 1 <= jpvt[k] <= n;

    predicate Beside(struct matrix a, double *output, integer size) = \separated(output + (0 .. size - 1), a.at + (0 .. Span(a) - 1));

    // An output of that size overlaps no input.
    predicate Output(struct problem p, double *output, integer size) = Writable(output, size) &&
      Beside(p.a.high, output, size) && Beside(p.a.low, output, size) && Beside(p.a.tolerance, output, size) &&
      Beside(p.b.high, output, size) && Beside(p.b.low, output, size) && Beside(p.b.tolerance, output, size) &&
      Beside(p.helper, output, size) && Beside(p.points, output, size);

    predicate Sizes(struct problem p) = 0 <= p.rank <= p.m && p.rank <= p.n <= INT_MAX / 4 && Room(p) <= INT_MAX;

    predicate Arrays(struct problem p) =
      IsDatum(p.a, p.m, p.n) && IsDatum(p.b, p.m, p.b.high.columns) && Shaped(p.helper, p.rank, 2 * p.n) &&
      Shaped(p.points, p.points.rows, p.n) && Output(p, p.work, Room(p));

    predicate Problem(struct problem p) = Sizes(p) && Arrays(p) && Pivots(p.jpvt, p.n);
*/

#ifdef PROVE_BOUND
/*@ // All the inputs as one value. That it stays the same is all that most functions say of them.
    logic task Posed{L}(struct problem p) =
      Task(Call(p.m, p.n, p.b.high.columns, p.rank, p.uncertainty,
                Datum(MAT(p.a.high), MAT(p.a.low), Repeated(MAT(p.a.tolerance), p.a.tolerance.rows, p.m)),
                Datum(MAT(p.b.high), MAT(p.b.low), Repeated(MAT(p.b.tolerance), p.b.tolerance.rows, p.m)), Order(p.jpvt, p.n)),
           MAT(p.helper), MAT(p.points));
*/
#endif

/* clang-format off */
#define WORK(p) (p).work[0 .. Room(p) - 1]
#define HELPER_ROW(p, i) Column(Transposed(Upper(Posed(p))), i)
#define POSED_KEPT(p) (Posed(p) == \at(Posed(p), Pre))
/* Only after this are the provers told which arrays make up the task, so that they do not look elsewhere. */
#define UNPACK(p) assert unpacked: VALUE(IsUnpacked(Posed(p)))
/* clang-format on */

/*@ requires column: Shaped(a, a.rows, a.columns) && 0 <= j < a.columns;
    assigns \result \from a, j;
    ensures inside: 0 < a.rows ==> \result == a.at + Size(a.ld, j) && 0 <= Size(a.ld, j) <= Span(a) - a.rows;
    ensures value: VALUE(Equal(Vec(\result, a.rows), COLUMN(a, j)));
*/
STEP static const double *column(struct matrix a, int j)
{
    return (a.rows > 0) ? &a.at[size_of(a.ld, j)] : a.at;
}

/*@ requires entry: Shaped(a, a.rows, a.columns) && 0 <= i < a.rows && 0 <= j < a.columns;
    assigns \nothing;
    ensures value: VALUE(\result == Entry(COLUMN(a, j), i));
*/
STEP static double entry(struct matrix a, int i, int j)
{
    /*@ assert inside: 0 <= Size(a.ld, j) <= Span(a) - a.rows; */
    return a.at[size_of(a.ld, j) + i];
}

/* The column of A that stands in place k. */
/*@ requires place: Pivots(jpvt, n) && 0 <= k < n;
    assigns \nothing;
    ensures column: 0 <= \result < n && \result == jpvt[k] - 1;
    ensures value: VALUE(\result == Place(Order(jpvt, n), k));
*/
STEP static int pivot(const int *jpvt, int k) /*@ ghost (int n) */
{
    return jpvt[k] - 1;
}

/* Entry (i, k) of A P, without its low part. */
/*@ requires entry: Problem(p) && 0 <= i < p.m && 0 <= k < p.n;
    assigns \nothing;
    ensures value: VALUE(\result == Entry(Column(HighA(Posed(p)), k), i));
*/
STEP static double a_entry(struct problem p, int i, int k)
{
    /*@ UNPACK(p); */
    return entry(p.a.high, i, pivot(p.jpvt, k) /*@ ghost (p.n) */);
}

/* Only the upper triangle of the helper is read. */
/*@ requires entry: Problem(p) && 0 <= i < p.rank && i <= k < 2 * p.n;
    assigns \nothing;
    ensures value: VALUE(\result == Entry(Column(Upper(Posed(p)), k), i));
*/
STEP static double helper_entry(struct problem p, int i, int k)
{
    /*@ UNPACK(p); */
    return entry(p.helper, i, k);
}

/* How many entries of column k of the helper that leaves. */
/*@ requires column: 0 <= k < INT_MAX;
    assigns \nothing;
    ensures height: \result == \min(k + 1, rank);
*/
STEP static int height_of(int k, int rank)
{
    return smaller(k + 1, rank);
}
