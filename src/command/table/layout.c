/* The rows are settled from the inside out: the first row that is plainly data, then the rows above
 * it that are damaged data, then the header, and what is left above is titles. */
#include "layout.h"

#include "../text/keys.h"
#include "../text/number.h"
#include "census.h"

#include <stdlib.h>
#include <string.h>

struct survey {
    struct layout *layout;
    struct cells *cells;
    const char *file;
    const struct read_options *options;
    bool *wordy;
    size_t start; /* the first row that may be data */
    size_t clean; /* the first that plainly is */
};

static bool is_plain(const struct cells *c, size_t row)
{
    return !c->rows[row].mark && c->rows[row].width > 0;
}

/* The nearest row above that has content, plain or also marked; or the count of rows. */
static size_t row_above(const struct cells *c, size_t row, bool marked_too)
{
    while (row-- > 0) {
        if (is_plain(c, row) || (marked_too && c->rows[row].width > 0)) {
            return row;
        }
    }
    return c->count;
}

/* The first cell with a word, or else with no number. */
static size_t first_fault(const struct survey *s, size_t row)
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

static bool find_clean_row(struct survey *s)
{
    const struct cells *c = s->cells;
    while (s->options->header && s->start < c->count && !is_plain(c, s->start)) {
        s->start++;
    }
    s->start += s->options->header && s->start < c->count;
    size_t faulty = c->count;
    for (s->clean = s->start; s->clean < c->count; s->clean++) {
        const struct census census = census_of(c, s->clean, s->wordy);
        if (is_plain(c, s->clean) && census.numbers > 0) {
            if (census.words == 0) {
                return true;
            }
            faulty = faulty < c->count ? faulty : s->clean;
        }
    }
    faulty = faulty < c->count ? faulty : row_above(c, c->count, false);
    if (faulty == c->count) {
        return refuse(s->file, 0, "there are no numbers in it");
    }
    const size_t j = first_fault(s, faulty);
    return refuse(s->file, c->rows[faulty].line,
                  "column %zu: '%.40s' is not a number, and no row holds only numbers%s", j + 1,
                  cell_text(c, faulty, j),
                  !s->options->delimiter ? "; if the cells are parted wrongly, give --delimiter"
                                         : "");
}

/* Whether a row above the clean one is more like a damaged row of data than like a header or a title. */
static bool may_be_data(const struct survey *s, size_t row)
{
    const struct row *r = &s->cells->rows[row];
    const struct row *clean = &s->cells->rows[s->clean];
    const struct census census = census_of(s->cells, row, s->wordy);
    if (census.numbers == 0) {
        size_t dashes = 0; /* a row of them stands for no units */
        for (size_t j = 0; j < r->width; j++) {
            dashes += strcmp(cell_text(s->cells, row, j), "-") == 0;
        }
        const bool unitless =
            dashes > 1 && dashes == census.missing && census_of(s->cells, row, NULL).words == 0;
        return census.words == 0 && !unitless && (census.missing > 0 || r->fields >= clean->fields);
    }
    return census.numbers > census_of(s->cells, row, NULL).words || census.words == 0 ||
           r->width == clean->width;
}

static void find_data(struct survey *s)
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
            l->fates[row] = DATA;
            const size_t empty = leading_empty(c, row);
            l->first_column = empty < l->first_column ? empty : l->first_column;
        }
    }
}

/* Whether the first column counts the rows, from 0 or from 1. */
static bool counts_rows(const struct survey *s)
{
    const struct cells *c = s->cells;
    long next = strcmp(cell_text(c, s->layout->first_row, 0), "0") == 0 ? 0 : 1;
    long value = 0;
    bool counts = true;
    for (size_t row = s->layout->first_row; counts && row < c->count; row++) {
        counts = s->layout->fates[row] != DATA ||
                 (integer_read(cell_text(c, row, 0), &value) && value == next++);
    }
    return counts;
}

