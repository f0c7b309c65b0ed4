#include "cells.h"

#include <string.h>

static void take_cell(void *bytes, size_t size, void *context)
{
    struct quotes *q = context;
    if (!bytes && q->delimiter == ' ') {
        return; /* between two blanks */
    }
    const char *start = bytes ? bytes : "";
    for (; size > 0 && *start == ' '; size--) {
        start++;
    }
    while (size > 0 && start[size - 1] == ' ') {
        size--;
    }
    if (q->size + size >= q->room) {
        q->room = 2 * (q->size + size + 1);
        q->cells = resize(q->cells, q->room, 1);
    }
    char *text = memcpy(q->cells + q->size, start, size);
    text[size] = '\0';
    q->size += size + 1;
    q->count++;
    q->merged =
        q->merged || (strchr(text, '"') && strchr(text, q->delimiter) && !strchr(text, '\\'));
}

static void end_row(int terminator, void *context)
{
    (void)terminator;
    ((struct quotes *)context)->open = false;
}

static int is_never_padding(unsigned char c)
{
    (void)c;
    return 0;
}

/* How quotes are read. In STRICT a quote must open a cell, close it or be doubled. LENIENT lets
 * others stand inside a quoted cell. LITERAL gives them no meaning. */
enum quoting { STRICT, LENIENT, LITERAL };

/* Only STRICT goes on past the line's end. Returns null if the row does not end as it should. */
static char *split(struct quotes *q, char *line, enum quoting quoting, bool comment,
                   int *more_lines)
{
    struct csv_parser *parser = &q->parser;
    csv_set_opts(parser, CSV_EMPTY_IS_NULL | CSV_REPALL_NL | (quoting == STRICT ? CSV_STRICT : 0));
    csv_set_quote(parser, quoting == LITERAL ? '\0' : '"');
    q->size = q->count = 0;
    q->open = true;
    q->merged = false;
    for (*more_lines = 0;; ++*more_lines) {
        char *end = strchrnul(line, '\n');
        const size_t length = (size_t)(end - line);
        const bool parsed = csv_parse(parser, line, length, take_cell, end_row, q) == length &&
                            csv_parse(parser, "\n", 1, take_cell, end_row, q) == 1;
        checked(parsed || csv_error(parser) == CSV_EPARSE ? q : NULL);
        if (parsed && !q->open) {
            return quoting == LENIENT && q->merged ? NULL : end;
        }
        if (!parsed || quoting != STRICT || !*end || comment) {
            q->open = parsed && !comment && quoting == STRICT;
            csv_fini(parser, NULL, NULL, NULL);
            return NULL;
        }
        line = end + 1;
    }
}

/* Whether a quote opens a cell of the line, and has the delimiter before the next quote. */
static bool quotes_hold_delimiter(const char *line, char delimiter)
{
    const char *end = strchrnul(line, '\n');
    for (const char *p = line; p < end; p++) {
        const char *closing = *p == '"' && (p == line || p[-1] == delimiter)
                                  ? memchr(p + 1, '"', (size_t)(end - p - 1))
                                  : NULL;
        if (closing && memchr(p, delimiter, (size_t)(closing - p))) {
            return true;
        }
        p = closing ? closing : p;
    }
    return false;
}

/* A stray quote, as in 5" pipe or "Big" Joe, must not swallow the lines after it. */
char *quotes_split(struct quotes *q, char *line, bool comment, int *more_lines)
{
    char *end = split(q, line, STRICT, comment, more_lines);
    if (!end && q->open) {
        return NULL;
    }
    end = end ? end : split(q, line, LENIENT, comment, more_lines);
    q->odd = !end && quotes_hold_delimiter(line, q->delimiter);
    return end ? end : split(q, line, LITERAL, comment, more_lines);
}

static void destroy_parser(void *parser)
{
    csv_free(parser);
}

struct quotes *quotes_new(char delimiter)
{
    struct quotes *q = duplicate(&(struct quotes){.delimiter = delimiter}, 1, sizeof *q);
    csv_init(adopt(&q->parser, destroy_parser), 0);
    csv_set_delim(&q->parser, (unsigned char)delimiter);
    csv_set_blk_size(&q->parser, (size_t)1 << 20U);
    csv_set_space_func(&q->parser, delimiter == ' ' ? is_never_padding : NULL);
    return q;
}
