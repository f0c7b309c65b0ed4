/* Binary exponents, within a range in which sums of them cannot overflow. */
#ifndef CODLS_LIB_EXPONENT_H
#define CODLS_LIB_EXPONENT_H

#include "platform.h"

/* No finite double has an exponent this far from 0. */
enum { BEYOND_RANGE = 1100 };

/* The e with 2^(e - 1) <= |x| < 2^e, or 0 for 0. Of an infinity or a NaN, C leaves e open. */
/*@ assigns \nothing;
    ensures range: -BEYOND_RANGE <= \result <= BEYOND_RANGE;
*/
static int exponent_of(double x)
{
    int exponent = 0;
    (void)frexp(x, &exponent);
    return larger(-BEYOND_RANGE, smaller(exponent, BEYOND_RANGE));
}

#endif
