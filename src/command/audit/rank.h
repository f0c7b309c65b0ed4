/* Which ranks could be meant, and whether ours is one of them. */
#ifndef CODLS_AUDIT_RANK_H
#define CODLS_AUDIT_RANK_H

#include "scales.h"

/* Why no one rank is the right one. */
enum doubt {
    NO_DOUBT,
    CUT_BY_SCALE,   /* the default RCOND drops a rank that the data firmly has */
    NEAR_THRESHOLD, /* a singular value is within MARGIN of the threshold */
    HIDDEN_RANK,    /* the twin's rank is not the SVD's */
    LARGE_R22,      /* they are equal, but QR drops far more than the SVD does */
    NOISE_KEPT,     /* the doubles have a higher rank than the data as written */
    UNSETTLED       /* the reference changes with its precision */
};

struct ranks {
    int low; /* each from low to high could be meant */
    int high;
    bool higher; /* and so could any higher rank that the data has: no RCOND was given */
    enum doubt doubt;
    char sentence[600];
};

struct ranks ranks_find(const struct scales *t);

bool rank_is_settled(const struct scales *t, const struct ranks *ranks, int rank);

/* The measures of the rank at which X is judged. Ours is among them unless X is foreign. */
void judge_rank(struct measures *measures, const struct scales *t, const struct ranks *ranks,
                int rank, bool foreign);

#endif
