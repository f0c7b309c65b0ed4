/* A problem solved as the options ask, with what the user should know about it. */
#ifndef CODLS_RESULT_H
#define CODLS_RESULT_H

#include "advice.h"

struct method {
    bool exact;
    bool basic;
    bool audited; /* the audit follows, with its own view of the rank */
};

/* What every command finds. X is in the user's units once it is reported. */
struct result {
    struct problem problem;
    struct answer answer;
    struct exact_answer exact;
    bool exact_sought;
    struct rank_note note;
    bool rank_checked; /* against the singular values, for an explanation */
    char *rank_doubt;  /* what that found, or null */
};

/* Solves the result's problem. */
enum outcome result_solve(struct result *r, struct method method);
/* Sets the rank against that of the data as written, and gives the warnings. */
void result_advise(struct result *r, struct method method);
void result_free(struct result *r);

#endif
