/* The other outputs of MB02QD, against the twin. */
#ifndef CODLS_OWN_H
#define CODLS_OWN_H

#include "tolerances.h"

/* X against the twin, which drops the same R22, so that only rounding is left. */
void judge_rounding(struct measures *measures, const struct tolerances *tol);
/* The pivots and SVAL. */
void judge_estimates(struct measures *measures, const struct tolerances *tol);
/* The stored Q, T11, Z and R22. */
void judge_factors(struct measures *measures, const struct tolerances *tol);

#endif
