/* The one assessment behind solve, audit and explain: problem, facts about the data, an answer, and how far
 * to trust it. */
#ifndef CODLS_ASSESSMENT_H
#define CODLS_ASSESSMENT_H

#include "../solve/request.h"
#include "digits.h"

struct assessment {
    struct facts facts;
    struct reference reference;
    struct accuracy accuracy; /* of the answer */
    bool *open;               /* the unknowns that the answer leaves open; null at full rank */
    struct strings warnings;
    struct strings notes;
    char *uniqueness;       /* or null */
    struct strings *advice; /* whole sets of options, each of which a warning names */
    size_t advice_count;
};

struct assessment assess(const struct request *request, const struct problem *problem,
                         const struct answer *answer);
void assessment_free(struct assessment *assessment);

/* Its parts. `open` is for each unknown, and the caller frees both results. */
bool *unknowns_find_open(const struct problem *problem, const struct facts *facts,
                         const struct answer *answer);
char *unknowns_describe(const struct problem *problem, const struct facts *facts,
                        const struct answer *answer, const bool *open);

#endif
