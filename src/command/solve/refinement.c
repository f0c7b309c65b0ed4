/* The answer of codls_fit, for the data as written. */
#include "../problem/pairs.h"
#include "answer.h"

#include <math.h>

/* Room for the results of codls_fit. */
static struct answer blank_answer(int n, int nrhs)
{
    return (struct answer){.method = BY_REFINEMENT,
                           .jpvt = allocate((size_t)n, sizeof(int)),
                           .x = grid_new(n, nrhs, 0),
                           .errors = grid_new(n, nrhs, 0)};
}

/* The errors are proved bounds if that is asked for, and otherwise estimates. */
static void fit(struct answer *out, struct codls_problem posed, double rcond, bool proved)
{
    posed.rcond = rcond < 0 ? 0 : fmax(rcond, DBL_TRUE_MIN);
    struct codls_solution found = {.x = out->x.values,
                                   .error = proved ? NULL : out->errors.values,
                                   .bound = proved ? out->errors.values : NULL,
                                   .columns = out->jpvt};
    out->info = codls_fit(&posed, &found);
    checked(out->info == CODLS_NO_MEMORY ? NULL : out);
    out->rank = found.rank;
    out->rcond = rcond < 0 ? found.rcond : rcond;
    out->basic = out->for_the_fit = found.basic;
    out->independent = found.sigma[0] > 0;
    for (size_t k = 0; k < grid_size(&out->x); k++) {
        out->x.values[k] += 0; /* which turns -0 into 0 */
        out->errors.values[k] = out->info == 0 ? out->errors.values[k] : INFINITY;
    }
}

static void fit_as_written(struct answer *out, const struct problem *p)
{
    SCRATCH;
    fit(out, pairs_of(p).posed, p->rcond, !p->data.inverse);
}

struct answer answer_try_refined(const struct problem *p)
{
    struct answer answer = blank_answer(p->a.columns, p->b.columns);
    fit_as_written(&answer, p);
    answer.residual_norm = residual_norms(p, &answer.x);
    return answer;
}

struct answer answer_try_refined_sides(const struct problem *p, struct grid b)
{
    struct answer answer = blank_answer(p->a.columns, b.columns);
    const struct codls_problem posed = {
        .m = p->a.rows, .n = p->a.columns, .nrhs = b.columns, .a = p->a.values, .b = b.values};
    fit(&answer, posed, p->rcond, false);
    return answer;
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
