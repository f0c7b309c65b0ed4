/* From the cells in use to numbers. */
#include "table.h"

#include <math.h>
#include <string.h>

/* The first cell that reads with only one mark; EMPTY if there is none. Null columns are all that count. */
static enum look deciding_look(const struct table *t, const int *columns, int count)
{
    for (size_t i = 0; i < t->row_count; i++) {
        for (int k = 0; k < count && (columns || (size_t)k < t->cells.rows[t->rows[i]].width);
             k++) {
            const int j = columns ? columns[k] : k;
            const enum look look = table_look(t, i, j);
            if (t->columns[j].number > 0 && (look == POINT_NUMBER || look == COMMA_NUMBER)) {
                return look;
            }
        }
    }
    return EMPTY;
}

bool table_has_decimal_commas(const struct table *t)
{
    const enum look look = t->columns ? deciding_look(t, NULL, t->column_count) : POINT_NUMBER;
    return t->decimal      ? t->decimal == ','
           : look == EMPTY ? t->cells.delimiter == ';'
                           : look == COMMA_NUMBER;
}

bool table_settle_style(struct table *t, const int *columns, int count)
{
    t->style = table_has_decimal_commas(t) ? DECIMAL_COMMA : DECIMAL_POINT;
    if (!t->columns || t->decimal) {
        return true;
    }
    const enum look look = deciding_look(t, columns, count);
    if (look != EMPTY) {
        t->style = look == COMMA_NUMBER ? DECIMAL_COMMA : DECIMAL_POINT;
    }
    /* 1.234 and 1,234 read with both. Semicolons go with decimal commas, and other delimiters with
     * points; the other mark is in doubt. */
    const bool decided = look != EMPTY || deciding_look(t, NULL, t->column_count) != EMPTY;
    for (size_t i = 0; !decided && i < t->row_count; i++) {
        for (int k = 0; k < count; k++) {
            const char *cell = table_cell(t, i, columns[k]);
            if (table_look(t, i, columns[k]) == EITHER_NUMBER &&
                strchr(cell, t->style == DECIMAL_COMMA ? '.' : ',')) {
                propose("for decimal points, give ", GIVE_DECIMAL, ".", "");
                propose("for decimal commas, give ", GIVE_DECIMAL, ",", "");
                return refuse(t->file, table_line(t, i),
                              "%s: is the mark in '%s' for decimals or for thousands?",
                              table_describe(t, columns[k]), excerpt(cell));
            }
        }
    }
    return true;
}

/* Between blanks an empty cell leaves no trace, so in a short row no value has a sure place. */
static bool is_out_of_step(const struct table *t, size_t i)
{
    const size_t width = t->cells.rows[t->rows[i]].width;
    for (int j = t->column_count - 1;
         t->cells.delimiter == ' ' && j >= 0 && t->columns[j].place >= width; j--) {
        if (t->columns[j].kind != TEXT) {
            return true;
        }
    }
    return false;
}

static bool is_infinite(const char *cell)
{
    return strcasestr(cell, "inf") && *cell != '#' && number_is_missing(cell);
}

bool table_is_missing(const struct table *t, size_t i, int column)
{
    if (!t->columns) {
        return isnan(*grid_at(&t->matrix, (int)i, column));
    }
    const enum look look = table_look(t, i, column);
    const char *cell = table_cell(t, i, column);
    const bool marked =
        look == MISSING || (look == WORD && t->wordy_gaps && !strpbrk(cell, DIGITS));
    return look == EMPTY || (marked && !is_infinite(cell)) || is_out_of_step(t, i);
}

/* What is wrong with a cell that is neither a number nor missing. */
static char *word_fault(const struct table *t, const char *cell, const char *fault)
{
    const bool comma = t->style == DECIMAL_COMMA;
    struct decimal number;
    char *text = formatted("'%s' %s", excerpt(cell), fault);
    if (!number_parse(cell, t->style, &number)) {
        propose_delimiters(cell);
        if (number_parse(cell, comma ? DECIMAL_POINT : DECIMAL_COMMA, &number)) {
            propose("for the other mark, give ", GIVE_DECIMAL, comma ? "." : ",", "");
            append(&text, " (the decimal mark is a %s here)", comma ? "comma" : "point");
        }
    }
    return text;
}

