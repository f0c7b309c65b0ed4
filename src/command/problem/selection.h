/* From tables to the data of a problem: which columns are used for what, and which rows. */
#ifndef CODLS_SELECTION_H
#define CODLS_SELECTION_H

#include "../table/table.h"
#include "problem.h"

/* B is all of `sides`, or if that is null the column `response` of the table. For a pseudo-inverse it is
 * the identity, and that column, if there is one, is left out. */
bool select_data(struct data *data, struct table *table, struct table *sides, const char *response,
                 const struct problem_options *options);

/* Every column and row, as one matrix. */
bool select_all(struct grid *grid, struct table *table, long bits);

#endif
