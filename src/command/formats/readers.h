/* The readers of files that hold just a matrix. Each either fills a grid or says on standard error
 * what is wrong. The caller frees the grid in both cases. */
#ifndef CODLS_READERS_H
#define CODLS_READERS_H

#include "../matrix/grid.h"
#include "../text/text.h"

bool market_recognise(const struct text *text);
bool market_read(struct text *text, long bits, struct grid *grid);

/* NumPy's .npy. The grid may hold NaN and infinity. */
bool npy_recognise(const struct file *file);
bool npy_read(const struct file *file, long bits, struct grid *grid);

/* NIST's files describe their data, and then have it as a table. This moves on to its header, and
 * sets the number of rows that is declared. */
bool nist_recognise(const struct text *text);
bool nist_find_table(struct text *text, long *observations);

#endif
