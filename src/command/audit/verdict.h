/* From the measures to the verdict, and its reason. */
#ifndef CODLS_VERDICT_H
#define CODLS_VERDICT_H

#include "search.h"

enum verdict { PASS, FAIL, AMBIGUOUS };

/* Fail if a measure is beyond what the problem explains. Pass if none is beyond its limit, and the
 * rank is in no doubt that X leaves standing. */
enum verdict verdict_of(const struct measures *measures, const struct ranks *ranks,
                        const struct comparison *comparison);

/* The caller frees it. */
char *verdict_reason(enum verdict verdict, const struct measures *measures,
                     const struct ranks *ranks, const struct subject *subject,
                     const struct comparison *comparison, struct diagnosis diagnosis);

#endif
