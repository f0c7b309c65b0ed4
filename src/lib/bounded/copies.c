/* The scaled copies that the checker gets. */

/* The arguments of either call. A basic solution is the solution of a problem that has the kept columns alone. */
struct claim {
    struct codls_problem problem;
    int rank;
    bool basic;
    const int *kept; /* or null, if they are to be chosen */
    const double *x;
    double *improved; /* x itself if that is to be improved, and otherwise null */
    int *columns;     /* or null */
    double *bound;
    double *predicted;
    double *sigma; /* or null */
};

/* A or B, as given. */
struct source {
    const double *high;
    const double *low;
    const double *tolerance;
    int columns;
    int tolerance_rows;
};

/* Its copy: the high parts, the low ones, and the tolerances. A part that is absent has no rows. */
struct replica {
    double *at;
    int m;
    int columns;
    int low_rows;
    int tolerance_rows;
};

/* Column j of the copy of A is column places[j] of A, counted from 1, over 2^shifts[j]. The shifts of B follow those of A. */
struct replicas {
    struct replica a;
    struct replica b;
    double *points;
    int *places;
    short *shifts;
};

/*@ predicate Claim(struct claim c) = \let p = c.problem; Given(p) && ClaimSizes(p, c.rank) &&
      (c.kept == \null || \valid_read(c.kept + (0 .. c.rank - 1))) && Readable(c.x, Size(p.n, p.nrhs)) &&
      (c.improved == \null || Writable(c.improved, Size(p.n, p.nrhs))) && (c.columns == \null || \valid(c.columns + (0 .. p.n - 1))) &&
      Writable(c.bound, Size(p.n, p.nrhs)) && Writable(c.predicted, Size(p.points, p.nrhs)) && (c.sigma == \null || Writable(c.sigma, 2));

    predicate Source(struct source s, integer m) = 0 <= s.columns && (s.tolerance_rows == m || s.tolerance_rows == \min(1, m)) &&
      Readable(s.high, Size(m, s.columns)) && Optional(s.low, Size(m, s.columns)) && Optional(s.tolerance, Size(s.tolerance_rows, s.columns));

    logic integer ReplicaSize(struct replica r) = Size(r.m, r.columns) + Size(r.low_rows, r.columns) + Size(r.tolerance_rows, r.columns);
    predicate Replica(struct replica r) = 0 <= r.columns && 0 <= r.tolerance_rows <= r.m && (r.low_rows == 0 || r.low_rows == r.m) &&
      ReplicaSize(r) < MOST_DOUBLES && Writable(r.at, ReplicaSize(r));

    predicate Replicas(struct replicas r, struct codls_problem p) = Replica(r.a) && Replica(r.b) &&
      r.a.m == r.b.m == p.m && r.a.columns <= p.n && r.b.columns == p.nrhs && Writable(r.points, Size(p.points, r.a.columns)) &&
      \valid_read(r.places + (0 .. p.n - 1)) && \valid(r.shifts + (0 .. p.n + p.nrhs - 1));
*/
#define REPLICA(r) (r).at[0..ReplicaSize(r)-1]
#define SHIFTS(r, p) (r).shifts[0..(p).n + (p).nrhs - 1]

/* The three parts of one column of a copy. */
struct replica_column {
    double *high;
    double *low;
    double *tolerance;
};

/*@ requires column: Replica(r) && 0 <= j < r.columns;
    assigns \result \from r, j;
    ensures high: \result.high == r.at + Size(r.m, j) && 0 <= Size(r.m, j) <= ReplicaSize(r) - r.m;
    ensures low: \let start = Size(r.m, r.columns) + Size(r.low_rows, j); \result.low == r.at + start && 0 <= start <= ReplicaSize(r) - r.low_rows;
    ensures tolerance: \let start = Size(r.m, r.columns) + Size(r.low_rows, r.columns) + Size(r.tolerance_rows, j);
      \result.tolerance == r.at + start && 0 <= start <= ReplicaSize(r) - r.tolerance_rows;
*/
static struct replica_column replica_column(struct replica r, int j)
{
    double *lows = r.at + size_of(r.m, r.columns);
    double *tolerances = lows + size_of(r.low_rows, r.columns);
    return (struct replica_column){r.at + size_of(r.m, j), lows + size_of(r.low_rows, j),
                                   tolerances + size_of(r.tolerance_rows, j)};
}

