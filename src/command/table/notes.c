/* Rows among or below the data that are plainly no data. */
#include "rows.h"

#include <ctype.h>
#include <string.h>

/* The middle one of the rows with numbers, or the count of rows if there is none. */
static size_t typical_row(const struct cells *c)
{
    size_t left = 1;
    for (size_t row = 0; row < c->count; row++) {
        left += has_numbers(c, row);
    }
    size_t row = 0;
    for (left /= 2; row < c->count && !(has_numbers(c, row) && --left == 0);) {
        row++;
    }
    return row;
}

static bool is_rule(const struct cells *c, size_t row)
{
    bool long_enough = false;
    for (size_t j = 0; j < c->rows[row].width; j++) {
        const char *cell = cell_text(c, row, j);
        if (cell[strspn(cell, "-=+: ")]) {
            return false;
        }
        long_enough = long_enough || strstr(cell, "---") || strstr(cell, "===");
    }
    return long_enough;
}

static bool same_cells(const struct cells *c, size_t row, size_t other)
{
    bool same = c->rows[row].width == c->rows[other].width &&
                c->rows[row].numbers == c->rows[other].numbers;
    for (size_t j = 0; same && j < c->rows[row].width; j++) {
        same = strcmp(cell_text(c, row, j), cell_text(c, other, j)) == 0;
    }
    return same;
}

static bool has_word(const struct cells *c, size_t row)
{
    return memchr(c->looks + c->rows[row].first, WORD, c->rows[row].width);
}

/* Returns the line of the first. The names may have a few rows, such as units, below them. */
static long remove_repeats(struct cells *c, bool has_header)
{
    enum { MOST_HEADER_ROWS = 4 };
    size_t headers[MOST_HEADER_ROWS];
    size_t count = 0;
    size_t row = 0;
    for (; row < c->count && (!has_numbers(c, row) || (has_header && count == 0)); row++) {
        if (is_plain(c, row) && (has_word(c, row) || has_numbers(c, row))) {
            headers[count++ % MOST_HEADER_ROWS] = row;
        }
    }
    long first = 0;
    for (; row < c->count; row++) {
        for (size_t k = 0; k < count && k < MOST_HEADER_ROWS; k++) {
            /* A row of numbers is data, even if it equals a header of numbers. */
            if (is_plain(c, row) && same_cells(c, row, headers[k]) && has_word(c, row)) {
                first = first ? first : c->rows[row].line;
                cells_set_aside(c, row);
            }
        }
    }
    return first;
}

/* What a row has in the places where the typical one has numbers. */
struct tally {
    size_t values; /* numbers, attempts at one, and marks for a missing one */
    size_t words;
};

static struct tally tally_of(const struct cells *c, size_t row, size_t typical)
{
    struct tally t = {0, 0};
    for (size_t j = 0; j < c->rows[row].width; j++) {
        const enum look look = cell_look(c, row, j);
        const char *cell = cell_text(c, row, j);
        if (look != EMPTY && is_number(cell_look(c, typical, j))) {
            ++*(look == WORD && !isdigit((unsigned char)cell[strspn(cell, "+-.$")]) ? &t.words
                                                                                    : &t.values);
        }
    }
    return t;
}

/* Returns the line of the first. A note has words where the data has numbers. If it has nothing there,
 * it could be a row of missing values, and must stand alone or apart. */
static long remove_notes(struct cells *c, size_t typical)
{
    size_t last = c->count - 1;
    for (; last > typical; last--) {
        const struct tally t = tally_of(c, last, typical);
        if (is_plain(c, last) && t.values > 0 && t.values >= t.words) {
            break;
        }
    }
    bool apart = false;
    for (size_t row = last + 1; row < c->count; row++) {
        const struct tally t = tally_of(c, row, typical);
        const bool note = t.values == 0 ? apart || t.words > 0 || c->rows[row].fields == 1 : apart;
        last = is_plain(c, row) && !note ? row : last;
        apart = is_plain(c, row) ? note : apart || !c->rows[row].mark || c->rows[row].fields == 0;
    }
    long first = 0;
    for (size_t row = last + 1; row < c->count; row++) {
        if (is_plain(c, row)) {
            first = first ? first : c->rows[row].line;
            cells_set_aside(c, row);
        }
    }
    return first;
}

