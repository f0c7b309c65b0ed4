/* A text split into rows of cells, with libcsv. Every line belongs to exactly one row. What a row
 * or a column is for is not decided here. */
#ifndef CODLS_CELLS_H
#define CODLS_CELLS_H

#include "../text/text.h"

/* What a cell looks like on its own. The numbers come last. */
enum look {
    EMPTY,
    MISSING, /* NA and its kin */
    WORD,
    EITHER_NUMBER, /* a number with either decimal mark: 12, and 1.234 too */
    POINT_NUMBER,
    COMMA_NUMBER
};

struct row {
    long line;
    size_t first;   /* the index of its first cell */
    size_t width;   /* up to its last cell that is not empty */
    size_t fields;  /* with the empty ones; 0 for an empty line */
    int more_lines; /* that a quoted cell runs on for */
    bool quoted;    /* it starts with a quote */
    char mark;      /* the # or % that it starts with, which is not in its first cell; or 0 */
    bool glued;     /* no blank follows that mark */
};

struct cells {
    struct row *rows;
    size_t count;
    char **texts; /* without quotes and outer blanks */
    unsigned char *looks;
    size_t cell_count;
    char delimiter; /* ' ' stands for runs of blanks */
    char *strings;  /* what the texts point into */
};

/* Splits the rest of the text. Free the result even after a refusal. */
bool cells_split(struct cells *cells, struct text *text, char delimiter);
/* Splits a row of one cell again, at blanks. */
void cells_split_at_blanks(struct cells *cells, size_t row);
void cells_free(struct cells *cells);

enum look look_of(const char *text);

static inline bool is_number(enum look look)
{
    return look >= EITHER_NUMBER;
}

/* Beyond the width of a row, its cells are empty. */
static inline const char *cell_text(const struct cells *c, size_t row, size_t j)
{
    return j < c->rows[row].width ? c->texts[c->rows[row].first + j] : "";
}

static inline enum look cell_look(const struct cells *c, size_t row, size_t j)
{
    return j < c->rows[row].width ? (enum look)c->looks[c->rows[row].first + j] : EMPTY;
}

#endif
