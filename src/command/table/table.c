/* Opening a table, and finding its columns. */
#include "table.h"

#include "ambiguity.h"
#include "delimiter.h"
#include "marked.h"
#include "suspects.h"

#include <stdlib.h>
#include <string.h>

bool table_read(struct table *t, struct text *text, const struct read_options *options)
{
    *t = (struct table){.file = text->name, .decimal = options->decimal, .ordinary = true};
    struct cells *c = &t->cells;
    struct layout *l = &t->layout;
    const long before = text->line;
    const char delimiter = delimiter_find(text, options);
    const bool guessed = !options->delimiter && text->line == before;
    if (!cells_split(c, text, delimiter) || !marked_settle(c, t->file, &t->made) ||
        !layout_find(l, c, t->file, options) ||
        !grid_fits(1, (long)(l->end_column - l->first_column), 0, t->file, 0)) {
        return false;
    }
    t->columns = columns_find(l, c);
    t->column_count = (int)(l->end_column - l->first_column);
    t->rows = allocate(c->count, sizeof *t->rows);
    for (size_t row = 0; row < c->count; row++) {
        if (l->fates[row] == DATA) {
            t->rows[t->row_count++] = row;
        }
    }
    if (!check_quotes(t) || (guessed && !check_delimiter(t, text->grouping_spaces))) {
        return false;
    }
    warn_of_numeric_header(t);
    return true;
}

void table_of_matrix(struct table *t, struct grid grid, const char *file)
{
    *t = (struct table){file, grid.columns, (size_t)grid.rows, .matrix = grid};
}

void table_free(struct table *t)
{
    grid_free(&t->matrix);
    cells_free(&t->cells);
    strings_free(&t->made);
    free(t->layout.fates);
    free(t->columns);
    free(t->rows);
    *t = (struct table){0};
}

struct column table_column(const struct table *t, int j)
{
    return t->columns ? t->columns[j] : (struct column){NUMBERS, j + 1, (size_t)j};
}

long table_line(const struct table *t, size_t row)
{
    return t->rows ? t->cells.rows[t->rows[row]].line : 0;
}

/* The columns that count, or the others, with their names if the table has any. */
struct list {
    int *columns;
    char **names;
    int count;
};

static struct list list_columns(const struct table *t, bool counted)
{
    struct list list = {
        allocate((size_t)t->column_count, sizeof *list.columns),
        t->layout.named ? allocate((size_t)t->column_count, sizeof *list.names) : NULL, 0};
    for (int j = 0; j < t->column_count; j++) {
        const struct column column = table_column(t, j);
        if ((column.number > 0) == counted) {
            if (list.names) {
                list.names[list.count] = (char *)layout_name(&t->layout, &t->cells, column.place);
            }
            list.columns[list.count++] = j;
        }
    }
    return list;
}

static bool is_named_in(const struct table *t, bool counted, const char *key)
{
    const struct list list = list_columns(t, counted);
    int place = 0;
    const bool found = key_matches(list.names, list.count, key, &place) > 0;
    free(list.columns);
    free(list.names);
    return found;
}

bool table_has_name(const struct table *t, const char *key)
{
    return is_named_in(t, true, key);
}

bool table_find(const struct table *t, const char *key, int *column)
{
    long number = 0;
    if (!table_has_name(t, key) && !integer_read(key, &number) && *key &&
        is_named_in(t, false, key)) {
        return refuse(t->file, t->cells.rows[t->layout.header_row].line,
                      "'%.40s' holds text. codls fits numbers only: turn dates and categories into "
                      "numbers first, "
                      "or use R or its kin",
                      key);
    }
    const struct list list = list_columns(t, true);
    int place = 0;
    const bool found = key_find(list.names, list.count, key, t->file, &place);
    *column = found ? list.columns[place] : 0;
    free(list.columns);
    free(list.names);
    return found;
}
