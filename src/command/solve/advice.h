/* What the user should know about the rank. An option is advised only after a trial of it. */
#ifndef CODLS_ADVICE_H
#define CODLS_ADVICE_H

#include "answer.h"

/* What the data as written says of the rank that the solver found. */
struct rank_note {
    char *text;   /* null if there is nothing to say */
    bool warning; /* the ranks differ, or could not be compared */
};

/* `exact` must have been sought, with its solution if its rank is higher than the answer's. */
struct rank_note advise_on_cut(const struct answer *answer, const struct problem *problem,
                               const struct exact_answer *exact);

/* These warn: of a close rank decision; of initial columns that have lowered the rank; of columns
 * that are dependent within the digits written, and were still taken as independent. */
void advise_on_gap(const struct answer *answer, const struct problem *problem);
void advise_on_initial_columns(const struct answer *answer, const struct problem *problem);
void advise_on_digits(const struct answer *answer, const struct problem *problem);

#endif
