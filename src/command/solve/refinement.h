/* The library's refinement on a problem, with its weights kept exact. */
#ifndef CODLS_REFINEMENT_H
#define CODLS_REFINEMENT_H

#include "../problem/problem.h"

/* As codls_solve_refined. x and errors are N x NRHS. */
int refine_problem(const struct problem *p, double *x, int *rank, double *errors);

#endif