/* The column of A, counted from 0, that column j of its copy comes from. */
/*@ requires column: Replicas(r, p) && 0 <= j < p.n;
    assigns \nothing;
    ensures column: 0 <= \result < p.n;
*/
static int source_column(struct replicas r, struct codls_problem p, int j)
{
    return smaller(larger(r.places[j], 1), p.n) - 1;
}

/* Copies column `from` of a source to column j, over 2^shift. Returns whether that is exact. */
/*@ requires columns: Replica(r) && Source(s, r.m) && 0 <= j < r.columns && 0 <= from < s.columns && 0 < r.m;
    assigns REPLICA(r);
*/
static bool copy_column(struct replica r, int j, struct source s, int from, short shift)
{
    const struct replica_column to = replica_column(r, j);
    const long long start = size_of(r.m, from);
    bool exact = copy_shifted(to.high, s.high + start, r.m, -shift);
    if (s.low != NULL) {
        exact = copy_shifted(to.low, s.low + start, r.low_rows, -shift) && exact;
    } else {
        fill(to.low, r.low_rows, 0);
    }
    fill(to.tolerance, r.tolerance_rows, 0);
    /*@ COUNTS(i, r.tolerance_rows, exact, REPLICA(r)); */
    for (int i = 0; s.tolerance != NULL && i < r.tolerance_rows; i++) {
        const double *given =
            s.tolerance + size_of(s.tolerance_rows, from) + smaller(i, s.tolerance_rows - 1);
        exact = copy_shifted(to.tolerance + i, given, 1, -shift) && exact;
    }
    return exact;
}

/*@ requires problem: Given(p);
    assigns \result \from p, of_a;
    ensures source: Source(\result, p.m) && \result.columns == (of_a != 0 ? p.n : p.nrhs);
*/
static struct source source_of(struct codls_problem p, bool of_a)
{
    const int rows = p.per_entry != 0 ? p.m : smaller(1, p.m);
    return of_a ? (struct source){p.a, p.a_low, p.a_tolerance, p.n, rows}
                : (struct source){p.b, p.b_low, p.b_tolerance, p.nrhs, rows};
}

/* Below full rank the shortest X depends on the units of the columns, so then all get one shift, which centres them. */
/*@ requires claim: Claim(c) && Replicas(r, c.problem);
    assigns SHIFTS(r, c.problem);
*/
static void choose_shifts(struct claim c, struct replicas r)
{
    const struct codls_problem p = c.problem;
    int least = BEYOND_RANGE;
    int most = NO_EXPONENT;
    /*@ loop invariant NO_EXPONENT <= least <= BEYOND_RANGE && NO_EXPONENT <= most <= BEYOND_RANGE;
        COUNTS(j, r.a.columns, least, most, SHIFTS(r, p)); */
    for (int j = 0; j < r.a.columns; j++) {
        const int top = p.m > 0 ? largest_exponent(p.a + size_of(p.m, source_column(r, p, j)), p.m)
                                : NO_EXPONENT;
        least = top > NO_EXPONENT ? smaller(least, top) : least;
        most = larger(most, top);
        r.shifts[j] = shift_for(top);
    }
    const short common = shift_for(most > NO_EXPONENT ? (least + most) / 2 : 0);
    /*@ COUNTS(j, r.a.columns, SHIFTS(r, p)); */
    for (int j = 0; c.rank < r.a.columns && j < r.a.columns; j++) {
        r.shifts[j] = common;
    }
}

/* Copies A and the points, with the shifts as they are. Returns whether that is exact. */
/*@ requires problem: Given(p) && Replicas(r, p);
    assigns REPLICA(r.a), r.points[0 .. Size(p.points, r.a.columns) - 1];
*/
static bool copy_columns(struct codls_problem p, struct replicas r)
{
    bool exact = true;
    /*@ COUNTS(j, r.a.columns, exact, REPLICA(r.a), r.points[0 .. Size(p.points, r.a.columns) - 1]); */
    for (int j = 0; j < r.a.columns; j++) {
        const int from = source_column(r, p, j);
        if (p.m > 0) {
            exact = copy_column(r.a, j, source_of(p, true), from, r.shifts[j]) && exact;
        }
        if (p.points > 0) {
            exact = copy_shifted(r.points + size_of(p.points, j), p.at + size_of(p.points, from),
                                 p.points, -r.shifts[j]) &&
                    exact;
        }
    }
    return exact;
}

