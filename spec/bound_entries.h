/* The contracts of what src/bound exports. bound.mlw defines the predicates of its theorem. */
#ifndef CODLS_SPEC_BOUND_ENTRIES_H
#define CODLS_SPEC_BOUND_ENTRIES_H

#include "predicates.h"

#include "../src/codls.h"

#include <limits.h>

/* ColumnStart(k, m) is k m. The second term is for codls_bound_helper. As a logic function this would make
 * the provers loop. */
#define BOUND_WORKSPACE(m, n)                                                                      \
    \max(2 * ColumnStart(\min(m, n) + 3, m), 2 * ColumnStart(n, m) + 4 * n + 1)

/* What the checker alone needs of that: for its vectors, or for Q'Q and a block of Q. */
#define CHECKER_WORKSPACE(m, n, rank)                                                              \
    \max(2 * (m) + 4 * (n) + ((rank) < (n) ? 3 * (rank) : (rank)),                                 \
         ColumnStart(rank, rank) + ColumnStart(\min(m, 64), rank))

/*@ predicate BoundSizes(integer m, integer n, integer nrhs, integer lda, integer ldb, integer ldx, integer rank, integer ldwork) =
      0 <= m && 0 <= n && 0 <= nrhs && \max(1, m) <= lda && \max(1, m) <= ldb && \max(1, n) <= ldx &&
      0 <= rank <= \min(m, n) && BOUND_WORKSPACE(m, n) <= ldwork;

    // An output of that size overlaps none of the four inputs.
    predicate Aside(double *output, integer size, double *a, integer a_size, double *b, integer b_size,
                    double *x, integer x_size, double *helper, integer helper_size) =
      \valid(output + (0 .. size - 1)) &&
      \separated(output + (0 .. size - 1), a + (0 .. a_size - 1)) &&
      \separated(output + (0 .. size - 1), b + (0 .. b_size - 1)) &&
      \separated(output + (0 .. size - 1), x + (0 .. x_size - 1)) &&
      \separated(output + (0 .. size - 1), helper + (0 .. helper_size - 1));
*/

/*@ assigns \nothing;
    ensures size: 0 <= m && 0 <= n && BOUND_WORKSPACE(m, n) <= INT_MAX ? \result == BOUND_WORKSPACE(m, n) : \result == -1;
*/
int codls_bound_workspace_size(int m, int n);

/*@ requires arrays: BoundSizes(m, n, 0, lda, lda, n + 1, rank, ldwork) ==>
      \valid_read(a + (0 .. Extent(m, n, lda) - 1)) && \valid_read(jpvt + (0 .. n - 1)) &&
      \valid(helper + (0 .. ColumnStart(2 * n, rank) - 1)) && \valid(dwork + (0 .. ldwork - 1)) && \valid(iwork + (0 .. n - 1));
    terminates \true;
    assigns helper[0 .. ColumnStart(2 * n, rank) - 1], dwork[0 .. ldwork - 1], iwork[0 .. n - 1];
*/
int codls_bound_helper(int m, int n, const double *a, int lda, int rank, const int *jpvt,
                       double *helper, double *dwork, int ldwork, int *iwork);

#define X_SIZE Extent(n, nrhs, ldx)
#define BOUND_INPUTS                                                                               \
    a, Extent(m, n, lda), b, Extent(m, nrhs, ldb), x, X_SIZE, helper, Extent(rank, 2 * n, rank)
#define EXACT_DATUM(a, n, ld)                                                                      \
    Datum(Mat(a, m, n, ld), Mat(\null, 0, n, 0), Repeated(Mat(\null, 0, n, 0), 0, m))
#define BOUND_CALL                                                                                 \
    \old(Call(m, n, nrhs, rank, uncertainty, EXACT_DATUM(a, n, lda), EXACT_DATUM(b, nrhs, ldb),    \
              Order(jpvt, n)))

