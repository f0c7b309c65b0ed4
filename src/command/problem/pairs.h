/* The data as written, as the library takes it. */
#ifndef CODLS_PAIRS_H
#define CODLS_PAIRS_H

#include "problem.h"

#include <codls.h>

struct pairs {
    /* A, B and the weights, each as doubles and low parts. The uncertainty and the tolerances, one for each column,
     * cover what even those leave out. */
    struct codls_problem posed;
    int root_shift; /* the roots of the weights are 2 to this power times those of the data */
};

/* Without weights the rows are in the order of its A, and with them in that of the data. */
struct pairs pairs_of(const struct problem *problem);

/* Widens the uncertainty and the tolerances to cover all data whose numbers are each within a relative `uncertainty`,
 * plus the tolerance of their column, of those that are written. */
void pairs_widen(struct pairs *pairs, const struct problem *problem, double uncertainty);

#endif
