/* An X as other tools write it: with labels and in any order, as one row, or with R's NA for a dropped column. */
#include "load.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* A name without what tools add to it or make of its signs: (Intercept) and const, I(x^2) and I(x ** 2), Solar.R. */
static char *plain_name(const char *name)
{
    char *plain = allocate(strlen(name) + sizeof "intercept", 1);
    char *end = plain;
    for (const char *p = name + (strncmp(name, "I(", 2) == 0 ? 2 : 0); *p; p++) {
        if (*p == '^' || (p[0] == '*' && p[1] == '*')) {
            *end++ = '^';
        } else if (isalnum((unsigned char)*p) || (unsigned char)*p >= 0x80) {
            *end++ = (char)tolower((unsigned char)*p);
        }
    }
    if (strcmp(plain, "const") == 0 || strcmp(plain, "constant") == 0 ||
        strcmp(plain, "cons") == 0) {
        memcpy(plain, "intercept", sizeof "intercept");
    }
    return plain;
}

struct name {
    const char *text;
    int unknown;
};

static int by_text(const void *x, const void *y)
{
    return strcmp(((const struct name *)x)->text, ((const struct name *)y)->text);
}

/* The one unknown with that name, or -1. */
static int look_up(const struct name *sorted, size_t count, const char *text)
{
    const struct name *found =
        bsearch(&(struct name){text, 0}, sorted, count, sizeof *sorted, by_text);
    const bool alone = found && (found == sorted || by_text(found - 1, found)) &&
                       (found + 1 == sorted + count || by_text(found, found + 1));
    return alone ? found->unknown : -1;
}

/* Sets places[k] to the unknown that label k names, exactly or else plainly; or to -1. Returns how many do. */
static int match(int *places, const struct strings *labels, const struct grid *a)
{
    const size_t n = (size_t)a->columns;
    struct name *names = allocate(2 * n, sizeof *names);
    struct name *plain_names = names + n;
    for (int j = 0; j < a->columns; j++) {
        names[j] = (struct name){grid_column_name(a, j, 'x'), j};
        plain_names[j] = (struct name){plain_name(names[j].text), j};
    }
    qsort(names, n, sizeof *names, by_text);
    qsort(plain_names, n, sizeof *names, by_text);
    int count = 0;
    bool *taken = allocate(n, sizeof *taken);
    for (size_t k = 0; k < labels->count; k++) {
        int j = look_up(names, n, labels->items[k]);
        j = j < 0 ? look_up(plain_names, n, plain_name(labels->items[k])) : j;
        places[k] = j >= 0 && !taken[j] ? j : -1;
        if (places[k] >= 0) {
            taken[j] = true;
            count++;
        }
    }
    return count;
}

/* The numbers of the table, and the labels of their rows if they have any. */
static bool take_numbers(struct grid *numbers, struct strings *labels, struct table *t, int n)
{
    int *columns = allocate((size_t)t->column_count, sizeof *columns);
    uint32_t *rows = allocate(t->row_count, sizeof *rows);
    int count = 0;
    const bool text = t->columns != NULL;
    int labelled = -1;
    for (int j = t->column_count - 1; text && j >= 0; j--) {
        labelled = table_column(t, j).number == 0 ? j : labelled;
    }
    for (int j = 0; j < t->column_count; j++) {
        columns[count] = j;
        count += table_column(t, j).kind == NUMBERS;
    }
    /* pandas heads a series with ",0". */
    const size_t first =
        labelled >= 0 && t->row_count == (size_t)n + 1 && !*table_cell(t, 0, labelled);
    for (size_t i = first; i < t->row_count; i++) {
        rows[i - first] = (uint32_t)i;
        if (labelled >= 0) {
            strings_add(labels, table_cell(t, i, labelled));
        }
        for (int k = 0; text && k < count; k++) {
            if (strcmp(table_cell(t, i, columns[k]), "NA") == 0) {
                cells_set_digit(&t->cells, t->rows[i], t->columns[columns[k]].place, '0');
            }
        }
    }
    return table_settle_style(t, columns, count) &&
           table_take(t, rows, t->row_count - first, columns, count, 0, numbers);
}

static bool arrange(struct grid *x, const struct grid *numbers, const struct strings *labels,
                    bool as_row, const struct problem *p, const char *file)
{
    const int n = p->a.columns;
    int *places = allocate((size_t)n, sizeof *places);
    /* Labels that name no unknown, such as 0, 1, 2, say nothing of the order. Nor do names that the problem lacks. */
    const int matched = match(places, labels, &p->a);
    int stray = 0;
    bool in_order = true;
    for (int k = (int)labels->count - 1; k >= 0; k--) {
        stray = places[k] < 0 ? k : stray;
        in_order = in_order && (places[k] < 0 || places[k] == k);
    }
    const bool by_label = matched == n;
    const bool ok = by_label || matched == 0 || in_order || !p->a.names ||
                    refuse(file, 0,
                           "the label '%s' is not that of one unknown of this problem, so the "
                           "order of X is in doubt",
                           excerpt(labels->items[stray]));
    *x = grid_for_text(n, p->b.columns);
    for (int j = 0; ok && j < x->columns; j++) {
        for (int k = 0; k < n; k++) {
            grid_copy_entry(x, by_label ? places[k] : k, j, numbers, as_row ? j : k,
                            as_row ? k : j);
        }
    }
    return ok;
}

bool solution_take(struct grid *x, struct table *t, const struct problem *p)
{
    const int n = p->a.columns;
    struct grid numbers = {0};
    struct strings labels = {0};
    if (!take_numbers(&numbers, &labels, t, n)) {
        return false;
    }
    const bool as_row = n > 1 && p->b.columns == 1 && numbers.rows == 1 && numbers.columns == n;
    if (as_row) {
        labels = (struct strings){numbers.names, numbers.names ? (size_t)n : 0};
    } else if (numbers.rows != n || numbers.columns != p->b.columns) {
        return refuse(t->file, 0, "X is %d x %d, but this problem's is N x NRHS = %d x %d",
                      numbers.rows, numbers.columns, n, p->b.columns);
    }
    const bool ok = arrange(x, &numbers, &labels, as_row, p, t->file);
    x->is_single = t->matrix.is_single;
    return ok;
}
