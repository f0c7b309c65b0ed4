/* Judges an answer. docs/audit.md says what each verdict promises, and derives every limit. */
#ifndef CODLS_AUDIT_H
#define CODLS_AUDIT_H

#include "verdict.h"

struct audit {
    struct ruling ruling;
    bool foreign; /* X came from elsewhere */
    bool any_solution;
    long bits;
    int rank; /* at which X is judged */
    int twin_rank;
    int svd_rank;
    enum source source; /* of the reference at that rank */
    double threshold;
    double correct_digits;
    double scaled_digits;     /* with the columns brought to one size */
    struct grid digits;       /* of each entry */
    int worst_fit;            /* the side whose residuals follow */
    long double residuals[2]; /* of X and of the reference */
    struct grid x;            /* as judged, and its reference, both in the user's units */
    struct grid reference;
    struct grid singular_values;
    struct measures measures;
};

/* Judges `foreign`, which is in the user's units, or our answer if that is null. `exact` was sought FOR_AUDIT. */
void audit_run(struct audit *audit, const struct problem *problem, const struct answer *ours,
               const struct exact_answer *exact, const struct grid *foreign, bool any_solution);
void audit_free(struct audit *audit);

/* The sentence in which an audit would doubt our rank, or null. The caller frees it. */
char *audit_rank_doubt(const struct problem *problem, const struct answer *ours);

#endif
