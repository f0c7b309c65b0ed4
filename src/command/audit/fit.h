/* Whether an X is a best fit: its residual against that of the reference, for the data as written. */
#ifndef CODLS_FIT_H
#define CODLS_FIT_H

#include "../assess/assessment.h"
#include "measure.h"

/* The X that is judged. */
struct candidate {
    const struct problem *problem;
    const struct grid *x;       /* in the solver's units */
    const struct grid *written; /* as its file has it */
    bool is_single;             /* its type is float32 */
    bool is_mb02qd;             /* it is our own, from MB02QD */
    bool any_solution;          /* it need not be the shortest */
};

/* The backward error that is allowed to a stable solver, in the precision of X. */
long double candidate_error(const struct candidate *candidate);

/* What a cut of the rank allows beyond rounding, for one side. */
struct slack {
    long double residual;  /* one that passes too, since QR drops another part of A than the SVD */
    long double explained; /* the loss that any solver's truncation could cause */
};

/* Of the side that fits worst. */
struct fit {
    int side;
    struct reading reading; /* the loss, over |b| */
    long double residual;
    long double least;
    bool is_equal;        /* in every side, the two agree to six digits, or are as good as 0 */
    double fitted_digits; /* the correct ones of A X, in the worst side */
};

/* `right` is a best fit. `is_far` says that X lacks two digits in norm. `slack` may be null. */
struct fit fit_of(const struct candidate *candidate, const struct reference *right, bool is_far,
                  const struct slack *slack);

#endif
