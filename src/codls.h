/* codls: rank-deficient linear least squares by complete orthogonal factorization.
 *
 *     A P = Q [T11 0; 0 0] Z,        X = P Z' [inv(T11) Q1' B; Y].
 *
 * Matrices are column-major. The functions keep no state and may run in parallel on separate
 * arrays. Link with -lcodls -lm. */
#ifndef CODLS_H
#define CODLS_H

#define CODLS_VERSION "2.0.0"

/* Returned by the calls that allocate: their working copies could not be allocated. */
#define CODLS_NO_MEMORY 2
/* Returned by the calls that take a struct codls_problem. */
#define CODLS_ILLEGAL_WEIGHT (-18)      /* a weight is negative or not finite */
#define CODLS_ILLEGAL_UNCERTAINTY (-19) /* it is negative or NaN */
#define CODLS_ILLEGAL_POINTS (-20)      /* their number is negative */
/* The rank is not from 0 to min(m, n), or the kept columns are not distinct ones of A. */
#define CODLS_ILLEGAL_RANK (-21)

#ifdef __cplusplus
extern "C" {
#endif

/* Minimises |A X - B| in place, with the arguments of SLICOT's MB02QD.
 *
 * job     'L': the solution of minimum norm. 'F': the solution with free elements y.
 * iniper  'P': the columns flagged in jpvt lead, and the QR factorization is completed.
 *         'N': jpvt is ignored on entry, and the factorization stops at the rank.
 *         Both letters may be lower case.
 * m, n    The shape of A; each >= 0.
 * nrhs    The number of columns of B and X; >= 0.
 * rcond   In [0, 1]. With smax and smin the estimated extreme singular values of the leading
 * svlmax  triangle, a column joins it if smax * rcond < smin and svlmax * rcond <= smin.
 *         svlmax is finite and >= 0: the norm of a matrix that A is part of, or 0.
 * a, lda  In: A, with lda >= max(1, m). Out: T11 in the leading rank x rank upper triangle, the
 *         vectors of Z to its right and those of Q below the diagonal, as LAPACK's DORMRZ and
 *         DORMQR take them. The rest is R22, triangular for 'P' and full for 'N'.
 * b, ldb  In: B in m rows, with ldb >= max(1, m, n). Out: X in n rows. If rank = n, rows n+1 to m
 *         of each column have the norm of its residual. May be null if nrhs = 0.
 * y       For 'F', the free elements: an (n - rank) x nrhs matrix without padding. Provide
 *         n * nrhs entries; the rest are not read. May be null for 'L' or nrhs = 0.
 * jpvt    n entries. In, for 'P': nonzero flags an initial column. Out: column i of A P is column
 *         jpvt[i-1] of A, both counted from 1.
 * rank    Out: the order of T11.
 * sval    Out: smax and smin of the accepted triangle; then smin with the first refused column,
 *         or smin again if none was refused. At rank 0: |R(1,1)|, 0, |R(1,1)|.
 * dwork   Out: the least legal ldwork, which is also the fastest; the min(m, n) scalar factors
 *         of Q; the rank scalar factors of Z. Unused factors are 0.
 * ldwork  At least codls_workspace_size(m, n, nrhs).
 *
 * No two arrays may overlap. Returns INFO:
 *     0   success;
 *    -i   argument i is illegal, and nothing was written. The scalars are checked in order,
 *         then A (-8) and B (-10) for NaN and infinity;
 *     1   X, sval or T11 is not finite: overflow, or a free element that is not finite. */
int codls_mb02qd(char job, char iniper, int m, int n, int nrhs, double rcond, double svlmax,
                 double *a, int lda, double *b, int ldb, const double *y, int *jpvt, int *rank,
                 double sval[3], double *dwork, int ldwork);

/* max(min(m, n) + 3 n + 1, 2 min(m, n) + nrhs), the least ldwork.
 * Returns -1 if a size is negative or the result does not fit an int. */
int codls_workspace_size(int m, int n, int nrhs);

/* What codls_fit solves. Start from all zeros, which leaves each optional field at its default. */
struct codls_problem {
    int m;           /* the rows of A and B */
    int n;           /* the columns of A */
    int nrhs;        /* the columns of B */
    const double *a; /* m x n, without padding */
    const double *b; /* m x nrhs, likewise */
    /* Optional: m finite numbers, each >= 0. The sum of weights[i] r[i]^2 is then made least. */
    const double *weights;
    /* Optional: above 0 and at most 1, to cut the rank at a threshold of your own. A column is dropped if it
     * would bring the least singular value down to rcond times the largest, with all columns at norm 1. */
    double rcond;

    /* Optional: what the doubles leave out of each number, laid out as a, b and weights. The data is then a + a_low,
     * and so on. That carries decimals and powers to 32 digits. */
    const double *a_low;
    const double *b_low;
    const double *weights_low;

    /* The rest is optional, and only for the bounds. They hold for all true data that is near the given data:
     * each entry of A and B may be off by `uncertainty` times its size, plus its tolerance. */
    double uncertainty;
    const double *a_tolerance; /* n absolute tolerances, one for each column */
    const double *b_tolerance; /* nrhs of them */
    int per_entry;             /* if not 0, the tolerances are laid out as a and b instead */
    int points;                /* the rows of `at` */
    /* points x n, without padding: each row c asks for a bound on the prediction c'X. */
    const double *at;
};

/* What codls_fit finds, and what codls_check is asked about. The caller provides the arrays. */
struct codls_solution {
    double *x; /* n x nrhs, without padding */
    /* Optional, shaped like x: an estimate, on the safe side, of the absolute error of each entry. It is tested,
     * not proved. Every estimate is infinite if X could not be refined. */
    double *error;
    /* Optional, n entries: the columns of A, counted from 1, with the `rank` kept ones first. Column 1 is
     * always kept, unless it is 0. */
    int *columns;
    int rank;
    int basic;    /* 1 if x is the basic solution in place of the shortest, and otherwise 0 */
    double rcond; /* the threshold that decided the rank */

    /* Optional for codls_fit, and shaped like x: the proved bound on the error of each entry, as from codls_check.
     * The next two are written only with it. */
    double *bound;
    /* points x nrhs: the bound on the error of each c'X, with c'X taken exactly. */
    double *prediction_bound;
    /* Singular value number `rank` is at least sigma[0], and the next is at most sigma[1]. */
    double sigma[2];
    /* For codls_check: if not 0, x is first moved as near to the true solution as can be found. */
    int improve;
};

/* The shortest X that makes |A X - B| least at the rank of the data, refined to about 15 digits in each entry.
 * The inputs are left intact.
 *
 * The rank of the data is the rank that remains if each entry of A may move by a few roundings. It does not
 * depend on the units of the rows or columns, nor on how often the rows are repeated.
 *
 * If columns are dependent only within rounding, the shortest X can use that rounding, and fit the given A
 * worse than the kept columns do alone. X is then the basic solution, which is 0 for every other column,
 * and `error` refers to that solution. With a given rcond, X is always the shortest.
 *
 * X is left unrefined if the kept columns, brought to one size, have a condition number near 1e16 or above,
 * as a very heavy row can cause. So it is too unless the arithmetic rounds to nearest, keeps subnormal
 * numbers and has an fma that is fused. The rank is the same either way.
 *
 * If solution->bound is not null, the checker bounds the error of X, with what the solve has found. So it
 * does if there are low parts: its corrections then take X to the solution for the pairs, and `error` is its bound.
 *
 * Returns 0; or 1 if X overflows; or CODLS_NO_MEMORY or one of CODLS_ILLEGAL_*; or the INFO that codls_mb02qd
 * has for an illegal size, rcond, A or B. The solution is written only with 0.
 *
 * This call and the next two use the heap. Apart from the lines that allocate, they are proved to end and
 * to stay within their arrays, whatever bits those hold. Their X is tested, and the checker's bound is proved. */
int codls_fit(const struct codls_problem *problem, struct codls_solution *solution);

/* With a negative rcond, the x and the rank of codls_fit. With any other, those of codls_mb02qd for that RCOND,
 * computed on copies. The arrays are laid out as for codls_fit, and rank may be null. Returns as codls_fit. */
int codls_solve(int m, int n, int nrhs, const double *a, const double *b, double rcond, double *x,
                int *rank);

/* codls_fit without weights. Here a negative rcond is the default, and 0 is a threshold like any other.
 * rank and error may be null. */
int codls_solve_refined(int m, int n, int nrhs, const double *a, const double *b, double rcond,
                        double *x, int *rank, double *error);

/* A bound on the error of each entry of x, which may come from any solver. a, b and x are laid out as for
 * codls_solve, and error as x. The bound holds for all data whose entries are each within a relative
 * `uncertainty` of those of a and b, and in every rounding mode. Where nothing can be proved, it is infinite.
 *
 * The error is the distance to the minimum-norm least-squares solution at the given rank: the columns that
 * are not kept are first projected on the span of the kept ones, as codls_mb02qd does in exact arithmetic.
 * The first `rank` entries of jpvt name the kept columns, from 1. If jpvt is null they are chosen here,
 * which is enough where A has exactly that rank.
 *
 * sigma may be null. Otherwise it receives a lower bound on singular value number `rank`, or 0, and an
 * upper bound on the next one, which is 0 if there is none.
 *
 * Returns 0; or CODLS_NO_MEMORY; or -i if argument i is illegal, and then writes nothing. This call
 * allocates once, scales data of extreme size by powers of two, and runs the two functions below. It is
 * proved safe, and its scaling is tested. */
int codls_bound(int m, int n, int nrhs, const double *a, const double *b, const double *x,
                double uncertainty, int rank, const int *jpvt, double *error, double sigma[2]);

/* codls_bound for all that a struct codls_problem can say: weights, low parts, tolerances and points. It reads x, rank,
 * columns, basic and improve, and writes bound, prediction_bound and sigma. So it can check a result of codls_fit, or
 * any other X. With `basic`, the true solution is 0 for each column that is not kept.
 *
 * `columns` may be null, or start with a 0. The columns are then chosen here, and `basic` is not read. Otherwise its first
 * `rank` entries name the kept ones. Unless it is null, it receives all n, with the kept ones first.
 *
 * Weights multiply the rows by their roots, in pairs. That step is tested, not proved. It needs subnormal numbers and
 * an fma that is fused, and without them the bounds are infinite.
 *
 * Returns 0; or CODLS_NO_MEMORY or one of CODLS_ILLEGAL_*; or -3, -4 or -5 for a negative size. It then writes nothing. */
int codls_check(const struct codls_problem *problem, struct codls_solution *solution);

/* The checker behind codls_bound, which allocates nothing. It is proved that each bound is true or +infinity,
 * whatever the arrays hold: spec/bound.mlw has the statement. It does not scale, so keep the entries of a, b and x
 * within about 2^60 of 1, or 2^40 below full rank. The errors are infinite if an entry or a sum of products is
 * beyond 2^200, and never below about 2^-250.
 *
 * lda, ldb  At least max(1, m).
 * ldx       At least max(1, n), for x and for error.
 * jpvt      A permutation of 1..n, as codls_mb02qd returns it. The first `rank` columns are kept.
 * helper    A rank x 2 n matrix without padding, as codls_bound_helper makes it. Only its upper triangle
 *           is read. A poor helper makes the bound large or infinite, and never wrong.
 * sigma     Out: as for codls_bound. It may not be null.
 * dwork     ldwork doubles, at least codls_bound_workspace_size(m, n).
 * iwork     n ints.
 *
 * No output or workspace may overlap another array. Returns 0; or -i if argument i is illegal, and then
 * writes only to iwork. */
int codls_bound_work(int m, int n, int nrhs, const double *a, int lda, const double *b, int ldb,
                     const double *x, int ldx, double uncertainty, int rank, const int *jpvt,
                     const double *helper, double *error, double sigma[2], double *dwork,
                     int ldwork, int *iwork);

/* codls_check without scaling or allocating. This is the proved checker in full: it takes low parts, tolerances and
 * points. `columns` is as jpvt above, and the other arguments are as there. It takes no weights, so
 * multiply each row by the root of its weight beforehand. It does not read `basic`.
 *
 * Returns 0; or as codls_check; or -17 if ldwork is too small. It then writes only to iwork. */
int codls_check_work(const struct codls_problem *problem, struct codls_solution *solution,
                     const double *helper, double *dwork, int ldwork, int *iwork);

/* Makes the helper [S W U] for the two functions above, with the same arguments. If A P = Q [R11 R12; 0 R22], then
 * S is near inv(R11) and W near inv(R11) R12. U is a triangle with U'U near inv(I + W W'). It is read only below
 * full rank. The helper depends on A alone, so one serves any B and X.
 * Returns 0, or -i if argument i is illegal. */
int codls_bound_helper(int m, int n, const double *a, int lda, int rank, const int *jpvt,
                       double *helper, double *dwork, int ldwork, int *iwork);

/* max(2 m (min(m, n) + 3), 2 m n + 4 n + 1), the least ldwork of the three functions above.
 * Returns -1 if a size is negative or the result does not fit an int. */
int codls_bound_workspace_size(int m, int n);

/* The two sizes as constant expressions, for static arrays. The arguments must be legal. */
#define CODLS_WORKSPACE_SIZE(m, n, nrhs)                                                           \
    CODLS_MAX_(CODLS_MIN_(m, n) + (3 * (n)) + 1, (2 * CODLS_MIN_(m, n)) + (nrhs))
#define CODLS_BOUND_WORKSPACE_SIZE(m, n)                                                           \
    CODLS_MAX_(2 * (m) * (CODLS_MIN_(m, n) + 3), (2 * (m) * (n)) + (4 * (n)) + 1)
#define CODLS_MIN_(i, k) (((i) < (k)) ? (i) : (k))
#define CODLS_MAX_(i, k) (((i) > (k)) ? (i) : (k))

/* A sentence for any INFO of a solve. The string is static. */
const char *codls_info_text(int info);

#ifdef __cplusplus
}
#endif

#endif
