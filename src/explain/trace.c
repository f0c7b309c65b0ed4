/* The core does no I/O and has no hooks. This file includes its source and calls the functions
 * that qr_factor() calls, in the same order, looking at the state in between. The core's bits do
 * not depend on how it is compiled, so these are the solver's own numbers; a test checks that. */
#define CODLS_NO_CLONES 1
#define codls_mb02qd traced_mb02qd
#define codls_workspace_size traced_workspace_size
#include "../core/core.c"

#include "trace.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct run {
    struct grid a; /* scaled, then factored */
    double *work;
    int *jpvt;
    double scale;
    struct qr qr;
    struct step *steps;
    int count;
};

static struct matrix view(const struct grid *g)
{
    return (struct matrix){g->values, g->rows, g->columns, g->rows};
}

static void note_norms(struct step *step, const struct run *run, struct factors f, int k)
{
    for (int j = 0; j < f.a.columns && f.a.columns <= SHOWN; j++) {
        const int column = run->jpvt[j] - 1;
        /* The pivot's own square was not carried along by the swap. */
        step->norms[column] = j < k ? NAN
                              : j == k
                                  ? step->norm
                                  : sqrt(fmax(0, f.square[j])) / run->qr.search.unit / run->scale;
        step->waiting[column] = j > k && f.applied[j] < k;
    }
}

static void take_step(struct run *run, struct factors f, int k)
{
    struct qr *qr = &run->qr;
    struct step *step = &run->steps[run->count++];
    qr->search = qr_pivot(f, run->jpvt, qr->search, qr->initial, k);
    const double *column = matrix_column(f.a, k);
    step->column = run->jpvt[k];
    step->initial = k < qr->initial;
    step->tested = qr->condition.rank == k;
    step->norm =
        fabs(reflector_plan(column[k], f.a.rows - k - 1, &column[k + 1]).beta) / run->scale;
    note_norms(step, run, f, k);
    *qr = qr_reflect(f, *qr);
    step->accepted = qr->condition.rank > k;
    step->smax = qr->condition.smax_try / run->scale;
    step->smin = qr->condition.smin_try / run->scale;
}

static struct run factor(const struct problem *p, double rcond, bool truncated)
{
    const int n = p->a.columns;
    const int most = min_int(p->a.rows, n);
    struct run run = {.a = grid_copy(&p->a, p->a.rows, n),
                      .work =
                          allocate((size_t)codls_workspace_size(p->a.rows, n, 0), sizeof(double)),
                      .jpvt = allocate((size_t)n, sizeof(int)),
                      .steps = allocate((size_t)most, sizeof(struct step))};
    const struct matrix a = view(&run.a);
    const double largest = matrix_largest(a);
    run.scale = scaling_for_data(largest);
    scaling_apply(a, run.scale);
    if (p->initial) {
        memcpy(run.jpvt, p->initial, (size_t)n * sizeof(int));
    }
    const int initial = permutation_start(a, run.jpvt, p->initial != NULL);
    const struct factors f = qr_lay_out(a, run.work);
    run.qr = qr_start(f, largest * run.scale, rcond, p->svlmax * (rcond * run.scale), initial,
                      truncated);
    for (int k = 0; k < most && k == run.qr.steps; k++) {
        take_step(&run, f, k);
    }
    deferred_settle(f, run.qr.search.unit, run.qr.search.settled, run.qr.steps);
    return run;
}

static void run_free(struct run *run)
{
    grid_free(&run->a);
    free(run->work);
    free(run->jpvt);
}

/* Columns `first` on of Z', `count` of them. */
static struct grid columns_of_z(const struct answer *answer, int first, int count)
{
    const struct grid *f = &answer->factors;
    struct grid z = grid_new(f->columns, count, 0);
    double *scratch = allocate(2 * (size_t)f->columns, sizeof *scratch);
    for (int j = 0; j < count; j++) {
        *grid_at(&z, first + j, j) = 1;
    }
    apply_z(view(f), answer->dwork + 1 + min_int(f->rows, f->columns), answer->rank, view(&z), 0,
            count, scratch);
    free(scratch);
    return z;
}

/* Multiplications and additions, to leading order: QR, Z, and then Q', T11 and Z' on B. */
static double count_operations(double m, double n, double steps, double rank, double nrhs)
{
    return 4 * m * n * steps - 2 * (m + n) * steps * steps + 4 * steps * steps * steps / 3 +
           2 * rank * rank * (n - rank) +
           nrhs * (4 * m * steps - 2 * steps * steps + rank * rank + 4 * rank * (n - rank));
}

