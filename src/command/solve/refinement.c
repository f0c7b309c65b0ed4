/* The answer of codls_fit. The problem's A and B have each row times the root of its weight, which is rounded.
 * So with weights it starts again from the data. */
#include "answer.h"

#include <codls.h>
#include <math.h>

static struct answer fit(const struct problem *p, const struct grid *a, const struct grid *b,
                         const double *weights)
{
    struct answer out = {.method = BY_REFINEMENT,
                         .jpvt = allocate((size_t)a->columns, sizeof *out.jpvt),
                         .x = grid_new(a->columns, b->columns, 0),
                         .errors = grid_new(a->columns, b->columns, 0)};
    const struct codls_problem given = {.m = a->rows,
                                        .n = a->columns,
                                        .nrhs = b->columns,
                                        .a = a->values,
                                        .b = b->values,
                                        .weights = weights,
                                        .rcond = p->rcond < 0 ? 0 : fmax(p->rcond, DBL_TRUE_MIN)};
    struct codls_solution found = {
        .x = out.x.values, .error = out.errors.values, .columns = out.jpvt};
    out.info = codls_fit(&given, &found);
    checked(out.info == CODLS_NO_MEMORY ? NULL : &out);
    out.rank = found.rank;
    out.rcond = p->rcond < 0 ? found.rcond : p->rcond;
    out.basic = out.for_the_fit = found.basic;
    for (size_t k = 0; k < grid_size(&out.x); k++) {
        out.x.values[k] += 0; /* which turns -0 into 0 */
        out.errors.values[k] = out.info == 0 ? out.errors.values[k] : INFINITY;
    }
    return out;
}

struct answer answer_try_refined(const struct problem *p)
{
    const double *weights = p->data.weights.values;
    struct grid a = weights ? model_unweighted(p) : p->a;
    struct answer answer = fit(p, &a, weights ? &p->data.response : &p->b, weights);
    if (weights) {
        grid_release(&a);
    }
    answer.residual_norm = residual_norms(p, &answer.x);
    return answer;
}

struct answer answer_try_refined_sides(const struct problem *p, struct grid b)
{
    return fit(p, &p->a, &b, NULL);
}

void answer_factor(struct answer *answer, const struct problem *p)
{
    /* The first column that is dropped gives SVAL(3). RCOND = 1 makes MB02QD leave R as it is. */
    const int rank = answer->rank;
    const int count = answer->info == 0 ? min_int(rank + 1, problem_order(p)) : 0;
    const int ldwork = codls_workspace_size(p->a.rows, count, 0);
    const int ld = max_int(1, p->a.rows);
    struct grid *r = &answer->factors;
    *r = grid_columns(&p->a, answer->jpvt, count);
    answer->dwork = allocate((size_t)ldwork, sizeof *answer->dwork);
    answer->sval = grid_new(3, 1, 0);
    double *sval = answer->sval.values;
    codls_mb02qd('L', 'P', r->rows, count, 0, 1, 0, r->values, ld, NULL, ld, NULL,
                 leading_flags(count, count), &(int){0}, sval, answer->dwork, ldwork);
    if (rank > 0) {
        const struct grid steps = grid_new(count, 2, 0);
        codls_mp_estimate_steps(r->values, ld, count, grid_at(&steps, 0, 0), grid_at(&steps, 0, 1));
        sval[0] = *grid_at(&steps, rank - 1, 0);
        sval[1] = *grid_at(&steps, rank - 1, 1);
        sval[2] = *grid_at(&steps, count - 1, 1);
    }
}
