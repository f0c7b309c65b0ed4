#include "cells.h"

#include <string.h>

static void make_room(struct cells *c, size_t more)
{
    if (c->cell_count + more > c->room) {
        c->room = 2 * (c->cell_count + more);
        c->starts = resize(c->starts, c->room, sizeof *c->starts);
        c->looks = resize(c->looks, c->room, 1);
    }
}

static inline void add_cell(struct cells *c, struct row *row, const char *text, enum look look)
{
    c->starts[c->cell_count] = (uint32_t)(text - c->text);
    c->looks[c->cell_count++] = (unsigned char)look;
    row->fields++;
    row->width = look != EMPTY ? row->fields : row->width;
    row->numbers += is_number(look);
}

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

/* A line without quotes, which ends in a NUL. A cell that is a simple number is passed over just once. */
static void split_line(struct cells *c, struct row *row, char *p)
{
    const char delimiter = c->delimiter;
    for (bool more = true; more;) {
        while (is_blank(*p) && (*p != delimiter || delimiter == ' ')) {
            p++;
        }
        if (!*p && (row->fields == 0 || delimiter == ' ')) {
            return;
        }
        const char *number_end = p;
        const enum look look = look_of_start(p, delimiter != ',', &number_end);
        char *end = p + (number_end - p);
        while (*end && *end != delimiter) {
            end++;
        }
        char *next = end + 1;
        more = *end != '\0';
        while (end > number_end && is_blank(end[-1])) {
            end--;
        }
        *end = '\0';
        add_cell(c, row, p, end == number_end && end > p ? look : look_of(p));
        p = next;
    }
}

static bool take_row(struct cells *c, struct quotes *quotes, struct text *text)
{
    char *line = text->next;
    const char *start = is_blank(*line) ? skip_blanks(line) : line;
    const char mark = (char)(*start == '#' || *start == '%' ? *start : '\0');
    struct row row = {.line = (uint32_t)text->line + 1,
                      .first = (uint32_t)c->cell_count,
                      .quoted = *start == '"',
                      .indented = start > line,
                      .mark = mark,
                      .glued = mark && !is_blank(start[1])};
    line += mark ? start - line + 1 + (start[1] == ' ') : 0;
    char *end = strchrnul(line, '\n');
    if (memchr(line, '"', (size_t)(end - line))) {
        end = quotes_split(quotes, line, mark, &row.more_lines);
        if (!end) {
            return refuse(text->name, row.line, "a quote is opened and never closed");
        }
        text->next = end + (*end == '\n');
        row.odd_quotes = quotes->odd;
        make_room(c, quotes->count);
        memcpy(line, quotes->cells, quotes->size); /* no cell is longer than its text */
        for (size_t k = 0; k < quotes->count; k++, line += strlen(line) + 1) {
            add_cell(c, &row, line, look_of(line));
        }
    } else {
        text->next = end + (*end == '\n');
        *end = '\0';
        make_room(c, (size_t)(end - line) + 1);
        split_line(c, &row, line);
    }
    c->rows = grow(c->rows, c->count, sizeof *c->rows);
    c->rows[c->count++] = row;
    if (!lines_have(&c->lines, row.line)) {
        cells_set_aside(c, c->count - 1);
    }
    text->line += 1 + row.more_lines;
    return true;
}

bool cells_split(struct cells *cells, struct text *text, char delimiter, struct lines lines)
{
    *cells = (struct cells){.delimiter = delimiter, .lines = lines, .text = text->next};
    for (char *p = text->next; delimiter == ' ' && (p = strchr(p, '\t'));) {
        *p = ' ';
    }
    struct quotes *quotes = quotes_new(delimiter);
    bool ok = true;
    while (ok && *text->next) {
        ok = take_row(cells, quotes, text);
    }
    return ok;
}

void cells_split_at_blanks(struct cells *c, size_t row)
{
    struct row *r = &c->rows[row];
    char *text = c->text + c->starts[r->first];
    make_room(c, strlen(text));
    r->first = (uint32_t)c->cell_count;
    r->width = r->fields = r->numbers = 0;
    char *rest = NULL;
    for (char *word = strtok_r(text, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        add_cell(c, r, word, look_of(word));
    }
}

void cells_restore_mark(struct cells *c, size_t row, enum look look)
{
    /* The mark, and a blank after it, stood before the cell. */
    struct row *r = &c->rows[row];
    if (!r->glued && c->text[c->starts[r->first] - 1] != r->mark) {
        c->text[--c->starts[r->first]] = ' ';
    }
    c->text[--c->starts[r->first]] = r->mark;
    r->numbers -= is_number((enum look)c->looks[r->first]);
    c->looks[r->first] = (unsigned char)look;
    r->width += r->width == 0;
    r->mark = '\0';
}

void cells_set_digit(struct cells *c, size_t row, size_t j, char digit)
{
    memcpy(c->text + c->starts[c->rows[row].first + j], (char[]){digit, '\0'}, 2);
    c->looks[c->rows[row].first + j] = EITHER_NUMBER;
    c->rows[row].numbers++;
}

void cells_set_aside(struct cells *c, size_t row)
{
    c->rows[row] = (struct row){.line = c->rows[row].line, .mark = '#'};
}
