/* What the checker asks of its arguments, for itself and for the easy calls. */
#ifndef CODLS_BOUND_SIZES_H
#define CODLS_BOUND_SIZES_H

#include "arrays.h"

/* The checker forms so many rows of Q at a time. With 100 columns they fit the second level of a cache. */
#define BLOCK 64

/* The doubles that the checker needs: for its vectors, or for Q'Q and a block of Q. */
/*@ requires sizes: 0 <= rank <= m && rank <= n;
    assigns \nothing;
    ensures size: \result == CHECKER_WORKSPACE(m, n, rank);
*/
static inline long long checker_workspace(int m, int n, int rank)
{
    const long long vectors = (2LL * m) + (4LL * n) + ((rank < n) ? (3LL * rank) : rank);
    const long long matrices = size_of(rank, rank) + size_of(rank, smaller(m, BLOCK));
    return (vectors > matrices) ? vectors : matrices;
}

/* 0, or what is illegal in a problem or a rank that is to be checked. */
/*@ assigns \nothing;
    ensures legal: \result == 0 <==> ClaimSizes(p, rank) && \le_double((double)0.0, p.uncertainty);
    ensures negative: \result <= 0;
*/
static inline int claim_fault(struct codls_problem p, int rank)
{
    int info = 0;
    if ((p.m < 0) || (p.n < 0)) {
        info = (p.m < 0) ? -3 : -4;
    } else if (p.nrhs < 0) {
        info = -5;
    } else if (!(0.0 <= p.uncertainty)) {
        info = CODLS_ILLEGAL_UNCERTAINTY;
    } else if (p.points < 0) {
        info = CODLS_ILLEGAL_POINTS;
    } else if ((rank < 0) || (rank > smaller(p.m, p.n))) {
        info = CODLS_ILLEGAL_RANK;
    } else {
        /* All is legal. */
    }
    return info;
}

#endif
