/* The rank that is left if each number may be off by its rounding. It is sought among the intercept and the
 * predictors, without their powers, and does not depend on the units of rows or columns. */
#ifndef CODLS_ROUNDED_RANK_H
#define CODLS_ROUNDED_RANK_H

#include "../solve/answer.h"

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

#endif
