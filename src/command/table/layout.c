/* The rows are settled from the inside out: the first row that is plainly data, then the rows above
 * it that are damaged data, then the header, and what is left above is titles. */
#include "rows.h"

#include <limits.h>
#include <string.h>

/* The first cell with a word, or else with no number. */
static size_t first_fault(const struct layout_search *s, size_t row)
{
    const struct cells *c = s->cells;
    for (size_t j = 0; j < c->rows[row].width; j++) {
        if (cell_look(c, row, j) == WORD && !s->wordy[j]) {
            return j;
        }
    }
    size_t j = leading_empty(c, row);
    while (is_number(cell_look(c, row, j))) {
        j++;
    }
    return j;
}

static bool starts_like_number(const char *cell)
{
    return strspn(cell + strspn(cell, "+-."), DIGITS) > 0;
}

static bool refuse_word(const struct layout_search *s, size_t row, const char *more)
{
    const size_t j = first_fault(s, row);
    const char *cell = cell_text(s->cells, row, j);
    size_t number = j + 1; /* as options count */
    for (size_t k = 0; k < j; k++) {
        number -= s->wordy[k];
    }
    return refuse(s->file, s->cells->rows[row].line, "column %zu: '%s' is not a number%s", number,
                  excerpt(cell), more);
}

static bool find_clean_row(struct layout_search *s)
{
    const struct cells *c = s->cells;
    /* A title has far fewer cells than the last row. */
    const size_t last = row_above(c, c->count, false);
    while (s->options->header && s->start < c->count &&
           (!is_plain(c, s->start) || 2 * c->rows[s->start].width + 2 < c->rows[last].width)) {
        s->start++;
    }
    s->start += s->options->header && s->start < c->count;
    size_t faulty = c->count;
    for (s->clean = s->start; s->clean < c->count; s->clean++) {
        if (has_numbers(c, s->clean)) {
            if (counts_of(c, s->clean, s->wordy).words == 0) {
                return true;
            }
            faulty = faulty < c->count ? faulty : s->clean;
        }
    }
    faulty = faulty < c->count ? faulty : row_above(c, c->count, false);
    if (faulty == c->count) {
        return refuse(s->file, 0, "there are no numbers in %s",
                      s->options->all_is_data ? "the lines that --lines names" : "it");
    }
    const size_t j = first_fault(s, faulty);
    if (c->rows[faulty].numbers == 0 && row_above(c, faulty, false) == c->count &&
        !starts_like_number(cell_text(c, faulty, j))) {
        return refuse(s->file, c->rows[faulty].line,
                      "there is a header, but no row of numbers below it");
    }
    propose_delimiters(cell_text(c, faulty, j));
    return refuse_word(s, faulty, ", and no row holds only numbers");
}

/* Whether a row above the clean one is more like a damaged row of data than like a header or a title. */
static bool may_be_data(const struct layout_search *s, size_t row)
{
    const struct row *r = &s->cells->rows[row];
    const struct row *clean = &s->cells->rows[s->clean];
    const struct row_counts counts = counts_of(s->cells, row, s->wordy);
    if (counts.numbers == 0) {
        size_t dashes = 0; /* a row of them stands for no units */
        for (size_t j = 0; j < r->width; j++) {
            dashes += strcmp(cell_text(s->cells, row, j), "-") == 0;
        }
        const bool unitless =
            dashes > 1 && dashes == counts.missing && counts_of(s->cells, row, NULL).words == 0;
        return counts.words == 0 && !unitless && (counts.missing > 0 || r->fields >= clean->fields);
    }
    return counts.numbers > counts_of(s->cells, row, NULL).words || counts.words == 0 ||
           r->width == clean->width;
}

static void find_data(struct layout_search *s)
{
    const struct cells *c = s->cells;
    struct layout *l = s->layout;
    l->first_row = s->clean;
    for (size_t row = row_above(c, s->clean, false);
         row < c->count && row >= s->start && may_be_data(s, row); row = row_above(c, row, false)) {
        l->first_row = row;
    }
    l->first_column = l->end_column = c->rows[s->clean].width;
    for (size_t row = l->first_row; row < c->count; row++) {
        /* "" is how an empty value is told from an empty line. */
        if (is_plain(c, row) ||
            (c->rows[row].quoted && c->rows[row].fields == 1 && l->end_column == 1)) {
            l->row_kinds[row] = DATA;
            s->widest = c->rows[row].width > s->widest ? c->rows[row].width : s->widest;
            s->most_fields =
                c->rows[row].fields > s->most_fields ? c->rows[row].fields : s->most_fields;
            const size_t empty = leading_empty(c, row);
            l->first_column = empty < l->first_column ? empty : l->first_column;
        }
    }
}

