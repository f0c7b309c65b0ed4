/* The basic solution, which is 0 for every column past the rank. */
#ifndef CODLS_BASIC_H
#define CODLS_BASIC_H

#include "answer.h"

/* Replaces X by the solution that uses only the first RANK pivots. */
enum outcome answer_make_basic(struct answer *answer, const struct problem *problem);
/* The problem of those columns, in that order, with no test of the rank. The caller frees its A and its flags. */
struct problem basic_problem(const struct answer *answer, const struct problem *problem);
/* Takes the X of that problem, and its errors, to n rows. */
void answer_spread_rows(struct answer *answer, const int *jpvt, int n);

#endif
