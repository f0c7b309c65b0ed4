/* A check of any X, from its arguments to its results. */

/* The doubles are the copies of A, B and the points, the helper, the results, and a workspace. The roots of the weights
 * are there before the helper needs it. */
struct plan {
    struct replica a; /* without its place */
    struct replica b;
    int ldwork;
    long long inputs; /* the doubles before the results */
    long long doubles;
};

/*@ logic integer Copied(struct plan at, integer points) = ReplicaSize(at.a) + ReplicaSize(at.b) + Size(points, at.a.columns);

    predicate Shape(struct replica r, struct codls_problem p, integer columns) = r.m == p.m && r.columns == columns &&
      (r.low_rows == p.m || (r.low_rows == 0 && p.weights == \null)) && (r.tolerance_rows == 0 || r.tolerance_rows == p.m || r.tolerance_rows == \min(1, p.m));

    predicate Plan(struct plan at, struct claim c) = \let p = c.problem; \let n = at.a.columns;
      Claim(c) && c.rank <= n <= p.n && (c.kept == \null ==> n == p.n) && Shape(at.a, p, n) && Shape(at.b, p, p.nrhs) &&
      (at.a.tolerance_rows == at.b.tolerance_rows || at.a.tolerance_rows == 0 || at.b.tolerance_rows == 0) &&
      BOUND_WORKSPACE(p.m, n) <= at.ldwork && CHECKER_WORKSPACE(p.m, n, c.rank) <= at.ldwork && p.n <= INT_MAX / 4 &&
      at.inputs == Copied(at, p.points) + Size(c.rank, 2 * n) &&
      at.doubles == at.inputs + 2 * Size(n, p.nrhs) + Size(p.points, p.nrhs) + at.ldwork && at.doubles < MOST_DOUBLES;
*/

/* A weighted copy always has low parts and tolerances, and a given tolerance then differs from row to row. */
/*@ requires problem: 0 <= p.m;
    assigns \result \from p, columns, low, tolerance;
    ensures shape: Shape(\result, p, columns);
    ensures rows: \result.tolerance_rows == 0 || \result.tolerance_rows ==
      (p.per_entry != 0 || (p.weights != \null && (p.a_tolerance != \null || p.b_tolerance != \null)) ? p.m : \min(1, p.m));
*/
static struct replica shape_of(struct codls_problem p, int columns, const double *low,
                               const double *tolerance)
{
    const bool weighted = p.weights != NULL;
    const bool per_entry =
        p.per_entry != 0 || (weighted && (p.a_tolerance != NULL || p.b_tolerance != NULL));
    const int rows = per_entry ? p.m : smaller(1, p.m);
    return (struct replica){.m = p.m,
                            .columns = columns,
                            .low_rows = weighted || low != NULL ? p.m : 0,
                            .tolerance_rows = weighted || tolerance != NULL ? rows : 0};
}

/*@ requires shape: 0 <= r.m && 0 <= r.columns && 0 <= r.low_rows && 0 <= r.tolerance_rows;
    assigns \nothing;
    ensures size: 0 <= \result <= 3 * MOST_DOUBLES && (\result < MOST_DOUBLES <==> ReplicaSize(r) < MOST_DOUBLES) &&
      (\result < MOST_DOUBLES ==> \result == ReplicaSize(r));
*/
static long long replica_size(struct replica r)
{
    return limited(size_of(r.m, r.columns)) + limited(size_of(r.low_rows, r.columns)) +
           limited(size_of(r.tolerance_rows, r.columns));
}

/* Its `doubles` are MOST_DOUBLES or more if the check is beyond any memory. */
/*@ requires claim: Claim(c);
    assigns \result \from c;
    ensures plan: \result.doubles < MOST_DOUBLES ==> Plan(\result, c);
*/
static struct plan plan_for(struct claim c)
{
    const struct codls_problem p = c.problem;
    const int n = c.basic && c.kept != NULL ? c.rank : p.n;
    struct plan at = {.a = shape_of(p, n, p.a_low, p.a_tolerance),
                      .b = shape_of(p, p.nrhs, p.b_low, p.b_tolerance),
                      .ldwork = codls_bound_workspace_size(p.m, n),
                      .doubles = MOST_DOUBLES};
    if (p.n <= INT_MAX / 4 && at.ldwork >= checker_workspace(p.m, n, c.rank)) {
        at.inputs = replica_size(at.a) + replica_size(at.b) + limited(size_of(p.points, n)) +
                    limited(size_of(c.rank, 2 * n));
        at.doubles = at.inputs + 2 * limited(size_of(n, p.nrhs)) +
                     limited(size_of(p.points, p.nrhs)) + at.ldwork;
    }
    return at;
}

