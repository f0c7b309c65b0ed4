/* The solver's run, read back from its outputs: the pivots, the stored reflectors and SVAL. */
#ifndef CODLS_TRACE_H
#define CODLS_TRACE_H

#include "reflections.h"

enum { MOST_CURVE_POINTS = 48 };

struct step {
    int column; /* the pivot's number in A, from 1 */
    bool initial;
    bool tested; /* false once a column has been refused */
    bool accepted;
    double norm; /* of what is left of the pivot: |R(k,k)| */
    double smax;
    double smin;
    /* If N <= SHOWN, by column of A: what is left of each; NaN for a factored column. */
    double norms[SHOWN];
};

struct trace {
    struct step *steps; /* as the solver took them */
    int count;
    struct grid r; /* Q' A P */
    struct grid t; /* [T11 0; 0 0] */
    struct grid z; /* if N <= SHOWN */
    struct reflections of_q;
    struct reflections of_z;
    struct grid null_basis; /* up to SHOWN orthonormal vectors */
    struct grid reachable;  /* Q1' B, in the leading rows */
    struct grid w;          /* inv(T11) Q1' B, likewise */
    double operations;

    /* For the plots, the same factorization carried to the end with RCOND = 0. */
    struct step *all_steps; /* min(M, N) */
    int points;
    double ranks[MOST_CURVE_POINTS];
    double x_norms[MOST_CURVE_POINTS]; /* Frobenius norms at those ranks, for JOB = 'L' */
    double residual_norms[MOST_CURVE_POINTS];
};

void trace_run(struct trace *trace, const struct problem *problem, const struct answer *answer);
/* Fills in the part for the plots. */
void trace_complete(struct trace *trace, const struct problem *problem,
                    const struct answer *answer);
void trace_free(struct trace *trace);

#endif