static void trace_solve(struct trace *trace, const struct problem *p, const struct answer *answer)
{
    const struct matrix a = view(&answer->factors);
    trace->reachable = grid_copy(&p->b, max_int(a.rows, a.columns), p->b.columns);
    if (answer->rank > 0) {
        apply_q(a, answer->dwork + 1, answer->rank, view(&trace->reachable), 0, p->b.columns);
    }
    trace->w = grid_copy(&trace->reachable, trace->reachable.rows, p->b.columns);
    if (answer->rank > 0) {
        back_substitute(a, answer->rank, view(&trace->w), 0, p->b.columns);
    }
}

void trace_run(struct trace *trace, const struct problem *p, const struct answer *answer)
{
    const int m = p->a.rows;
    const int n = p->a.columns;
    const int rank = answer->rank;
    struct run run = factor(p, answer->rcond, !p->initial);
    *trace = (struct trace){run.steps, run.count, grid_new(m, n, 0), grid_new(m, n, 0),
                            .operations = count_operations(m, n, run.qr.steps, rank, p->b.columns)};
    for (int j = 0; j < n; j++) {
        for (int i = 0; i < (j < run.qr.steps ? j + 1 : m); i++) {
            *grid_at(&trace->r, i, j) = *grid_at(&run.a, i, j) / run.scale;
            *grid_at(&trace->t, i, j) = j < rank ? *grid_at(&answer->factors, i, j) : 0;
        }
    }
    if (n <= SHOWN) {
        struct grid transposed = columns_of_z(answer, 0, n);
        trace->z = grid_new(n, n, 0);
        for (int j = 0; j < n; j++) {
            for (int i = 0; i < n; i++) {
                *grid_at(&trace->z, i, j) = *grid_at(&transposed, j, i);
            }
        }
        grid_free(&transposed);
    }
    trace->null_basis = columns_of_z(answer, rank, min_int(n - rank, SHOWN));
    for (int j = 0; j < trace->null_basis.columns; j++) {
        permutation_apply(n, answer->jpvt, grid_at(&trace->null_basis, 0, j), run.work);
    }
    run_free(&run);
    trace_solve(trace, p, answer);
}

/* Solves at the given rank from a complete factorization. */
static void add_point(struct trace *trace, const struct problem *p, const struct run *run, int rank)
{
    const int n = p->a.columns;
    struct grid a = grid_copy(&run->a, p->a.rows, n);
    struct grid x = grid_copy(&p->b, max_int(p->a.rows, n), p->b.columns);
    double *tau_z = allocate(3 * (size_t)n, sizeof *tau_z);
    rz_factor(view(&a), rank, tau_z, tau_z + n);
    const struct decomposition d = {view(&a), run->work, tau_z, run->jpvt, run->scale, rank, rank};
    solution_compute(d, view(&x), NULL, tau_z + n);
    struct grid solution = grid_copy(&x, n, x.columns);
    long double x_norm = 0;
    long double r_norm = 0;
    for (int j = 0; j < x.columns; j++) {
        x_norm = hypotl(x_norm, grid_column_norm(&solution, j));
        r_norm = hypotl(r_norm, residual_norm(p, &solution, j));
    }
    trace->ranks[trace->points] = rank;
    trace->x_norms[trace->points] = (double)x_norm;
    trace->residual_norms[trace->points++] = (double)r_norm;
    grid_free(&a);
    grid_free(&x);
    grid_free(&solution);
    free(tau_z);
}

void trace_complete(struct trace *trace, const struct problem *p, const struct answer *answer)
{
    struct run run = factor(p, 0, false);
    trace->all_steps = run.steps;
    /* Evenly spaced ranks, the last, and the chosen one with its neighbours. */
    const int last = run.qr.condition.rank;
    const int stride = last / (MOST_CURVE_POINTS - 6) + 1;
    for (int rank = 0; rank <= last && run.count > 0 && p->b.columns > 0; rank++) {
        if (rank % stride == 0 || rank == last || abs(rank - answer->rank) <= 1) {
            add_point(trace, p, &run, rank);
        }
    }
    run_free(&run);
}

void trace_free(struct trace *trace)
{
    free(trace->steps);
    free(trace->all_steps);
    grid_free(&trace->r);
    grid_free(&trace->t);
    grid_free(&trace->z);
    grid_free(&trace->null_basis);
    grid_free(&trace->reachable);
    grid_free(&trace->w);
}
