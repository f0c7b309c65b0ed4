#include "solvers.h"

#include "peers.h"

#include <stdlib.h>

enum { ROOM = 100000 };

static void solve_in_single(struct grid *a, struct grid *b, int *jpvt)
{
    float *narrow = allocate(grid_size(a) + grid_size(b) + ROOM, sizeof *narrow);
    float *side = narrow + grid_size(a);
    for (size_t i = 0; i < grid_size(a) + grid_size(b); i++) {
        narrow[i] = (float)(i < grid_size(a) ? a->values[i] : b->values[i - grid_size(a)]);
    }
    int rank, info;
    sgelsy_(&a->rows, &a->columns, &b->columns, narrow, &a->rows, side, &b->rows, jpvt,
            &(float){1e-6F}, &rank, side + grid_size(b), &(int){ROOM}, &info);
    for (size_t i = 0; i < grid_size(b); i++) {
        b->values[i] = side[i];
    }
}

struct grid solve_by(enum method method, const struct problem *p, double rcond)
{
    const int m = p->a.rows, n = p->a.columns, nrhs = p->b.columns;
    struct grid a = grid_copy(&p->a, m, n);
    struct grid b = grid_copy(&p->b, max_int(m, n), nrhs);
    double *work = allocate(ROOM + n, sizeof *work);
    int *integers = allocate(ROOM, sizeof *integers);
    int rank, info = 0;
    if (method == DGELSD) {
        dgelsd_(&m, &n, &nrhs, a.values, &m, b.values, &b.rows, work + ROOM, &rcond, &rank, work,
                &(int){ROOM}, integers, &info);
    } else if (method == DGELSY) {
        dgelsy_(&m, &n, &nrhs, a.values, &m, b.values, &b.rows, integers, &rcond, &rank, work,
                &(int){ROOM}, &info);
    } else if (method == SINGLE) {
        solve_in_single(&a, &b, integers);
    } else {
        dgemm_("T", "N", &n, &n, &m, &(double){1}, a.values, &m, a.values, &m, &(double){0}, work,
               &n, 1, 1);
        dgemm_("T", "N", &n, &nrhs, &m, &(double){1}, a.values, &m, p->b.values, &m, &(double){0},
               b.values, &b.rows, 1, 1);
        dposv_("U", &n, &nrhs, work, &n, b.values, &b.rows, &info, 1);
    }
    if (info != 0) {
        abort();
    }
    return grid_copy(&b, n, nrhs);
}

struct audit audit_of(const struct problem *p, const struct answer *ours, const struct grid *x,
                      bool any_solution)
{
    const struct request request = {AUDIT, .any_solution = any_solution, .digits = -1};
    struct assessment assessment = {&request, p, ours, facts_find(p, ours, PATIENTLY)};
    assess_digits(&assessment);
    return audit_run(&assessment, x);
}
