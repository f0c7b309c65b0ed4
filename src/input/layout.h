/* Where the names and the numbers of a table stand. docs/files.md gives the rules. */
#ifndef CODLS_LAYOUT_H
#define CODLS_LAYOUT_H

#include "records.h"

struct layout {
    size_t first_row;    /* of the numbers */
    size_t first_column; /* past empty columns and row labels */
    size_t end_column;
    bool named;
    size_t header_row;
    size_t header_shift; /* 1 if the header has no field for the row labels */
};

/* Flags, with a warning, each named column that holds text and no number. May return null. */
bool *layout_text_columns(const struct records *records, const char *file);

/* `header` says that the first row holds names, whatever they look like. */
bool layout_find(struct layout *layout, const struct records *records, const char *file,
                 bool header);

#endif
