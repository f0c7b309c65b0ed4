/* Rows that are fitted, but whose numbers say that they are no data. */
#ifndef CODLS_SUMMARIES_H
#define CODLS_SUMMARIES_H

#include "../matrix/grid.h"

/* How many of the last rows of [A B] each hold one statistic, such as the sum or the median, of the rows
 * above them all. `labelled` says that the rows have labels, as such rows mostly do. */
int summary_rows(const struct grid *a, const struct grid *b, bool labelled);

/* Whether the first row of [A B] is unlike the others in every column, as a header of numbers is. */
bool first_row_is_odd(const struct grid *a, const struct grid *b);

#endif
