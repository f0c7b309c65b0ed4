/* codls_bound: the checker on scaled copies. It is one translation unit, so that it exports one name. */
#include "bounded/columns.c"

/*@ // The doubles: A, B, X, the errors, the helper, and the workspace of the checker.
    predicate Sized(struct claim c, integer ldwork, integer doubles) =
      Claim(c) && BOUND_WORKSPACE(c.m, c.n) <= ldwork &&
      doubles == Size(c.m, c.n) + Size(c.m, c.nrhs) + 2 * Size(c.n, c.nrhs) + Size(c.rank, 2 * c.n) + ldwork;

    predicate Bounds(struct claim c, int *jpvt, double *error, double *sigma) =
      (jpvt == \null || \valid_read(jpvt + (0 .. c.rank - 1))) && Writable(error, Size(c.n, c.nrhs)) && (sigma == \null || Writable(sigma, 2));
*/

/* Runs the checker on the copies, which start the workspace. `ints` starts with the order of the columns. */
/*@ requires arrays: Sized(c, ldwork, doubles) && Writable(work, doubles) && \valid(ints + (0 .. 2 * c.n - 1));
    requires sigma: Writable(sigma, 2) && \separated(sigma + (0 .. 1), work + (0 .. doubles - 1));
    assigns work[0 .. doubles - 1], ints[0 .. 2 * c.n - 1], sigma[0 .. 1];
*/
static void check_copies(struct claim c, double *work, int ldwork, int *ints,
                         double sigma[2]) /*@ ghost (long long doubles) */
{
    const int lda = larger(1, c.m);
    const int ldx = larger(1, c.n);
    const double *b = work + size_of(c.m, c.n);
    double *x = work + size_of(c.m, c.n) + size_of(c.m, c.nrhs);
    double *errors = x + size_of(c.n, c.nrhs);
    double *helper = errors + size_of(c.n, c.nrhs);
    double *dwork = helper + size_of(c.rank, 2 * c.n);
    /*@ assert a: 0 <= Extent(c.m, c.n, lda) <= Size(c.m, c.n); */
    /*@ assert b: 0 <= Extent(c.m, c.nrhs, lda) <= Size(c.m, c.nrhs); */
    /*@ assert x: 0 <= Extent(c.n, c.nrhs, ldx) <= Size(c.n, c.nrhs); */
    /*@ assert helper: 0 <= Extent(c.rank, 2 * c.n, c.rank) <= Size(c.rank, 2 * c.n); */
    (void)codls_bound_helper(c.m, c.n, work, lda, c.rank, ints, helper, dwork, ldwork, ints + c.n);
    (void)codls_bound_work(c.m, c.n, c.nrhs, work, lda, b, lda, x, ldx, c.uncertainty, c.rank, ints,
                           helper, errors, sigma, dwork, ldwork, ints + c.n);
}

/* Left to choose, it takes the longest columns, which keeps W small. If those cannot be proved independent,
 * the noise of long columns may have beaten a short one, so it tries again without regard to units. */
/*@ requires arrays: Sized(c, ldwork, doubles) && Writable(work, doubles) && \valid(ints + (0 .. 2 * c.n - 1));
    requires sigma: Writable(sigma, 2) && \separated(sigma + (0 .. 1), work + (0 .. doubles - 1));
    requires choice: 0 < c.rank;
    assigns work[0 .. doubles - 1], ints[0 .. 2 * c.n - 1], sigma[0 .. 1];
*/
static void choose_and_check(struct claim c, double *work, long long doubles, int ldwork, int *ints,
                             double sigma[2])
{
    /*@ COUNTS(attempt, 2, work[0 .. doubles - 1], ints[0 .. 2 * c.n - 1], sigma[0 .. 1]); */
    for (int attempt = 0; attempt < 2 && !(sigma[0] > 0); attempt++) {
        choose_order(c.m, c.n, work, attempt > 0, work + (doubles - ldwork), ints);
        check_copies(c, work, ldwork, ints, sigma) /*@ ghost (doubles) */;
    }
}

