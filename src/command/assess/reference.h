/* The right X, against which every digit is counted. */
#ifndef CODLS_REFERENCE_H
#define CODLS_REFERENCE_H

#include "facts.h"

enum source { NOT_MEASURED, TOO_COSTLY, FROM_EXACT, FROM_SVD, FROM_TWIN, FROM_REFINED };

/* The shortest X at that rank, in the solver's units; or for a basic answer, the X of its columns. */
struct reference {
    enum source source;
    int rank;
    bool by_threshold;  /* a given RCOND or SVLMAX has set the rank, in place of the data */
    bool by_refinement; /* and that for the columns brought to one size */
    struct grid x;      /* without values for the first two sources */
    struct grid
        errors; /* for FROM_REFINED: how far each entry may be from the solution as written */
};

/* The answer says what kind of solution is meant. Its X is not used, unless it is exact or refined. */
struct reference reference_find(const struct problem *problem, const struct facts *facts,
                                const struct answer *answer);
void reference_free(struct reference *reference);

/* Whether a refined solution costs no more than a few plain ones, or a part of a second. */
bool refinement_is_affordable(const struct problem *problem);

/* Adds to `errors` a first-order bound on what the conversion of the data to doubles does to the X of
 * that rank. `plain` only saves work. */
void add_conversion_errors(struct grid *errors, const struct problem *problem,
                           const struct answer *refined, const struct answer *plain);

#endif
