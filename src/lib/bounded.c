/* codls_check and codls_bound: the checker on scaled copies. They are one translation unit, so that they export no other
 * name. The files are listed in the order in which to read them. */
#include "checking.h"
#include "exponent.h"

/* clang-format off */
#include "bounded/scaling.c"   /* powers of two */
#include "bounded/columns.c"   /* which columns are kept */
#include "bounded/copies.c"    /* the scaled copies of A, B and X */
#include "bounded/weighting.c" /* their rows times the roots of the weights */
#include "bounded/results.c"   /* back to the caller's units */
#include "bounded/call.c"      /* from the arguments to the results */
/* clang-format on */

/*@ requires structs: \valid_read(problem) && \valid(solution);
    requires arrays: \let p = *problem; \let s = *solution; ClaimSizes(p, s.rank) ==>
      Given(p) && Writable(s.x, Size(p.n, p.nrhs)) && Writable(s.bound, Size(p.n, p.nrhs)) &&
      Writable(s.prediction_bound, Size(p.points, p.nrhs)) && (s.columns == \null || \valid(s.columns + (0 .. p.n - 1)));
    assigns solution->x[0 .. Size(problem->n, problem->nrhs) - 1], solution->bound[0 .. Size(problem->n, problem->nrhs) - 1],
      solution->prediction_bound[0 .. Size(problem->points, problem->nrhs) - 1], solution->columns[0 .. problem->n - 1], solution->sigma[0 .. 1];
*/
int codls_check(const struct codls_problem *problem, struct codls_solution *solution)
{
    const struct codls_problem p = *problem;
    const struct codls_solution s = *solution;
    const int info = claim_fault(p, s.rank);
    if (info != 0) {
        return info;
    }
    const bool is_chosen = s.columns != NULL && p.n > 0 && s.columns[0] != 0;
    return check_claim((struct claim){.problem = p,
                                      .rank = s.rank,
                                      .basic = s.basic != 0,
                                      .kept = is_chosen ? s.columns : NULL,
                                      .x = s.x,
                                      .improved = s.improve != 0 ? s.x : NULL,
                                      .columns = s.columns,
                                      .bound = s.bound,
                                      .predicted = s.prediction_bound,
                                      .sigma = solution->sigma});
}

/*@ lemma no_rows: \forall integer columns; ColumnStart(columns, 0) == 0; */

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
    const int info = check_claim((struct claim){
        .problem = {.m = m, .n = n, .nrhs = nrhs, .a = a, .b = b, .uncertainty = uncertainty},
        .rank = rank,
        .kept = jpvt,
        .x = x,
        .bound = error,
        .sigma = sigma});
    return info == CODLS_ILLEGAL_RANK ? -9 : info;
}
