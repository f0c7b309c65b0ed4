/* The steps that give each row of a text table its kind, and each column its own. docs/files.md has the rules. */
#ifndef CODLS_ROWS_H
#define CODLS_ROWS_H

#include "cells.h"

/* A heading, and the delimiter, are looked for in this many lines. */
enum { LEADING_LINES = 1000 };

/* Passes over the lines of --skip, and empties those that --lines leaves out. */
void lines_pass(struct text *text, const struct read_options *options);
/* If a rule of dashes stands between words and numbers, passes over what is above it, but for the lines without a
 * number that may name the columns. It refuses if a line there could be a row of data. */
bool heading_pass(struct text *text, const struct read_options *options);

/* The option, or else a first line sep=; (which is passed over in any case), or else 0. */
char delimiter_given(struct text *text, const struct read_options *options);
/* What the leading lines show. ' ' stands for runs of blanks. */
char delimiter_find(const struct text *text, const struct read_options *options);

struct row_counts {
    size_t numbers;
    size_t missing; /* marked so, not merely empty */
    size_t words;
};

/* A first guess at the columns of text: those that hold a word in most of the lower half of the rows
 * with numbers. Titles and headers cannot sway that. */
bool *find_wordy_columns(const struct cells *cells);

/* Words are not counted in the columns flagged in `wordy`, which may be null. */
struct row_counts counts_of(const struct cells *cells, size_t row, const bool *wordy);

/* Whether a cell from that one on has this text, in either case. */
bool row_has(const struct cells *cells, size_t row, size_t from, const char *name);

/* The number of empty cells that a row starts with. */
size_t leading_empty(const struct cells *cells, size_t row);

/* The nearest row above that has content, plain or also marked; or the count of rows. */
size_t row_above(const struct cells *cells, size_t row, bool marked_too);

/* Turns True and False into 1 and 0, in the columns that hold those. */
void truths_admit(struct cells *cells);

/* Cuts off, with a warning, the words that some rows have after their last column. */
void remarks_remove(struct cells *cells, const char *file, bool all_is_data);
/* Whether the cell is one word such as Total or max. */
bool may_name_summary(const char *cell);

/* Sets aside rules of dashes; and with a warning, a header that is repeated and notes at the foot. */
void notes_remove(struct cells *cells, const char *file, bool has_header);

/* For a refusal: proposes to leave out what stands above the first rows that are like most, if the line that is at fault is there. 0 stands for any line. */
void propose_heading(const struct cells *cells, long line);

/* Gives its mark back to the first cell of each such line that is a row of data, and clears the
 * row's mark. Warns of comments that could be rows. */
void marked_settle(struct cells *cells, const char *file);

enum row_kind {
    COMMENT, /* or a line with nothing on it */
    TITLE,   /* passed over, and reported */
    HEADER,
    DATA,
    GAP /* an empty row among the data: a row of missing values only if the other file needs it */
};

struct layout {
    unsigned char *row_kinds; /* by row */
    size_t first_row;         /* of the data */
    size_t first_column;      /* past empty columns */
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

/* A layout in the making. */
struct layout_search {
    struct layout *layout;
    struct cells *cells;
    const char *file;
    const struct read_options *options;
    bool *wordy;
    size_t start;       /* the first row that may be data */
    size_t clean;       /* the first that plainly is */
    size_t widest;      /* the most cells in a row of data */
    size_t most_fields; /* the same, with the empty ones at its end */
};

bool header_find(struct layout_search *s);

/* Gives each row its kind, and reports those that are passed over. */
bool layout_find(struct layout *layout, struct cells *cells, const char *file,
                 const struct read_options *options);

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

/* One for each place from the layout's first column to its end. */
struct column *columns_find(const struct layout *layout, const struct cells *cells);

#endif
