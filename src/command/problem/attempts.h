/* Loading, with advice that has been tried. */
#ifndef CODLS_ATTEMPTS_H
#define CODLS_ATTEMPTS_H

#include "problem.h"

/* Loads the problem, or refuses it and names the options with which it does load. The caller
 * frees it in both cases. */
bool problem_load(struct problem *problem, const struct problem_options *options);

#endif
