/* From the cells in use to numbers. */
#ifndef CODLS_CONVERT_H
#define CODLS_CONVERT_H

#include "table.h"

/* Whether some cell shows that the decimal mark is a comma, or the delimiter suggests it. */
bool table_has_decimal_commas(const struct table *table);
/* Settles the decimal mark, given the columns in use. Needed before any is converted. */
bool table_settle_style(struct table *table, const int *columns, int count);

bool table_is_missing(const struct table *table, size_t row, int column);
/* Refuses the first of these cells that does not even look like a number. */
bool table_check_row(struct table *table, size_t row, const int *columns, int count);
/* Converts these rows and columns into a grid, which the caller frees even after a refusal. */
bool table_take(struct table *table, const size_t *rows, size_t row_count, const int *columns,
                int count, long bits, struct grid *grid);

#endif