static bool refuse_doubtful(const struct layout_search *s, size_t row)
{
    propose("if this row names the columns, give ", GIVE_HEADER, NULL, "");
    propose_delimiters(cell_text(s->cells, row, first_fault(s, row)));
    if (counts_of(s->cells, row, s->wordy).words == 0) {
        return refuse(s->file, s->cells->rows[row].line,
                      "this looks like a row of data, but stands above the header or a title");
    }
    return refuse_word(s, row, "");
}

/* No row that could be data is passed over, and none that could be a header is fitted. */
static bool settle_titles(const struct layout_search *s)
{
    const struct cells *c = s->cells;
    struct layout *l = s->layout;
    if (!l->named && counts_of(c, l->first_row, s->wordy).words > 0) {
        return refuse_doubtful(s, l->first_row);
    }
    long title = 0;
    for (size_t row = 0; row < l->first_row; row++) {
        const char *cell = cell_text(c, row, leading_empty(c, row));
        const bool full = c->rows[row].width == l->end_column;
        if (l->row_kinds[row] == HEADER && !s->options->header && !c->rows[row].mark && full &&
            l->end_column - l->first_column == 1 && starts_like_number(cell)) {
            return refuse_doubtful(s, row); /* a lone 1.2.3 or 5kg */
        }
        if (l->row_kinds[row] != HEADER && is_plain(c, row)) {
            if (l->named ? full && (is_number(look_of(cell)) ||
                                    (counts_of(c, row, s->wordy).words == 0 &&
                                     counts_of(c, row, NULL).numbers > 0))
                         : may_be_data(s, row)) {
                return refuse_doubtful(s, row);
            }
            l->row_kinds[row] = TITLE;
            title = c->rows[row].line;
        }
    }
    if (title > 0) {
        notify(s->file, title,
               "taken as a title or as units, and passed over like any such row above it");
    }
    return true;
}

/* An empty line is a row only in a table of one column; a line of delimiters in any. Those right
 * above the data count too. */
static void find_gaps(const struct layout_search *s)
{
    const struct cells *c = s->cells;
    struct layout *l = s->layout;
    const size_t above = row_above(c, l->first_row, true);
    for (size_t row = above < c->count ? above + 1 : 0; row < c->count; row++) {
        const struct row *r = &c->rows[row];
        if (!r->mark && r->width == 0 && (r->fields > 0 || l->end_column == 1)) {
            l->row_kinds[row] =
                l->row_kinds[row] == DATA || (r->quoted && l->end_column == 1) ? DATA : GAP;
        }
    }
}

static bool check_rows(const struct layout_search *s)
{
    const struct cells *c = s->cells;
    const struct layout *l = s->layout;
    long spanning = 0;
    for (size_t row = l->first_row; row < c->count; row++) {
        const struct row *r = &c->rows[row];
        if (l->row_kinds[row] == DATA && r->width > l->end_column) {
            for (size_t j = 0; j < r->width; j++) {
                propose_delimiters(cell_text(c, row, j));
            }
            const bool is_last = row == row_above(c, c->count, false);
            propose_lines("if it is no data, ", GIVE_LINES, &c->lines,
                          LINES(r->line, is_last ? LONG_MAX : (long)r->line + r->more_lines),
                          " leaves it out");
            return refuse(
                s->file, r->line, "the row has %zu fields, but line %ld has %zu", (size_t)r->width,
                (long)c->rows[l->named && !l->header_shift ? l->header_row : s->clean].line,
                l->end_column);
        }
        spanning = spanning || !r->more_lines ? spanning : r->line;
    }
    if (spanning) {
        notify(s->file, spanning,
               "a quoted cell runs on over the next line, which is thus no row of its own");
    }
    if (!l->named && c->rows[s->clean].fields > l->end_column - l->first_column) {
        notify(s->file, c->rows[s->clean].line, "empty columns at the edge are left out");
    }
    return true;
}

bool layout_find(struct layout *l, struct cells *c, const char *file,
                 const struct read_options *options)
{
    *l = (struct layout){.row_kinds = allocate(c->count, sizeof *l->row_kinds)};
    struct layout_search s = {l, c, file, options, .wordy = find_wordy_columns(c)};
    if (!find_clean_row(&s)) {
        return false;
    }
    find_data(&s);
    const bool ok = header_find(&s) && settle_titles(&s) && check_rows(&s);
    find_gaps(&s);
    return ok;
}
