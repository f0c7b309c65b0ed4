/* A problem solved as the options ask, with how far its answer can be trusted. */
#ifndef CODLS_RESULT_H
#define CODLS_RESULT_H

#include "digits.h"
#include "standard_errors.h"

struct method {
    bool exact;
    bool refine;
    bool basic;
    bool standard_errors;
    bool audited; /* the audit follows, with its own view of the rank */
};

enum yardstick { NOT_MEASURED, TOO_COSTLY, EXACT_SOLUTION, REFINED_SOLUTION };

/* X and its standard errors are in the solver's units until they are reported. */
struct result {
    struct problem problem;
    struct method method;
    struct answer answer;
    struct spread spread;

    struct exact_answer exact; /* its rank is -1 if it is not known */
    bool exact_sought;         /* for the rank's sake */
    struct answer refined;     /* without an X if it was not needed, or would cost too much */
    enum yardstick yardstick;
    struct grid digits;

    /* What advice.h has to say in the report. Each may be null. */
    char *note;
    bool note_warns;
    char *uniqueness;

    bool rank_checked; /* against the singular values, for an explanation */
    char *rank_doubt;  /* what that found, or null */
};

/* Solves the result's problem by its method. */
enum outcome result_solve(struct result *r);
/* Finds the rank of the data as written, and the correct digits. */
void result_measure(struct result *r);
/* The refined solution, found when first asked for; null if it costs too much or does not converge. */
const struct answer *result_refined(struct result *r);
void result_free(struct result *r);

#endif
