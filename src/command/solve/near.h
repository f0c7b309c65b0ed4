/* Columns that are dependent but for the rounding of the numbers in their file. */
#ifndef CODLS_NEAR_H
#define CODLS_NEAR_H

#include "answer.h"

/* What limits the numbers of a column, from the finest. Integers and short decimals are meant as they stand. */
enum grain { AS_WRITTEN, OF_DOUBLES, OF_FLOATS, OF_DECIMALS };

/* It is sought among the intercept and the predictors. Powers are left aside, since their errors follow those of their base. */
struct near_dependence {
    int rank; /* that the rounding cannot explain away */
    int lost; /* how far that is below the most that the shape allows */
    enum grain grain;
    char *equations;  /* the first few, or null if none is lost */
    struct grid kept; /* those columns of A that are independent, if it has no powers */
};

/* With `coarsest` below OF_DECIMALS, decimals count as doubles. Nothing is lost if no error is above `harmless`. */
struct near_dependence near_find(const struct problem *problem, enum grain coarsest,
                                 long double harmless);
void near_free(struct near_dependence *near);

#endif
