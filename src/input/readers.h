/* The readers of matrices. Each takes the rest of a text, and either fills a grid or says on
 * standard error what is wrong. The caller frees the grid in both cases. */
#ifndef CODLS_READERS_H
#define CODLS_READERS_H

#include "../util/grid.h"
#include "text.h"

/* Sets options->after_comma for the next file of the same problem. */
bool table_read(struct text *text, struct read_options *options, struct grid *grid);

bool market_recognise(const struct text *text);
bool market_read(struct text *text, long bits, struct grid *grid);

bool nist_recognise(const struct text *text);
bool nist_read(struct text *text, long bits, struct grid *grid);

#endif
