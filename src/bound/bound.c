/* The checker as one translation unit: this file is what is compiled and what is proved. docs/bound.md has the
 * mathematics. The files are listed in the order in which to read them.
 *
 * A clause within VALUE is proved under the model of arithmetic in spec/bound.mlw. The others hold for any bits. A name
 * in camel case that no C file defines stands for an exact real number, or a claim, of proofs/math/bound. */
#include "hints.h"
#include "sizes.h"

#if (defined(FLT_EVAL_METHOD) && (FLT_EVAL_METHOD == 2)) ||                                        \
    (defined(__FLT_EVAL_METHOD__) && (__FLT_EVAL_METHOD__ < 0))
#error "doubles have excess precision, so the bound would not hold: on x86, use -msse2 -mfpmath=sse"
#endif

/* clang-format off */
#include "upper.c"       /* numbers that are rounded upwards */
#include "ball.c"        /* a midpoint and a radius */
#include "halves.c"      /* exact products without fma */
#include "long_sum.c"    /* a sum to twice the precision */
#include "problem.c"     /* the arguments */
#include "vectors.c"     /* the workspace */
#include "norms.c"       /* upper bounds on norms */
#include "strips.c"      /* neighbouring rows or columns of A */
#include "chunks.c"      /* their long sums, side by side */
#include "products.c"    /* A v and A'v in long sums */
#include "tiles.c"       /* plain products of matrices */
#include "blocks.c"      /* Q = A1 S, a block of rows at a time */
#include "gram.c"        /* Q'Q - I */
#include "measures.c"    /* the norms that carry uncertainty and rounding */
#include "basis.c"       /* alpha and rho: what is proved of A alone */
#include "helper_sums.c" /* products with S and W */
#include "corrections.c" /* a better x0; its values need no proof */
#include "enclosure.c"   /* the error of x0 */
#include "iteration.c"   /* when to stop correcting */
#include "errors.c"      /* the error of each entry of x */
#include "predictions.c" /* the error of c'x */
#include "sides.c"       /* all columns of X */
#include "arguments.c"   /* the checks of the arguments */
/* clang-format on */

/* An array of so many rows, or zeros if it is null. */
/*@ assigns \result \from at, rows, columns;
    ensures view: \result.at == at && \result.rows == \result.ld == (at == \null ? 0 : rows) && \result.columns == columns;
*/
static struct matrix optional(const double *at, int rows, int columns)
{
    const int present = (at == NULL) ? 0 : rows;
    return (struct matrix){at, present, columns, present};
}

/*@ requires results: Results(p, r) && Writable(sigma, 2) && Apart(sigma, 2, r.x.at, Span(r.x)) &&
      Apart(sigma, 2, r.error, Span(r.x)) && Apart(sigma, 2, r.predicted, Predictions(p));
    assigns WORK(p), RESULTS(p, r), sigma[0 .. 1];
    ensures errors: VALUE(ErrorsHold(CallIn(\old(Posed(p))), MAT(r.x), ERRORS(r)));
    ensures predictions: VALUE(PredictionsHold(CallIn(\old(Posed(p))), MAT(r.x), \old(MAT(p.points)), p.points.rows, PREDICTED(p, r)));
    ensures sigma: VALUE(SigmaHolds(CallIn(\old(Posed(p))), sigma[0], sigma[1]));
    ensures x: VALUE(r.improved == \null ==> MAT_KEPT(r.x));
*/
static void check(struct problem p, struct results r, double sigma[2])
{
    const struct sigma found = bound_all(p, r);
    /*@ assert same: VALUE(r.improved == \null ==> MAT_KEPT(r.x)); */
    /*@ ghost Bounded: ; */
    sigma[0] = found.least;
    sigma[1] = found.most;
    /*@ assert x: VALUE(MAT_SINCE(r.x, Bounded)); */
    /*@ assert errors: VALUE(EqualMatrices(ERRORS(r), \at(ERRORS(r), Bounded))); */
    /*@ assert predicted: VALUE(EqualMatrices(PREDICTED(p, r), \at(PREDICTED(p, r), Bounded))); */
}

int codls_check_work(const struct codls_problem *problem, struct codls_solution *solution,
                     const double *helper, double *dwork, int ldwork, int *iwork)
{
    const struct codls_problem given = *problem;
    const struct codls_solution s = *solution;
    int info = first_fault(given, s.rank, ldwork);
    if ((info == 0) && !is_permutation(s.columns, given.n, iwork)) {
        info = CODLS_ILLEGAL_RANK;
    }
    if (info == 0) {
        /*@ assert pivots: VALUE(EqualOrders(Order(s.columns, given.n), \at(Order(solution->columns, problem->n), Pre))); */
        const int m = given.m;
        const int n = given.n;
        const int rows = (given.per_entry != 0) ? m : smaller(1, m);
        const struct problem p = {.m = m,
                                  .n = n,
                                  .rank = s.rank,
                                  .a = {{given.a, m, n, m},
                                        optional(given.a_low, m, n),
                                        optional(given.a_tolerance, rows, n)},
                                  .b = {{given.b, m, given.nrhs, m},
                                        optional(given.b_low, m, given.nrhs),
                                        optional(given.b_tolerance, rows, given.nrhs)},
                                  .helper = {helper, s.rank, 2 * n, s.rank},
                                  .points = {given.at, given.points, n, given.points},
                                  .jpvt = s.columns,
                                  .uncertainty = given.uncertainty,
                                  .work = dwork};
        const struct results r = {.x = {s.x, n, given.nrhs, n},
                                  .improved = (s.improve != 0) ? s.x : NULL,
                                  .error = s.bound,
                                  .predicted = s.prediction_bound};
        /*@ assert sizes: Sizes(p) && Pivots(p.jpvt, n); */
        /*@ assert a: IsDatum(p.a, m, n); */
        /*@ assert b: IsDatum(p.b, m, given.nrhs); */
        /*@ assert work: Output(p, dwork, ldwork); */
        /*@ assert room: 0 <= Room(p) <= ldwork && Output(p, dwork, Room(p)); */
        /*@ assert problem: Problem(p); */
        /*@ assert x: Output(p, s.x, Span(r.x)); */
        /*@ assert bound: Output(p, r.error, Span(r.x)); */
        /*@ assert errors: Result(p, r.error, Span(r.x)); */
        /*@ assert predicted: Result(p, r.predicted, Predictions(p)); */
        /*@ assert sigma: Writable(&solution->sigma[0], 2); */
        /*@ assert results: Results(p, r); */
        check(p, r, solution->sigma);
    }
    return info;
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
        const struct matrix like_a = {NULL, 0, n, 0};
        const struct matrix like_b = {NULL, 0, nrhs, 0};
        const struct problem p = {.m = m,
                                  .n = n,
                                  .rank = rank,
                                  .a = {{a, m, n, lda}, like_a, like_a},
                                  .b = {{b, m, nrhs, ldb}, like_b, like_b},
                                  .helper = {helper, rank, 2 * n, rank},
                                  .points = like_a,
                                  .jpvt = jpvt,
                                  .uncertainty = uncertainty,
                                  .work = dwork};
        check(p,
              (struct results){
                  .x = {x, n, nrhs, ldx}, .improved = NULL, .error = error, .predicted = NULL},
              sigma);
    }
    return -position;
}
