/* From the cells in use to numbers. */
#include "table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The first cell that reads with only one mark; EMPTY if there is none. Null columns are all that count. */
static enum look deciding_look(const struct table *t, const int *columns, int count)
{
    for (size_t i = 0; i < t->row_count; i++) {
        const size_t row = t->rows[i];
        for (int k = 0; k < count && (columns || (size_t)k < t->cells.rows[row].width); k++) {
            const struct column column = t->columns[columns ? columns[k] : k];
            const enum look look = cell_look(&t->cells, row, column.place);
            if (column.number > 0 && (look == POINT_NUMBER || look == COMMA_NUMBER)) {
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
            const size_t j = t->columns[columns[k]].place;
            const char *cell = cell_text(&t->cells, t->rows[i], j);
            if (cell_look(&t->cells, t->rows[i], j) == EITHER_NUMBER &&
                strchr(cell, t->style == DECIMAL_COMMA ? '.' : ',')) {
                return refuse(t->file, table_line(t, i),
                              "column %zu: is the mark in '%.40s' for decimals or for thousands? "
                              "Give --decimal . or --decimal ,",
                              j + 1, cell);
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
    return strcasestr(cell, "inf") && *cell != '#';
}

bool table_is_missing(const struct table *t, size_t i, int column)
{
    if (!t->columns) {
        return isnan(*grid_at(&t->matrix, (int)i, column));
    }
    const size_t j = t->columns[column].place;
    const enum look look = cell_look(&t->cells, t->rows[i], j);
    return look == EMPTY ||
           (look == MISSING && !is_infinite(cell_text(&t->cells, t->rows[i], j))) ||
           is_out_of_step(t, i);
}

static bool refuse_cell(const struct table *t, size_t i, int column, const char *fault)
{
    const size_t j = table_column(t, column).place;
    const long line = table_line(t, i);
    const bool missing = table_is_missing(t, i, column);
    size_t other = 0; /* a row that has a value here */
    while (other < t->row_count && table_is_missing(t, other, column)) {
        other++;
    }
    const char *remedy = !t->may_skip                      ? ""
                         : missing && other < t->row_count ? "; --skip-missing leaves such rows out"
                                                           : "; --columns can leave the column out";
    if (!t->columns) {
        return refuse(t->file, 0, "row %zu, column %zu is %s%s", i + 1, j + 1,
                      missing ? "NaN" : "infinite", remedy);
    }
    const size_t width = t->cells.rows[t->rows[i]].width;
    const char *cell = cell_text(&t->cells, t->rows[i], j);
    const char *header = i == 0 && !t->layout.named && width > 0
                             ? "; if this row names the columns, give --header"
                             : "";
    if (!*cell || is_out_of_step(t, i)) {
        return refuse(t->file, line, "column %zu: a value is missing%s%s", (*cell ? width : j) + 1,
                      remedy, header);
    }
    if (cell_look(&t->cells, t->rows[i], j) == MISSING) {
        return refuse(t->file, line, "column %zu: '%.40s' is %s%s", j + 1, cell,
                      missing ? "a missing value" : "not finite", remedy);
    }
    struct decimal number;
    const bool other_mark =
        number_parse(cell, t->style == DECIMAL_COMMA ? DECIMAL_POINT : DECIMAL_COMMA, &number) &&
        !number_parse(cell, t->style, &number);
    const char *parting = strpbrk(cell, " \t,;|");
    if (parting && strpbrk(cell, DIGITS) < parting && strpbrk(parting, DIGITS)) {
        remedy = "; if the cells are parted wrongly, give --delimiter";
    }
    return refuse(t->file, line, "column %zu: '%.40s' %s%s", j + 1, cell, fault,
                  !other_mark ? remedy
                  : t->style == DECIMAL_COMMA
                      ? " (the decimal mark is a comma here; see --decimal)"
                      : " (the decimal mark is a point here; see --decimal)");
}

bool table_check_row(const struct table *t, size_t i, const int *columns, int count)
{
    for (int k = 0; k < count; k++) {
        const bool good =
            t->columns
                ? is_number(cell_look(&t->cells, t->rows[i], t->columns[columns[k]].place)) &&
                      !is_out_of_step(t, i)
                : isfinite(*grid_at(&t->matrix, (int)i, columns[k]));
        if (!good) {
            return refuse_cell(t, i, columns[k], "is not a number");
        }
    }
    return true;
}

static bool take_row(const struct table *t, size_t row, const int *columns, struct grid *grid,
                     int i)
{
    for (int k = 0; k < grid->columns; k++) {
        if (!t->columns) {
            grid_copy_entry(grid, i, k, &t->matrix, (int)row, columns[k]);
            continue;
        }
        struct decimal number;
        const char *fault = number_read(
            cell_text(&t->cells, t->rows[row], t->columns[columns[k]].place), t->style, &number);
        if (fault) {
            return refuse_cell(t, row, columns[k], fault);
        }
        grid_set(grid, i, k, number.text, number.value);
    }
    return true;
}

bool table_take(const struct table *t, const size_t *rows, size_t row_count, const int *columns,
                int count, long bits, struct grid *grid)
{
    if (!grid_fits((long)row_count, count, bits, t->file, 0)) {
        return false;
    }
    /* A matrix that has lost its text has none to hand on. */
    *grid = t->columns || t->matrix.text_at ? grid_for_text((int)row_count, count, bits > 0)
                                            : grid_new((int)row_count, count, 0);
    grid->names = t->layout.named ? allocate((size_t)count, sizeof *grid->names) : NULL;
    for (int k = 0; grid->names && k < count; k++) {
        grid->names[k] =
            formatted("%s", layout_name(&t->layout, &t->cells, table_column(t, columns[k]).place));
    }
    for (size_t i = 0; i < row_count && count > 0; i++) {
        if (!table_check_row(t, rows[i], columns, count) ||
            !take_row(t, rows[i], columns, grid, (int)i)) {
            return false;
        }
    }
    return true;
}