/* The problem that the copies make up. They start the workspace. */
/*@ requires plan: Plan(at, c) && Writable(work, at.doubles);
    assigns \result \from at, c, work, uncertainty;
    ensures sizes: \result.m == c.problem.m && \result.n == at.a.columns && \result.nrhs == c.problem.nrhs &&
      \result.points == c.problem.points && \result.weights == \null && \result.a == work;
    ensures inputs: CheckInputs(\result, c.rank, work + Copied(at, c.problem.points));
    ensures results: CheckOutput(\result, c.rank, work + Copied(at, c.problem.points), work + at.inputs, at.doubles - at.inputs);
*/
static struct codls_problem copied_problem(struct plan at, struct claim c, const double *work,
                                           double uncertainty)
{
    /*@ assert a: \let n = at.a.columns; FITS(at.a.m, n) && FITS(at.a.low_rows, n) && FITS(at.a.tolerance_rows, n); */
    /*@ assert b: \let n = at.b.columns; FITS(at.b.m, n) && FITS(at.b.low_rows, n) && FITS(at.b.tolerance_rows, n); */
    /*@ assert rest: FITS(c.problem.points, at.a.columns) && FITS(c.rank, 2 * at.a.columns); */
    const int m = at.a.m;
    const double *a_low = work + size_of(m, at.a.columns);
    const double *b = work + replica_size(at.a);
    const double *b_low = b + size_of(m, at.b.columns);
    return (struct codls_problem){
        .m = m,
        .n = at.a.columns,
        .nrhs = at.b.columns,
        .a = work,
        .b = b,
        .a_low = at.a.low_rows > 0 ? a_low : NULL,
        .b_low = at.b.low_rows > 0 ? b_low : NULL,
        .uncertainty = uncertainty,
        .a_tolerance =
            at.a.tolerance_rows > 0 ? a_low + size_of(at.a.low_rows, at.a.columns) : NULL,
        .b_tolerance =
            at.b.tolerance_rows > 0 ? b_low + size_of(at.b.low_rows, at.b.columns) : NULL,
        .per_entry = larger(at.a.tolerance_rows, at.b.tolerance_rows) > 1,
        .points = c.problem.points,
        .at = b + replica_size(at.b)};
}

/* Makes the helper, and runs the checker on the copies. `order` is followed by n more ints. */
/*@ requires plan: Plan(at, c) && Writable(work, at.doubles) && \valid(order + (0 .. 2 * at.a.columns - 1));
    assigns work[0 .. at.doubles - 1], order[at.a.columns .. 2 * at.a.columns - 1];
*/
static struct singular_values check_copies(struct plan at, struct claim c, double *work, int *order,
                                           double uncertainty)
{
    const struct codls_problem p = copied_problem(at, c, work, uncertainty);
    double *helper = work + (at.inputs - size_of(c.rank, 2 * p.n));
    /*@ assert a: 0 <= Extent(p.m, p.n, \max(1, p.m)) <= Size(p.m, p.n); */
    (void)codls_bound_helper(p.m, p.n, work, larger(1, p.m), c.rank, order, helper,
                             work + (at.doubles - at.ldwork), at.ldwork, order + p.n);
    return run_checker(p, c.rank, order, c.improved != NULL, helper, work + at.inputs, at.ldwork);
}

/* Left to choose, it takes the longest columns, which keeps W small. If those cannot be proved independent,
 * the noise of long columns may have beaten a short one, so it tries again without regard to units. */
/*@ requires plan: Plan(at, c) && Writable(work, at.doubles) && \valid(order + (0 .. 2 * at.a.columns - 1)) && 0 < c.rank;
    assigns work[0 .. at.doubles - 1], order[0 .. 2 * at.a.columns - 1];
*/
static struct singular_values choose_and_check(struct plan at, struct claim c, double *work,
                                               int *order, double uncertainty)
{
    struct singular_values found = {0, 0};
    /*@ COUNTS(attempt, 2, found, work[0 .. at.doubles - 1], order[0 .. 2 * at.a.columns - 1]); */
    for (int attempt = 0; attempt < 2 && !(found.least > 0); attempt++) {
        choose_order(at.a.m, at.a.columns, work, attempt > 0, work + (at.doubles - at.ldwork),
                     order);
        found = check_copies(at, c, work, order, uncertainty);
    }
    return found;
}

struct weighting {
    int shift;
    double uncertainty;
};