/*@ requires inputs: BoundSizes(m, n, nrhs, lda, ldb, ldx, rank, ldwork) ==>
      \valid_read(a + (0 .. Extent(m, n, lda) - 1)) && \valid_read(b + (0 .. Extent(m, nrhs, ldb) - 1)) &&
      \valid_read(x + (0 .. X_SIZE - 1)) && \valid_read(helper + (0 .. Extent(rank, 2 * n, rank) - 1)) && \valid_read(jpvt + (0 .. n - 1));
    requires outputs: BoundSizes(m, n, nrhs, lda, ldb, ldx, rank, ldwork) ==>
      Aside(error, X_SIZE, BOUND_INPUTS) && Aside(dwork, ldwork, BOUND_INPUTS) && \valid(sigma + (0 .. 1)) &&
      \separated(error + (0 .. X_SIZE - 1), sigma + (0 .. 1), dwork + (0 .. ldwork - 1)) && \separated(sigma + (0 .. 1), x + (0 .. X_SIZE - 1)) &&
      \valid(iwork + (0 .. n - 1)) && \separated(iwork + (0 .. n - 1), jpvt + (0 .. n - 1));
    terminates \true;
    assigns error[0 .. X_SIZE - 1], sigma[0 .. 1], dwork[0 .. ldwork - 1], iwork[0 .. n - 1];

    ensures legal: \result == 0 <==>
      BoundSizes(m, n, nrhs, lda, ldb, ldx, rank, ldwork) && \le_double((double)0.0, uncertainty) && \old(Permutation(jpvt, n));
    ensures nothing: \result != 0 ==> \result < 0 && \forall double *p; *p == \old(*p);

    // The theorem.
    ensures errors: VALUE(\result == 0 ==> ErrorsHold(BOUND_CALL, \old(Mat(x, n, nrhs, ldx)), Mat(error, n, nrhs, ldx)));
    ensures sigma: VALUE(\result == 0 ==> SigmaHolds(BOUND_CALL, sigma[0], sigma[1]));
*/
int codls_bound_work(int m, int n, int nrhs, const double *a, int lda, const double *b, int ldb,
                     const double *x, int ldx, double uncertainty, int rank, const int *jpvt,
                     const double *helper, double *error, double sigma[2], double *dwork,
                     int ldwork, int *iwork);

/* clang-format off */
/* An array of a problem has no padding, and one that is null has no rows. */
#define ROWS_OF(at, rows) ((at) == \null ? 0 : (rows))
#define TOLERANCE_ROWS(p, at) ROWS_OF(at, (p).per_entry != 0 ? (p).m : \min(1, (p).m))
#define ENTRIES(at, rows, columns) (at) + (0 .. Extent(rows, columns, rows) - 1)
#define WHOLE(at, rows, columns) Mat(at, rows, columns, rows)
#define EACH_INPUT(p, rank, helper, TEST) (TEST((p).a, (p).m, (p).n) && TEST((p).b, (p).m, (p).nrhs) && \
    TEST((p).a_low, ROWS_OF((p).a_low, (p).m), (p).n) && TEST((p).b_low, ROWS_OF((p).b_low, (p).m), (p).nrhs) && \
    TEST((p).a_tolerance, TOLERANCE_ROWS(p, (p).a_tolerance), (p).n) && TEST((p).b_tolerance, TOLERANCE_ROWS(p, (p).b_tolerance), (p).nrhs) && \
    TEST((p).at, (p).points, (p).n) && TEST(helper, rank, 2 * (p).n))
#define IS_READABLE(at, rows, columns) \valid_read(ENTRIES(at, rows, columns))
#define IS_BESIDE(at, rows, columns) \separated(output + (0 .. size - 1), ENTRIES(at, rows, columns))
#define DATUM(p, high, low, tolerance, columns) Datum(WHOLE(high, (p).m, columns), WHOLE(low, ROWS_OF(low, (p).m), columns), \
    Repeated(WHOLE(tolerance, TOLERANCE_ROWS(p, tolerance), columns), TOLERANCE_ROWS(p, tolerance), (p).m))
#define CHECK_CALL(p, s) \old(Call((p).m, (p).n, (p).nrhs, (s).rank, (p).uncertainty, DATUM(p, (p).a, (p).a_low, (p).a_tolerance, (p).n), \
    DATUM(p, (p).b, (p).b_low, (p).b_tolerance, (p).nrhs), Order((s).columns, (p).n)))
