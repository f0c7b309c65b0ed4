/* The measures that only our own solver can be held to. */
#ifndef CODLS_OWN_OUTPUTS_H
#define CODLS_OWN_OUTPUTS_H

#include "scales.h"

/* The pivots and SVAL. */
void judge_estimates(struct measures *measures, const struct scales *t);
/* X against the twin, which drops the same R22, so that only rounding is left. */
void judge_rounding(struct measures *measures, const struct scales *t);
/* The stored Q, T11, Z and R22. */
void judge_factors(struct measures *measures, const struct scales *t);

#endif
