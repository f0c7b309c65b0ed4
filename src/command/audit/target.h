/* The right X at one rank. */
#ifndef CODLS_TARGET_H
#define CODLS_TARGET_H

#include "trial.h"

enum source { FROM_EXACT, FROM_SVD, FROM_TWIN };

/* What is known of one column of it. */
struct aim {
    long double norm;
    long double residual;
    long double other_residual; /* the worst of the solutions that are as right at this rank */
    bool zero;
};

struct target {
    int rank;
    enum source source;
    codls_mp_matrix *x;
    struct aim *aims;
    long double sigma;            /* the last singular value kept */
    long double truncation;       /* what a solver may have dropped */
    long double scaled_condition; /* |D pinv(A)|_F, with the column norms in D */
};

/* The exact solution if the data has that rank, else the SVD's. With free elements, whose meaning
 * rests on the pivots, it is the twin's, unless any solution will do. */
struct target target_at(const struct trial *t, int rank, bool any_solution);
void target_free(struct target *target);

#endif
