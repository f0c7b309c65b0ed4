/* X against the right X, entry by entry. */
#ifndef CODLS_ENTRIES_H
#define CODLS_ENTRIES_H

#include "tolerances.h"

/* The reference, at the precision of the runs. */
struct expected {
    int rank;
    codls_mp_matrix *x;        /* with the free elements, if it has any */
    codls_mp_matrix *shortest; /* without them */
    codls_mp_matrix *residual; /* of that */
    long double *noise;        /* in each column of x, unless it is exact */
    bool is_moved;             /* it has free elements */
};

/* The error of entry (i, j) over the most that passes: 1% of the right value, or if that is more, what
 * 16 roundings of each number of the data could do to it. */
long double entry_excess(const struct tolerances *tol, const struct expected *expected, int i,
                         int j, long double error);

#endif
