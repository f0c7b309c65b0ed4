/* What the cells of a row look like, in the columns that should hold numbers. */
#include "rows.h"

#include <strings.h>

struct row_counts counts_of(const struct cells *c, size_t row, const bool *wordy)
{
    struct row_counts counts = {.numbers = c->rows[row].numbers};
    for (size_t j = 0; j < c->rows[row].width && counts.numbers < c->rows[row].width; j++) {
        const enum look look = cell_look(c, row, j);
        counts.missing += look == MISSING;
        counts.words += look == WORD && !(wordy && wordy[j]);
    }
    return counts;
}

/* Notes may stand in only a few rows. Under a row of words, a column without any number is text. */
static void add_named_notes(const struct cells *c, bool *wordy)
{
    size_t names = c->count;
    for (size_t row = 0; row < c->count; row++) {
        const struct row_counts counts = counts_of(c, row, NULL);
        names = !c->rows[row].mark && counts.numbers == 0 && counts.words > 1 ? row : names;
    }
    const size_t width = names < c->count ? c->rows[names].width : 0;
    bool *words = allocate(width, sizeof *words);
    bool *numbers = allocate(width, sizeof *numbers);
    for (size_t row = names + 1; row < c->count; row++) {
        for (size_t j = 0; !c->rows[row].mark && j < width && j < c->rows[row].width; j++) {
            words[j] = words[j] || cell_look(c, row, j) == WORD;
            numbers[j] = numbers[j] || is_number(cell_look(c, row, j));
        }
    }
    for (size_t j = 0; j < width; j++) {
        wordy[j] = wordy[j] || (words[j] && !numbers[j]);
    }
}

bool *find_wordy_columns(const struct cells *c)
{
    size_t count = 0;
    size_t width = 0;
    for (size_t row = 0; row < c->count; row++) {
        count += has_numbers(c, row);
        width = c->rows[row].width > width ? c->rows[row].width : width;
    }
    long *balance = allocate(width, sizeof *balance);
    size_t wanted = count > 1 ? count / 2 : count;
    for (size_t row = c->count - 1; wanted > 0; row--) {
        if (has_numbers(c, row)) {
            wanted--;
            for (size_t j = 0; j < c->rows[row].width; j++) {
                balance[j] += (cell_look(c, row, j) == WORD) - is_number(cell_look(c, row, j));
            }
        }
    }
    bool *wordy = allocate(width + 1, sizeof *wordy);
    for (size_t j = 0; j < width; j++) {
        wordy[j] = balance[j] > 0;
    }
    add_named_notes(c, wordy);
    return wordy;
}

size_t leading_empty(const struct cells *c, size_t row)
{
    size_t j = 0;
    while (j < c->rows[row].width && cell_look(c, row, j) == EMPTY) {
        j++;
    }
    return j;
}

size_t row_above(const struct cells *c, size_t row, bool marked_too)
{
    while (row-- > 0) {
        if (is_plain(c, row) || (marked_too && c->rows[row].width > 0)) {
            return row;
        }
    }
    return c->count;
}

bool row_has(const struct cells *c, size_t row, size_t from, const char *name)
{
    while (from < c->rows[row].width && strcasecmp(cell_text(c, row, from), name) != 0) {
        from++;
    }
    return from < c->rows[row].width;
}
