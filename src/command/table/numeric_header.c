/* A first row of numbers that may be the names of the columns. */
#include "series.h"
#include "table.h"

#include <math.h>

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

/* Nobody names a column 1e13, though a heavy row may begin a table. */
static bool may_have_names(const struct table *t)
{
    bool may = t->ordinary && !t->all_is_data && !t->layout.named && t->row_count > 1;
    for (int j = 0; may && j < t->column_count; j++) {
        may = !is_number(table_look(t, 0, j)) || !strpbrk(table_cell(t, 0, j), "eEdD");
    }
    return may;
}

const char *numeric_header_doubt(const struct table *t, const struct table *sides,
                                 const struct grid *a, const struct grid *b)
{
    /* Two files have been found to have as many rows, so either both have such names or neither has. */
    if (!may_have_names(t) || (sides && !may_have_names(sides))) {
        return NULL;
    }
    if (counts_up(t) && (!sides || counts_up(sides) || strcmp(table_cell(sides, 0, 0), "0") == 0)) {
        return "counts up, as names often do";
    }
    return (size_t)a->rows == t->row_count && first_row_is_odd(a, b) ? "is unlike the rest" : NULL;
}

bool check_numeric_header(const struct table *t, const struct table *sides, const struct grid *a,
                          const struct grid *b)
{
    const char *doubt = numeric_header_doubt(t, sides, a, b);
    if (doubt) {
        propose("if it names the columns, give ", GIVE_HEADER, NULL, "");
        propose_lines("if it is data, give ", GIVE_ALL_LINES, &t->cells.lines, (struct lines){0},
                      "");
    }
    return !doubt || refuse(t->file, table_line(t, 0), "the first row %s", doubt);
}
