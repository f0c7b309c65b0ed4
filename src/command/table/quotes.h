/* Rows that have quotes in them, split by libcsv. */
#ifndef CODLS_QUOTES_H
#define CODLS_QUOTES_H

#include "../base/util.h"

#include <csv.h>

struct quotes {
    /* The cells of the last row, one after the other, each with its NUL. */
    char *cells;
    size_t size;
    size_t count;

    size_t room;
    struct csv_parser parser;
    char delimiter;
    bool open;   /* the row has not ended: a quoted cell may span lines */
    bool merged; /* a cell has a quote and the delimiter in it, and so may be two */
};

struct quotes *quotes_new(char delimiter);
/* Splits the row that starts at `line`. A comment never runs on. Returns the end of the row's last
 * line, or null if a quote is never closed. */
char *quotes_split(struct quotes *q, char *line, bool comment, int *more_lines);

#endif
