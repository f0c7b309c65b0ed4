/* What the assessment's warnings are made of. Advice is a whole set of options, and is given only if it has no
 * clash and helps. */
#ifndef CODLS_ADVICE_H
#define CODLS_ADVICE_H

#include "../solve/answer.h"
#include "assessment.h"

/* What limits the numbers of a column, from the finest. Integers and short decimals are meant as they stand. */
enum grain { AS_WRITTEN, OF_DOUBLES, OF_FLOATS, OF_DECIMALS };

struct rounded_rank {
    int rank;
    int *
        order; /* the columns' numbers from 1, the independent ones first; null if no rank is lost */
    char *equations; /* the first few dependences, likewise */
    enum grain grain;
};

/* For a few roundings of a double in each number. `most` is the rank without them, or a bound on it. */
struct rounded_rank rounded_rank_find(const struct problem *problem, int most);
/* For the rounding that the file shows. Nothing is lost if no column's errors have a norm above `harmless`. */
struct rounded_rank rank_within_file_precision(const struct problem *problem, long double harmless);
void rounded_rank_free(struct rounded_rank *found);

/* An assessment in the making, and what it is about. */
struct assessing {
    const struct request *request;
    const struct problem *problem;
    const struct answer *answer;
    struct assessment *assessment;
};

/* Each of these adds its advice, if it has any, to the text of a warning. */

/* How to reach the rank of the data; or at the answer's rank, so many digits in every entry. */
void advise_on_rank(char **warning, const struct assessing *s);
void advise_on_digits(char **warning, const struct assessing *s, double wanted);
/* How to be rid of columns that are dependent within the precision of the file. */
void advise_on_dependence(char **warning, const struct assessing *s,
                          const struct rounded_rank *found);

#endif
