/* The rank and the solution of the data as written, within a budget of work. */
#ifndef CODLS_EXACT_ANSWER_H
#define CODLS_EXACT_ANSWER_H

#include "../problem/problem.h"

/* The budgets that docs/command.md states: a part of a second, and about a minute. */
#define QUICK_WORK 3e8
#define PATIENT_WORK 1e11

struct exact_request {
    double budget;
    bool basic;
    bool fractions;
};

struct exact_answer {
    int rank;                   /* -1 past the budget */
    int *order;                 /* the columns' numbers from 1, the independent ones first */
    bool *open;                 /* for each unknown, whether the data leaves it open */
    struct strings dependences; /* the first few, if the rank is below min(M, N) */
    double work;                /* what the solution takes; infinite past the limit on entries */
    /* Without values if not wanted, or past the budget. X is in the solver's units. */
    struct grid x;
    struct grid residual_norm;
    struct strings fractions; /* X by columns, in the user's units */
};

/* The work of an exact solution, to be set against a budget. */
double exact_work(const struct problem *problem);

void exact_answer_find(struct exact_answer *answer, const struct problem *problem,
                       struct exact_request request);
/* X for A projected on the span of these columns, which must be independent; or if `basic`, for them alone. */
struct grid exact_on_columns(const struct problem *problem, const int *columns, int count,
                             bool basic);
/* pinv(A'A), in the solver's units; null past PATIENT_WORK. If `basic`, the dependent columns count as 0. */
codls_mp_matrix *exact_unit_covariance(const struct problem *problem, bool basic);

#endif
