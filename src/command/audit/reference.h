/* What an answer is judged against: the twin, the SVD and the exact solution. */
#ifndef CODLS_REFERENCE_H
#define CODLS_REFERENCE_H

#include "../solve/digits.h"
#include "norms.h"

/* A singular value within this factor of the threshold leaves the rank open. */
#define MARGIN 4

struct reference {
    /* The doubles that the solver was given, and their answers at high precision. */
    codls_mp_matrix *a;
    codls_mp_matrix *b;
    codls_mp_solution *twin; /* following our pivots and rank */
    codls_mp_svd *svd;
    int svd_rank;
    long double threshold;
    bool settled; /* the precision is known to suffice */

    const struct exact_answer *exact; /* of the data as written; its X may be missing */
};

void reference_compute(struct reference *r, const struct problem *problem,
                       const struct answer *ours, const struct exact_answer *exact);
void reference_free(struct reference *r);

/* True singular value k, from 0. It is 0 beyond the last, and if the precision cannot tell it from 0. */
long double reference_sigma(const struct reference *r, int k);
/* How many of them exceed `level`. */
int reference_count_above(const struct reference *r, long double level);
/* All of them, by the same rule. */
struct grid singular_values_of(const codls_mp_svd *svd);

/* Says about how long the reference of such a problem takes on this machine, unless only moments.
 * `whole` is false if only the SVD will be run, and only once. */
void reference_announce(const struct problem *problem, const struct answer *ours, bool whole);

/* The normwise backward error allowed to a stable solver in double precision. */
static inline double stable_error(const struct problem *p)
{
    return 4 * ((double)p->a.rows + p->a.columns + 32) * 0x1p-53;
}

#endif
