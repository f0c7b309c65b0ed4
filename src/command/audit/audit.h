/* Judges an X against one reference: its digits, its measures, and the verdict. docs/audit.md has the rules. */
#ifndef CODLS_AUDIT_H
#define CODLS_AUDIT_H

#include "verdict.h"

struct audit {
    struct ruling ruling;
    struct measures measures; /* none, if the ruling needs no model of a solver */
    struct accuracy accuracy;
    enum source source; /* of the reference */
    struct grid x;      /* as judged, and its reference, both in the user's units */
    struct grid reference;
    int rank;
    bool is_mb02qd; /* X is its answer, which is also set against the twin */
    bool has_fit;   /* the next was needed */
    struct fit fit;
    const struct precise_runs *runs; /* null if they were not needed */
};

/* Judges the given X, which is in the solver's units, or the assessment's answer if that is null. If the digits need
 * the exact solution, it is added to the assessment. */
struct audit audit_run(struct assessment *assessment, const struct grid *given);

/* The sentence in which an audit would doubt MB02QD's rank, or null. */
const char *audit_rank_doubt(const struct assessment *assessment);

#endif