/* Fills the copies, and weighs them. */
/*@ requires claim: Claim(c) && Replicas(r, c.problem) && Writable(x, Size(r.a.columns, c.problem.nrhs)) && Writable(roots, 2 * c.problem.m);
    requires lows: c.problem.weights != \null ==> r.a.low_rows == r.b.low_rows == c.problem.m;
    assigns REPLICA(r.a), REPLICA(r.b), r.points[0 .. Size(c.problem.points, r.a.columns) - 1], SHIFTS(r, c.problem),
      x[0 .. Size(r.a.columns, c.problem.nrhs) - 1], roots[0 .. 2 * c.problem.m - 1];
    ensures shift: NO_EXPONENT <= \result.shift <= BEYOND_RANGE;
*/
static struct weighting make_copies(struct claim c, struct replicas r, double *x, double *roots)
{
    const struct codls_problem p = c.problem;
    copy_a(c, r);
    copy_sides(c, r, x);
    if (p.weights == NULL) {
        return (struct weighting){0, p.uncertainty};
    }
    const struct roots found = find_roots(p.weights, p.weights_low, p.m, roots);
    const double overlap = weigh_replica(r.b, roots, weigh_replica(r.a, roots, found.overlap));
    return (struct weighting){found.shift, weighted_uncertainty(p.uncertainty, overlap)};
}

/* clang-format off */
#define CLAIMED(c) (c).improved[0 .. Size((c).problem.n, (c).problem.nrhs) - 1], (c).columns[0 .. (c).problem.n - 1], \
    (c).bound[0 .. Size((c).problem.n, (c).problem.nrhs) - 1], (c).predicted[0 .. Size((c).problem.points, (c).problem.nrhs) - 1], (c).sigma[0 .. 1]
/* clang-format on */

/* The ints are the places of the copy's columns in A, the order of those columns, and room for as many again. */
/*@ requires plan: Plan(at, c) && Writable(work, at.doubles) && \valid(ints + (0 .. 3 * c.problem.n - 1)) &&
      \valid(shifts + (0 .. c.problem.n + c.problem.nrhs - 1));
    assigns work[0 .. at.doubles - 1], ints[0 .. 3 * c.problem.n - 1], shifts[0 .. c.problem.n + c.problem.nrhs - 1], CLAIMED(c);
*/
static int check_in(struct plan at, struct claim c, double *work, int *ints, short *shifts)
{
    const int n = c.problem.n;
    int *order = ints + n;
    if (!complete_order(n, c.kept != NULL ? c.rank : 0, c.kept, ints, order)) {
        return CODLS_ILLEGAL_RANK;
    }
    (void)complete_order(n, 0, NULL, order, order + n);
    struct replicas r = {.a = at.a, .b = at.b, .places = ints, .shifts = shifts};
    r.a.at = work;
    r.b.at = work + replica_size(at.a);
    r.points = r.b.at + replica_size(at.b);
    /*@ assert replicas: Replicas(r, c.problem); */
    const struct weighting weighting =
        make_copies(c, r, work + at.inputs, work + (at.doubles - at.ldwork));
    const struct singular_values found =
        c.kept == NULL && c.rank > 0 && c.rank < n
            ? choose_and_check(at, c, work, order, weighting.uncertainty)
            : check_copies(at, c, work, order, weighting.uncertainty);
    give_sides(c, r, work + at.inputs);
    if (c.sigma != NULL) {
        give_sigma(c, r, found, weighting.shift);
    }
    give_columns(c.columns, c.kept != NULL ? ints : order, n);
    return 0;
}

/* Not proved: that this block holds the three arrays. */
/*@ requires plan: Plan(at, c);
    terminates \true;
    assigns CLAIMED(c);
*/
static int bound_on_heap(struct plan at, struct claim c)
{
    const int n = c.problem.n;
    double *block = calloc((size_t)(at.doubles + 2LL * n + c.problem.nrhs + 1), sizeof(double));
    if (block == NULL) {
        return CODLS_NO_MEMORY;
    }
    int *ints = (int *)(block + at.doubles);
    const int info = check_in(at, c, block, ints, (short *)(ints + 3LL * n));
    free(block);
    return info;
}

/*@ requires claim: Claim(c);
    assigns CLAIMED(c);
*/
static int check_claim(struct claim c)
{
    const struct plan at = plan_for(c);
    if (at.doubles >= MOST_DOUBLES) {
        return CODLS_NO_MEMORY;
    }
    const bool is_legal =
        c.problem.weights == NULL || are_legal_weights(c.problem.weights, c.problem.m);
    return is_legal ? bound_on_heap(at, c) : CODLS_ILLEGAL_WEIGHT;
}
