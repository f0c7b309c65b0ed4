/* Warnings about what is left out of a table, and about what is fitted but may not be data. */
#ifndef CODLS_SUSPECTS_H
#define CODLS_SUSPECTS_H

#include "table.h"

/* Says so if column j is not of the kind that is used without being asked for. */
void report_left_out(const struct table *table, int j);

/* A first row of numbers that may be names. a and b are the columns in use. */
void warn_of_numeric_header(const struct table *table, const struct grid *a, const struct grid *b);
/* Predictors that are just 1, 2, 3, ... */
void warn_of_counters(const struct table *table, const int *columns, int count);
/* A row that is labelled as a total, or a last row that is the sum of the others. */
void warn_of_totals(const struct table *table, const long *lines, const struct grid *a,
                    const struct grid *b);

#endif
