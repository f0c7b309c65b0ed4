/* The correct digits of each entry of an X. */
#ifndef CODLS_DIGITS_H
#define CODLS_DIGITS_H

#include "answer.h"

/* The correct digits that a relative error leaves, from 0 to 17. */
double digits_of(long double error);

/* What the error of entry (i, j) is set against: the right value; or if that is 0, the value at which
 * its column would be as long as b. */
long double entry_unit(const struct problem *problem, int i, int j, long double right);

/* Against a reference, which may have precise numbers, and errors of its own unless they are null. */
struct grid digits_against(const struct problem *problem, const struct grid *x,
                           const struct grid *right, const struct grid *errors);

/* The place of the entry with the fewest. The grid must have one. */
size_t digits_worst(const struct grid *digits);
/* Its name, with that of its side if there are several. The caller frees it. */
char *entry_name(const struct problem *problem, size_t place);

#endif
