/* The correct digits of an X. */
#ifndef CODLS_DIGITS_H
#define CODLS_DIGITS_H

#include "reference.h"

/* The correct digits that a relative error leaves in a number of so many bits. One that is right to its last
 * bit has them all, which for a double is 16. */
double digits_of(long double error, long bits);
/* To the tenth that is shown. */
double digits_shown(double digits);

struct accuracy {
    struct grid entries; /* without values if there is no reference */
    size_t worst;        /* the place of the entry with the fewest */
    double fewest;       /* infinite if there is none */
    double in_norm;      /* of the worst column of X */
    double scaled;       /* likewise, with the columns of A brought to one size */
};

/* x is in the solver's units, and stands for numbers of so many bits. */
struct accuracy accuracy_of(const struct problem *problem, const struct grid *x, long bits,
                            const struct reference *reference);

/* What the error of entry (i, j) is set against: the right value; or if that is 0, the value at which
 * its column would be as long as b. */
long double entry_unit(const struct problem *problem, int i, int j, long double right);
/* Its name, with that of its side if there are several. The caller frees it. */
char *entry_name(const struct problem *problem, size_t place);

#endif