#define LIKE_X(array) WHOLE(\at(array, Pre), \at(problem->n, Pre), \at(problem->nrhs, Pre))
/* clang-format on */

/*@ predicate ClaimSizes(struct codls_problem p, integer rank) = 0 <= rank <= \min(p.m, p.n) && 0 <= p.nrhs && 0 <= p.points;

    predicate CheckSizes(struct codls_problem p, integer rank, integer ldwork) =
      ClaimSizes(p, rank) && p.weights == \null && CHECKER_WORKSPACE(p.m, p.n, rank) <= ldwork;

    predicate CheckInputs(struct codls_problem p, integer rank, double *helper) = EACH_INPUT(p, rank, helper, IS_READABLE);

    // An output of that size overlaps no input.
    predicate CheckOutput(struct codls_problem p, integer rank, double *helper, double *output, integer size) =
      \valid(output + (0 .. size - 1)) && EACH_INPUT(p, rank, helper, IS_BESIDE);
*/

/*@ requires structs: \valid_read(problem) && \valid(solution);
    requires inputs: \let p = *problem; \let s = *solution;
      CheckSizes(p, s.rank, ldwork) ==> CheckInputs(p, s.rank, helper) && \valid_read(s.columns + (0 .. p.n - 1));
    requires outputs: \let p = *problem; \let s = *solution; CheckSizes(p, s.rank, ldwork) ==>
      CheckOutput(p, s.rank, helper, s.x, Extent(p.n, p.nrhs, p.n)) && CheckOutput(p, s.rank, helper, s.bound, Extent(p.n, p.nrhs, p.n)) &&
      CheckOutput(p, s.rank, helper, s.prediction_bound, Extent(p.points, p.nrhs, p.points)) && CheckOutput(p, s.rank, helper, dwork, ldwork) &&
      \valid(iwork + (0 .. p.n - 1));
    requires apart: \let p = *problem; \let s = *solution; CheckSizes(p, s.rank, ldwork) ==>
      \separated(ENTRIES(s.x, p.n, p.nrhs), ENTRIES(s.bound, p.n, p.nrhs), ENTRIES(s.prediction_bound, p.points, p.nrhs),
                 dwork + (0 .. ldwork - 1), &solution->sigma[0 .. 1]) && \separated(iwork + (0 .. p.n - 1), s.columns + (0 .. p.n - 1));
    terminates \true;
    assigns *(ENTRIES(solution->x, problem->n, problem->nrhs)), *(ENTRIES(solution->bound, problem->n, problem->nrhs)),
      *(ENTRIES(solution->prediction_bound, problem->points, problem->nrhs)), solution->sigma[0 .. 1], dwork[0 .. ldwork - 1], iwork[0 .. problem->n - 1];

    ensures legal: \result == 0 <==> \old(CheckSizes(*problem, solution->rank, ldwork) && \le_double((double)0.0, problem->uncertainty) &&
      Permutation(solution->columns, problem->n));
    ensures nothing: \result != 0 ==> \result < 0 && \forall double *p; *p == \old(*p);

    // The theorem. It is about x as it is afterwards, which is as it was unless it is to be improved.
    ensures x: VALUE(\result == 0 && \old(solution->improve) == 0 ==> EqualMatrices(LIKE_X(solution->x), \old(LIKE_X(solution->x))));
    ensures errors: VALUE(\result == 0 ==> ErrorsHold(CHECK_CALL(*problem, *solution), LIKE_X(solution->x), LIKE_X(solution->bound)));
    ensures predictions: VALUE(\result == 0 ==> PredictionsHold(CHECK_CALL(*problem, *solution), LIKE_X(solution->x),
      \old(WHOLE(problem->at, problem->points, problem->n)), \old(problem->points),
      WHOLE(\old(solution->prediction_bound), \old(problem->points), \old(problem->nrhs))));
    ensures sigma: VALUE(\result == 0 ==> SigmaHolds(CHECK_CALL(*problem, *solution), solution->sigma[0], solution->sigma[1]));
*/
int codls_check_work(const struct codls_problem *problem, struct codls_solution *solution,
                     const double *helper, double *dwork, int ldwork, int *iwork);

#endif
