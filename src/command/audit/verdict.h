/* From the measures to the verdict, and its reason. */
#ifndef CODLS_VERDICT_H
#define CODLS_VERDICT_H

#include "search.h"

enum verdict { PASS, FAIL, AMBIGUOUS };

struct ruling {
    enum verdict verdict;
    const char *code; /* as docs/audit.md lists them */
    char *reason;     /* the caller frees it */
    const char *key;  /* of the measure that decides; null for a pass */
};

struct ruling ruling_of(const struct measures *measures, const struct scales *t,
                        const struct ranks *ranks, const struct comparison *comparison,
                        struct diagnosis diagnosis, const struct accuracy *accuracy);
/* The rulings that need no model of a solver. */
struct ruling ruling_by_digits(const struct problem *problem, const struct accuracy *accuracy,
                               double wanted);
struct ruling ruling_not_finite(const struct problem *problem, size_t place);

#endif
