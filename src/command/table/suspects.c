#include "suspects.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static long header_line(const struct table *t)
{
    return t->layout.named ? t->cells.rows[t->layout.header_row].line : table_line(t, 0);
}

/* "column 2, 'x'," or "column 2". The caller frees it. */
static char *describe(const struct table *t, int j)
{
    const size_t place = t->columns[j].place;
    const char *name = layout_name(&t->layout, &t->cells, place);
    return *name ? formatted("column %zu, '%.40s',", place + 1, name)
                 : formatted("column %zu", place + 1);
}

void report_left_out(const struct table *t, int j)
{
    const enum column_kind kind = table_column(t, j).kind;
    if (kind != NUMBERS) {
        char *column = describe(t, j);
        notify(t->file, header_line(t), "%s %s%s", column,
               kind == LABELS ? "has no name: taken as row labels"
               : kind == TEXT ? "holds text: it is left out, and not counted"
                              : "numbers the rows: it is left out, unless --columns has it",
               t->layout.named
                   ? ""
                   : ". This line is read as data; if it names the columns, give --header");
        free(column);
    }
}

void warn_of_numeric_header(const struct table *t)
{
    const struct cells *c = &t->cells;
    long first = 0;
    long value = 0;
    int count = 0;
    bool whole_below = true;
    if (t->layout.named || t->row_count < 2) {
        return;
    }
    for (int j = 0; j < t->column_count; j++) {
        const size_t place = t->columns[j].place;
        if (t->columns[j].number > 0) {
            if (!integer_read(cell_text(c, t->rows[0], place), &value) ||
                (count > 0 && value - count != first)) {
                return;
            }
            first = count++ == 0 ? value : first;
            for (size_t i = 1; i < t->row_count && whole_below; i++) {
                whole_below = integer_read(cell_text(c, t->rows[i], place), &value);
            }
        }
    }
    /* Small matrices of integers start so by chance. */
    const bool years = first >= 1900 && first <= 2100 && count > 1;
    if (years || (first == 0 && (count > 2 || !whole_below)) ||
        (first == 1 && count > 2 && !whole_below)) {
        notify(t->file, table_line(t, 0),
               "this row is read as data, but it counts up from %ld, as names of columns "
               "often do: if it names them, give --header",
               first);
    }
}

void warn_of_counters(const struct table *t, const int *columns, int count)
{
    for (int k = 0; t->ordinary && t->row_count >= 3 && k < count; k++) {
        const size_t place = t->columns[columns[k]].place;
        const long start =
            count > 1 && strcmp(cell_text(&t->cells, t->rows[0], place), "0") == 0 ? 0 : 1;
        size_t i = 0;
        for (long value = 0; i < t->row_count &&
                             integer_read(cell_text(&t->cells, t->rows[i], place), &value) &&
                             value == start + (long)i;) {
            i++;
        }
        if (i == t->row_count) {
            char *column = describe(t, columns[k]);
            notify(t->file, header_line(t),
                   "%s just counts the rows, and is fitted: --columns says which are predictors",
                   column);
            free(column);
        }
    }
}

static bool is_total(const char *label)
{
    static const char *const words[] = {"total",  "totals", "grand total", "subtotal",
                                        "sum",    "mean",   "average",     "summe",
                                        "gesamt", "somme",  "totale",      "totaal"};
    for (size_t k = 0; k < sizeof words / sizeof *words; k++) {
        const size_t length = strlen(words[k]);
        if (strncasecmp(label, words[k], length) == 0 && !isalnum((unsigned char)label[length])) {
            return true;
        }
    }
    return false;
}

/* Whether in every column the last entry is the sum of the others, to five digits, and not 0. */
static bool ends_in_sums(const struct grid *g)
{
    bool sums = true;
    for (int j = 0; j < g->columns && sums; j++) {
        long double sum = 0;
        for (int i = 0; i < g->rows - 1; i++) {
            sum += *grid_at(g, i, j);
        }
        sums = fabsl(sum - *grid_at(g, g->rows - 1, j)) < 1e-5L * fabsl(sum);
    }
    return sums;
}

void warn_of_totals(const struct table *t, const long *lines, const struct grid *a,
                    const struct grid *b)
{
    bool labelled = false;
    int used = 0;
    for (size_t i = 0; t->ordinary && i < t->row_count && used < a->rows; i++) {
        const bool in_use = table_line(t, i) == lines[used];
        used += in_use;
        for (int j = 0; in_use && j < t->column_count; j++) {
            const char *label = cell_text(&t->cells, t->rows[i], t->columns[j].place);
            labelled = labelled || t->columns[j].number == 0;
            if (cell_look(&t->cells, t->rows[i], t->columns[j].place) == WORD && is_total(label)) {
                notify(t->file, table_line(t, i),
                       "the row '%.40s' is fitted like the others: if it sums them up, "
                       "delete it or put '# ' before it",
                       label);
                return;
            }
        }
    }
    /* Among a few bare numbers, 1, 2, 3 is no sign of anything. */
    if (t->ordinary && a->rows >= (labelled ? 4 : 5) && ends_in_sums(a) && ends_in_sums(b)) {
        notify(t->file, lines[a->rows - 1],
               "this row is the sum of those above it, and is fitted like them: if it is a "
               "total, delete it or put '# ' before it");
    }
}
