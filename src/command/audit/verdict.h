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

struct ruling ruling_of(const struct measures *measures, const struct trial *t,
                        const struct ranks *ranks, const struct comparison *comparison,
                        struct diagnosis diagnosis);

#endif
