/* What each column of a text table holds. */
#include "rows.h"

#include <ctype.h>
#include <string.h>

/* One byte that could not be decoded may be a sign, a dash or a blank in a number. Two together are taken for letters. */
static bool has_letter(const char *cell)
{
    for (const char *p = cell; *p; p = g_utf8_next_char(p)) {
        if (g_unichar_isalpha(g_utf8_get_char(p))) {
            return true;
        }
    }
    return strstr(cell, "\uFFFD\uFFFD");
}

/* Whether a word is plainly no attempt at a number, as 12%, $5 or 1/2 would be. */
static bool is_text(const char *cell)
{
    const size_t digits = strspn(cell, DIGITS);
    const char *mark = cell + digits;
    const bool parted = digits > 0 && *mark && strchr("-/.:_", *mark);
    const size_t more = parted ? strspn(mark + 1, DIGITS) : 0;
    const bool dated = more > 0 && (strchr("-:_", *mark) || strchr(mark + 1, *mark) ||
                                    (*mark == '/' && (digits == 4 || more == 4)));
    return dated || *cell == '#' || has_letter(cell) || !strpbrk(cell, DIGITS);
}

/* What follows a leading number, if that could be its unit: 5kg, 5 m, 1.5m, but not 5a. Or null. */
static const char *unit_of(const char *cell)
{
    const char *start = cell + strspn(cell, "+-");
    const char *rest = start + strspn(start, DIGITS ".,");
    const bool likely = strlen(rest) > 1 || rest > start + strspn(start, DIGITS);
    return isdigit((unsigned char)*start) && likely && has_letter(rest) && !strpbrk(rest, ":/-")
               ? rest
               : NULL;
}

struct tally {
    bool filled;
    bool words;
    bool numeric;     /* a number, or an attempt at one */
    const char *unit; /* while it is the same in every word */
};

static void count_cell(struct tally *t, const char *cell, enum look look)
{
    t->filled = t->filled || look != EMPTY;
    t->numeric = t->numeric || is_number(look) || (look == WORD && !is_text(cell));
    /* A column of nothing but -- and the like is one of remarks. */
    if (look == WORD || (look == MISSING && cell[1] && !has_letter(cell) && *cell != '#')) {
        const char *unit = unit_of(cell);
        t->unit = unit && (!t->words || (t->unit && strcmp(t->unit, unit) == 0)) ? unit : NULL;
        t->words = true;
    }
}

struct column *columns_find(const struct layout *l, const struct cells *c)
{
    struct tally *tallies = allocate(l->end_column, sizeof *tallies);
    for (size_t row = l->first_row; row < c->count; row++) {
        for (size_t j = 0; l->row_kinds[row] == DATA && j < c->rows[row].width; j++) {
            if (!tallies[j].numeric) {
                count_cell(&tallies[j], cell_text(c, row, j), cell_look(c, row, j));
            }
        }
    }
    struct column *columns = allocate(l->end_column - l->first_column, sizeof *columns);
    int number = 0;
    for (size_t j = l->first_column; j < l->end_column; j++) {
        const char *name = layout_name(l, c, j);
        const bool first = j == l->first_column;
        const enum column_kind kind =
            first && l->labels                                            ? LABELS
            : !tallies[j].filled && !*name                                ? SPACER
            : tallies[j].words && !tallies[j].numeric && !tallies[j].unit ? TEXT
            : first && (strcmp(name, "rownames") == 0 || strcmp(name, "Unnamed: 0") == 0)
                ? ROW_NUMBERS
                : NUMBERS;
        columns[j - l->first_column] = (struct column){kind, kind <= SPACER ? ++number : 0, j};
    }
    return columns;
}
