/* Lines that start with # or %. Most are comments; some are rows. */
#include "rows.h"

#include <string.h>

/* What the unmarked rows with numbers have in common. */
struct pattern {
    size_t first; /* the first and the last of them; both the count of rows if there is none */
    size_t last;
    size_t width;
    size_t fields;
    bool labelled;     /* their first cells are words */
    bool digit_labels; /* that start with a digit, as dates do */
};

static struct pattern find_pattern(const struct cells *c)
{
    struct pattern p = {.first = c->count, .last = c->count};
    for (size_t row = 0; row < c->count; row++) {
        if (has_numbers(c, row)) {
            p = (struct pattern){p.first < row ? p.first : row,
                                 row,
                                 c->rows[row].width,
                                 c->rows[row].fields,
                                 cell_look(c, row, 0) == WORD,
                                 strspn(cell_text(c, row, 0), DIGITS) > 0};
        }
    }
    return p;
}

/* Whether the rest of the row has numbers, and has no word where the last row has a number. */
static bool fits(const struct cells *c, size_t row, const struct pattern *p)
{
    const bool alone = p->last == c->count;
    bool numbers = false;
    for (size_t j = 1; j < c->rows[row].width; j++) {
        const enum look look = cell_look(c, row, j);
        numbers = numbers || is_number(look) || look == MISSING;
        if (!alone && look == WORD && is_number(cell_look(c, p->last, j))) {
            return false;
        }
    }
    return numbers && (alone || c->rows[row].width == p->width || c->rows[row].fields == p->fields);
}

enum reading { AS_COMMENT, AS_DOUBTFUL_COMMENT, AS_LABELLED_ROW, AS_ROW_WITH_GAP };

static enum reading read_marked(const struct cells *c, size_t row, const struct pattern *p)
{
    if (!c->rows[row].glued) {
        return AS_COMMENT;
    }
    SCRATCH;
    const char *cell = formatted("%c%s", c->rows[row].mark, cell_text(c, row, 0));
    const bool alone = p->last == c->count;
    if (p->width == 1) {
        /* A line of # alone is a missing value only between values. */
        const bool rule = !cell[strspn(cell, "#")];
        const bool missing = c->rows[row].fields <= 1 && cell[1] && number_is_missing(cell);
        return missing && (!rule || (p->first < row && row < p->last)) ? AS_ROW_WITH_GAP
                                                                       : AS_COMMENT;
    }
    if (number_is_missing(cell) && c->rows[row].fields > 1 &&
        (fits(c, row, p) || c->rows[row].width == 1)) {
        return AS_ROW_WITH_GAP;
    }
    if (!fits(c, row, p) || !(p->labelled || alone)) {
        /* In a spreadsheet's other languages, an error value is # and capitals. */
        const bool capitals = cell[1] && !cell[1 + strspn(cell + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/")];
        return capitals && *cell == '#' && fits(c, row, p) ? AS_ROW_WITH_GAP : AS_COMMENT;
    }
    /* #12 is a label. So is any such cell if no other row has numbers. */
    const size_t digits = strspn(cell + 1, DIGITS);
    const bool numbered =
        digits > 0 && (!cell[1 + digits] || !(p->digit_labels || strpbrk(cell, "-/:.")));
    return (alone && !is_number(cell_look(c, row, 0))) || numbered ? AS_LABELLED_ROW
                                                                   : AS_DOUBTFUL_COMMENT;
}

void marked_settle(struct cells *c, const char *file)
{
    const struct pattern p = find_pattern(c);
    long first[AS_ROW_WITH_GAP + 1] = {0};
    for (size_t row = 0; row < c->count; row++) {
        const struct row *r = &c->rows[row];
        if (!r->mark || r->fields == 0) {
            continue;
        }
        const enum reading reading = read_marked(c, row, &p);
        first[reading] = first[reading] ? first[reading] : r->line;
        if (reading >= AS_LABELLED_ROW) {
            cells_restore_mark(c, row, reading == AS_LABELLED_ROW ? WORD : MISSING);
        }
    }
    if (first[AS_LABELLED_ROW]) {
        notify(file, first[AS_LABELLED_ROW],
               "read as a row whose label starts with # or %%, like any such line; a blank after "
               "the mark would make it a comment");
    }
    if (first[AS_DOUBTFUL_COMMENT]) {
        notify(file, first[AS_DOUBTFUL_COMMENT],
               "passed over as a comment, like any such line, though it has the form of a row; if "
               "it is one, put its label in quotes");
    }
}
