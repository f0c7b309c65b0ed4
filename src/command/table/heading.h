/* What stands above a table, and is passed over before the cells are split. */
#ifndef CODLS_HEADING_H
#define CODLS_HEADING_H

#include "../text/text.h"

/* A heading, and the delimiter, are looked for in this many lines. */
enum { LEADING_LINES = 1000 };

/* Passes over the lines of --skip. Then, if a rule of dashes stands between words and numbers,
 * passes over what is above it, but for the lines without a number that may name the columns. */
void heading_pass(struct text *text, const struct read_options *options);

#endif
