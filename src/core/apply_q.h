/* B = Q' B, on columns `first` to last - 1 of B. */
#ifndef CODLS_CORE_APPLY_Q_H
#define CODLS_CORE_APPLY_Q_H

#include "reflector.h"

/* Q has `steps` reflectors. */
/*@ requires batch: Sides(a, b) && Batch(b, first, last);
    requires factors: Beside(b, tau) && 0 <= steps <= tau.length && steps <= Steps(a);
    CHANGES_COLUMNS(b, first, last);
    ensures value: VALUE(\forall integer j; first <= j < last ==>
      IS_REFLECTED(COLUMN(b, j), \old(MAT(a)), \old(VEC(tau)), 0, steps, a.rows, \old(COLUMN(b, j))));
*/
static void apply_q(struct matrix a, struct vector tau, int steps, struct matrix b, int first,
                    int last);

#endif