/*@ requires call: Sized(c, ldwork, doubles) && Bounds(c, jpvt, error, sigma);
    requires arrays: Writable(work, doubles + 2) && \valid(ints + (0 .. 2 * c.n - 1)) && \valid(shifts + (0 .. c.n + c.nrhs - 1));
    assigns work[0 .. doubles + 1], ints[0 .. 2 * c.n - 1], shifts[0 .. c.n + c.nrhs - 1], error[0 .. Size(c.n, c.nrhs) - 1], sigma[0 .. 1];
*/
static int bound_in(struct claim c, const int *jpvt, double *work, long long doubles, int ldwork,
                    int *ints, short *shifts, double *error, double *sigma)
{
    if (!complete_order(c.n, jpvt != NULL ? c.rank : 0, jpvt, ints, ints + c.n)) {
        return -9;
    }
    double *b = work + size_of(c.m, c.n);
    double *x = b + size_of(c.m, c.nrhs);
    double *found = work + doubles;
    found[0] = 0;
    copy_a(c, work, shifts);
    copy_sides(c, b, x, shifts);
    if (jpvt == NULL && c.rank > 0 && c.rank < c.n) {
        choose_and_check(c, work, doubles, ldwork, ints, found);
    } else {
        check_copies(c, work, ldwork, ints, found) /*@ ghost (doubles) */;
    }
    scale_errors(c, shifts, x + size_of(c.n, c.nrhs), error);
    if (sigma != NULL) {
        scale_sigma(c.n, shifts, found[0], found[1], sigma);
    }
    return 0;
}

/* Not proved: that this block holds the three arrays. */
/*@ requires call: Sized(c, ldwork, doubles) && Bounds(c, jpvt, error, sigma) && doubles <= MOST_DOUBLES;
    terminates \true;
    assigns error[0 .. Size(c.n, c.nrhs) - 1], sigma[0 .. 1];
*/
static int bound_on_heap(struct claim c, const int *jpvt, long long doubles, int ldwork,
                         double *error, double *sigma)
{
    double *block = calloc((size_t)(doubles + 2LL * c.n + c.nrhs + 2), sizeof(double));
    if (block == NULL) {
        return CODLS_NO_MEMORY;
    }
    int *ints = (int *)(block + doubles + 2);
    short *shifts = (short *)(ints + 2LL * c.n);
    const int info = bound_in(c, jpvt, block, doubles, ldwork, ints, shifts, error, sigma);
    free(block);
    return info;
}

/*@ requires arrays: 0 <= m && 0 <= n && 0 <= nrhs && 0 <= rank <= \min(m, n) ==>
      Readable(a, Size(m, n)) && Readable(b, Size(m, nrhs)) && Readable(x, Size(n, nrhs)) &&
      (jpvt == \null || \valid_read(jpvt + (0 .. rank - 1))) && Writable(error, Size(n, nrhs)) && (sigma == \null || Writable(sigma, 2));
    assigns error[0 .. Size(n, nrhs) - 1], sigma[0 .. 1];
*/
int codls_bound(int m, int n, int nrhs, const double *a, const double *b, const double *x,
                double uncertainty, int rank, const int *jpvt, double *error, double sigma[2])
{
    if (m < 0 || n < 0 || nrhs < 0) {
        return m < 0 ? -1 : n < 0 ? -2 : -3;
    }
    if (!(uncertainty >= 0)) {
        return -7;
    }
    if (rank < 0 || rank > smaller(m, n)) {
        return -8;
    }
    const int ldwork = codls_bound_workspace_size(m, n);
    const long long sides = size_of(m, nrhs);
    const long long answers = size_of(n, nrhs);
    if (ldwork < 0 || sides > MOST_DOUBLES || answers > MOST_DOUBLES) {
        return CODLS_NO_MEMORY;
    }
    const long long doubles = size_of(m, n) + sides + 2 * answers + size_of(rank, 2 * n) + ldwork;
    const struct claim c = {m, n, nrhs, rank, a, b, x, uncertainty};
    return doubles <= MOST_DOUBLES ? bound_on_heap(c, jpvt, doubles, ldwork, error, sigma)
                                   : CODLS_NO_MEMORY;
}
