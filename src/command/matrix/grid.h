/* A dense matrix of doubles, column-major without padding. It may also know how each number was
 * written, and hold each at a higher precision. */
#ifndef CODLS_GRID_H
#define CODLS_GRID_H

#include "../base/messages.h"
#include "../text/number.h"
#include "twin.h"

/* How each number of a matrix was written, in four bytes beside its double. A code of 0 says that the double is
 * the number itself. All zero is a list without any. */
struct spellings {
    uint32_t *codes;
    struct strings long_texts;
};

struct grid {
    int rows;
    int columns;
    double *values;
    codls_mp_matrix *precise; /* or null */
    const char **names;       /* of the columns, or null */
    int *numbers;             /* that the columns have in their file, or null for 1, 2, ... */
    struct spellings spellings;
    bool is_single; /* its file holds the numbers as float32 */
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
long double norm_of_list(const long double *x, int count);
/* The Frobenius norm. */
long double grid_norm(const struct grid *g);
/* The name of column j, or else `letter` and its number. */
const char *grid_column_name(const struct grid *g, int j, char letter);
/* The first few names of so many columns, which are given from 1 or else are 1, 2, ... `last` joins the last two. */
const char *grid_column_names(const struct grid *g, const int *numbers, int count,
                              const char *last);
/* Frees the numbers of a large grid before their time. */
void grid_release(struct grid *g);

/* a itself, with the nearest doubles. */
struct grid grid_of_precise(codls_mp_matrix *a);
/* A copy of g at that precision, from its precise numbers if it has any. */
codls_mp_matrix *grid_widen(const struct grid *g, long bits);
/* Rounds an entry, as it was written, to the precision of x. */
void grid_get_precise(mpfr_ptr x, const struct grid *g, int i, int j);

/* What the double of an entry leaves out, to within 2^-102 of the entry. It fails for a text of over 19 digits, or of
 * extreme size. */
bool grid_low_part(const struct grid *g, int i, int j, double *low);

/* Entry (i, j) in digits that read back exactly at its precision. */
char *entry_text(const struct grid *g, int i, int j);
/* The same to so many significant digits. */
char *entry_rounded(const struct grid *g, int i, int j, int digits);

/* Stands for a precision, where the numbers are wanted exactly. */
enum { EXACTLY = -1, MOST_EXACT_ENTRIES = 1 << 22 };

/* Refuses, in the name of that file and line, a shape beyond the limits of docs/command.md at that
 * precision, which is 0 for doubles. */
bool size_fits(long rows, long columns, long bits, const char *file, long line);

/* Zeros, in a grid that keeps the spelling of its numbers. */
struct grid grid_for_text(int rows, int columns);

void grid_set(struct grid *g, int i, int j, const struct decimal *number);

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

/* Whether every number of column j is exactly its double: it has no text, or is a whole number below 2^53. */
bool column_is_held_exactly(const struct grid *g, int j);
/* Whether some number of column j may be a rounded result. A decimal of up to 14 digits is not, nor is an
 * integer that is written out. Of the numbers without text, only the integers below 2^53 are not. */
bool column_may_be_rounded(const struct grid *g, int j);

/* How a group of numbers was rounded: to so many digits, as %g does, or to a last place, as %f
 * does. Each bound is the finest that any of the numbers shows. */
struct rounding {
    int digits; /* 0 if no number has digits */
    int last;
};

/* Of columns `first` to end - 1. A long column is judged by a sample of its rows. */
struct rounding rounding_of(const struct grid *g, int first, int end);
/* The most that such rounding can have moved a number that came out as x. */
double rounding_error(struct rounding rounding, double x);
/* The norm of those errors in column j, likewise from a sample. */
long double rounding_norm(struct rounding rounding, const struct grid *g, int j);

#endif
