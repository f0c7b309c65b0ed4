/* What the decimal text of numbers says beyond their values: where their digits stand. */
#ifndef CODLS_WRITTEN_H
#define CODLS_WRITTEN_H

#include "grid.h"

/* Powers of ten: 12.50 has lead 1, last -2 and last_nonzero -1. */
struct places {
    bool zero; /* then the others mean nothing */
    int lead;
    int last;
    int last_nonzero;
};

/* The text must have passed number_read. */
struct places places_of(const char *decimal);

/* How a group of numbers was rounded: to so many digits, as %g does, or to a last place, as %f
 * does. Each bound is the finest that any of the numbers shows. */
struct rounding {
    int digits; /* 0 if no number has digits */
    int last;
    bool whole; /* all are integers */
};

/* Of columns `first` to end - 1. */
struct rounding rounding_of(const struct grid *g, int first, int end);
/* The most that such rounding can have moved a number that came out as x. */
double rounding_error(struct rounding rounding, double x);

#endif
