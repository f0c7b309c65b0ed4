/* Back substitution with T11, on columns `first` to last - 1 of B. */
#ifndef CODLS_CORE_SUBSTITUTE_H
#define CODLS_CORE_SUBSTITUTE_H

#include "matrix.h"

/* The leading `rank` rows of B become inv(T11) times themselves. */
/*@ requires batch: Sides(a, b) && Batch(b, first, last) && 0 <= rank <= Steps(a);
    requires regular: VALUE(Regular(MAT(a), rank));
    CHANGES_COLUMNS(b, first, last);
    ensures value: VALUE(\forall integer j; first <= j < last ==>
      Substituted(\old(MAT(a)), 0, rank, \old(COLUMN(b, j)), COLUMN(b, j)));
*/
static void back_substitute(struct matrix a, int rank, struct matrix b, int first, int last);

#endif
