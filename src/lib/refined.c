/* codls_fit and codls_solve_refined. Like the core they are one translation unit, so that they export no other
 * name. docs/method.md describes the method. The files are listed in the order in which to read them. */
#include "../bound/inverse.h"
#include "checking.h"
#include "copies.h"
#include "refined/lanes.h"

/* clang-format off */
#include "refined/products.c"       /* a tile times a vector, in three precisions */
#include "refined/system.c"         /* the problem, with its columns brought to one size */
#include "refined/residuals.c"      /* r = A x - b and A'W r, in one pass */
#include "refined/triangle.c"       /* a correction from R */
#include "refined/factor.c"         /* R and the rank at a threshold, by QR */
#include "refined/cholesky.c"       /* a quicker R for a tall matrix that is well conditioned */
#include "refined/balance.c"        /* rows and columns brought to one size together */
#include "refined/rank.c"           /* the rank of the data */
#include "refined/iteration.c"      /* the corrections, until they gain no more */
#include "refined/answer.c"         /* X and its errors */
#include "refined/unique.c"         /* X for independent columns */
#include "refined/shortest.c"       /* the shortest X, from the rows or from the normal equations */
#include "refined/tableau.c"        /* the shortest X, from refined dependences */
#include "refined/tableau_errors.c" /* and its errors */
#include "refined/ways.c"           /* the choice among those ways */
#include "refined/unrefined.c"      /* X where refinement fails */
#include "refined/best_fit.c"       /* the basic solution, where the shortest fits worse */
#include "refined/weights.c"        /* weights of any size */
#include "refined/helper.c"         /* what the checker can use of R */
#include "refined/workspace.c"      /* where it all lies */
#include "refined/call.c"           /* from the arguments to the results */
#include "refined/proving.c"        /* the proved bound */
/* clang-format on */

/*@ requires structs: \valid_read(problem) && \valid(solution);
    requires arrays: \let p = *problem; \let s = *solution; 0 <= p.m && 0 <= p.n && 0 <= p.nrhs ==>
      Readable(p.a, Size(p.m, p.n)) && Readable(p.b, Size(p.m, p.nrhs)) && Optional(p.weights, p.m) && (0 <= p.points ==> Given(p)) && Solution(s, p);
    assigns *solution, SOLUTION(*solution, *problem);
*/
int codls_fit(const struct codls_problem *problem, struct codls_solution *solution)
{
    const struct codls_problem p = *problem;
    if (p.rcond < 0) {
        return -6;
    }
    const struct codls_solution s = *solution;
    const struct task t = task_of(p);
    const struct outcome found =
        s.bound != NULL || has_low_parts(p)
            ? refine_and_prove(p, s)
            : refine(t, (struct outputs){.x = s.x, .error = s.error, .columns = s.columns});
    if (found.info == 0 && s.bound != NULL) {
        solution->sigma[0] = found.sigma.least;
        solution->sigma[1] = found.sigma.most;
    }
    if (found.info == 0) {
        solution->rank = found.rank;
        solution->basic = found.basic;
        solution->rcond = threshold_for(t.n, t.rcond);
    }
    return found.info;
}

/*@ requires arrays: 0 <= m && 0 <= n && 0 <= nrhs ==> Readable(a, Size(m, n)) && Readable(b, Size(m, nrhs)) &&
      Writable(x, Size(n, nrhs)) && (rank == \null || \valid(rank)) && (error == \null || Writable(error, Size(n, nrhs)));
    assigns x[0 .. Size(n, nrhs) - 1], *rank, error[0 .. Size(n, nrhs) - 1];
*/
int codls_solve_refined(int m, int n, int nrhs, const double *a, const double *b, double rcond,
                        double *x, int *rank, double *error)
{
    const struct task t = {.m = m, .n = n, .nrhs = nrhs, .a = a, .b = b, .rcond = rcond};
    const struct outcome found = refine(t, (struct outputs){.x = x, .error = error});
    if (found.info == 0 && rank != NULL) {
        *rank = found.rank;
    }
    return found.info;
}
