/* From the measures to the verdict, and its reason. */
#ifndef CODLS_VERDICT_H
#define CODLS_VERDICT_H

#include "cause.h"
#include "rank.h"
#include "solution.h"

enum verdict { PASS, FAIL, AMBIGUOUS };

struct ruling {
    enum verdict verdict;
    const char *code; /* as docs/audit.md lists them */
    const char *reason;
    const char *key; /* of the measure that decides; null for a pass */
};

/* The first `of_x` measures are those of the rank and of X. The others are MB02QD's against the twin. */
struct ruling ruling_of(const struct measures *measures, int of_x,
                        const struct comparison *comparison, struct doubt doubt,
                        const struct evidence *evidence);

/* The rulings that need no model of a solver. */
struct ruling ruling_with_digits(double wanted);
struct ruling ruling_without_digits(double wanted, const struct evidence *evidence);
struct ruling ruling_not_finite(const struct problem *problem, size_t place);
/* For the exact solution of data whose exact rank is above that of the reference. */
struct ruling ruling_above_rank(int exact_rank, int rank);

#endif
