/* The problem's A and B have each row times the root of its weight, which is rounded. So refinement starts
 * again from the data. */
#include "answer.h"
#include "weighted.h"

#include <codls.h>
#include <math.h>

static void scale_row(struct grid *g, int i, int exponent)
{
    for (int j = 0; j < g->columns; j++) {
        grid_scale_entry(g, i, j, exponent);
    }
}

static bool refine_from_data(const struct problem *p, double *x, int *rank, double *errors)
{
    SCRATCH;
    struct grid a = model_unweighted(p);
    struct grid b = grid_copy(&p->data.response, p->b.rows, p->b.columns);
    struct grid weights = grid_copy(&p->data.weights, a.rows, 1);
    for (int i = 0; i < a.rows; i++) { /* a power of four moves from each weight to its row */
        const int power = (int)floor(logb(weights.values[i]) / 2) + 1;
        scale_row(&weights, i, -2 * power);
        scale_row(&a, i, power);
        scale_row(&b, i, power);
    }
    return refine_with_weights(a.rows, a.columns, b.columns, a.values, b.values, weights.values,
                               problem_rcond(p), x, rank, errors);
}

struct answer answer_try_refined(const struct problem *p)
{
    const int m = p->a.rows, n = p->a.columns, nrhs = p->b.columns;
    struct answer a = {.rcond = problem_rcond(p),
                       .refined = true,
                       .x = grid_new(n, nrhs, 0),
                       .errors = grid_new(n, nrhs, 0)};
    const bool weighted = p->data.weights.values && grid_size(&p->a) > 0;
    const bool failed = weighted && !refine_from_data(p, a.x.values, &a.rank, a.errors.values);
    if (failed) {
        a.info = codls_solve(m, n, nrhs, p->a.values, p->b.values, a.rcond, a.x.values, &a.rank);
    } else if (!weighted) {
        a.info = codls_solve_refined(m, n, nrhs, p->a.values, p->b.values, a.rcond, a.x.values,
                                     &a.rank, a.errors.values);
    }
    checked(a.info == CODLS_NO_MEMORY ? NULL : &a);
    for (size_t k = 0; (failed || a.info != 0) && k < grid_size(&a.x); k++) {
        a.errors.values[k] = INFINITY;
    }
    a.residual_norm = residual_norms(p, &a.x);
    return a;
}
