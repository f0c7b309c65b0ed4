/* What codls_bound's errors are measured from, in fractions, straight from the definition. */
#ifndef TESTS_TRUTH_H
#define TESTS_TRUTH_H

#include <command/matrix/grid.h>

#include <flint/fmpq_mat.h>

/* Initialises x to the shortest best fit for A with its columns projected on the first `rank` of jpvt.
 * Returns false if those are dependent. */
bool truth_find(fmpq_mat_t x, const struct grid *a, const struct grid *b, int rank,
                const int *jpvt);

/* The same for fractions. */
bool truth_solve(fmpq_mat_t x, const fmpq_mat_t a, const fmpq_mat_t b, int rank, const int *jpvt);

void truth_set(fmpq_t to, double value);
/* Initialises `to` with the doubles of g. */
void truth_init(fmpq_mat_t to, const struct grid *g);

/* Whether |x - truth| <= bound, exactly. An infinite bound holds, and NaN does not. */
bool truth_is_within(const fmpq_t truth, double x, double bound);

#endif
