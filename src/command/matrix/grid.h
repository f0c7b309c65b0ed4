/* A dense matrix of doubles, column-major without padding. It may also hold the decimal text that
 * each number was read from, and each number at a higher precision. */
#ifndef CODLS_GRID_H
#define CODLS_GRID_H

#include "../base/messages.h"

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
#define MOST_WRITTEN_ENTRIES (1L << 22)

struct grid {
    int rows;
    int columns;
    double *values;
    codls_mp_matrix *precise; /* or null */
    char **names;             /* of the columns, or null */
    int *numbers;             /* that the columns have in their file, or null for 1, 2, ... */
    size_t *text_at;          /* for each entry, the place of its text in `pool`, or 0; or null */
    char *pool;
    size_t pool_used;
    size_t pool_size;
};

static inline double *grid_at(const struct grid *g, int i, int j)
{
    return g->values + (size_t)j * (size_t)g->rows + (size_t)i;
}

static inline size_t grid_size(const struct grid *g)
{
    return (size_t)g->rows * (size_t)g->columns;
}

/* The decimal text of an entry; null if the double is the number itself, or no text is kept. */
static inline const char *grid_text(const struct grid *g, int i, int j)
{
    const size_t at = g->text_at ? g->text_at[grid_at(g, i, j) - g->values] : 0;
    return at ? g->pool + at : NULL;
}

/* Refuses, in the name of that file and line, a shape beyond the limits. bits may be 0. */
bool grid_fits(long rows, long columns, long bits, const char *file, long line);
/* Zeros; at that precision too, unless it is 0. */
struct grid grid_new(int rows, int columns, long bits);
/* Zeros, in a grid that keeps the text of its numbers: up to MOST_WRITTEN_ENTRIES, or `always`. */
struct grid grid_for_text(int rows, int columns, bool always);
/* The leading part of g, filled up with zeros; doubles only. */
struct grid grid_copy(const struct grid *g, int rows, int columns);
/* The numbers of a, and their nearest doubles. */
struct grid grid_of_precise(const codls_mp_matrix *a);
/* The doubles of g at a higher precision. */
codls_mp_matrix *grid_widen(const struct grid *g, long bits);

/* Sets an entry to a decimal that has passed number_read, and to its nearest double. */
void grid_set(struct grid *g, int i, int j, const char *decimal, double value);
/* Entry (i, j) of `to` becomes entry (k, l) of `from`, with its text or its precise value. */
void grid_copy_entry(struct grid *to, int i, int j, const struct grid *from, int k, int l);
/* Rounds an entry, as it was written, to the precision of x. */
void grid_get_precise(mpfr_ptr x, const struct grid *g, int i, int j);
/* Multiplies an entry by 2^exponent. */
void grid_scale_entry(struct grid *g, int i, int j, int exponent);
/* The norm of column j. long double has the range for the squares. */
long double grid_column_norm(const struct grid *g, int j);
/* The Frobenius norm. */
long double grid_norm(const struct grid *g);
/* The name of column j, or else `letter` and its number. The caller frees it. */
char *grid_column_name(const struct grid *g, int j, char letter);
void grid_free(struct grid *g);

#endif
