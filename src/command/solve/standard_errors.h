/* The standard errors s sqrt(diag(pinv(A'A))), with s^2 = RSS / (M - RANK), in the precision of the answer. */
#ifndef CODLS_STANDARD_ERRORS_H
#define CODLS_STANDARD_ERRORS_H

#include "answer.h"

/* Both are NaN if no degree of freedom is left. The errors are in the solver's units. */
struct spread {
    struct grid errors;      /* N x NRHS */
    struct grid residual_sd; /* 1 x NRHS */
};

/* An unknown gets NaN if it is `open`, which may be null, or if a basic answer drops it. The caller frees the grids. */
enum outcome spread_find(struct spread *spread, const struct problem *problem,
                         const struct answer *answer, const bool *open);

#endif
