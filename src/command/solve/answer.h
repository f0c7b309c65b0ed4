/* A problem solved: by the library, by the twin, or exactly. */
#ifndef CODLS_ANSWER_H
#define CODLS_ANSWER_H

#include "exact_answer.h"

/* With --scale-columns this answers the scaled problem; answer_rescale converts X. The grids of
 * the twin and of the exact solution hold precise numbers too. */
struct answer {
    int rank;
    int *jpvt;
    double rcond;
    bool basic;
    struct grid sval;          /* 3 x 1; an exact answer has none */
    struct grid x;             /* N x NRHS */
    struct grid residual_norm; /* 1 x NRHS, from A, B and X as they are held */
    struct grid free_elements; /* (N - RANK) x NRHS, if the problem has any */
    struct grid factors;       /* A as the library leaves it */
    double *dwork;
};

enum outcome { SOLVED, OVERFLOWED, REFUSED };

/* These say what went wrong, if anything. The caller frees the answer. */
enum outcome answer_compute(struct answer *answer, const struct problem *problem);
enum outcome answer_compute_precisely(struct answer *answer, const struct problem *problem);
/* Finds `exact`, and takes X from it. */
enum outcome answer_compute_exactly(struct answer *answer, struct exact_answer *exact,
                                    const struct problem *problem, bool basic);
/* Replaces X by the solution that uses only the first RANK pivots. */
enum outcome answer_make_basic(struct answer *answer, const struct problem *problem);
void answer_free(struct answer *answer);

/* The library's answer for JOB = 'L', in silence. Returns INFO. Only the problem's A, B, RCOND,
 * SVLMAX and initial columns are used, so a trial can be a copy with one of them changed. */
int answer_try(struct answer *answer, const struct problem *trial);
/* The same for the rank alone. */
int rank_of(const struct problem *trial);

/* Takes X from the scaled problem's units to the user's (direction 1) or back (-1). Returns the
 * first row, from 1, that is then not finite; or 0. */
int answer_rescale(struct grid *x, const struct problem *problem, int direction);

/* |B - A X| for column j. */
long double residual_norm(const struct problem *problem, const struct grid *x, int j);

static inline bool answer_is_exact(const struct answer *answer)
{
    return !answer->sval.values;
}

#endif
