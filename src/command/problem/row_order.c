/* A reflector whose leading entry is in a light row mixes the heavy rows into it, and rounding
 * then wipes that row out. With the heavy rows first, pivoted QR errs in each row only in
 * proportion to that row (Cox and Higham). The order of the rows does not change the solution. */
#include "problem.h"

#include <math.h>

/* Rows that differ by this many binades or fewer cost about a digit, and stay as they are. */
#define TOLERATED_BINADES 3
enum { BINADES = DBL_MAX_EXP - DBL_MIN_EXP + DBL_MANT_DIG + 1 };

/* For each row, how many binades its largest entry lies below the largest double. */
static int *find_depths(const struct grid *a)
{
    int *depths = allocate((size_t)a->rows, sizeof *depths);
    SCRATCH;
    double *largest = allocate((size_t)a->rows, sizeof *largest);
    for (int j = 0; j < a->columns; j++) {
        for (int i = 0; i < a->rows; i++) {
            const double size = fabs(*grid_at(a, i, j));
            largest[i] = size > largest[i] ? size : largest[i];
        }
    }
    for (int i = 0; i < a->rows; i++) {
        depths[i] = largest[i] > 0 ? DBL_MAX_EXP - 1 - ilogb(largest[i]) : BINADES - 1;
    }
    return depths;
}

static bool is_nearly_sorted(const int *depths, int rows)
{
    int deepest = 0;
    for (int i = 0; i < rows; i++) {
        if (depths[i] < deepest - TOLERATED_BINADES) {
            return false;
        }
        deepest = max_int(deepest, depths[i]);
    }
    return true;
}

static void move_rows(struct grid *g, const int *places)
{
    SCRATCH;
    struct grid column = grid_new(g->rows, 1, g->precise ? g->precise->bits : 0);
    for (int j = 0; j < g->columns; j++) {
        for (int i = 0; i < g->rows; i++) {
            grid_copy_entry(&column, places[i], 0, g, i, j);
        }
        for (int i = 0; i < g->rows; i++) {
            grid_copy_entry(g, i, j, &column, i, 0);
        }
    }
}

void model_sort_rows(struct problem *p)
{
    int *depths = find_depths(&p->a);
    if (is_nearly_sorted(depths, p->a.rows)) {
        release(depths);
        return;
    }
    /* A counting sort, which keeps the order within a binade. Each depth becomes a place. */
    int starts[BINADES + 1] = {0};
    for (int i = 0; i < p->a.rows; i++) {
        starts[depths[i] + 1]++;
    }
    for (int depth = 0; depth < BINADES; depth++) {
        starts[depth + 1] += starts[depth];
    }
    for (int i = 0; i < p->a.rows; i++) {
        depths[i] = starts[depths[i]]++;
    }
    p->row_places = depths;
    move_rows(&p->a, depths);
    move_rows(&p->b, depths);
}
