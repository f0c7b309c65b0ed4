/* Applies the solver's stored reflectors once more, to see what it has overwritten. */
#include "trace.h"

#include <math.h>

int q_steps(const struct problem *p, const struct answer *answer)
{
    return p->initial ? problem_order(p) : answer->rank;
}

/* Column j of `to` becomes column l of `from` after Q's first reflectors, in so many rows. */
static void reflect_column(struct grid *to, int j, const struct grid *from, int l,
                           const struct answer *answer, int steps, int rows)
{
    SCRATCH;
    long double *x = allocate((size_t)from->rows, sizeof *x);
    for (int i = 0; i < from->rows; i++) {
        x[i] = *grid_at(from, i, l);
    }
    for (int k = 0; k < steps; k++) {
        reflector_apply(reflector_of_q(answer, k), x + k, x + k + 1, 1);
    }
    for (int i = 0; i < rows; i++) {
        *grid_at(to, i, j) = (double)x[i];
    }
}

struct grid form_r(const struct problem *p, const struct answer *answer)
{
    const int m = p->a.rows;
    const int rank = answer->rank;
    const int steps = q_steps(p, answer);
    struct grid r = grid_copy(&answer->factors, m, p->a.columns);
    for (int j = 0; j < r.columns; j++) {
        for (int i = j + 1; i < m && j < steps; i++) {
            *grid_at(&r, i, j) = 0;
        }
        if (rank == r.columns) {
            continue; /* Z = I, so nothing of R was overwritten */
        }
        const int rows = min_int(j + 1, rank);
        const int column = answer->jpvt[j] - 1;
        reflect_column(&r, j, &p->a, column, answer, rows, rows);
        /* That errs by a rounding of the column. R(j,j) = T(j,j) (1 - tau) errs by one of T(j,j). */
        const double t = j < rank ? *grid_at(&answer->factors, j, j) : INFINITY;
        if (fabs(t) < grid_column_norm(&p->a, column)) {
            *grid_at(&r, j, j) = (double)(t * (1 - reflector_of_z(answer, j).tau));
        }
    }
    return r;
}

struct grid form_reflected_sides(const struct problem *p, const struct answer *answer)
{
    struct grid c = grid_new(p->b.rows, p->b.columns, 0);
    for (int j = 0; j < c.columns; j++) {
        reflect_column(&c, j, &p->b, j, answer, q_steps(p, answer), c.rows);
    }
    return c;
}

struct grid form_columns_of_z(const struct answer *answer, int first, int count)
{
    const int n = answer->factors.columns;
    struct grid z = grid_new(n, count, 0);
    for (int j = 0; j < count; j++) {
        long double *x = allocate((size_t)n, sizeof *x);
        x[first + j] = 1;
        for (int k = 0; k < answer->rank; k++) {
            reflector_apply(reflector_of_z(answer, k), x + k, x + answer->rank, 1);
        }
        for (int i = 0; i < n; i++) {
            *grid_at(&z, i, j) = (double)x[i];
        }
    }
    return z;
}

static bool is_shown_whole(const struct grid *a)
{
    return a->rows <= 2 * SHOWN && a->columns <= SHOWN;
}

/* The reflector h, which has its 1 at k and the rest of v at the end, and room for the matrix. */
static struct reflection reflection_new(struct reflector h, int k, int length, int rows,
                                        const struct grid *a, const int *order)
{
    struct reflection r = {k + 1, (double)h.tau, grid_new(1, length, 0),
                           grid_new(rows, a->columns, 0)};
    r.v.values[k] = 1;
    for (size_t i = 0; i < h.count; i++) {
        r.v.values[(size_t)length - h.count + i] = h.v[i * h.stride];
    }
    r.after.names = allocate((size_t)a->columns, sizeof *r.after.names);
    for (int j = 0; j < a->columns; j++) {
        r.after.names[j] = grid_column_name(a, order[j] - 1, 'x');
    }
    return r;
}

static int place_of(const int *order, int column)
{
    int j = 0;
    while (order[j] != column) {
        j++;
    }
    return j;
}

struct reflections reflections_of_q(const struct problem *p, const struct answer *answer,
                                    const struct grid *r)
{
    struct reflections all = {.count = is_shown_whole(&p->a) ? q_steps(p, answer) : 0};
    const int m = p->a.rows;
    int order[SHOWN];
    for (int j = 0; j < SHOWN; j++) {
        order[j] = j + 1;
    }
    for (int k = 0; k < all.count; k++) {
        order[place_of(order, answer->jpvt[k])] = order[k];
        order[k] = answer->jpvt[k];
        all.each[k] = reflection_new(reflector_of_q(answer, k), k, m, m, &p->a, order);
        struct grid *after = &all.each[k].after;
        for (int j = 0; j < p->a.columns; j++) {
            reflect_column(after, j, &p->a, order[j] - 1, answer, k + 1, m);
            /* What no later step changes is taken from R, with its zeros. */
            const int final_rows = j <= k || k == all.count - 1 ? m : k + 1;
            for (int i = 0; i < final_rows; i++) {
                *grid_at(after, i, j) = *grid_at(r, i, place_of(answer->jpvt, order[j]));
            }
        }
    }
    return all;
}

struct reflections reflections_of_z(const struct problem *p, const struct answer *answer,
                                    const struct grid *r)
{
    const int n = p->a.columns;
    const int rank = answer->rank;
    struct reflections all = {.count = is_shown_whole(&p->a) && rank < n ? rank : 0};
    const struct grid *before = r;
    for (int step = 0; step < all.count; step++) {
        const int k = rank - 1 - step;
        const struct reflector h = reflector_of_z(answer, k);
        all.each[step] = reflection_new(h, k, n, rank, &p->a, answer->jpvt);
        struct grid *after = &all.each[step].after;
        for (int i = 0; i < rank; i++) {
            long double row[SHOWN] = {0};
            for (int j = 0; j < n; j++) {
                row[j] = *grid_at(before, i, j);
            }
            reflector_apply(h, row + k, row + rank, 1);
            row[k] = i <= k ? *grid_at(&answer->factors, i, k) : 0;
            for (int j = 0; j < (i < k ? n : rank); j++) {
                *grid_at(after, i, j) = (double)row[j];
            }
        }
        before = after;
    }
    return all;
}
