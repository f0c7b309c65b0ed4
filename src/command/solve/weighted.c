#include "weighted.h"

#include <lib/refined/call.c>

bool refine_with_weights(int m, int n, int nrhs, const double *a, const double *b,
                         const double *weights, double rcond, double *x, int *rank, double *error)
{
    return refine((struct task){m, n, nrhs, a, b, rcond}, weights,
                  (struct results){x, rank, error}) == 0;
}
