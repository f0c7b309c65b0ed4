/* Columns of names, dates or notes beside the numbers of a table. */
#include "layout.h"
#include "number.h"

#include <ctype.h>
#include <string.h>

/* Whether a word is plainly no attempt at a number, as 12% or $5 would be. */
static bool is_text(const char *field)
{
    const char *mark = field + strspn(field, DIGITS);
    const bool dated =
        mark > field && *mark && strchr("-/.:", *mark) && (*mark == ':' || strchr(mark + 1, *mark));
    return dated || isalpha((unsigned char)*field) || !strpbrk(field, DIGITS);
}

static bool has_number(const struct records *r, size_t row)
{
    bool found = false;
    for (size_t j = 0; j < r->rows[row].width && !found; j++) {
        found = number_in_any_style(records_field(r, row, j));
    }
    return found;
}

static bool holds_only_text(const struct records *r, size_t first, size_t j)
{
    bool words = false;
    for (size_t row = first; row < r->count; row++) {
        const char *field = records_field(r, row, j);
        if (!r->rows[row].comment && !number_is_missing(field)) {
            if (!is_text(field) || number_in_any_style(field)) {
                return false;
            }
            words = true;
        }
    }
    return words;
}

bool *layout_text_columns(const struct records *r, const char *file)
{
    /* The header is the last row without a number. */
    size_t first = r->count;
    size_t width = 0;
    while (first > 0 && (r->rows[first - 1].comment || has_number(r, first - 1))) {
        first--;
        width =
            !r->rows[first].comment && r->rows[first].width > width ? r->rows[first].width : width;
    }
    /* A table that ragged will be refused, and searching it could take quadratic time. */
    const bool ragged = width * (r->count - first) > 4 * r->field_count;
    if (first == 0 || ragged || r->rows[first - 1].width < width) {
        return NULL;
    }
    bool *text = allocate(r->field_count, sizeof *text);
    for (size_t j = 0; j < width; j++) {
        const char *name = records_field(r, first - 1, j);
        text[j] = *name && holds_only_text(r, first, j);
        if (text[j]) {
            notify(file, r->rows[first - 1].line,
                   "column %zu, '%.40s', holds text: it is left out, and not counted", j + 1, name);
        }
    }
    return text;
}
