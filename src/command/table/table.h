/* A file as rows and columns to choose from: a text table, or a matrix from another format. */
#ifndef CODLS_TABLE_H
#define CODLS_TABLE_H

#include "../matrix/grid.h"
#include "../text/keys.h"
#include "columns.h"

struct table {
    const char *file;
    size_t row_count;
    int column_count;
    bool ordinary; /* it may be someone's spreadsheet, with totals and counters in it */

    struct grid matrix; /* has values if the file is a matrix; the rest is for a text table */

    struct cells cells;
    struct layout layout;
    struct column *columns;
    size_t *rows; /* those of the cells that are rows of the table */
    char decimal; /* the option */
    enum number_style style;
    bool wordy_gaps;    /* a cell without a digit is a missing value */
    bool takes_nan;     /* NaN and infinity are values */
    int refused_column; /* from 1, that of a cell that could not be converted */
};

/* Takes the grid over. */
void table_of_matrix(struct table *table, struct grid grid, const char *file);
void table_free(struct table *table);

struct column table_column(const struct table *table, int j);
/* Its line in the file; 0 in a matrix. */
long table_line(const struct table *table, size_t row);

bool table_has_name(const struct table *table, const char *key);
/* Finds a column that can hold numbers by its name or its number, or refuses. */
bool table_find(const struct table *table, const char *key, int *column);

/* For a message: the column by the number that options give it, or by its name. The caller frees it. */
char *table_describe(const struct table *table, int j);
/* For a refusal, if the table has no header. */
void propose_header(const struct table *table);

#endif
