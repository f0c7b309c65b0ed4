/* What each row of a text table is, and where its columns and their names are. */
#ifndef CODLS_FATES_H
#define CODLS_FATES_H

#include "cells.h"

enum fate {
    COMMENT, /* or a line with nothing on it */
    TITLE,   /* passed over, and reported */
    HEADER,
    DATA,
    GAP /* an empty row among the data: a row of missing values only if the other file needs it */
};

struct layout {
    unsigned char *fates; /* by row */
    size_t first_row;     /* of the data */
    size_t first_column;  /* past empty columns */
    size_t end_column;
    bool labels; /* the first column has no name, and labels the rows */
    bool named;
    size_t header_row;
    size_t header_shift; /* 1 if the header has no cell for the labels */
};

/* The name of column j; "" if it has none. */
static inline const char *layout_name(const struct layout *l, const struct cells *c, size_t j)
{
    return l->named && j >= l->header_shift ? cell_text(c, l->header_row, j - l->header_shift) : "";
}

#endif
