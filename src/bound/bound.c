/* The checker as one translation unit: this file is what is compiled and what is proved. Each file of this
 * folder includes the one that is to be read before it. docs/bound.md has the mathematics.
 *
 * A clause within VALUE is proved under the model of arithmetic in spec/bound.mlw. The others hold for any
 * bits. `t` is the task with the true data, and Alpha(t) and its kin are exact real numbers. */
#include "arguments.c"
#include "tail.c"

/* clang-format off */
#define ERRORS_SIZE(p) Extent((p).n, (p).x.columns, (p).x.ld)
#define ERRORS(p) Mat(error, (p).n, (p).x.columns, (p).x.ld)
/* The first `count` places of column j have their errors. */
#define BOUNDED(p, j, count) (\forall integer place; 0 <= place < (count) ==> \
    FOR_TRUE(p, IsErrorBound(t, j, place, Entry(Column(ERRORS(p), j), Place(PIVOTS(p), place)))))
#define OTHER_ERRORS_KEPT(p, j) OUTSIDE_KEPT(ERRORS(p), j, (j) + 1)
#define WORK_KEPT(p) (EqualMatrices(MIDS(p), \at(MIDS(p), Pre)) && EqualMatrices(RADS(p), \at(RADS(p), Pre)))
/* clang-format on */

/*@ predicate Errors(struct problem p, double *error) = Output(p, error, ERRORS_SIZE(p)) &&
      \separated(error + (0 .. ERRORS_SIZE(p) - 1), p.work.mid + (0 .. Room(p) - 1)) &&
      \separated(error + (0 .. ERRORS_SIZE(p) - 1), p.work.rad + (0 .. Room(p) - 1));
*/

/*@ requires entry: Problem(p) && Errors(p, error) && 0 <= i < p.n && 0 <= j < p.x.columns;
    assigns error[0 .. ERRORS_SIZE(p) - 1];
    KEEPS_INPUTS(p);
    ensures others: VALUE(OTHER_ERRORS_KEPT(p, j));
    ensures work: VALUE(WORK_KEPT(p));
    ensures value: VALUE(Equal(Column(ERRORS(p), j), WithEntry(\old(Column(ERRORS(p), j)), i, value)));
*/
static void error_set(struct problem p, double *error, int i, int j, double value)
{
    error[size_of(p.x.ld, j) + i] = value;
}

/*@ requires entry: Problem(p) && Errors(p, error) && 0 <= i < p.n && 0 <= j < p.x.columns;
    assigns \nothing;
    ensures value: VALUE(\result == Entry(Column(ERRORS(p), j), i));
*/
static double error_at(struct problem p, const double *error, int i, int j)
{
    return error[size_of(p.x.ld, j) + i];
}

/* Works out d for column j, and returns the doubt of correction(). That is infinite if nothing is known. */
/*@ requires side: Problem(p) && Errors(p, error) && 0 <= j < p.b.columns;
    requires basis: VALUE(q.proved != 0 ==> IS_PROVED(p, q));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, p.rank, p.rank + 3));
    ensures errors: VALUE(EqualMatrices(ERRORS(p), \old(ERRORS(p))));
    ensures projected: VALUE(IsNumber(\result) ==> q.proved != 0 && IS_PROJECTED(p, j, \result));
*/
static double project(struct problem p, struct basis q, int j) /*@ ghost (double *error) */
{
    const bool known = q.proved && column_is_tame(p.b, j, p.m) && column_is_tame(p.x, j, p.n) &&
                       make_residual(p, j) && make_d(p);
    return known ? times(q.slack, work_norm(p, p.rank + 1, p.rank)) : INFINITE;
}

/*@ requires side: Problem(p) && Errors(p, error) && Permutation(p.jpvt, p.n) && 0 <= j < p.b.columns;
    requires projected: VALUE(IsNumber(doubt) ==> IS_PROJECTED(p, j, doubt) && FOR_TRUE(p, IsSound(t) && Covers(leak, Leak(t))));
    assigns error[0 .. ERRORS_SIZE(p) - 1];
    ensures kept: VALUE(INPUTS_KEPT(p) && OTHER_ERRORS_KEPT(p, j));
    ensures work: VALUE(WORK_KEPT(p));
    ensures bounded: VALUE(BOUNDED(p, j, p.n));
*/
static void bound_side(struct problem p, int j, double doubt, double leak, double *error)
{
    const bool known = is_tame(doubt);
    const double whole = (known && (p.rank < p.n)) ? whole_error(p, j, doubt, leak) : INFINITE;
    /*@ loop invariant 0 <= k <= p.n;
        loop invariant kept: VALUE(INPUTS_KEPT(p) && OTHER_ERRORS_KEPT(p, j));
        loop invariant work: VALUE(WORK_KEPT(p));
        loop invariant bounded: VALUE(BOUNDED(p, j, k));
        loop assigns k, error[0 .. ERRORS_SIZE(p) - 1];
        loop variant p.n - k;
    */
    for (int k = 0; k < p.n; k++) {
        const double bound =
            known ? entry_error(p, k, doubt, leak, whole) /*@ ghost (j) */ : INFINITE;
        /*@ assert bound: VALUE(FOR_TRUE(p, IsErrorBound(t, j, k, bound))); */
        error_set(p, error, pivot(p, k), j, bound);
    }
}

