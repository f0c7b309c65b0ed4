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

/* Whether a cell is in brackets or has a slash, as (m), [kg] and m/s do. */
static bool looks_like_units(const struct cells *c, size_t row)
{
    bool units = false;
    for (size_t j = 0; j < c->rows[row].width; j++) {
        const char *cell = cell_text(c, row, j);
        units = units || *cell == '(' || *cell == '[' || strchr(cell, '/');
    }
    return units;
}

/* What stands between a row and the data. */
struct between {
    bool rule;
    bool gap;            /* an empty line */
    bool rule_after_gap; /* so that the rule does not underline the row */
};

static struct between between(const struct layout_search *s, size_t row)
{
    struct between b = {0};
    for (const struct row *r = s->cells->rows + row + 1; r < s->cells->rows + s->layout->first_row;
         r++) {
        b.rule_after_gap = b.rule_after_gap || (r->is_rule && b.gap && !b.rule);
        b.rule = b.rule || r->is_rule;
        b.gap = b.gap || (!r->mark && r->fields == 0);
    }
    return b;
}

/* The nearest row above `lower`, in one block of lines with it, that has a word for each column; or the count of rows. */
static size_t full_row_above(const struct layout_search *s, size_t lower)
{
    const struct cells *c = s->cells;
    const size_t end = s->layout->end_column;
    for (size_t row = lower; row-- > 0 && (c->rows[row].width > 0 || c->rows[row].mark);) {
        if (!c->rows[row].mark == !c->rows[lower].mark && c->rows[row].width == end &&
            counts_of(c, row, NULL).words == end) {
            return row;
        }
    }
    return c->count;
}

/* Of two rows of words, the upper one is the names and the lower their units; but with few
 * columns or blank delimiters the upper could as well be a title. A name that is asked for decides. */
static size_t choose_among_rows_of_words(const struct layout_search *s, size_t lower)
{
    const struct cells *c = s->cells;
    for (size_t row = lower; row < c->count && counts_of(c, row, NULL).numbers == 0;
         row = row_above(c, row, c->rows[lower].mark)) {
        if (c->rows[row].width >= c->rows[lower].width && has_wanted_names(s, row)) {
            return row;
        }
    }
    const size_t upper = full_row_above(s, lower);
    const size_t width = c->rows[lower].width;
    const size_t end = s->layout->end_column;
    if (upper == c->count || width > end || counts_of(c, lower, NULL).numbers > 0) {
        return lower;
    }
    if (looks_like_units(c, lower)) {
        return upper;
    }
    if (width == end) {
        const bool wordless = counts_of(c, lower, NULL).words == 0;
        return is_plain(c, lower) && c->delimiter != ' ' && (width >= 3 || wordless) ? upper
                                                                                     : lower;
    }
    /* Between blanks, a column without a unit leaves no trace. R and pandas print no rule under their names. */
    const bool is_frame = width + 1 == end && leaves_labels(s, lower) && !between(s, lower).rule;
    return is_frame ? lower : upper;
}

/* Between blanks, any line of words can have as many as the table has columns. It is no header if it ends a
 * paragraph above an empty line, or if a rule stands apart below it. */
static bool may_be_prose(const struct layout_search *s, size_t row)
{
    const struct cells *c = s->cells;
    const struct between b = between(s, row);
    const bool in_paragraph =
        row > 0 && is_plain(c, row - 1) && c->rows[row - 1].width != c->rows[row].width;
    return c->delimiter == ' ' && is_plain(c, row) && !s->options->header && b.gap &&
           (in_paragraph || b.rule_after_gap);
}

static bool refuse_prose(const struct layout_search *s, size_t row)
{
    const struct cells *c = s->cells;
    struct lines around = {0};
    lines_add(&around, 0, c->rows[row].line - 1L);
    lines_add(&around, c->rows[row].line + 1L, c->rows[s->layout->first_row].line - 1L);
    propose_lines("if it names the columns, give ", GIVE_LINES, &c->lines, around, "");
    return refuse(s->file, c->rows[row].line,
                  "this line stands apart from the numbers, and may be prose");
}

/* A row that is one name short, below one that has a word for each column. */
static bool refuse_two_headers(const struct layout_search *s, size_t lower, size_t upper)
{
    const struct cells *c = s->cells;
    const long line = c->rows[lower].line;
    propose_lines("if the first column labels the rows, give ", GIVE_LINES, &c->lines,
                  LINES(1, line - 1), "");
    propose_lines("if it is data, give ", GIVE_LINES, &c->lines,
                  LINES(c->rows[upper].line + 1L, line), "");
    return refuse(s->file, line,
                  "does this line name all columns but the first, or does line %ld name them all?",
                  (long)c->rows[upper].line);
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
    /* That matters only if it is asked for a name, or would turn a column into labels. */
    const bool matters =
        one_short ? leaves_labels(s, l->header_row) : has_wanted_names(s, l->header_row);
    if (matters && may_be_prose(s, l->header_row)) {
        return refuse_prose(s, l->header_row);
    }
    if (one_short && !padded && leaves_labels(s, l->header_row)) {
        const size_t upper = full_row_above(s, l->header_row);
        if (upper < c->count && !s->wordy[0] && !header.quoted &&
            !has_wanted_names(s, l->header_row)) {
            return refuse_two_headers(s, l->header_row, upper);
        }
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
    if (l->named && header.width > s->most_fields && !header.odd_quotes) {
        return refuse(s->file, header.line,
                      "the header has %zu names but no row has more than %zu cells: a name with "
                      "the delimiter in it needs quotes",
                      (size_t)header.width, s->most_fields);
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
