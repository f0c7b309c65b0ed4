/* What the cells of a row look like, in the columns that should hold numbers. */
#ifndef CODLS_CENSUS_H
#define CODLS_CENSUS_H

#include "cells.h"

struct census {
    size_t numbers;
    size_t missing; /* marked so, not merely empty */
    size_t words;
};

/* A first guess at the columns of text: those that hold a word in most of the lower half of the rows
 * with numbers. Titles and headers cannot sway that. The caller frees it. */
bool *census_wordy_columns(const struct cells *cells);

/* Words are not counted in the columns flagged in `wordy`, which may be null. */
struct census census_of(const struct cells *cells, size_t row, const bool *wordy);

/* Whether a cell from that one on has this text, in either case. */
bool row_has(const struct cells *cells, size_t row, size_t from, const char *name);

/* The number of empty cells that a row starts with. */
size_t leading_empty(const struct cells *cells, size_t row);

/* The nearest row above that has content, plain or also marked; or the count of rows. */
size_t row_above(const struct cells *cells, size_t row, bool marked_too);

#endif
