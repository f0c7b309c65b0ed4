/* The solver's steps, found again from its outputs. */
#ifndef CODLS_TRACE_H
#define CODLS_TRACE_H

#include "../solve/answer.h"

/* Matrices of up to this many columns, and twice as many rows, are shown whole. */
enum { SHOWN = 8 };

/* I - tau v v', and the matrix after it, whose columns are named. */
struct reflection {
    int k; /* the column that it clears, or for Z the row; from 1 */
    double tau;
    struct grid v; /* a row, with its 1 and its zeros */
    struct grid after;
};

/* In the order in which they were made. There are none for a matrix that is not shown whole. */
struct reflections {
    struct reflection each[SHOWN];
    int count;
};

/* How many reflectors Q has. */
int q_steps(const struct problem *problem, const struct answer *answer);

/* R = Q' A P. */
struct grid form_r(const struct problem *problem, const struct answer *answer);
/* Q' B. */
struct grid form_reflected_sides(const struct problem *problem, const struct answer *answer);
/* Columns `first` on of Z', `count` of them. */
struct grid form_columns_of_z(const struct answer *answer, int first, int count);

struct reflections reflections_of_q(const struct problem *problem, const struct answer *answer,
                                    const struct grid *r);
struct reflections reflections_of_z(const struct problem *problem, const struct answer *answer,
                                    const struct grid *r);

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

#endif
