#ifndef CODLS_WEIGHTED_H
#define CODLS_WEIGHTED_H

#include <stdbool.h>

/* The library's refinement with a weight from 1/4 to 1 for each row, for which libcodls exports no call.
 * Returns false, and writes nothing, if there is no refined solution to give. */
bool refine_with_weights(int m, int n, int nrhs, const double *a, const double *b,
                         const double *weights, double rcond, double *x, int *rank, double *error);

#endif
