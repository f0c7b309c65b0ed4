/* Warnings about what is left out of a table, and about what is fitted but may not be data. */
#include "table.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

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

/* Column j of [A B]. */
struct series {
    const struct grid *grid;
    int j;
    const double *x;
};

static struct series series_of(const struct grid *a, const struct grid *b, int j)
{
    const struct grid *g = j < a->columns ? a : b;
    const int place = j < a->columns ? j : j - a->columns;
    return (struct series){g, place, grid_at(g, 0, place)};
}

/* It is far outside the range of the others, or the only whole number. */
static bool first_is_odd(struct series s, int count)
{
    double least = INFINITY;
    double greatest = -INFINITY;
    bool alone_whole = s.x[0] == floor(s.x[0]) && count > 3;
    for (int i = 1; i < count; i++) {
        least = s.x[i] < least ? s.x[i] : least;
        greatest = s.x[i] > greatest ? s.x[i] : greatest;
        alone_whole = alone_whole && s.x[i] != floor(s.x[i]);
    }
    return alone_whole ||
           fmax(s.x[0] - greatest, least - s.x[0]) > (count > 3 ? 3 : 30) * (greatest - least);
}

/* As a header of numbers is, in every column. */
static bool first_row_is_odd(const struct grid *a, const struct grid *b)
{
    bool odd = a->rows > 2 && a->columns + b->columns > 1;
    for (int j = 0; j < a->columns + b->columns && odd; j++) {
        /* Names differ from each other. */
        odd = (j == 0 || series_of(a, b, j).x[0] != series_of(a, b, j - 1).x[0]) &&
              first_is_odd(series_of(a, b, j), a->rows);
    }
    return odd;
}

/* Whether the first row counts up, as 0,1,2 from pandas or a run of years does. */
static bool counts_up(const struct table *t)
{
    long first = 0;
    long value = 0;
    int count = 0;
    bool whole_below = true;
    for (int j = 0; j < t->column_count; j++) {
        if (t->columns[j].number > 0) {
            if (!integer_read(table_cell(t, 0, j), &value) ||
                (count > 0 && value - count != first)) {
                return false;
            }
            first = count++ == 0 ? value : first;
            for (size_t i = 1; i < t->row_count && whole_below; i++) {
                whole_below = integer_read(table_cell(t, i, j), &value);
            }
        }
    }
    /* Small matrices of integers start so by chance. */
    const bool years = first >= 1900 && first <= 2100 && count > 1;
    return years || (first == 0 && (count > 2 || !whole_below)) ||
           (first == 1 && count > 2 && !whole_below);
}

void warn_of_numeric_header(const struct table *t, const struct grid *a, const struct grid *b)
{
    if (t->ordinary && !t->layout.named && t->row_count > 1) {
        const bool counting = counts_up(t);
        if (counting || ((size_t)a->rows == t->row_count && first_row_is_odd(a, b))) {
            notify(
                t->file, table_line(t, 0),
                "the first row is read as data, but it %s: if it names the columns, give --header",
                counting ? "counts up, as names often do" : "is unlike the rest");
        }
    }
}

void warn_of_counters(const struct table *t, const int *columns, int count)
{
    for (int k = 0; t->ordinary && t->row_count >= 3 && k < count; k++) {
        const int j = columns[k];
        const long start = count > 1 && strcmp(table_cell(t, 0, j), "0") == 0 ? 0 : 1;
        size_t i = 0;
        long value = 0;
        while (i < t->row_count && integer_read(table_cell(t, i, j), &value) &&
               value == start + (long)i) {
            i++;
        }
        if (i == t->row_count) {
            const char *name = table_name(t, j);
            notify(t->file, header_line(t),
                   "column %d%s just counts the rows, and is fitted: --columns says which are "
                   "predictors",
                   t->columns[j].number, *name ? formatted(", '%s',", excerpt(name)) : "");
        }
    }
}

static bool is_total(const char *label)
{
    static const char *const words[] = {"total",  "totals",  "grand total", "subtotal", "sum",
                                        "mean",   "average", "summe",       "gesamt",   "somme",
                                        "totale", "totaal",  "median",      "sd"};
    for (size_t k = 0; k < sizeof words / sizeof *words; k++) {
        const size_t length = strlen(words[k]);
        if (strncasecmp(label, words[k], length) == 0 && !isalnum((unsigned char)label[length])) {
            return true;
        }
    }
    return false;
}

/* The label of a row, or null. */
static const char *label_of(const struct table *t, size_t i)
{
    for (int j = 0;
         t->cells.rows[t->rows[i]].numbers < (size_t)t->column_count && j < t->column_count; j++) {
        if (t->columns[j].number == 0 && table_look(t, i, j) == WORD) {
            return table_cell(t, i, j);
        }
    }
    return NULL;
}

/* Whether the last row of [A B] is the sum of three or more above it, to the digits that it shows. */
static bool ends_in_sum(const struct grid *a, const struct grid *b)
{
    const int last = a->rows - 1;
    bool is_sum = last >= 3;
    bool some = false;
    for (int j = 0; j < a->columns + b->columns && is_sum; j++) {
        const struct series s = series_of(a, b, j);
        const struct places p = places_of(s.grid, last, s.j);
        long double sum = 0;
        for (int i = 0; i < last; i++) {
            sum += s.x[i];
        }
        const double rounding = p.none ? 0 : fmin(0.5 * exp10(p.last), 0.01 * fabs(s.x[last]));
        is_sum = fabsl(sum - s.x[last]) <= rounding + 0x1p-40 * fabs(s.x[last]);
        some = some || s.x[last] != 0;
    }
    return is_sum && some;
}

void warn_of_totals(const struct table *t, const uint32_t *lines, const struct grid *a,
                    const struct grid *b)
{
    for (size_t i = 0, used = 0; t->ordinary && used < (size_t)a->rows; i++) {
        const char *label = label_of(t, i);
        const bool fitted = table_line(t, i) == lines[used];
        used += fitted;
        if (fitted && label && is_total(label)) {
            notify(t->file, table_line(t, i), "the row '%s' is fitted like the others",
                   excerpt(label));
            return;
        }
    }
    if (t->ordinary && ends_in_sum(a, b)) {
        notify(t->file, lines[a->rows - 1],
               "this row is the sum of those above it, and is fitted like them");
    }
}
