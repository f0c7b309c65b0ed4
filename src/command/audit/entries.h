/* X against the right X, entry by entry. */
#ifndef CODLS_AUDIT_ENTRIES_H
#define CODLS_AUDIT_ENTRIES_H

#include "target.h"

/* A pass needs two correct digits. */
#define MOST_ERROR 0.01L
/* 16 roundings of each number of the data. The fit has 128, since an SVD stops at about 100. */
#define DATA_ERROR 0x1p-49L
#define FIT_ERROR 0x1p-46L

/* The error of entry (i, j) over the most that passes: 1% of the right value, or if that is more, what
 * moving each number of the data by DATA_ERROR could do to it. */
long double entry_excess(const struct scales *t, const struct target *target, int i, int j,
                         long double error);

#endif