void notes_remove(struct cells *c, const char *file, bool has_header)
{
    for (size_t row = 0; row < c->count; row++) {
        if (is_plain(c, row) && c->rows[row].numbers == 0 && is_rule(c, row)) {
            cells_set_aside(c, row);
            c->rows[row].is_rule = true;
        }
    }
    const long repeat = remove_repeats(c, has_header);
    if (repeat) {
        notify(file, repeat,
               "the header is repeated here, and is passed over like any later repeat");
    }
    const size_t typical = typical_row(c);
    const long note = typical < c->count ? remove_notes(c, typical) : 0;
    if (note) {
        notify(file, note,
               "taken as a note under the table, and passed over like any line below it");
    }
}

/* The number of cells up to the row's last value. */
static size_t values_end(const struct cells *c, size_t row)
{
    size_t end = c->rows[row].width;
    while (end > 0 && cell_look(c, row, end - 1) == WORD) {
        end--;
    }
    return end;
}

/* Whether the row's values end no later than the typical one's, and its words beyond `width` begin with a letter or a
 * bracket. A value that had moved to the right would show that a cell has been split. */
static bool has_remark(const struct cells *c, size_t row, size_t width, size_t typical_end)
{
    const char *remark = cell_text(c, row, width);
    return has_numbers(c, row) && *remark && values_end(c, row) <= typical_end &&
           (g_unichar_isalpha(g_utf8_get_char(remark)) || strchr("([*#", *remark));
}

void remarks_remove(struct cells *c, const char *file, bool all_is_data)
{
    const size_t typical = typical_row(c);
    if (typical == c->count) {
        return;
    }
    size_t first = typical;
    const size_t end = values_end(c, typical);
    for (size_t row = typical; row-- > 0 && (has_numbers(c, row) || !is_plain(c, row));) {
        first = has_numbers(c, row) ? row : first;
    }
    const size_t names = row_above(c, first, true);
    const size_t width =
        names < c->count && c->rows[names].width > end ? c->rows[names].width : end;
    bool some_lack = false; /* or else the words are a column */
    for (size_t row = first; row < c->count && !some_lack; row++) {
        some_lack =
            has_numbers(c, row) && c->rows[row].fields <= width && c->rows[row].width >= end;
    }
    long line = 0;
    for (size_t row = first; row < c->count && some_lack; row++) {
        if (c->rows[row].width > width && has_remark(c, row, width, end) &&
            (all_is_data || !may_name_summary(cell_text(c, row, width)))) {
            c->rows[row].width = c->rows[row].fields = (uint32_t)width;
            line = line ? line : c->rows[row].line;
        }
    }
    if (line) {
        notify(file, line, "the words after the last column are passed over, like any such remark");
    }
}

void propose_heading(const struct cells *c, long line)
{
    const size_t typical = typical_row(c);
    size_t above = c->count;
    size_t first = c->count;
    bool after_data = false;
    for (size_t row = 0; typical < c->count && row <= typical; row++) {
        if (!is_plain(c, row)) {
            continue;
        }
        const struct row *r = &c->rows[row];
        const bool as_wide = r->width == c->rows[typical].width;
        const bool alike = as_wide && r->numbers == c->rows[typical].numbers;
        /* Two rows together that could be data are no heading, and must not be lost. */
        const bool data = as_wide && (2 * r->numbers > c->rows[typical].numbers ||
                                      is_number(cell_look(c, row, 0)));
        if (data && after_data) {
            first = alike ? first : c->count;
            break;
        }
        after_data = data;
        first = alike ? row : c->count;
        above = alike ? above : row;
    }
    const long last = above < c->count && first < c->count ? c->rows[above].line : 0;
    /* That row may be the header. */
    for (long count = last > 1 ? last - 1 : 1; count <= last && line <= last; count++) {
        propose_lines("if the table has a heading, ", GIVE_LINES, &c->lines, LINES(1, count),
                      " passes over it");
    }
}
