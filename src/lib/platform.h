/* All that the easy calls take from outside the library. The contracts are trusted, and they say
 * nothing of any result. Declaring the functions here (C11 7.1.4) keeps the C library's headers,
 * with their axioms, out of the proof. */
#ifndef CODLS_LIB_PLATFORM_H
#define CODLS_LIB_PLATFORM_H

#include "../bound/arrays.h"

#include <stdint.h>

/* A workspace of so many doubles is beyond any memory. A hundred times that is still a long long. */
#if PTRDIFF_MAX > INT32_MAX
#define MOST_DOUBLES (1LL << 55)
#else
#define MOST_DOUBLES (PTRDIFF_MAX / 8LL)
#endif

/*@ terminates \true;
    assigns \result \from x, y, z;
*/
double fma(double x, double y, double z);

/* It may also set errno, which nothing here reads. */
/*@ terminates \true;
    assigns \result \from x, exponent;
*/
double ldexp(double x, int exponent);

/*@ requires writable: \valid(exponent);
    terminates \true;
    assigns \result, *exponent \from x;
*/
double frexp(double x, int *exponent);

/* Only the functions whose names end in _on_heap call these two. Those are outside the proof. */
/*@ assigns \result \from count, size; */
void *calloc(size_t count, size_t size);
/*@ assigns \nothing; */
void free(void *block);

#endif
