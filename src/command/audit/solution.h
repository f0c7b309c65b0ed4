/* An X set against the reference: its errors, beside those that a stable solver may make. */
#ifndef CODLS_SOLUTION_H
#define CODLS_SOLUTION_H

#include "entries.h"

enum aspect { ENTRIES, FORWARD, SCALED, NULL_PART, BACKWARD, ASPECTS };

struct comparison {
    struct expected expected;
    struct reading readings[ASPECTS]; /* each of the column that is worst in it */
    enum finding finding;             /* the gravest */
    long double promised;             /* the largest error that the conditioning allows */
    long double truncation;           /* what a solver may have dropped */
    struct grid errors;               /* of each entry, over its entry_unit */
    bool any_solution;
};

/* `shortest` is the reference without free elements. With them, and unless any solution will do, X is set against
 * the twin's, since their meaning rests on the pivots. */
struct comparison compare(const struct candidate *candidate, const struct tolerances *tol,
                          const struct reference *shortest);

void judge_solution(struct measures *measures, const struct tolerances *tol,
                    const struct comparison *c, const struct fit *fit);

#endif
