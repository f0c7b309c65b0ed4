/* The library's refinement with weights, for which libcodls exports no call. */
#ifndef CODLS_WEIGHTED_H
#define CODLS_WEIGHTED_H

#include <stdbool.h>

/* As codls_solve_refined, with a weight from 1/4 to 1 for each row. Returns false, and writes nothing, if
 * there is no refined solution to give. */
bool refine_with_weights(int m, int n, int nrhs, const double *a, const double *b,
                         const double *weights, double rcond, double *x, int *rank, double *error);

#endif
