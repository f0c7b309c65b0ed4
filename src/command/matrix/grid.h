/* A dense matrix of doubles, column-major without padding. It may also know how each number was
 * written (written.h), and hold each at a higher precision (precise.h). */
#ifndef CODLS_GRID_H
#define CODLS_GRID_H

#include "spelling.h"
#include "twin.h"

struct grid {
    int rows;
    int columns;
    double *values;
    codls_mp_matrix *precise; /* or null */
    const char **names;       /* of the columns, or null */
    int *numbers;             /* that the columns have in their file, or null for 1, 2, ... */
    struct spellings spellings;
};

static inline size_t grid_place(const struct grid *g, int i, int j)
{
    return (size_t)j * (size_t)g->rows + (size_t)i;
}

static inline double *grid_at(const struct grid *g, int i, int j)
{
    return g->values + grid_place(g, i, j);
}

static inline size_t grid_size(const struct grid *g)
{
    return (size_t)g->rows * (size_t)g->columns;
}

/* Zeros; at that precision too, unless it is 0. */
struct grid grid_new(int rows, int columns, long bits);
/* The leading part of g, filled up with zeros; doubles only. */
struct grid grid_copy(const struct grid *g, int rows, int columns);
/* The columns with these numbers, from 1, in the precision of g. */
struct grid grid_columns(const struct grid *g, const int *numbers, int count);
/* Row k of g becomes row numbers[k] of so many, counted from 1. The others are 0. */
struct grid grid_scatter_rows(struct grid g, const int *numbers, int rows);
/* Entry (i, j) of `to` becomes entry (k, l) of `from`, with its spelling or its precise value. */
void grid_copy_entry(struct grid *to, int i, int j, const struct grid *from, int k, int l);
/* Multiplies an entry by 2^exponent. */
void grid_scale_entry(struct grid *g, int i, int j, int exponent);
/* The norm of column j. long double has the range for the squares. */
long double grid_column_norm(const struct grid *g, int j);
/* The Frobenius norm. */
long double grid_norm(const struct grid *g);
/* The name of column j, or else `letter` and its number. */
const char *grid_column_name(const struct grid *g, int j, char letter);
/* The first few names of so many columns, which are given from 1 or else are 1, 2, ... `last` joins the last two. */
const char *grid_column_names(const struct grid *g, const int *numbers, int count,
                              const char *last);
/* Frees the numbers of a large grid before their time. */
void grid_release(struct grid *g);

#endif
