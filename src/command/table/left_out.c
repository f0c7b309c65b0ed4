/* Warnings about the columns that are left out of a table, and about one that perhaps should be. */
#include "table.h"

static long header_line(const struct table *t)
{
    return t->layout.named ? t->cells.rows[t->layout.header_row].line : table_line(t, 0);
}

void report_left_out(const struct table *t, int j)
{
    const enum column_kind kind = table_column(t, j).kind;
    if (kind != NUMBERS) {
        notify(t->file, header_line(t), "%s %s%s", table_describe(t, j),
               kind == LABELS   ? "has no name: taken as row labels"
               : kind == SPACER ? "is empty: it is left out"
               : kind == TEXT   ? "holds text: it is left out, and not counted"
                                : "numbers the rows: it is left out, unless --columns has it",
               t->layout.named || kind == SPACER
                   ? ""
                   : ". This line is read as data; if it names the columns, give --header");
    }
}

void warn_of_counters(const struct table *t, const int *columns, int count)
{
    static const char *const names[] = {"id",  "index", "no",  "no.",  "nr",
                                        "nr.", "row",   "obs", "case", "#"};
    for (int k = 0; t->ordinary && t->row_count >= 3 && k < count; k++) {
        const int j = columns[k];
        const long start = strcmp(table_cell(t, 0, j), "0") == 0 ? 0 : 1;
        const bool is_named =
            key_matches(names, G_N_ELEMENTS(names), table_name(t, j), &(int){0}) > 0;
        size_t i = 0;
        long value = 0;
        while (is_named && i < t->row_count && integer_read(table_cell(t, i, j), &value) &&
               value == start + (long)i) {
            i++;
        }
        if (i == t->row_count) {
            notify(t->file, header_line(t),
                   "column %d, '%s', just counts the rows, and is fitted: --columns says which are "
                   "predictors",
                   t->columns[j].number, table_name(t, j));
        }
    }
}