/* Whether a row has every name that the options ask for, and they ask for some. */
static bool has_wanted_names(const struct survey *s, size_t row)
{
    const struct cells *c = s->cells;
    const struct strings *wanted = &s->options->wanted;
    bool some = false;
    for (size_t k = 0; k < wanted->count; k++) {
        long number = 0;
        int place = 0;
        if (key_matches(c->texts + c->rows[row].first, (int)c->rows[row].width, wanted->items[k],
                        &place) > 0) {
            some = true;
        } else if (!integer_read(wanted->items[k], &number)) {
            return false;
        }
    }
    return some;
}

/* Of two like rows of words, the upper one is the names and the lower their units; but with few
 * columns or blank delimiters the upper could as well be a title. A name that is asked for decides. */
static size_t choose_among_rows_of_words(const struct survey *s, size_t lower)
{
    const struct cells *c = s->cells;
    for (size_t row = lower; row < c->count && census_of(c, row, NULL).numbers == 0;
         row = row_above(c, row, false)) {
        if (c->rows[row].width >= c->rows[lower].width && has_wanted_names(s, row)) {
            return row;
        }
    }
    const size_t upper = row_above(c, lower, true);
    const bool wordless = census_of(c, lower, NULL).words == 0;
    const size_t width = c->rows[lower].width;
    const bool units = upper < c->count && c->delimiter != ' ' && (width >= 3 || wordless) &&
                       is_plain(c, lower) && is_plain(c, upper) && c->rows[upper].width == width &&
                       census_of(c, upper, NULL).words == width &&
                       census_of(c, lower, NULL).numbers == 0;
    return units ? upper : lower;
}

static size_t count_words(const char *text)
{
    size_t count = 0;
    for (; *text; text += strspn(text, " "), count++) {
        text += strcspn(text, " ");
    }
    return count;
}

/* The row that may be the header, or the count of rows. */
static size_t header_candidate(const struct survey *s)
{
    struct cells *c = s->cells;
    const struct layout *l = s->layout;
    const size_t plain = row_above(c, l->first_row, false);
    /* R's own files have blanks between the names, and tabs in the rows. */
    if (plain < c->count && c->delimiter == '\t' && s->wordy[0] && c->rows[plain].fields == 1 &&
        l->end_column > 2 && count_words(cell_text(c, plain, 0)) + 1 == l->end_column) {
        cells_split_at_blanks(c, plain);
    }
    /* NumPy puts its header behind a #: such a line serves if no plain line fits. */
    const bool fits =
        plain < c->count && (c->rows[plain].width + 1 >= l->end_column || s->options->header);
    const size_t row = fits ? plain : row_above(c, l->first_row, true);
    return row < c->count ? choose_among_rows_of_words(s, row) : row;
}

static bool find_header(struct survey *s)
{
    const struct cells *c = s->cells;
    struct layout *l = s->layout;
    l->header_row = header_candidate(s);
    if (l->header_row == c->count) {
        return true;
    }
    const struct row header = c->rows[l->header_row];
    const bool forced = s->options->header;
    const bool one_short = header.width + 1 == l->end_column && !header.mark;
    const bool padded = header.width < l->end_column && header.width < header.fields;
    if (one_short && !padded &&
        (s->wordy[0] ||
         (c->rows[l->first_row].quoted && header.quoted && (header.width > 1 || counts_rows(s))))) {
        l->named = l->labels = true; /* R's write.table */
        l->header_shift = 1;
    } else if (header.width >= l->end_column && (!header.mark || header.width == l->end_column)) {
        l->named = forced || census_of(c, l->header_row, NULL).numbers == 0;
    } else if (!header.mark && !padded &&
               (forced || (one_short && header.width > 1 && c->delimiter != ' '))) {
        return refuse(s->file, header.line,
                      "the header has %zu fields but the rows have %zu: name every column, or "
                      "if it is a title, put # before it",
                      header.width, l->end_column);
    }
    if (l->named && l->header_shift == 0) {
        /* The header has the last word on the columns: one that it names must have values. */
        const size_t unnamed = leading_empty(c, l->header_row);
        l->end_column = header.width;
        l->labels = unnamed == l->first_column + 1;
        l->first_column = unnamed < l->first_column ? unnamed : l->first_column;
    }
    l->fates[l->header_row] = l->named ? HEADER : COMMENT;
    return true;
}

