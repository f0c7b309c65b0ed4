/* Which row names the columns, once the rows of data are known. */
#include "rows.h"

#include <string.h>

/* Whether the first column holds rising whole numbers; and if `by_one`, counts the rows from 0 or 1. */
static bool numbers_rows(const struct layout_search *s, bool by_one)
{
    const struct cells *c = s->cells;
    long last = strcmp(cell_text(c, s->layout->first_row, 0), "0") == 0 ? -1 : 0;
    for (size_t row = s->layout->first_row; row < c->count; row++) {
        long value = last;
        if (s->layout->row_kinds[row] == DATA &&
            !(integer_read(cell_text(c, row, 0), &value) && value > last &&
              (!by_one || value - 1 == last))) {
            return false;
        }
        last = value;
    }
    return true;
}

static bool wants_names(const struct layout_search *s)
{
    bool some = s->options->header;
    for (size_t k = 0; k < s->options->wanted.count; k++) {
        long number = 0;
        some = some || !integer_read(s->options->wanted.items[k], &number);
    }
    return some;
}

/* Whether a row has every name that the options ask for, and they ask for some. */
static bool has_wanted_names(const struct layout_search *s, size_t row)
{
    const struct strings *wanted = &s->options->wanted;
    bool some = false;
    for (size_t k = 0; k < wanted->count; k++) {
        long number = 0;
        if (row_has(s->cells, row, 0, wanted->items[k])) {
            some = true;
        } else if (!integer_read(wanted->items[k], &number)) {
            return false;
        }
    }
    return some;
}

static bool is_wanted(const struct layout_search *s, const char *name)
{
    const struct strings *wanted = &s->options->wanted;
    return key_matches(wanted->items, (int)wanted->count, name, &(int){0}) > 0;
}

/* NumPy puts "# " before its header, and a mark before names with blanks between them is a comment
 * sign too. Any other is a part of the first name, as in %fat or "# of rooms". Options overrule. */
static bool mark_is_in_name(const struct layout_search *s, size_t row)
{
    const struct row *r = &s->cells->rows[row];
    const char *bare = cell_text(s->cells, row, 0);
    const char *whole = formatted("%c%s%s", r->mark, r->glued ? "" : " ", bare);
    if (!*bare || is_wanted(s, whole) || row_has(s->cells, row, 1, bare)) {
        return *bare;
    }
    return !is_wanted(s, bare) && s->cells->delimiter != ' ' &&
           (r->glued || r->mark == '%' || strncmp(bare, "of ", 3) == 0);
}

/* Whether a header that is one name short leaves the first column to label the rows: as R's write.table
 * writes it, or as R and pandas print it. */
static bool leaves_labels(const struct layout_search *s, size_t row)
{
    const struct row *header = &s->cells->rows[row];
    if (s->wordy[0] || (s->cells->rows[s->layout->first_row].quoted && header->quoted &&
                        (header->width > 1 || numbers_rows(s, true)))) {
        return true;
    }
    return s->cells->delimiter == ' ' && header->numbers == 0 &&
           (header->indented || has_wanted_names(s, row)) && numbers_rows(s, false);
}

/* Of two like rows of words, the upper one is the names and the lower their units; but with few
 * columns or blank delimiters the upper could as well be a title. A name that is asked for decides. */
static size_t choose_among_rows_of_words(const struct layout_search *s, size_t lower)
{
    const struct cells *c = s->cells;
    for (size_t row = lower; row < c->count && counts_of(c, row, NULL).numbers == 0;
         row = row_above(c, row, false)) {
        if (c->rows[row].width >= c->rows[lower].width && has_wanted_names(s, row)) {
            return row;
        }
    }
    const size_t upper = row_above(c, lower, true);
    const bool wordless = counts_of(c, lower, NULL).words == 0;
    const size_t width = c->rows[lower].width;
    const bool units = upper < c->count && c->delimiter != ' ' && (width >= 3 || wordless) &&
                       is_plain(c, lower) && is_plain(c, upper) && c->rows[upper].width == width &&
                       counts_of(c, upper, NULL).words == width &&
                       counts_of(c, lower, NULL).numbers == 0;
    /* Between blanks, a column without a unit leaves no trace. */
    const size_t end = s->layout->end_column;
    const bool few_units = upper < c->count && is_plain(c, upper) && width < end &&
                           counts_of(c, upper, NULL).words == end && c->rows[upper].width == end &&
                           !(width + 1 == end && leaves_labels(s, lower));
    return units || few_units ? upper : lower;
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
static size_t header_candidate(const struct layout_search *s)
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

bool header_find(struct layout_search *s)
{
    struct cells *c = s->cells;
    struct layout *l = s->layout;
    l->header_row = header_candidate(s);
    if (l->header_row == c->count) {
        return true;
    }
    const struct row header = c->rows[l->header_row];
    const bool forced = s->options->header;
    const bool one_short = header.width + 1 == l->end_column && !header.mark;
    const bool padded = header.width < l->end_column && header.width < header.fields;
    if (one_short && !padded && leaves_labels(s, l->header_row)) {
        l->named = l->labels = true;
        l->header_shift = 1;
    } else if (header.width >= l->end_column && (!header.mark || header.width == l->end_column)) {
        l->named = forced || counts_of(c, l->header_row, NULL).numbers == 0;
    } else if (!header.mark && !padded &&
               (forced || (one_short && header.width > 1 && c->delimiter != ' '))) {
        return refuse(s->file, header.line,
                      "the header has %zu fields but the rows have %zu: name every column",
                      (size_t)header.width, l->end_column);
    }
    /* Between blanks, words that do not match the columns are a title, unless names are needed. */
    l->named = l->named && (header.width <= s->widest || wants_names(s) || c->delimiter != ' ');
    if (l->named && c->delimiter == ' ' && header.width > s->widest) {
        return refuse(s->file, header.line,
                      "the header has %zu names but the rows have %zu values: a name with a blank "
                      "in it needs quotes",
                      (size_t)header.width, s->widest);
    }
    if (l->named && header.mark && mark_is_in_name(s, l->header_row)) {
        cells_restore_mark(c, l->header_row, WORD);
    }
    if (l->named && l->header_shift == 0) {
        /* The header has the last word on the columns: one that it names must have values. */
        const size_t unnamed = leading_empty(c, l->header_row);
        l->end_column = header.width;
        l->labels = unnamed == l->first_column + 1;
        l->first_column = unnamed < l->first_column ? unnamed : l->first_column;
    }
    l->row_kinds[l->header_row] = l->named ? HEADER : COMMENT;
    return true;
}