/* If that cannot be done exactly, the shifts become 0. */
/*@ requires claim: Claim(c) && Replicas(r, c.problem);
    assigns REPLICA(r.a), r.points[0 .. Size(c.problem.points, r.a.columns) - 1], SHIFTS(r, c.problem);
*/
static void copy_a(struct claim c, struct replicas r)
{
    choose_shifts(c, r);
    if (!copy_columns(c.problem, r)) {
        /*@ COUNTS(j, r.a.columns, SHIFTS(r, c.problem)); */
        for (int j = 0; j < r.a.columns; j++) {
            r.shifts[j] = 0;
        }
        (void)copy_columns(c.problem, r);
    }
}

/* Copies column j of B over 2^shift, and that of X into x. Returns whether that is exact. */
/*@ requires claim: Claim(c) && Replicas(r, c.problem) && 0 <= j < c.problem.nrhs && 0 < r.a.columns && Writable(x, r.a.columns);
    assigns REPLICA(r.b), x[0 .. r.a.columns - 1];
*/
static bool copy_side_over(struct claim c, struct replicas r, int j, short shift, double *x)
{
    const struct codls_problem p = c.problem;
    const double *given = c.x + size_of(p.n, j);
    bool exact = p.m == 0 || copy_column(r.b, j, source_of(p, false), j, shift);
    /*@ COUNTS(i, r.a.columns, exact, x[0 .. r.a.columns - 1]); */
    for (int i = 0; i < r.a.columns; i++) {
        exact =
            copy_shifted(x + i, given + source_column(r, p, i), 1, r.shifts[i] - shift) && exact;
    }
    return exact;
}

/* Chooses the shift of column j of B, and returns it. It is 0 if the best one is not exact. If that is not exact either,
 * x gets an infinity, of which nothing is proved. */
/*@ requires claim: Claim(c) && Replicas(r, c.problem) && 0 <= j < c.problem.nrhs && 0 < r.a.columns && Writable(x, r.a.columns);
    assigns REPLICA(r.b), x[0 .. r.a.columns - 1];
*/
static short copy_side(struct claim c, struct replicas r, int j, double *x)
{
    const struct codls_problem p = c.problem;
    const double *given = c.x + size_of(p.n, j);
    int top = p.m > 0 ? largest_exponent(p.b + size_of(p.m, j), p.m) : NO_EXPONENT;
    /*@ COUNTS(i, r.a.columns, top); */
    for (int i = 0; i < r.a.columns; i++) {
        const double entry = given[source_column(r, p, i)];
        top = fabs(entry) > 0 ? larger(top, exponent_of(entry) + r.shifts[i]) : top;
    }
    const short shift = shift_for(top);
    if (copy_side_over(c, r, j, shift, x)) {
        return shift;
    }
    if (!copy_side_over(c, r, j, 0, x)) {
        x[0] = INFINITE;
    }
    return 0;
}

/*@ requires claim: Claim(c) && Replicas(r, c.problem) && Writable(x, Size(r.a.columns, c.problem.nrhs));
    assigns REPLICA(r.b), x[0 .. Size(r.a.columns, c.problem.nrhs) - 1], SHIFTS(r, c.problem);
*/
static void copy_sides(struct claim c, struct replicas r, double *x)
{
    /*@ COUNTS(j, c.problem.nrhs, REPLICA(r.b), x[0 .. Size(r.a.columns, c.problem.nrhs) - 1], SHIFTS(r, c.problem)); */
    for (int j = 0; r.a.columns > 0 && j < c.problem.nrhs; j++) {
        const short shift = copy_side(c, r, j, x + size_of(r.a.columns, j));
        r.shifts[(long long)c.problem.n + j] = shift;
    }
}
