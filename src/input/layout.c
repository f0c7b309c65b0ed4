#include "layout.h"

#include "number.h"

#include <string.h>

struct census {
    size_t numbers;
    size_t missing; /* marked so, not merely empty */
    size_t words;
};

static struct census count_fields(const struct records *r, size_t row, size_t from)
{
    struct census census = {0};
    for (size_t j = from; j < r->rows[row].width; j++) {
        const char *field = records_field(r, row, j);
        if (*field && !records_left_out(r, j)) {
            *(number_in_any_style(field) ? &census.numbers
              : number_is_missing(field) ? &census.missing
                                         : &census.words) += 1;
        }
    }
    return census;
}

/* The first row from `row` on with numbers, and no words from column `from` on; or the count. */
static size_t find_numbers(const struct records *r, size_t row, size_t from)
{
    for (; row < r->count; row++) {
        const struct census census = count_fields(r, row, from);
        if (!r->rows[row].comment && census.numbers > 0 && census.words == 0) {
            break;
        }
    }
    return row;
}

/* The first column from j on that is read and holds no number in this row. */
static size_t past_numbers(const struct records *r, size_t row, size_t j)
{
    while (records_left_out(r, j) || number_in_any_style(records_field(r, row, j))) {
        j++;
    }
    return j;
}

/* Names the first word in the first row that has a number too, or else in the last row. */
static bool refuse_words(const struct records *r, const char *file)
{
    if (r->count == 0) {
        return refuse(file, 0, "there are no numbers in it");
    }
    size_t row = 0;
    while (row + 1 < r->count && (r->rows[row].comment || count_fields(r, row, 0).numbers == 0)) {
        row++;
    }
    const size_t j = past_numbers(r, row, 0);
    return refuse(file, r->rows[row].line,
                  "column %zu: '%.40s' is not a number, and no row holds only numbers", j + 1,
                  records_field(r, row, j));
}

static size_t leading_empty(const struct records *r, size_t row)
{
    size_t j = 0;
    while (!*records_field(r, row, j)) {
        j++;
    }
    return j;
}

/* Whether the first column counts the rows, from 0 or from 1. */
static bool counts_rows(const struct records *r, size_t first)
{
    long start = 0;
    long value = 0;
    bool counts = integer_read(records_field(r, first, 0), &start) && (start == 0 || start == 1);
    for (size_t row = first + 1; counts && row < r->count; row++) {
        counts =
            integer_read(records_field(r, row, 0), &value) && value == start + (long)(row - first);
    }
    return counts;
}

/* Whether this row is a second header, as of units, right under the names. With few columns or
 * blank delimiters the upper row could as well be a title. */
static bool has_units(const struct records *r, size_t row)
{
    if (row == 0 || r->delimiter == ' ' || r->rows[row].width < 3 || r->rows[row].comment) {
        return false;
    }
    const struct census names = count_fields(r, row - 1, 0);
    const struct census units = count_fields(r, row, 0);
    return !r->rows[row - 1].comment && r->rows[row - 1].width == r->rows[row].width &&
           names.words == r->rows[row].width && units.words > 0 && units.numbers == 0;
}

/* Decides whether the row above the numbers names them. `labels` is set if the first column is
 * known to label the rows. */
static bool find_header(struct layout *l, const struct records *r, const char *file, bool forced,
                        bool *labels)
{
    size_t row = l->first_row - 1;
    while (row > 0 && r->rows[row].comment) {
        row--;
    }
    /* NumPy puts its header behind a '#': such a line serves if no plain line fits. */
    if (r->rows[row].comment || (r->rows[row].width + 1 < l->end_column && !forced)) {
        row = l->first_row - 1;
    }
    if (has_units(r, row)) {
        row--;
    }
    const struct record header = r->rows[row];
    const struct census census = count_fields(r, row, 0);
    const bool one_short = header.width + 1 == l->end_column && !header.comment;
    const bool padded = header.width < l->end_column && header.width < header.fields;
    l->header_row = row;
    if (one_short && !padded &&
        (*labels || (r->rows[l->first_row].quoted && header.quoted &&
                     (header.width > 1 || counts_rows(r, l->first_row))))) {
        l->named = *labels = true; /* R's write.table */
        l->header_shift = 1;
    } else if (header.width >= l->end_column &&
               (!header.comment || header.width == l->end_column)) {
        l->named = forced || census.numbers == 0;
    } else if (!header.comment && !padded &&
               (forced || (one_short && header.width > 1 && r->delimiter != ' '))) {
        return refuse(file, header.line,
                      "the header has %zu fields but the rows have %zu: name every column",
                      header.width, l->end_column);
    }
    return true;
}

