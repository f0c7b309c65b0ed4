/* The data as written, as matrices of rational numbers. */
#ifndef CODLS_RATIONAL_H
#define CODLS_RATIONAL_H

#include "../problem/problem.h"

#include <exact/exact.h>

/* A and B before weighting, scaling and sorting; the powers are formed exactly. */
struct rational_problem {
    struct exact_matrix a;
    struct exact_matrix b;
    struct exact_matrix weights; /* no column if there are none */
    struct exact_options options;
};

/* The mean number of digits that a column of A, B or the weights takes as integers with a common
 * factor: its longest number, and the decades that its numbers span. Costs one pass. */
double rational_digits(const struct problem *problem);

void rational_init(struct rational_problem *r, const struct problem *problem, bool basic);
void rational_clear(struct rational_problem *r);

/* Rounds to the precision of x so that rounding x again, to fewer bits, is as rounding once. */
void rational_round(mpfr_ptr x, const fmpq_t value);
/* As a fraction or an integer. */
char *rational_text(const fmpq_t value);

/* In words, one for each of the first few dependent columns. a gives the names. */
struct strings dependences_of(const struct exact_basis *basis, const struct grid *a);

#endif
