/* A problem solved: by the library, with or without refinement; by the twin; or exactly. */
#ifndef CODLS_ANSWER_H
#define CODLS_ANSWER_H

#include "exact_answer.h"

/* With --scale-columns this answers the scaled problem; answer_rescale converts X. The grids of
 * the twin and of the exact solution hold precise numbers too. */
struct answer {
    int rank;
    int *jpvt; /* a refined answer has none, unless it is basic */
    double rcond;
    bool exact;
    bool refined;
    bool basic;
    struct grid sval;          /* 3 x 1; an exact or refined answer has none */
    struct grid x;             /* N x NRHS */
    struct grid errors;        /* of its entries, if it is refined */
    struct grid residual_norm; /* 1 x NRHS, from A, B and X as they are held */
    struct grid free_elements; /* (N - RANK) x NRHS, if the problem has any */
    struct grid factors;       /* A as the library leaves it */
    double *dwork;
};

enum outcome { SOLVED, OVERFLOWED, REFUSED };

/* These say what went wrong, if anything. The caller frees the answer. */
enum outcome answer_compute(struct answer *answer, const struct problem *problem);
/* That, or its like for the twin or for refinement. */
typedef enum outcome solver(struct answer *answer, const struct problem *problem);
solver *solver_for(const struct problem *problem, bool refine);
/* Finds `exact`, and takes X from it. */
enum outcome answer_compute_exactly(struct answer *answer, struct exact_answer *exact,
                                    const struct problem *problem, bool basic);
void answer_free(struct answer *answer);

/* The library's answer for JOB = 'L', in silence. Returns INFO. Only the problem's A, B, RCOND,
 * SVLMAX and initial columns are used, so a trial can be a copy with one of them changed. */
int answer_try(struct answer *answer, const struct problem *trial);
/* The same with refinement; and without B, with the columns brought to one size. */
int answer_try_refined(struct answer *answer, const struct problem *p);
void answer_try_scaled(struct answer *answer, const struct problem *p);
/* The threshold against which the triangle of the first `count` pivots was tested. */
double threshold_at(const struct answer *answer, const struct problem *problem, int count);
/* The library's rank. */
int rank_of(const struct problem *trial);

/* Takes X from the scaled problem's units to the user's (direction 1) or back (-1). Returns the
 * first row, from 1, that is then not finite; or 0. */
int answer_rescale(struct grid *x, const struct problem *problem, int direction);

/* |B - A X| for column j. */
long double residual_norm(const struct problem *problem, const struct grid *x, int j);

#endif
