/* A file as rows and columns to choose from: a text table, or a matrix from another format.
 *
 * A text table is read in four steps: split into cells, give every row a fate, give every column a
 * kind, and only then convert the cells that are used. */
#ifndef CODLS_TABLE_H
#define CODLS_TABLE_H

#include "../matrix/grid.h"
#include "../text/keys.h"
#include "../text/number.h"
#include "columns.h"

struct table {
    const char *file;
    int column_count;
    size_t row_count;
    bool may_skip; /* --skip-missing would apply */
    bool ordinary; /* it may be someone's spreadsheet, with totals and counters in it */

    struct grid matrix; /* has values if the file is a matrix; the rest is for a text table */

    struct cells cells;
    struct layout layout;
    struct column *columns;
    size_t *rows;        /* those of the cells that are rows of the table */
    struct strings made; /* texts of cells that are not in the file as such */
    char decimal;        /* the option */
    enum number_style style;
};

/* Takes the rest of the text. The caller frees the table, even after a refusal. */
bool table_read(struct table *table, struct text *text, const struct read_options *options);
/* Takes the grid over. */
void table_of_matrix(struct table *table, struct grid grid, const char *file);
void table_free(struct table *table);

/* Makes the rows of A's and B's files correspond, or refuses. */
bool table_pair(struct table *a, struct table *b);

struct column table_column(const struct table *table, int j);
/* Its line in the file; 0 in a matrix. */
long table_line(const struct table *table, size_t row);

bool table_has_name(const struct table *table, const char *key);
/* Finds a column that can hold numbers by its name or its number, or refuses. */
bool table_find(const struct table *table, const char *key, int *column);

/* Whether some cell shows that the decimal mark is a comma, or the delimiter suggests it. */
bool table_has_decimal_commas(const struct table *table);
/* Settles the decimal mark, given the columns in use. Needed before any is converted. */
bool table_settle_style(struct table *table, const int *columns, int count);

bool table_is_missing(const struct table *table, size_t row, int column);
/* Refuses the first of these cells that does not even look like a number. */
bool table_check_row(const struct table *table, size_t row, const int *columns, int count);
/* Converts these rows and columns into a grid, which the caller frees even after a refusal. */
bool table_take(const struct table *table, const size_t *rows, size_t row_count, const int *columns,
                int count, long bits, struct grid *grid);

#endif
