/* Matrices as they were written: the decimal text of their numbers, and where its digits stand. */
#ifndef CODLS_WRITTEN_H
#define CODLS_WRITTEN_H

#include "grid.h"

/* Zeros, in a grid that keeps the spelling of its numbers. */
struct grid grid_for_text(int rows, int columns);

static inline void grid_set(struct grid *g, int i, int j, const struct decimal *number)
{
    *grid_at(g, i, j) = number->value;
    spelling_set(&g->spellings, grid_place(g, i, j), number);
}

enum { TEXT_ROOM = 32 };
/* The decimal text of an entry, without its sign; null if the double is the number itself. */
const char *grid_text(const struct grid *g, int i, int j, char room[TEXT_ROOM]);

/* Powers of ten: 12.50 has lead 1, last -2 and last_nonzero -1. */
struct places {
    bool none; /* the entry is 0 or has no text, and the others mean nothing */
    int lead;
    int last;
    int last_nonzero;
};

struct places places_of(const struct grid *g, int i, int j);

/* How a group of numbers was rounded: to so many digits, as %g does, or to a last place, as %f
 * does. Each bound is the finest that any of the numbers shows. */
struct rounding {
    int digits; /* 0 if no number has digits */
    int last;
    bool whole; /* all are integers */
};

/* Of columns `first` to end - 1. A long column is judged by a sample of its rows. */
struct rounding rounding_of(const struct grid *g, int first, int end);
/* The most that such rounding can have moved a number that came out as x. */
double rounding_error(struct rounding rounding, double x);
/* The norm of those errors in column j, likewise from a sample. */
long double rounding_norm(struct rounding rounding, const struct grid *g, int j);

#endif
