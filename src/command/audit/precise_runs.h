/* The twin and the SVD of the data as written, at high precision. */
#ifndef CODLS_PRECISE_RUNS_H
#define CODLS_PRECISE_RUNS_H

#include "../solve/answer.h"
#include "measure.h"

struct precise_runs {
    codls_mp_matrix *a;
    codls_mp_matrix *b;
    codls_mp_solution *twin; /* following our pivots and rank */
    codls_mp_svd *svd;
    int svd_rank; /* at MB02QD's threshold */
    long double threshold;
    bool settled; /* the precision is known to suffice */
};

/* The precision rises until it serves for our answer, and for the solution at that rank. */
struct precise_runs runs_compute(const struct problem *problem, const struct answer *ours,
                                 int rank);

/* True singular value k, from 0. It is 0 beyond the last, and if the precision cannot tell it from 0. */
long double runs_sigma(const struct precise_runs *r, int k);
/* How many of them exceed `level`. */
int runs_count_above(const struct precise_runs *r, long double level);
/* The shortest solution with all but so many of them dropped. */
codls_mp_matrix *runs_solve(const struct precise_runs *r, int rank);
/* The part of each column of x that lies in the null space at that rank. */
codls_mp_matrix *runs_null_part(const struct precise_runs *r, const codls_mp_matrix *x, int rank);
/* All the singular values; and those of a problem, or no values if they would take too long. */
struct grid singular_values_of(const codls_mp_svd *svd);
struct grid singular_values_for_page(const struct problem *problem, const struct answer *ours);

/* Says about how long the runs take on this machine, unless only moments. `whole` is false if only the SVD will
 * be run, and only once. */
void runs_announce(const struct problem *problem, const struct answer *ours, bool whole);

/* The normwise backward error allowed to a stable solver in double precision. */
static inline double stable_error(const struct problem *p)
{
    return 4 * ((double)p->a.rows + p->a.columns + 32) * 0x1p-53;
}

#endif
