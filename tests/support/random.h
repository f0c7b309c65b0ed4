/* Seeded random numbers (SplitMix64). Only integer operations and exact or correctly rounded
 * arithmetic are used, so a seed gives the same numbers on every machine. */
#ifndef TESTS_RANDOM_H
#define TESTS_RANDOM_H

#include <stdint.h>

void random_seed(uint64_t seed);

/* From low to high, both included. */
int random_int(int low, int high);

/* In [-1, 1). */
double random_uniform(void);

/* The sum of twelve uniform numbers: mean 0, variance 1, close to Gaussian. */
double random_gaussian(void);

#endif
