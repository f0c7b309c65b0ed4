/* The sizes that the audit's limits are made of. None depends on the X that
 * is judged. */
#ifndef CODLS_SCALES_H
#define CODLS_SCALES_H

#include "../assess/assessment.h"
#include "measure.h"
#include "precise_runs.h"

struct scales {
    const struct problem *problem;
    const struct answer *ours;
    const struct facts *facts;
    const struct reference *reference;
    const struct precise_runs *runs;
    long double *column_norms;
    long double norm;       /* |A|_F */
    long double underflow;  /* the part of the next that is for subnormal factors */
    long double rounding;   /* the perturbation of A that rounding explains */
    long double growth;     /* |inv(R11) R12|_F, or 0 if nothing is dropped */
    long double dropped;    /* the perturbation of the truncated A that rounding explains */
    long double truncation; /* scales_truncation at our rank */
};

struct scales scales_open(const struct problem *problem, const struct answer *ours,
                          const struct assessment *assessment, const struct precise_runs *runs);
void scales_close(struct scales *t);

/* The norm of what a solver may drop from A to give it that rank. */
long double scales_truncation(const struct scales *t, int rank);

/* Rounding X to doubles costs this much when its entries are subnormal. */
long double scales_underflow(const struct scales *t);

/* 1 / (sigma - 2 size): what a perturbation of that size is multiplied by. */
long double amplification(long double sigma, long double size);

/* Wedin's bound on the error of a solution of norm x_norm, with a residual of norm r_norm, for
 * right-hand side j, when A moves by `size`. `gain` is its amplification. */
long double scales_error_bound(const struct scales *t, int j, long double size, long double gain,
                               long double x_norm, long double r_norm);

/* The backward error that rounding explains in that solution, over |A|_F. */
long double scales_backward_bound(const struct scales *t, int j, long double x_norm);

#endif
