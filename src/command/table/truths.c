/* Dummies, as pandas, R and spreadsheets write them. */
#include "rows.h"

#include <strings.h>

/* '1', '0', or a NUL if the cell is neither. */
static char digit_of(const char *cell)
{
    if (!strchr("TtFf", *cell)) {
        return '\0';
    }
    return (char)(strcasecmp(cell, "true") == 0    ? '1'
                  : strcasecmp(cell, "false") == 0 ? '0'
                                                   : '\0');
}

/* The first row of several cells, if it has no number and some other word. There True and False are names. */
static size_t row_of_names(const struct cells *c)
{
    size_t row = 0;
    while (row < c->count &&
           !(is_plain(c, row) && (c->rows[row].width > 1 || c->rows[row].numbers > 0))) {
        row++;
    }
    for (size_t j = 0; row < c->count && c->rows[row].numbers == 0 && j < c->rows[row].width; j++) {
        if (cell_look(c, row, j) == WORD && !digit_of(cell_text(c, row, j))) {
            return row;
        }
    }
    return c->count;
}

static bool may_have_words(const struct cells *c, size_t row, size_t names)
{
    return row != names && is_plain(c, row) && c->rows[row].numbers < c->rows[row].width;
}

void truths_admit(struct cells *c)
{
    const size_t names = row_of_names(c);
    size_t width = 0;
    for (size_t row = 0; row < c->count; row++) {
        width = c->rows[row].width > width ? c->rows[row].width : width;
    }
    long *balance = allocate(width, sizeof *balance); /* of truths against other words */
    for (size_t row = 0; row < c->count; row++) {
        for (size_t j = 0; may_have_words(c, row, names) && j < c->rows[row].width; j++) {
            balance[j] += cell_look(c, row, j) != WORD     ? 0
                          : digit_of(cell_text(c, row, j)) ? 1
                                                           : -1;
        }
    }
    for (size_t row = 0; row < c->count; row++) {
        for (size_t j = 0; may_have_words(c, row, names) && j < c->rows[row].width; j++) {
            if (balance[j] >= 0 && cell_look(c, row, j) == WORD && digit_of(cell_text(c, row, j))) {
                cells_set_digit(c, row, j, digit_of(cell_text(c, row, j)));
            }
        }
    }
}
