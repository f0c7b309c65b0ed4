#include "arithmetic.h"

#ifdef __x86_64__

#include <xmmintrin.h>

bool treat_subnormals(enum subnormals mode)
{
    const unsigned flush = 0x8000, read_as_zero = 0x40; /* their bits in MXCSR */
    _mm_setcsr((_mm_getcsr() & ~(flush | read_as_zero)) | (mode & FLUSHED ? flush : 0) |
               (mode & READ_AS_ZERO ? read_as_zero : 0));
    return true;
}

#else

#include <stdio.h>

bool treat_subnormals(enum subnormals mode)
{
    if (mode != KEPT) {
        puts("skipped: subnormal numbers are flushed only on x86-64");
    }
    return mode == KEPT;
}

#endif
