/* The solver's run, read back from its outputs: the pivots, the stored reflectors and SVAL. */
#include "trace.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Later reflectors keep the length of a column from row k down, so R tells what step k saw. */
static double length_from(const struct grid *r, int k, int j)
{
    return (double)grid_norm(&(struct grid){r->rows - k, 1, .values = grid_at(r, k, j)});
}

/* The solver keeps only the estimates that decided the rank, which are SVAL. The twin's estimator
 * finds the others from R, and they differ from the solver's by rounding. */
static void find_estimates(struct step *steps, int tested, const struct grid *r,
                           const struct answer *answer)
{
    const int rank = answer->rank;
    struct grid triangle = grid_copy(r, tested, tested);
    struct grid estimates = grid_new(tested, 2, 0);
    if (rank < tested) {
        *grid_at(&triangle, rank, rank) = steps[rank].norm;
    }
    codls_mp_estimate_steps(triangle.values, tested, tested, grid_at(&estimates, 0, 0),
                            grid_at(&estimates, 0, 1));
    for (int k = 0; k < tested; k++) {
        const double *sval = answer->sval.values;
        steps[k].tested = true;
        steps[k].smax = k == max_int(rank - 1, 0) ? sval[0] : *grid_at(&estimates, k, 0);
        steps[k].smin = k >= rank - 1 ? sval[k - rank + 2] : *grid_at(&estimates, k, 1);
    }
}

static int step_count(const struct problem *p, const struct answer *answer)
{
    return min_int(q_steps(p, answer) + 1, problem_order(p));
}

static struct step *find_steps(const struct problem *p, const struct answer *answer,
                               const struct grid *r)
{
    const int count = step_count(p, answer);
    struct step *steps = allocate((size_t)count, sizeof *steps);
    for (int k = 0; k < count; k++) {
        struct step *step = &steps[k];
        step->column = answer->jpvt[k];
        step->initial = p->initial && p->initial[step->column - 1];
        step->accepted = k < answer->rank;
        step->norm = length_from(r, k, k);
        for (int j = 0; j < r->columns && r->columns <= SHOWN; j++) {
            step->norms[answer->jpvt[j] - 1] = j < k ? NAN : length_from(r, k, j);
        }
    }
    find_estimates(steps, min_int(count, answer->rank + 1), r, answer);
    return steps;
}

/* Multiplications and additions, to leading order: QR, Z, and then Q', T11 and Z' on B. */
static double count_operations(double m, double n, double steps, double rank, double nrhs)
{
    return 4 * m * n * steps - 2 * (m + n) * steps * steps + 4 * steps * steps * steps / 3 +
           2 * rank * rank * (n - rank) +
           nrhs * (4 * m * steps - 2 * steps * steps + rank * rank + 4 * rank * (n - rank));
}

/* The library's minimum-norm solution for the leading `rank` rows of a trapezoid and of c. Its
 * columns are taken as they stand, so Q is I. */
static struct grid solve_rows(const struct grid *trapezoid, int columns, const struct grid *c,
                              int rank)
{
    const struct problem rows = {.a = grid_copy(trapezoid, rank, columns),
                                 .b = grid_copy(c, rank, c->columns),
                                 .initial = leading_flags(rank, columns)};
    return answer_try(&rows).x;
}

void trace_run(struct trace *trace, const struct problem *p, const struct answer *answer)
{
    const int n = p->a.columns;
    const int rank = answer->rank;
    *trace = (struct trace){
        .count = step_count(p, answer),
        .r = form_r(p, answer),
        .t = grid_new(p->a.rows, n, 0),
        .z = n <= SHOWN ? grid_new(n, n, 0) : (struct grid){0},
        .null_basis = grid_scatter_rows(form_columns_of_z(answer, rank, min_int(n - rank, SHOWN)),
                                        answer->jpvt, n),
        .reachable = form_reflected_sides(p, answer),
        .operations = count_operations(p->a.rows, n, q_steps(p, answer), rank, p->b.columns)};
    for (int j = 0; j < rank; j++) {
        memcpy(grid_at(&trace->t, 0, j), grid_at(&answer->factors, 0, j),
               (size_t)(j + 1) * sizeof(double));
    }
    for (int i = 0; i < trace->z.rows; i++) {
        const struct grid row = form_columns_of_z(answer, i, 1);
        for (int j = 0; j < n; j++) {
            *grid_at(&trace->z, i, j) = row.values[j];
        }
    }
    trace->steps = find_steps(p, answer, &trace->r);
    trace->of_q = reflections_of_q(p, answer, &trace->r);
    trace->of_z = reflections_of_z(p, answer, &trace->r);
    trace->w = solve_rows(&trace->t, rank, &trace->reachable, rank);
}

static void add_point(struct trace *trace, const struct problem *p, struct grid x, int rank)
{
    const struct grid residuals = residual_norms(p, &x);
    trace->ranks[trace->points] = rank;
    trace->x_norms[trace->points] = (double)grid_norm(&x);
    trace->residual_norms[trace->points++] = (double)grid_norm(&residuals);
}

void trace_complete(struct trace *trace, const struct problem *p, const struct answer *answer)
{
    /* With INIPER = 'P' the factorization goes on to the end, whatever the rank. */
    const struct problem variant = {
        .a = p->a, .b = p->b, .initial = p->initial ? p->initial : leading_flags(0, p->a.columns)};
    const struct answer whole = answer_try_sides(&variant, (struct grid){0});
    struct grid r = form_r(&variant, &whole);
    trace->all_steps = find_steps(&variant, &whole, &r);

    struct grid c = form_reflected_sides(&variant, &whole);
    /* Evenly spaced ranks, the last, and the chosen one with its neighbours. */
    const int stride = whole.rank / (MOST_CURVE_POINTS - 6) + 1;
    for (int rank = 0; rank <= whole.rank && grid_size(&p->a) > 0 && c.columns > 0; rank++) {
        if (rank % stride == 0 || rank == whole.rank || abs(rank - answer->rank) <= 1) {
            show_progress("solutions at other ranks", rank, whole.rank);
            SCRATCH;
            const struct grid x = solve_rows(&r, r.columns, &c, rank);
            add_point(trace, p, grid_scatter_rows(x, whole.jpvt, r.columns), rank);
        }
    }
    show_progress(NULL, 0, 0);
}
