/* The limits on size that docs/command.md states. */
#ifndef CODLS_SIZES_H
#define CODLS_SIZES_H

#include <stdbool.h>

/* Stands for a precision, where the numbers are wanted exactly. */
enum { EXACTLY = -1, MOST_EXACT_ENTRIES = 1 << 22 };

/* Refuses, in the name of that file and line, a shape beyond the limits at that precision, which
 * is 0 for doubles. */
bool size_fits(long rows, long columns, long bits, const char *file, long line);

#endif
