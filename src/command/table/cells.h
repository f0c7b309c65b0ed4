/* A text split into rows of cells, in place. Every line belongs to exactly one row. What a row or a
 * column is for is not decided here. */
#ifndef CODLS_CELLS_H
#define CODLS_CELLS_H

#include "../text/number.h"
#include "../text/text.h"

#include <csv.h>

struct row {
    uint32_t line;
    uint32_t first;   /* the index of its first cell */
    uint32_t width;   /* up to its last cell that is not empty */
    uint32_t fields;  /* with the empty ones; 0 for an empty line */
    uint32_t numbers; /* how many of its cells look like numbers */
    int more_lines;   /* that a quoted cell runs on for */
    bool quoted;      /* it starts with a quote */
    bool indented;
    bool is_rule;    /* it was a rule of dashes, and has been set aside */
    bool odd_quotes; /* it was split inside a pair of quotes that is not a whole cell */
    char mark;       /* the # or % that it starts with, which is not in its first cell; or 0 */
    bool glued;      /* no blank follows that mark */
};

struct cells {
    struct row *rows;
    size_t count;
    char *text;
    uint32_t *starts; /* of each cell in the text, which is without quotes and outer blanks */
    unsigned char *looks;
    size_t cell_count;
    size_t room;
    char delimiter;     /* ' ' stands for runs of blanks */
    struct lines lines; /* that are read; the others are empty comments */
};

/* Splits the rest of the text. */
bool cells_split(struct cells *cells, struct text *text, char delimiter, struct lines lines);
/* Splits a row of one cell again, at blanks. */
void cells_split_at_blanks(struct cells *cells, size_t row);
/* Makes the row's mark a part of its first cell, which then has that look. */
void cells_restore_mark(struct cells *cells, size_t row, enum look look);
/* Turns a cell that holds a word into a digit. */
void cells_set_digit(struct cells *cells, size_t row, size_t j, char digit);
/* Makes the row an empty comment. */
void cells_set_aside(struct cells *cells, size_t row);

/* Beyond the width of a row, its cells are empty. */
static inline const char *cell_text(const struct cells *c, size_t row, size_t j)
{
    return j < c->rows[row].width ? c->text + c->starts[c->rows[row].first + j] : "";
}

static inline enum look cell_look(const struct cells *c, size_t row, size_t j)
{
    return j < c->rows[row].width ? (enum look)c->looks[c->rows[row].first + j] : EMPTY;
}

/* It has content, and is no comment. */
static inline bool is_plain(const struct cells *c, size_t row)
{
    return !c->rows[row].mark && c->rows[row].width > 0;
}

/* It has a number, and is no comment. */
static inline bool has_numbers(const struct cells *c, size_t row)
{
    return !c->rows[row].mark && c->rows[row].numbers > 0;
}

/* Rows that have quotes in them are split by libcsv. */
struct quotes {
    /* The cells of the last row, one after the other, each with its NUL. */
    char *cells;
    size_t size;
    size_t count;

    size_t room;
    struct csv_parser parser;
    char delimiter;
    bool open;   /* the row has not ended: a quoted cell may span lines */
    bool odd;    /* as a row's odd_quotes */
    bool merged; /* a cell has a quote and the delimiter in it, and so may be two */
};

struct quotes *quotes_new(char delimiter);
/* Splits the row that starts at `line`. A comment never runs on. Returns the end of the row's last
 * line, or null if a quote is never closed. */
char *quotes_split(struct quotes *q, char *line, bool comment, int *more_lines);

#endif
