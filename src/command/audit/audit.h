/* Judges an X. docs/audit.md says what each verdict promises, and derives every limit. */
#ifndef CODLS_AUDIT_H
#define CODLS_AUDIT_H

#include "judging.h"

struct audit {
    struct ruling ruling;
    struct measures measures; /* none, if the ruling needs no model of a solver */
    struct accuracy accuracy;
    enum source source; /* of the reference */
    struct grid x;      /* as judged, and its reference, both in the user's units */
    struct grid reference;
    int rank;                 /* at which the measures are taken */
    int worst_fit;            /* the side whose residuals follow */
    long double residuals[2]; /* of X, and of the solution at that rank */
    long bits;
    int twin_rank;
    int svd_rank;
    double threshold;
    struct grid singular_values;
};

/* Judges the given X, which is in the solver's units, or our plain answer if that is null. The assessment must be an audit's. */
struct audit audit_run(const struct assessment *assessment, const struct answer *ours,
                       const struct grid *given);

/* The sentence in which an audit would doubt our rank, or null. */
const char *audit_rank_doubt(const struct assessment *assessment);

#endif
