/* What an X is held to, apart from its fit. None of it depends on the X that is judged. docs/audit.md derives the limits. */
#ifndef CODLS_TOLERANCES_H
#define CODLS_TOLERANCES_H

#include "fit.h"
#include "precise_runs.h"

/* A singular value within this factor of the threshold leaves the rank open. */
#define MARGIN 4
/* A pass needs two correct digits. */
#define MOST_ERROR 0.01L

/* What is audited, and the sizes of the errors that a stable solver may make on it. */
struct tolerances {
    const struct problem *problem;
    const struct answer *ours;
    const struct precise_runs *runs;
    long double *column_norms;
    long double error;      /* the backward error of a stable solver, in the precision of X */
    long double data_error; /* 16 roundings in that precision */
    long double norm;       /* |A|_F */
    long double rounding;   /* the perturbation of A that rounding explains */
    long double growth;     /* |inv(R11) R12|_F, or 0 if nothing is dropped */
    long double dropped;    /* the perturbation of the truncated A that rounding explains */
    long double truncation; /* the norm of what a solver may drop from A at our rank */
    long double subnormal;  /* what rounding X costs when its entries are subnormal */
};

struct tolerances tolerances_of(const struct candidate *candidate, const struct answer *ours,
                                const struct precise_runs *runs);

/* Whether our answer has free elements, which mean something only at its own rank. */
static inline bool has_free_elements(const struct answer *ours, int rank)
{
    return grid_size(&ours->free_elements) > 0 && rank == ours->rank;
}

/* 1 / (sigma - 2 size): what a perturbation of that size is multiplied by. */
long double amplification(long double sigma, long double size);

/* Wedin's bound on the error of a solution of norm x_norm, with a residual of norm r_norm, for
 * right-hand side j, when A moves by `size`. `gain` is its amplification. */
long double allowed_error(const struct tolerances *tol, int j, long double size, long double gain,
                          long double x_norm, long double r_norm);

/* The backward error that rounding explains in that solution, over |A|_F. */
long double allowed_backward_error(const struct tolerances *tol, int j, long double x_norm);

/* The norm of what a solver may drop from A to give it the rank of the reference. */
long double allowed_truncation(const struct tolerances *tol, const struct reference *reference);
/* What that allows the fit, for each side; null unless a given threshold has set the rank, or there are
 * free elements. */
struct slack *allowed_slack(const struct tolerances *tol, const struct reference *reference,
                            bool any_solution);

#endif
