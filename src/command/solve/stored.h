/* The reflectors that the library leaves in A and DWORK, applied in long double. */
#ifndef CODLS_STORED_H
#define CODLS_STORED_H

#include "answer.h"

/* Its scalar factor, and `count` entries of v that are `stride` apart. */
struct stored {
    long double tau;
    const double *v;
    size_t count;
    size_t stride;
};

struct stored stored_of_q(const struct answer *answer, int k);
struct stored stored_of_z(const struct answer *answer, int k);

/* Reflects the vector (*head; tail), whose tail has entries `stride` apart. */
void stored_reflect(struct stored h, long double *head, long double *tail, size_t stride);

/* The first RANK columns of Q, an orthonormal basis of the range of A. */
struct grid stored_range_basis(const struct answer *factored);

#endif
