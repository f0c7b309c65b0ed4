/* A problem solved, by the library or by the twin. */
#ifndef CODLS_ANSWER_H
#define CODLS_ANSWER_H

#include "../input/problem.h"

/* With --scale-columns this answers the scaled problem; answer_rescale converts X. The twin's
 * grids hold precise numbers too. */
struct answer {
    int rank;
    int *jpvt;
    double rcond;
    struct grid sval;          /* 3 x 1 */
    struct grid x;             /* N x NRHS */
    struct grid residual_norm; /* 1 x NRHS, from A, B and X as they are held */
    struct grid factors;       /* A as the library leaves it; empty for the twin */
    double *dwork;
};

/* Return an exit status, having said what went wrong. The caller frees the answer. */
enum exit_status answer_compute(struct answer *answer, const struct problem *problem);
enum exit_status answer_compute_precisely(struct answer *answer, const struct problem *problem);
void answer_free(struct answer *answer);

/* The library's rank for a, with the problem's RCOND. `initial` may be null. */
int rank_of(const struct grid *a, const struct problem *problem, double svlmax, const int *initial);

/* Takes X from the scaled problem's units to the user's (direction 1) or back (-1). Returns
 * whether it is still finite. */
bool answer_rescale(struct grid *x, const struct problem *problem, int direction);

/* |B - A X| for column j. */
long double residual_norm(const struct problem *problem, const struct grid *x, int j);

/* Warn, naming the remedy: of a close rank decision; of a rank that the columns' scales or the
 * initial columns have lowered. */
void advise_on_gap(const struct answer *answer, const struct problem *problem);
void advise_on_columns(const struct answer *answer, const struct problem *problem);

#endif
