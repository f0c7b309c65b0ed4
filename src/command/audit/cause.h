/* Why an X is not right. A cause is named after the verdict, and does not change it. */
#ifndef CODLS_CAUSE_H
#define CODLS_CAUSE_H

#include "fit.h"
#include "precise_runs.h"

/* What has been found out about X. */
struct evidence {
    const struct candidate *candidate;
    const struct reference *reference; /* against which the digits are counted */
    const struct grid *counted; /* X, less its part in the null space if any solution will do */
    const struct accuracy *accuracy; /* of that */
    const struct fit *fit;
    const struct precise_runs *runs; /* or null, if they would take long */
    int own_rank;                    /* that of MB02QD, if X is its answer */
    bool passes_as_any;              /* with --any-solution it would pass */
};

struct cause {
    const char *code; /* as docs/audit.md lists them; null if the cause has none */
    const char *sentence;
};

struct cause cause_of(const struct evidence *evidence);

/* What can be said of an X whose fit is within its limit. */
const char *best_fit_words(const struct evidence *evidence);
/* Whether X is a best fit that is plainly longer than the shortest. */
bool is_plainly_longer(const struct evidence *evidence);
/* The digits with which X is written, if that is all that is wrong with it; or 0. */
int digits_too_few(const struct evidence *evidence);

#endif
