#include "cells.h"

#include "../text/number.h"

#include <csv.h>
#include <stdlib.h>
#include <string.h>

struct splitter {
    struct cells *cells;
    struct csv_parser parser;
    struct row row;
    char *unused; /* the rest of cells->strings */
    bool open;    /* the row has not ended: a quoted cell may span lines */
    bool merged;  /* a cell has a quote and the delimiter in it, and so may be two */
};

enum look look_of(const char *text)
{
    struct decimal number;
    const bool point = number_parse(text, DECIMAL_POINT, &number);
    const bool comma = strpbrk(text, ".,") ? number_parse(text, DECIMAL_COMMA, &number) : point;
    return point && comma            ? EITHER_NUMBER
           : point                   ? POINT_NUMBER
           : comma                   ? COMMA_NUMBER
           : !*text                  ? EMPTY
           : number_is_missing(text) ? MISSING
                                     : WORD;
}

static void add_cell(struct cells *c, struct row *row, char *text)
{
    c->texts = grow(c->texts, c->cell_count, sizeof *c->texts);
    c->looks = grow(c->looks, c->cell_count, sizeof *c->looks);
    c->texts[c->cell_count] = text;
    c->looks[c->cell_count++] = (unsigned char)look_of(text);
    row->fields++;
    row->width = *text ? row->fields : row->width;
}

static void take_cell(void *bytes, size_t size, void *context)
{
    struct splitter *s = context;
    if (!bytes && s->cells->delimiter == ' ') {
        return; /* between two blanks */
    }
    const char *start = bytes ? bytes : "";
    for (; size > 0 && *start == ' '; size--) {
        start++;
    }
    while (size > 0 && start[size - 1] == ' ') {
        size--;
    }
    char *text = s->unused;
    s->unused = mempcpy(text, start, size);
    *s->unused++ = '\0';
    s->merged = s->merged ||
                (strchr(text, '"') && strchr(text, s->cells->delimiter) && !strchr(text, '\\'));
    add_cell(s->cells, &s->row, text);
}

static void end_row(int terminator, void *context)
{
    (void)terminator;
    ((struct splitter *)context)->open = false;
}

static int is_padding(unsigned char c)
{
    return c == ' ' || c == '\t';
}

static int is_never_padding(unsigned char c)
{
    (void)c;
    return 0;
}

/* How quotes are read. In STRICT a quote must open a cell, close it or be doubled. LENIENT lets
 * others stand inside a quoted cell. LITERAL gives them no meaning. */
enum quoting { STRICT, LENIENT, LITERAL };

/* Splits the row that starts at `line`, from scratch. Only STRICT goes on past the line's end.
 * Returns the end of the last line that it took, or null if the row does not end there. */
static const char *split_row(struct splitter *s, const char *line, enum quoting quoting)
{
    struct csv_parser *parser = &s->parser;
    if (s->cells->cell_count > s->row.first) {
        s->unused = s->cells->texts[s->row.first];
    }
    s->cells->cell_count = s->row.first;
    s->row.width = s->row.fields = 0;
    csv_set_opts(parser, CSV_EMPTY_IS_NULL | CSV_REPALL_NL | (quoting == STRICT ? CSV_STRICT : 0));
    csv_set_quote(parser, quoting == LITERAL ? '\0' : '"');
    s->open = true;
    s->merged = false;
    for (s->row.more_lines = 0;; s->row.more_lines++) {
        const char *end = strchrnul(line, '\n');
        const size_t length = (size_t)(end - line);
        const bool parsed = csv_parse(parser, line, length, take_cell, end_row, s) == length &&
                            csv_parse(parser, "\n", 1, take_cell, end_row, s) == 1;
        checked(parsed || csv_error(parser) == CSV_EPARSE ? s : NULL);
        if (parsed && !s->open) {
            return quoting == LENIENT && s->merged ? NULL : end;
        }
        if (!parsed || quoting != STRICT || !*end || s->row.mark) {
            s->open = parsed && !s->row.mark && quoting == STRICT;
            csv_fini(parser, NULL, NULL, NULL);
            return NULL;
        }
        line = end + 1;
    }
}

/* A stray quote, as in 5" pipe or "Big" Joe, must not swallow the lines after it. */
static bool take_row(struct splitter *s, struct text *text)
{
    const char *line = skip_blanks(text->next);
    const char mark = (char)(*line == '#' || *line == '%' ? *line : '\0');
    s->row = (struct row){.line = text->line + 1,
                          .first = s->cells->cell_count,
                          .quoted = *line == '"',
                          .mark = mark,
                          .glued = mark && line[1] != ' ' && line[1] != '\t'};
    line = mark ? line + 1 : text->next;
    const char *end = split_row(s, line, STRICT);
    if (!end && s->open) {
        return refuse(text->name, s->row.line, "a quote is opened and never closed");
    }
    for (enum quoting quoting = LENIENT; !end; quoting = LITERAL) {
        end = split_row(s, line, quoting);
    }
    struct cells *c = s->cells;
    c->rows = grow(c->rows, c->count, sizeof *c->rows);
    c->rows[c->count++] = s->row;
    text->next += end - text->next + (*end == '\n');
    text->line += 1 + s->row.more_lines;
    return true;
}

bool cells_split(struct cells *cells, struct text *text, char delimiter)
{
    /* A cell is no longer than its text, and its NUL stands for the delimiter or the line end. */
    *cells = (struct cells){.delimiter = delimiter, .strings = allocate(strlen(text->next) + 2, 1)};
    for (char *p = text->next; delimiter == ' ' && (p = strchr(p, '\t'));) {
        *p = ' ';
    }
    struct splitter s = {.cells = cells, .unused = cells->strings};
    csv_init(&s.parser, 0);
    csv_set_delim(&s.parser, (unsigned char)delimiter);
    csv_set_blk_size(&s.parser, (size_t)1 << 20U);
    csv_set_space_func(&s.parser, delimiter == ' ' ? is_never_padding : is_padding);
    bool ok = true;
    while (ok && *text->next) {
        ok = take_row(&s, text);
    }
    csv_free(&s.parser);
    return ok;
}

void cells_split_at_blanks(struct cells *c, size_t row)
{
    struct row *r = &c->rows[row];
    char *rest = NULL;
    char *word = strtok_r(c->texts[r->first], " ", &rest);
    r->first = c->cell_count;
    r->width = r->fields = 0;
    for (; word; word = strtok_r(NULL, " ", &rest)) {
        add_cell(c, r, word);
    }
}

void cells_free(struct cells *cells)
{
    free(cells->rows);
    free(cells->texts);
    free(cells->looks);
    free(cells->strings);
}
