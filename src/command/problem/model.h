/* From the data as written to the matrices that a solver is given. */
#ifndef CODLS_MODEL_H
#define CODLS_MODEL_H

#include "problem.h"

/* Column k of A is column `predictor` of the data to that power. The intercept has power 0. */
struct term {
    int predictor;
    int power;
};

struct term model_term(const struct data *data, int k);
/* Row i of that term, from the text, at the precision of x. */
void model_get_precise(mpfr_ptr x, const struct grid *predictors, int i, struct term term);

/* Forms A and B from the problem's data: in doubles, and at that many bits too unless 0. */
bool model_form(struct problem *problem, long bits, const char *file);

/* The problem's A in doubles, without its weights, and with its rows in the order of the data. */
struct grid model_unweighted(const struct problem *problem);

/* Multiplies each column by the power of two that puts its norm in [1/2, 1). Returns the exponents. */
int *model_scale_columns(struct grid *a);

/* Puts the heavier rows of A and B first, if some row is much heavier than one above it. */
void model_sort_rows(struct problem *problem);

#endif
