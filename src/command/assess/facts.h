/* What is true of the data, whatever the method or the X. */
#ifndef CODLS_FACTS_H
#define CODLS_FACTS_H

#include "../solve/answer.h"

struct facts {
    int rank; /* the highest that a few roundings of each number could not remove */
    int *
        kept; /* the columns' numbers from 1, so many independent ones first; null at the exact rank */
    struct exact_answer exact; /* its rank is -1 if it is not known */
    bool borrowed;             /* from an exact answer */
    bool exact_sought;         /* for the sake of the rank */
    double budget;             /* of work, for an exact solution */
};

/* `answer` only saves work. An audit is `patient`, and solve is not. */
struct facts facts_find(const struct problem *problem, const struct answer *answer, bool patient);
void facts_free(struct facts *facts);

#endif
