/* The right X at one rank. */
#ifndef CODLS_TARGET_H
#define CODLS_TARGET_H

#include "scales.h"

/* What is known of one column of it. */
struct target_side {
    long double norm;
    long double noise;    /* of a reference that is not exact */
    long double residual; /* the least; at a cut, the larger of QR's and the SVD's */
    long double terms;    /* |b| + sum of |a_j| |x_j|, for the shortest x */
};

struct target {
    int rank;
    enum source source;
    codls_mp_matrix *x;
    codls_mp_matrix *shortest; /* x, unless there are free elements */
    codls_mp_matrix *residual; /* of that */
    struct target_side *sides;
    long double sigma;      /* the last singular value kept */
    long double truncation; /* what a solver may have dropped */
};

/* The reference at its rank, or the exact solution at the exact rank, or else the SVD's. With free elements, whose meaning
 * rests on the pivots, it is the twin's, unless any solution will do. */
struct target target_at(const struct scales *t, int rank, bool any_solution);
void target_free(struct target *target);

#endif