/* Whether a row above the numbers could be a damaged row of numbers, and so is no header or title. */
static bool may_be_data(const struct layout *l, const struct records *r, size_t row)
{
    const struct census census = count_fields(r, row, 0);
    const char *field = records_field(r, row, leading_empty(r, row));
    const bool full = r->rows[row].width == l->end_column;
    if (l->named && row == l->header_row) {
        const bool lone = full && l->end_column - l->first_column == 1;
        return census.words == 0 || (lone && strspn(field + strspn(field, "+-."), DIGITS) > 0);
    }
    if (l->named) {
        return full && number_in_any_style(field);
    }
    return census.words == 0 || census.numbers > census.words || (full && census.numbers > 0);
}

static bool check_titles(const struct layout *l, const struct records *r, const char *file,
                         bool forced)
{
    long title = 0;
    for (size_t row = 0; row < l->first_row; row++) {
        if (r->rows[row].comment) {
            continue;
        }
        const bool header = l->named && row == l->header_row;
        if (!(forced && header) && may_be_data(l, r, row)) {
            const size_t j = past_numbers(r, row, leading_empty(r, row));
            return refuse(file, r->rows[row].line,
                          "column %zu: '%.40s' is not a number; if this row names the columns, "
                          "give --header, and if it is a title, put # before it",
                          j + 1, records_field(r, row, j));
        }
        title = header ? title : r->rows[row].line;
    }
    if (title > 0) {
        notify(file, title,
               "taken as a title or as units, and passed over like any such row above it");
    }
    return true;
}

bool layout_find(struct layout *l, const struct records *r, const char *file, bool header)
{
    size_t start = 0;
    while (header && start < r->count && r->rows[start].comment) {
        start++;
    }
    start += header && start < r->count;
    *l = (struct layout){.first_row = find_numbers(r, start, 0)};
    const bool worded = l->first_row == r->count;
    bool labels = worded;
    if (worded) {
        l->first_row = find_numbers(r, start, 1);
    }
    if (l->first_row == r->count) {
        return refuse_words(r, file);
    }
    l->first_column = l->end_column = r->rows[l->first_row].width;
    for (size_t row = l->first_row; row < r->count; row++) {
        if (!r->rows[row].comment && leading_empty(r, row) < l->first_column) {
            l->first_column = leading_empty(r, row);
        }
    }
    if (l->first_row > 0 && !find_header(l, r, file, header, &labels)) {
        return false;
    }
    if (l->named && l->header_shift == 0) {
        /* The header has the last word on the columns: one that it names must have numbers. */
        const size_t unnamed = leading_empty(r, l->header_row);
        l->end_column = r->rows[l->header_row].width;
        labels = unnamed == l->first_column + 1;
        l->first_column = unnamed < l->first_column ? unnamed : l->first_column;
    }
    if (worded && !(labels && l->named)) {
        return refuse_words(r, file);
    }
    if (labels) {
        notify(file, r->rows[l->header_row].line, "column %zu has no name: taken as row labels",
               ++l->first_column);
    }
    if (!l->named && r->rows[l->first_row].fields > l->end_column - l->first_column) {
        notify(file, r->rows[l->first_row].line, "empty columns at the edge are left out");
    }
    return check_titles(l, r, file, header);
}
