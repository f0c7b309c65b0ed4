/* The checks of the scalar arguments. */
#ifndef CODLS_CORE_ARGUMENTS_H
#define CODLS_CORE_ARGUMENTS_H

#include "../codls.h"
#include "vector.h"

/*@ assigns \nothing;
    ensures either: \result != 0 <==> letter == upper || letter == lower;
*/
static bool is_letter(char letter, char upper, char lower);

/* The position of the first illegal scalar argument, or 0. */
/*@ assigns \nothing;
    ensures first: FirstIllegal(\result, job, iniper, m, n, nrhs, rcond, svlmax, lda, ldb, ldwork);
*/
static int first_illegal_scalar(char job, char iniper, int m, int n, int nrhs, double rcond,
                                double svlmax, int lda, int ldb, int ldwork);

#endif
