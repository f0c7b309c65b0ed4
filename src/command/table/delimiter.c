/* Which character parts the cells. */
#include "rows.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The look of a stretch of a line. */
static enum look look_between(const char *start, const char *end)
{
    SCRATCH;
    while (end > start && end[-1] == ' ') {
        end--;
    }
    return look_of(adopt(strndup(start, (size_t)(end - start)), free));
}

/* Whether, between two tabs, blanks part several numbers: then tabs are just more blanks. */
static bool has_numbers_between_tabs(const char *line, const char *end)
{
    for (const char *cell = line; cell < end; cell = skip_blanks(cell + strcspn(cell, "\t\n"))) {
        const char *cell_end = cell + strcspn(cell, "\t\n");
        int numbers = 0;
        const char *word = cell;
        for (; word < cell_end && look_between(word, word + strcspn(word, " \t\n")) != WORD;
             numbers++) {
            word += strcspn(word, " \t\n");
            word += strspn(word, " ");
        }
        if (word == cell_end && numbers > 1 && !is_number(look_between(cell, cell_end))) {
            return true;
        }
    }
    return false;
}

/* The delimiter that one line shows, or 0. */
static char delimiter_of(const char *line, const char *end, bool decimal_comma)
{
    bool seen[256] = {false};
    bool padded_comma = false;
    while (end > line && (end[-1] == ' ' || end[-1] == '\t')) {
        end--;
    }
    for (const char *p = line; p < end; p++) {
        /* Only a quote that starts a cell, and is closed, hides what follows. */
        const bool opens = *p == '"' && (p == line || strchr(";|\t, \"", p[-1]));
        const char *closing = opens ? memchr(p + 1, '"', (size_t)(end - p - 1)) : NULL;
        p = closing ? closing : p;
        seen[(unsigned char)*p] = true;
        padded_comma |= *p == ',' && p[1] == '\t';
    }
    const char *order = decimal_comma ? ";|\t " : padded_comma ? ";|," : ";|\t, ";
    const char *found = order;
    while (*found && !seen[(unsigned char)*found]) {
        found++;
    }
    return (char)(*found == '\t' && seen[' '] && has_numbers_between_tabs(line, end) ? ' '
                                                                                     : *found);
}

char delimiter_given(struct text *text, const struct read_options *o)
{
    const bool declared = o->skip == 0 && strncasecmp(text->next, "sep=", 4) == 0 &&
                          text->next[4] && text->next[5] == '\n';
    const char *declaration = declared ? text_line(text) : NULL;
    return (char)(o->delimiter ? o->delimiter : declaration ? declaration[4] : '\0');
}

char delimiter_find(const struct text *text, const struct read_options *o)
{
    const bool decimal_comma = o->decimal == ',' || (o->after_comma && !o->decimal);
    /* Titles may hold anything, so the lines with a digit vote. Comments vote if nothing else does. */
    long votes[2][256] = {{0}};
    unsigned char best[2] = {0, 0};
    int voted = 0;
    bool one_number_each = true;
    for (const char *line = skip_blanks(text->next); *line && voted < LEADING_LINES;) {
        const char *end = strchrnul(line, '\n');
        const bool marked = *line == '#' || *line == '%';
        if (line + strcspn(line, DIGITS "\n") < end) {
            const unsigned char vote = (unsigned char)delimiter_of(line, end, decimal_comma);
            best[marked] =
                ++votes[marked][vote] >= votes[marked][best[marked]] ? vote : best[marked];
            voted += !marked;
            one_number_each = one_number_each && (marked || is_number(look_between(line, end)));
        }
        line = skip_blanks(end + (*end == '\n'));
    }
    const char most = (char)best[!voted];
    /* In 1 234,5 the blank groups thousands if it is a no-break one, if other lines have none, or
     * if the other file of the problem has decimal commas and parts its cells otherwise. */
    const bool grouping =
        text->grouping_spaces || votes[0][0] > 0 || (o->after_comma && o->earlier_delimiter != ' ');
    if (voted && one_number_each && votes[0][' '] > 0 && grouping &&
        (decimal_comma || text->grouping_spaces)) {
        return ';';
    }
    return (char)(most ? most : decimal_comma ? ';' : ',');
}
