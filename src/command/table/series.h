/* The columns that are fitted, as one list. */
#ifndef CODLS_SERIES_H
#define CODLS_SERIES_H

#include "../matrix/grid.h"

/* Column j of [A B]. */
struct series {
    const struct grid *grid;
    int j;
    const double *x;
};

static inline struct series series_of(const struct grid *a, const struct grid *b, int j)
{
    const struct grid *g = j < a->columns ? a : b;
    const int place = j < a->columns ? j : j - a->columns;
    return (struct series){g, place, grid_at(g, 0, place)};
}

#endif
