#include "table.h"

struct column table_column(const struct table *t, int j)
{
    return t->columns ? t->columns[j] : (struct column){NUMBERS, j + 1, (size_t)j};
}

long table_line(const struct table *t, size_t row)
{
    return t->rows ? t->cells.rows[t->rows[row]].line : 0;
}

char *table_describe(const struct table *t, int j)
{
    const struct column column = table_column(t, j);
    const char *name = t->columns ? table_name(t, j) : "";
    if (column.number == 0) {
        return *name ? formatted("column '%s'", excerpt(name))
                     : formatted("field %zu", column.place + 1);
    }
    return *name && column.place + 1 != (size_t)column.number
               ? formatted("column %d ('%s')", column.number, excerpt(name))
               : formatted("column %d", column.number);
}

void propose_header(const struct table *t)
{
    if (!t->layout.named) {
        propose("if the first row names the columns, give ", GIVE_HEADER, NULL, "");
    }
}

/* The columns that count, or the others, with their names if the table has any. */
struct list {
    int *columns;
    const char **names;
    int count;
};

static struct list list_columns(const struct table *t, bool counted)
{
    struct list list = {
        allocate((size_t)t->column_count, sizeof *list.columns),
        t->layout.named ? allocate((size_t)t->column_count, sizeof *list.names) : NULL, 0};
    for (int j = 0; j < t->column_count; j++) {
        if ((table_column(t, j).number > 0) == counted) {
            if (list.names) {
                list.names[list.count] = table_name(t, j);
            }
            list.columns[list.count++] = j;
        }
    }
    return list;
}

bool table_has_name(const struct table *t, bool counted, const char *key)
{
    SCRATCH;
    const struct list list = list_columns(t, counted);
    return key_matches(list.names, list.count, key, &(int){0}) > 0;
}

bool table_find(const struct table *t, const char *key, int *column)
{
    long number = 0;
    if (!table_has_name(t, true, key) && !integer_read(key, &number) && *key &&
        table_has_name(t, false, key)) {
        return refuse(t->file, t->cells.rows[t->layout.header_row].line,
                      "'%s' holds text. codls fits numbers only: turn dates and categories into "
                      "numbers first, or use R or its kin",
                      excerpt(key));
    }
    const struct list list = list_columns(t, true);
    int place = 0;
    const bool named_by_number = t->columns && !t->layout.named && t->row_count > 0 &&
                                 number > list.count && row_has(&t->cells, t->rows[0], 0, key);
    const bool found = named_by_number ? refuse(t->file, table_line(t, 0),
                                                "there is no column %ld. This line has it, but "
                                                "without --header a line of numbers is data",
                                                number)
                                       : key_find(list.names, list.count, key, t->file, &place);
    if (!found && t->columns) {
        propose_header(t);
        propose_heading(&t->cells, table_line(t, 0));
    }
    *column = found ? list.columns[place] : 0;
    release(list.columns);
    release(list.names);
    return found;
}
