/* The problem's A and B have each row times the root of its weight, which is rounded. So refinement starts
 * again from the data. */
#include "../problem/model.h"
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
    struct grid a = model_unweighted(p);
    struct grid b = grid_copy(&p->data.response, p->b.rows, p->b.columns);
    struct grid weights = grid_copy(&p->data.weights, a.rows, 1);
    for (int i = 0; i < a.rows; i++) { /* a power of four moves from each weight to its row */
        const int power = (int)floor(logb(weights.values[i]) / 2) + 1;
        scale_row(&weights, i, -2 * power);
        scale_row(&a, i, power);
        scale_row(&b, i, power);
    }
    const bool refined = refine_with_weights(a.rows, a.columns, b.columns, a.values, b.values,
                                             weights.values, problem_rcond(p), x, rank, errors);
    grid_free(&a);
    grid_free(&b);
    grid_free(&weights);
    return refined;
}

static int refine_problem(const struct problem *p, double *x, int *rank, double *errors)
{
    const struct grid *a = &p->a;
    if (!p->data.weights.values || grid_size(a) == 0) {
        return codls_solve_refined(a->rows, a->columns, p->b.columns, a->values, p->b.values,
                                   problem_rcond(p), x, rank, errors);
    }
    if (refine_from_data(p, x, rank, errors)) {
        return 0;
    }
    for (size_t k = 0; k < (size_t)a->columns * (size_t)p->b.columns; k++) {
        errors[k] = INFINITY;
    }
    return codls_solve(a->rows, a->columns, p->b.columns, a->values, p->b.values, problem_rcond(p),
                       x, rank);
}

int answer_try_refined(struct answer *answer, const struct problem *p)
{
    const int n = p->a.columns;
    *answer = (struct answer){.rcond = problem_rcond(p),
                              .refined = true,
                              .x = grid_new(n, p->b.columns, 0),
                              .errors = grid_new(n, p->b.columns, 0)};
    const int info = refine_problem(p, answer->x.values, &answer->rank, answer->errors.values);
    checked(info == CODLS_NO_MEMORY ? NULL : answer);
    for (size_t k = 0; info != 0 && k < grid_size(&answer->x); k++) {
        answer->errors.values[k] = INFINITY;
    }
    return with_residuals(answer, p, info);
}
