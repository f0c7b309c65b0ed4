/* A file as rows and columns to choose from: a text table, or a matrix from another format. */
#ifndef CODLS_TABLE_H
#define CODLS_TABLE_H

#include "../matrix/grid.h"
#include "rows.h"

struct table {
    const char *file;
    size_t row_count;
    int column_count;
    bool ordinary;    /* it may be someone's spreadsheet, with totals and counters in it */
    bool all_is_data; /* but --lines has said that its rows are none */

    struct grid matrix; /* has values if the file is a matrix; the rest is for a text table */

    struct cells cells;
    struct layout layout;
    struct column *columns;
    uint32_t *rows; /* those of the cells that are rows of the table */
    char decimal;   /* the option */
    enum number_style style;
    bool wordy_gaps;    /* a cell without a digit is a missing value */
    bool takes_nan;     /* NaN and infinity are values */
    int refused_column; /* from 1, that of a cell that could not be converted */
};

/* Of a text table: the name of column j, or ""; and the cell in row i. */
static inline const char *table_name(const struct table *t, int j)
{
    return layout_name(&t->layout, &t->cells, t->columns[j].place);
}

static inline const char *table_cell(const struct table *t, size_t i, int j)
{
    return cell_text(&t->cells, t->rows[i], t->columns[j].place);
}

static inline enum look table_look(const struct table *t, size_t i, int j)
{
    return cell_look(&t->cells, t->rows[i], t->columns[j].place);
}

struct column table_column(const struct table *table, int j);
/* Its line in the file; 0 in a matrix. */
long table_line(const struct table *table, size_t row);

/* Among the columns that count, or among the others. */
bool table_has_name(const struct table *table, bool counted, const char *key);
/* Finds a column that can hold numbers by its name or its number, or refuses. */
bool table_find(const struct table *table, const char *key, int *column);

/* For a message: the column by the number that options give it, or by its name. */
char *table_describe(const struct table *table, int j);
/* For a refusal, if the table has no header. */
void propose_header(const struct table *table);

/* For a delimiter that was found out, not given. */
bool check_delimiter(const struct table *table, bool grouping_spaces);

/* Two stray quotes can make one cell of several rows. */
bool check_quotes(const struct table *table);

/* Takes the rest of the text. */
bool table_read(struct table *table, struct text *text, const struct read_options *options);

/* Whether some cell shows that the decimal mark is a comma, or the delimiter suggests it. */
bool table_has_decimal_commas(const struct table *table);
/* Settles the decimal mark, given the columns in use. Needed before any is converted. */
bool table_settle_style(struct table *table, const int *columns, int count);

bool table_is_missing(const struct table *table, size_t row, int column);
/* Refuses the first of these cells that does not even look like a number. */
bool table_check_row(struct table *table, size_t row, const int *columns, int count);
/* Converts these rows and columns into a grid. */
bool table_take(struct table *table, const uint32_t *rows, size_t row_count, const int *columns,
                int count, long bits, struct grid *grid);

/* Makes the rows correspond, or refuses. */
bool table_pair(struct table *a, struct table *b);

/* Says so if column j is not of the kind that is used without being asked for. */
void report_left_out(const struct table *table, int j);

/* Predictors that are just 1, 2, 3, ..., under a name such as id. */
void warn_of_counters(const struct table *table, const int *columns, int count);

/* Why a first row of numbers may be names, or null; and a refusal if it may. `sides` is B's own table, or null. a and b
 * are the columns in use. */
const char *numeric_header_doubt(const struct table *table, const struct table *sides,
                                 const struct grid *a, const struct grid *b);
bool check_numeric_header(const struct table *table, const struct table *sides,
                          const struct grid *a, const struct grid *b);

/* These refuse a row in use that may be a summary: by its label or a rule above it; and as the sum or mean of the others. */
bool check_labels(const struct table *table, const uint32_t *rows, size_t count);
bool check_sums(const struct table *table, const uint32_t *lines, const struct grid *a,
                const struct grid *b);

#endif