static bool refuse_doubtful(const struct survey *s, size_t row)
{
    const size_t j = first_fault(s, row);
    return refuse(
        s->file, s->cells->rows[row].line,
        "column %zu: '%.40s' is not a number; if this row names the columns, give --header, and if "
        "it is a title, put # before it%s",
        j + 1, cell_text(s->cells, row, j),
        strpbrk(cell_text(s->cells, row, j), " \t,;|") ? "; see also --delimiter" : "");
}

/* No row that could be data is passed over, and none that could be a header is fitted. */
static bool settle_titles(const struct survey *s)
{
    const struct cells *c = s->cells;
    struct layout *l = s->layout;
    if (!l->named && census_of(c, l->first_row, s->wordy).words > 0) {
        return refuse_doubtful(s, l->first_row);
    }
    long title = 0;
    for (size_t row = 0; row < l->first_row; row++) {
        const char *cell = cell_text(c, row, leading_empty(c, row));
        const bool full = c->rows[row].width == l->end_column;
        if (l->fates[row] == HEADER && !s->options->header && !c->rows[row].mark && full &&
            l->end_column - l->first_column == 1 &&
            strspn(cell + strspn(cell, "+-."), DIGITS) > 0) {
            return refuse_doubtful(s, row); /* a lone 1.2.3 or 5kg */
        }
        if (l->fates[row] != HEADER && is_plain(c, row)) {
            if (l->named ? full && (is_number(look_of(cell)) ||
                                    (census_of(c, row, s->wordy).words == 0 &&
                                     census_of(c, row, NULL).numbers > 0))
                         : may_be_data(s, row)) {
                return refuse_doubtful(s, row);
            }
            l->fates[row] = TITLE;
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
static void find_gaps(const struct survey *s)
{
    const struct cells *c = s->cells;
    struct layout *l = s->layout;
    const size_t above = row_above(c, l->first_row, true);
    for (size_t row = above < c->count ? above + 1 : 0; row < c->count; row++) {
        const struct row *r = &c->rows[row];
        if (!r->mark && r->width == 0 && (r->fields > 0 || l->end_column == 1)) {
            l->fates[row] = l->fates[row] == DATA || (r->quoted && l->end_column == 1) ? DATA : GAP;
        }
    }
}

static bool check_rows(const struct survey *s)
{
    const struct cells *c = s->cells;
    const struct layout *l = s->layout;
    long spanning = 0;
    for (size_t row = l->first_row; row < c->count; row++) {
        const struct row *r = &c->rows[row];
        if (l->fates[row] == DATA && r->width > l->end_column) {
            return refuse(
                s->file, r->line, "column %zu: the row has %zu fields, but line %ld has %zu%s",
                l->end_column + 1, r->width,
                c->rows[l->named && !l->header_shift ? l->header_row : s->clean].line,
                l->end_column,
                s->options->delimiter ? "" : "; if the cells are parted wrongly, give --delimiter");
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
    *l = (struct layout){.fates = allocate(c->count, sizeof *l->fates)};
    struct survey s = {l, c, file, options, .wordy = census_wordy_columns(c)};
    bool ok = find_clean_row(&s);
    if (ok) {
        find_data(&s);
        ok = find_header(&s) && settle_titles(&s) && check_rows(&s);
    }
    if (ok) {
        find_gaps(&s);
    }
    free(s.wordy);
    return ok;
}
