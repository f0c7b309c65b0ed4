/* The twin and the SVD of the doubles, from which the audit takes its limits. */
#ifndef CODLS_PRECISE_RUNS_H
#define CODLS_PRECISE_RUNS_H

#include "../assess/digits.h"
#include "norms.h"

/* A singular value within this factor of the threshold leaves the rank open. */
#define MARGIN 4

struct precise_runs {
    /* The doubles that the solver was given, and their answers at high precision. */
    codls_mp_matrix *a;
    codls_mp_matrix *b;
    codls_mp_solution *twin; /* following our pivots and rank */
    codls_mp_svd *svd;
    int svd_rank;
    long double threshold;
    bool settled; /* the precision is known to suffice */
};

void runs_compute(struct precise_runs *r, const struct problem *problem, const struct answer *ours);
void runs_free(struct precise_runs *r);

/* True singular value k, from 0. It is 0 beyond the last, and if the precision cannot tell it from 0. */
long double runs_sigma(const struct precise_runs *r, int k);
/* How many of them exceed `level`. */
int runs_count_above(const struct precise_runs *r, long double level);
/* All of them, by the same rule; and those of a problem, or no values if they would take too long. */
struct grid singular_values_of(const codls_mp_svd *svd);
struct grid singular_values_for_page(const struct problem *problem, const struct answer *ours);

/* Says about how long the reference of such a problem takes on this machine, unless only moments.
 * `whole` is false if only the SVD will be run, and only once. */
void runs_announce(const struct problem *problem, const struct answer *ours, bool whole);

/* The normwise backward error allowed to a stable solver in double precision. */
static inline double stable_error(const struct problem *p)
{
    return 4 * ((double)p->a.rows + p->a.columns + 32) * 0x1p-53;
}

#endif
