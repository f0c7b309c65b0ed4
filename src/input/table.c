/* Tables: CSV, TSV and blank-separated, with a decimal point or a decimal comma. */
#include "layout.h"
#include "number.h"
#include "readers.h"

#include <string.h>

struct table {
    struct records records;
    struct layout layout;
    const char *file;
};

/* "1,5" under one name, or "1,05": one column with decimal commas, or two of integers? */
static bool check_lone_column(const struct table *t)
{
    const struct records *r = &t->records;
    const size_t first = t->layout.first_row;
    bool suspect = first > 0 && r->rows[first - 1].width == 1 && !r->rows[first - 1].comment;
    bool split = false;
    for (size_t row = first; row < r->count; row++) {
        const char *tail = records_field(r, row, 1);
        long whole = 0;
        if (r->rows[row].width > 2 || !integer_read(records_field(r, row, 0), &whole) ||
            tail[strspn(tail, DIGITS)]) {
            return true;
        }
        split = split || *tail;
        suspect = suspect || (tail[0] == '0' && tail[1]);
    }
    return !(suspect && split) || refuse(t->file, r->rows[first].line,
                                         "is this one column with decimal commas, or two columns? "
                                         "Give --decimal , or --delimiter ,");
}

/* The first field that reads in only one style decides. 1.234 and 1,234 read in both. */
static bool find_style(const struct table *t, enum number_style *style)
{
    const struct records *r = &t->records;
    const char *doubtful = NULL;
    long line = 0;
    size_t column = 0;
    for (size_t row = t->layout.first_row; row < r->count; row++) {
        for (size_t j = t->layout.first_column; j < r->rows[row].width && !r->rows[row].comment;
             j++) {
            const char *field = records_field(r, row, j);
            struct decimal number;
            const bool point = number_parse(field, DECIMAL_POINT, &number);
            if (point != number_parse(field, DECIMAL_COMMA, &number)) {
                *style = point ? DECIMAL_POINT : DECIMAL_COMMA;
                return true;
            }
            /* Semicolons go with decimal commas, and other delimiters with points. */
            if (point && !doubtful && strchr(field, r->delimiter == ';' ? '.' : ',')) {
                doubtful = field;
                line = r->rows[row].line;
                column = j + 1;
            }
        }
    }
    *style = r->delimiter == ';' ? DECIMAL_COMMA : DECIMAL_POINT;
    return !doubtful || refuse(t->file, line,
                               "column %zu: is the mark in '%.40s' for decimals or for thousands? "
                               "Give --decimal . or --decimal ,",
                               column, doubtful);
}

static bool read_row(const struct table *t, size_t row, enum number_style style, struct grid *grid,
                     int i)
{
    const struct record record = t->records.rows[row];
    int column = 0;
    for (size_t j = t->layout.first_column; j < t->layout.end_column; j++) {
        if (records_left_out(&t->records, j)) {
            continue;
        }
        const char *field = records_field(&t->records, row, j);
        struct decimal number;
        const char *fault = number_read(field, style, &number);
        if (!*field) {
            return refuse(t->file, record.line, "column %zu: a value is missing", j + 1);
        }
        if (fault) {
            return refuse(t->file, record.line, "column %zu: '%.40s' %s%s", j + 1, field, fault,
                          style == DECIMAL_COMMA ? " (the decimal mark is a comma here)" : "");
        }
        grid_set(grid, i, column++, number.text, number.value);
    }
    return true;
}

static bool read_numbers(const struct table *t, enum number_style style, long bits,
                         struct grid *grid)
{
    const struct records *r = &t->records;
    const struct layout l = t->layout;
    long columns = 0;
    for (size_t j = l.first_column; j < l.end_column; j++) {
        columns += !records_left_out(r, j);
    }
    long rows = 0;
    for (size_t row = l.first_row; row < r->count; row++) {
        if (!r->rows[row].comment && r->rows[row].width > l.end_column) {
            return refuse(t->file, r->rows[row].line,
                          "column %zu: the row has %zu fields, but line %ld has %zu",
                          l.end_column + 1, r->rows[row].width, r->rows[l.first_row].line,
                          l.end_column);
        }
        rows += !r->rows[row].comment;
    }
    if (!grid_fits(rows, columns, bits, t->file, 0)) {
        return false;
    }
    *grid = grid_for_text((int)rows, (int)columns, bits > 0);
    int i = 0;
    for (size_t row = l.first_row; row < r->count; row++) {
        if (!r->rows[row].comment && !read_row(t, row, style, grid, i++)) {
            return false;
        }
    }
    grid->names = l.named ? allocate((size_t)columns, sizeof(char *)) : NULL;
    for (size_t j = l.first_column, k = 0; l.named && j < l.end_column; j++) {
        if (!records_left_out(r, j)) {
            grid->names[k++] = checked(strdup(records_field(r, l.header_row, j - l.header_shift)));
        }
    }
    return true;
}

bool table_read(struct text *text, struct read_options *options, struct grid *grid)
{
    struct table t = {.file = text->name};
    enum number_style style = options->decimal == ',' ? DECIMAL_COMMA : DECIMAL_POINT;
    bool ok = records_split(&t.records, text, options->delimiter,
                            options->decimal == ',' || (options->after_comma && !options->decimal));
    t.records.left_out = ok ? layout_text_columns(&t.records, t.file) : NULL;
    ok = ok && layout_find(&t.layout, &t.records, t.file, options->header);
    if (ok && !options->decimal) {
        ok = (options->delimiter || t.records.delimiter != ',' || check_lone_column(&t)) &&
             find_style(&t, &style);
    }
    ok = ok && read_numbers(&t, style, options->bits, grid);
    options->after_comma = ok && style == DECIMAL_COMMA;
    records_free(&t.records);
    return ok;
}