static bool refuse_cell(struct table *t, size_t i, int column, const char *fault)
{
    const bool missing = table_is_missing(t, i, column);
    size_t other = 0; /* a row that has a value here */
    while (other < t->row_count && table_is_missing(t, other, column)) {
        other++;
    }
    const bool mark = t->columns && !strpbrk(table_cell(t, i, column), DIGITS);
    if ((missing || mark) && other < t->row_count) {
        propose("", GIVE_SKIP_MISSING, NULL, " leaves such rows out");
    }
    t->refused_column = missing && other < t->row_count ? 0 : column + 1;
    if (!t->columns) {
        return refuse(t->file, 0, "row %zu, column %d is %s", i + 1, column + 1,
                      missing ? "NaN" : "infinite");
    }
    const size_t row = t->rows[i];
    const bool short_row = is_out_of_step(t, i) && *table_cell(t, i, column);
    while (short_row && t->columns[column].place < t->cells.rows[row].width) {
        column++;
    }
    const char *cell = table_cell(t, i, column);
    const char *text =
        !*cell ? "a value is missing"
        : table_look(t, i, column) == MISSING
            ? formatted("'%s' is %s", excerpt(cell), missing ? "a missing value" : "not finite")
            : word_fault(t, cell, fault);
    if (i == 0 && t->cells.rows[row].width > 0) {
        propose_header(t);
    }
    propose_heading(&t->cells, table_line(t, i));
    return refuse(t->file, table_line(t, i), "%s: %s", table_describe(t, column), text);
}

bool table_check_row(struct table *t, size_t i, const int *columns, int count)
{
    if (t->columns && t->cells.rows[t->rows[i]].numbers == (size_t)t->column_count) {
        return true;
    }
    for (int k = 0; k < count; k++) {
        const bool good = t->columns
                              ? is_number(table_look(t, i, columns[k])) && !is_out_of_step(t, i)
                              : t->takes_nan || isfinite(*grid_at(&t->matrix, (int)i, columns[k]));
        if (!good) {
            return refuse_cell(t, i, columns[k], "is not a number");
        }
    }
    return true;
}

static bool take_row(struct table *t, size_t row, const int *columns, struct grid *grid, int i)
{
    for (int k = 0; k < grid->columns; k++) {
        if (!t->columns) {
            grid_copy_entry(grid, i, k, &t->matrix, (int)row, columns[k]);
            continue;
        }
        struct decimal number;
        const char *cell = table_cell(t, row, columns[k]);
        const char *fault = number_read(cell, t->style, &number);
        if (!fault) {
            grid_set(grid, i, k, &number);
        } else if (t->takes_nan && is_nan_or_infinite(cell)) {
            *grid_at(grid, i, k) =
                strcasestr(cell, "inf") ? copysign(INFINITY, *cell == '-' ? -1 : 1) : NAN;
        } else {
            return refuse_cell(t, row, columns[k], fault);
        }
    }
    return true;
}

bool table_take(struct table *t, const uint32_t *rows, size_t row_count, const int *columns,
                int count, long bits, struct grid *grid)
{
    if (!size_fits((long)row_count, count, bits, t->file, 0)) {
        return false;
    }
    *grid = grid_for_text((int)row_count, count);
    grid->names = t->layout.named ? allocate((size_t)count, sizeof *grid->names) : NULL;
    for (int k = 0; grid->names && k < count; k++) {
        const char *name = table_name(t, columns[k]);
        grid->names[k] =
            *name ? formatted("%s", name) : formatted("x%d", t->columns[columns[k]].number);
    }
    for (size_t i = 0; i < row_count && count > 0; i++) {
        if (!table_check_row(t, rows[i], columns, count) ||
            !take_row(t, rows[i], columns, grid, (int)i)) {
            return false;
        }
    }
    return true;
}
