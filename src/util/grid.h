/* A dense matrix of doubles, column-major without padding. For --bits it also holds each number
 * at that precision, rounded once from the decimal text. */
#ifndef CODLS_GRID_H
#define CODLS_GRID_H

#include "util.h"

#include <codls_mp.h>
#include <float.h>

/* The command keeps norms and residuals in long double, for its range and its extra digits. */
_Static_assert(LDBL_MANT_DIG >= 64 && LDBL_MAX_EXP >= 16384, "long double must be extended");

/* The limits that docs/command.md states. */
#define MOST_ORDER 100000000L
#ifndef MOST_ENTRIES
#define MOST_ENTRIES (1L << 28)
#endif
#define MOST_PRECISE_BYTES (1L << 31)

struct grid {
    int rows;
    int columns;
    double *values;
    codls_mp_matrix *precise; /* or null */
    char **names;             /* of the columns, or null */
};

static inline double *grid_at(const struct grid *g, int i, int j)
{
    return g->values + (size_t)j * (size_t)g->rows + (size_t)i;
}

static inline size_t grid_size(const struct grid *g)
{
    return (size_t)g->rows * (size_t)g->columns;
}

/* Refuses, in the name of that file and line, a shape beyond the limits. bits may be 0. */
bool grid_fits(long rows, long columns, long bits, const char *file, long line);
/* Zeros. */
struct grid grid_new(int rows, int columns, long bits);
/* The leading part of g, filled up with zeros; doubles only. */
struct grid grid_copy(const struct grid *g, int rows, int columns);
/* The doubles of g at a higher precision. */
codls_mp_matrix *grid_widen(const struct grid *g, long bits);
/* Sets an entry to sign * decimal, where the decimal has passed number_read. */
void grid_set(struct grid *g, int i, int j, const char *decimal, int sign);
/* Multiplies an entry by 2^exponent. */
void grid_scale_entry(struct grid *g, int i, int j, int exponent);
/* The norm of column j. long double has the range for the squares. */
long double grid_column_norm(const struct grid *g, int j);
void grid_free(struct grid *g);

#endif
