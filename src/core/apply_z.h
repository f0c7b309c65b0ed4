/* B = Z' B, on columns `first` to last - 1 of B. Z's vectors are rows of A, so they are first
 * copied to contiguous scratch. */
#ifndef CODLS_CORE_APPLY_Z_H
#define CODLS_CORE_APPLY_Z_H

#include "reflector.h"

/* tau has one entry for each reflector. */
/*@ requires batch: Sides(a, b) && Batch(b, first, last);
    requires factors: Beside(b, tau) && tau.length <= Steps(a);
    requires scratch: Beside(a, scratch) && Beside(b, scratch) && Apart(tau, scratch) && scratch.length == 2 * a.columns;
    CHANGES_COLUMNS(b, first, last, scratch.at[0 .. scratch.length - 1]);
    ensures value: VALUE(\forall integer j; first <= j < last ==> IS_REFLECTED(COLUMN(b, j),
      Transposed(\old(MAT(a))), \old(VEC(tau)), tau.length, tau.length, a.columns, \old(COLUMN(b, j))));
*/
static void apply_z(struct matrix a, struct vector tau, struct matrix b, int first, int last,
                    struct vector scratch);

#endif
