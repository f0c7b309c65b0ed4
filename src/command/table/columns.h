/* What each column of a text table holds. */
#ifndef CODLS_COLUMNS_H
#define CODLS_COLUMNS_H

#include "fates.h"

enum column_kind {
    NUMBERS,     /* or cells that ought to be */
    ROW_NUMBERS, /* named as R and pandas name their index: used only if asked for */
    SPACER,      /* without a name or a value */
    TEXT,
    LABELS
};

struct column {
    enum column_kind kind;
    int number; /* by which the user gives it, from 1; 0 for text and labels, which do not count */
    size_t place; /* in the rows, from 0 */
};

/* One for each place from the layout's first column to its end. The caller frees them. */
struct column *columns_find(const struct layout *layout, const struct cells *cells);

#endif
