/* From the files to the problem, with the options as they are. */
#ifndef CODLS_LOAD_H
#define CODLS_LOAD_H

#include "problem.h"

enum { A_FILE, B_FILE, FREE_FILE, SOLUTION_FILE, FILES };

/* `kept` starts as zeros, and holds on to the files that a second call could not read again. The
 * caller frees their bytes and the problem, even after a refusal. */
bool load_problem(struct problem *problem, const struct problem_options *options,
                  struct file kept[FILES]);

#endif
