/* The case before the audit, and the sizes that its limits are made of. None depends on the X that
 * is judged. */
#ifndef CODLS_TRIAL_H
#define CODLS_TRIAL_H

#include "measure.h"
#include "reference.h"

struct trial {
    const struct problem *problem;
    const struct answer *ours;
    const struct reference *reference;
    long double *column_norms;
    long double norm;       /* |A|_F */
    long double underflow;  /* the part of the next that is for subnormal factors */
    long double rounding;   /* the perturbation of A that rounding explains */
    long double growth;     /* |inv(R11) R12|_F, or 0 if nothing is dropped */
    long double dropped;    /* the perturbation of the truncated A that rounding explains */
    long double truncation; /* trial_truncation at our rank */
};

struct trial trial_open(const struct problem *problem, const struct answer *ours,
                        const struct reference *reference);
void trial_close(struct trial *t);

/* The norm of what a solver may drop from A to give it that rank. */
long double trial_truncation(const struct trial *t, int rank);

/* Rounding X to doubles costs this much when its entries are subnormal. */
long double trial_underflow(const struct trial *t);

/* 1 / (sigma - 2 size): what a perturbation of that size is multiplied by. */
long double amplification(long double sigma, long double size);

/* Wedin's bound on the error of a solution of norm x_norm, with a residual of norm r_norm, for
 * right-hand side j, when A moves by `size`. `gain` is its amplification. */
long double trial_error_bound(const struct trial *t, int j, long double size, long double gain,
                              long double x_norm, long double r_norm);

/* The backward error that rounding explains in that solution, over |A|_F. */
long double trial_backward_bound(const struct trial *t, int j, long double x_norm);

#endif