/* Lowers the errors of column j where Z gives less. */
/*@ requires side: Problem(p) && Errors(p, error) && Permutation(p.jpvt, p.n) && 0 <= j < p.b.columns;
    requires tail: VALUE(IS_TAIL(p, j, s) && BOUNDED(p, j, p.n));
    assigns error[0 .. ERRORS_SIZE(p) - 1];
    ensures kept: VALUE(INPUTS_KEPT(p) && OTHER_ERRORS_KEPT(p, j) && WORK_KEPT(p));
    ensures bounded: VALUE(BOUNDED(p, j, p.n));
*/
static void lower_errors(struct problem p, int j, struct tail s, double *error)
{
    /*@ loop invariant 0 <= k <= p.n;
        loop invariant kept: VALUE(INPUTS_KEPT(p) && OTHER_ERRORS_KEPT(p, j));
        loop invariant work: VALUE(WORK_KEPT(p));
        loop invariant bounded: VALUE(BOUNDED(p, j, p.n));
        loop assigns k, error[0 .. ERRORS_SIZE(p) - 1];
        loop variant p.n - k;
    */
    for (int k = 0; k < p.n; k++) {
        const int i = pivot(p, k);
        const double bound = sharper_error(p, k, s) /*@ ghost (j) */;
        if (bound <= error_at(p, error, i, j)) {
            error_set(p, error, i, j, bound);
        }
    }
}

/*@ requires side: Problem(p) && Errors(p, error) && Permutation(p.jpvt, p.n) && 0 <= j < p.b.columns;
    requires basis: VALUE(IS_PROVED(p, q) && HAS_SPILL(p, spill) && BOUNDED(p, j, p.n));
    assigns WORK(p), error[0 .. ERRORS_SIZE(p) - 1];
    ensures kept: VALUE(KEPT(p, p.rank, p.rank + 3) && OTHER_ERRORS_KEPT(p, j));
    ensures bounded: VALUE(BOUNDED(p, j, p.n));
*/
static void sharpen_side(struct problem p, struct basis q, double spill, int j, double *error)
{
    const struct tail s = find_tail(p, q, spill, j);
    /*@ assert errors: VALUE(EqualMatrices(ERRORS(p), \at(ERRORS(p), Pre))); */
    if (is_tame(s.norm)) {
        lower_errors(p, j, s, error);
    }
}

/*@ requires problem: Problem(p) && Errors(p, error) && Permutation(p.jpvt, p.n);
    assigns WORK(p), error[0 .. ERRORS_SIZE(p) - 1];
    ensures errors: VALUE(ErrorsHold(\old(CALL(p)), ERRORS(p)));
    ensures sigma: VALUE(SigmaHolds(\old(CALL(p)), \result.least, \result.rho));
*/
static struct basis bound_all(struct problem p, double *error)
{
    struct basis q = check_basis(p);
    const bool with_z = q.proved && needs_z(p.n, p.rank) && z_is_tame(p);
    const double spill = with_z ? find_spill(p, q) : INFINITE;
    /*@ loop invariant 0 <= j <= p.b.columns;
        loop invariant kept: VALUE(INPUTS_KEPT(p));
        loop invariant basis: VALUE(q.proved != 0 ==> HAS_Q(p));
        loop invariant bounded: VALUE(\forall integer side; 0 <= side < j ==> BOUNDED(p, side, p.n));
        loop assigns j, WORK(p), error[0 .. ERRORS_SIZE(p) - 1];
        loop variant p.b.columns - j;
    */
    for (int j = 0; j < p.b.columns; j++) {
        bound_side(p, j, project(p, q, j) /*@ ghost (error) */, q.leak, error);
        if (with_z) {
            sharpen_side(p, q, spill, j, error);
        }
    }
    if (p.rank == smaller(p.m, p.n)) {
        q.rho = 0.0; /* no singular value is dropped */
    }
    /*@ assert errors: VALUE(AreErrorBounds(CALL(p), MAT(p.helper), ERRORS(p))); */
    /*@ assert sigma: VALUE(AreSigmaBounds(CALL(p), MAT(p.helper), q.least, q.rho)); */
    return q;
}

int codls_bound_work(int m, int n, int nrhs, const double *a, int lda, const double *b, int ldb,
                     const double *x, int ldx, double uncertainty, int rank, const int *jpvt,
                     const double *helper, double *error, double sigma[2], double *dwork,
                     int ldwork, int *iwork)
{
    int position = first_illegal(m, n, nrhs, lda, ldb, ldx, uncertainty, rank, ldwork);
    if ((position == 0) && !is_permutation(jpvt, n, iwork)) {
        position = 12;
    }
    if (position == 0) {
        /*@ assert pivots: VALUE(EqualOrders(Order(jpvt, n), \at(Order(jpvt, n), Pre))); */
        const struct balls work = {dwork, &dwork[size_of(m, rank + 3)]};
        const struct problem p = {m,
                                  n,
                                  rank,
                                  {a, m, n, lda},
                                  {b, m, nrhs, ldb},
                                  {x, n, nrhs, ldx},
                                  {helper, rank, 2 * n, rank},
                                  jpvt,
                                  uncertainty,
                                  work};
        const struct basis q = bound_all(p, error);
        /*@ ghost Bounded: ; */
        sigma[0] = q.least;
        sigma[1] = q.rho;
        /*@ assert errors: VALUE(EqualMatrices(Mat(error, n, nrhs, ldx), \at(Mat(error, n, nrhs, ldx), Bounded))); */
    }
    return -position;
}
