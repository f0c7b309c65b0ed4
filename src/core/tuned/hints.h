/* The hints of attributes.h, for the functions that the tuned build shares with the plain one. */
#ifndef CODLS_CORE_TUNED_HINTS_H
#define CODLS_CORE_TUNED_HINTS_H

#include "../extreme.h"
#include "../rz.h"
#include "attributes.h"

/* The shared functions that make a pass over all the data. */
VECTORISED static bool matrix_is_finite(struct matrix a, int rows);
VECTORISED static bool matrix_triangle_is_finite(struct matrix a, int order);
VECTORISED static double matrix_largest(struct matrix a, int rows);
VECTORISED static double scaling_apply(struct matrix a);
VECTORISED static void solution_compute(struct decomposition d, struct matrix b, const double *y);

RARE static void extreme_solve(struct decomposition d, struct matrix b, int j, const double *y);
RARE static double rz_clear_row(struct matrix a, int rank, int k, struct vector v, struct vector x);

#endif
