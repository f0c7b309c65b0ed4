/* Advice is a whole set of options. It is given only if it has no clash, and if it helps. */
#ifndef CODLS_ADVICE_H
#define CODLS_ADVICE_H

#include "assessment.h"
#include "rounded_rank.h"

/* An assessment in the making, and what it is about. */
struct subject_matter {
    const struct request *request;
    const struct problem *problem;
    const struct answer *answer;
    struct assessment *assessment;
};

/* Each of these adds its advice, if it has any, to the text of a warning. */

/* How to reach the rank of the data; or at the answer's rank, so many digits in every entry. */
void advise_on_rank(char **warning, const struct subject_matter *s);
void advise_on_digits(char **warning, const struct subject_matter *s, double wanted);
/* How to be rid of columns that are dependent within the precision of the file. */
void advise_on_dependence(char **warning, const struct subject_matter *s,
                          const struct rounded_rank *found);

#endif
