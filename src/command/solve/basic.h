/* The basic solution: 0 for every column past the rank. */
#ifndef CODLS_BASIC_H
#define CODLS_BASIC_H

#include "answer.h"

enum outcome answer_make_basic(struct answer *answer, const struct problem *problem);

/* The problem with only the answer's first RANK columns, all of which are then kept. It shares the rest. */
struct problem basic_problem(const struct answer *answer, const struct problem *problem);
void basic_problem_free(struct problem *part);
/* Moves row k of g to row jpvt[k] of n, counted from 1. The others are 0. */
void spread_rows(struct grid *g, const int *jpvt, int n);

#endif
