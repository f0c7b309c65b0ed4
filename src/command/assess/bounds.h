/* The proved bound on the error of each entry of X, for the data as written. */
#ifndef CODLS_BOUNDS_H
#define CODLS_BOUNDS_H

#include "assessment.h"

struct bounds {
    struct grid errors; /* in the units of the file; no values if none were asked for */
    int rank;
    const int *kept; /* the columns' numbers from 1; the first `rank` are kept */
    bool basic;      /* the true solution is that for those columns alone */
    double sigma[2]; /* at most the last singular value kept, and at least the first one dropped */
};

/* x is in the solver's units. The true solution has the rank of the assessment's reference. */
struct bounds bounds_find(const struct assessment *assessment, const struct grid *x);

#endif
