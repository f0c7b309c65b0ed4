/* What the assessment's warnings are made of. Advice is a whole set of options, and is given only if it has no
 * clash and helps. */
#ifndef CODLS_ADVICE_H
#define CODLS_ADVICE_H

#include "assessment.h"

/* What limits the numbers of a column, from the finest. Integers and short decimals are meant as they stand. */
enum precision { AS_WRITTEN, OF_DOUBLES, OF_FLOATS, OF_DECIMALS };

struct rounded_rank {
    int rank;
    int *order;      /* the columns from 1, the independent ones first; null if no rank is lost */
    char *equations; /* the first few dependences, if any is */
    enum precision precision;
};

/* For a few roundings of a double in each number. `most` is the rank without them, or a bound on it. */
struct rounded_rank rounded_rank_find(const struct problem *problem, int most);
/* For the rounding that the file shows. Nothing is lost if no column's errors have a norm above `harmless`. */
struct rounded_rank rank_within_file_precision(const struct problem *problem, long double harmless);

/* These add their advice, if they have any, to the text of a warning: how to reach the rank of the data; or at the answer's rank, so many digits in every entry. */
void advise_on_rank(char **warning, struct assessment *s);
void advise_on_digits(char **warning, struct assessment *s, double wanted);
/* How to be rid of columns that are dependent within the precision of the file. */
void advise_on_dependence(char **warning, struct assessment *s, const struct rounded_rank *found);

#endif
