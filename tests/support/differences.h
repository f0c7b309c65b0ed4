/* Inputs on which the original MB02QD goes wrong, with what codls must give. */
#ifndef TESTS_DIFFERENCES_H
#define TESTS_DIFFERENCES_H

#include "call.h"

struct difference {
    const char *input;
    struct call (*make)(void);
    const char *shown; /* letters for the outputs that matter; see difference_observe */
    const char *right;
};

extern const struct difference differences[];
extern const int difference_count;

enum { OBSERVATION = 200 };

/* Runs the routine on the input and describes its outputs, to four digits. */
void difference_observe(const struct difference *d, mb02qd_function *routine,
                        char text[OBSERVATION]);

#endif
