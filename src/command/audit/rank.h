/* Whether MB02QD's threshold settles a rank, and whether MB02QD has found it. */
#ifndef CODLS_RANK_H
#define CODLS_RANK_H

#include "tolerances.h"

struct doubt {
    const char *code; /* as docs/audit.md lists them; null if there is no doubt */
    const char *sentence;
};

/* Why the threshold settles no one rank. */
struct doubt doubt_of_threshold(const struct tolerances *tol);

/* The measures of a rank that a given threshold has set, and of MB02QD's own if its X is judged. */
void judge_rank(struct measures *measures, const struct tolerances *tol,
                const struct reference *reference, struct doubt doubt, bool is_mb02qd);

#endif
