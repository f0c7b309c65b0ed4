/* Which row names the columns, once the rows of data are known. */
#ifndef CODLS_HEADER_H
#define CODLS_HEADER_H

#include "census.h"
#include "fates.h"

/* A layout in the making. */
struct survey {
    struct layout *layout;
    struct cells *cells;
    const char *file;
    const struct read_options *options;
    bool *wordy;
    size_t start;  /* the first row that may be data */
    size_t clean;  /* the first that plainly is */
    size_t widest; /* the most cells in a row of data */
};

bool header_find(struct survey *s);

#endif
