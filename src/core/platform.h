/* All that the core takes from outside: three functions of libm and two hints to the compiler. */
#ifndef CODLS_CORE_PLATFORM_H
#define CODLS_CORE_PLATFORM_H

#include <float.h>
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && (__FINITE_MATH_ONLY__ != 0))
#error "codls checks for NaN and relies on the order of its sums: do not use -ffast-math"
#endif

/* These contracts are trusted. They promise no value, so no proof depends on one. sqrt is given
 * nothing negative, and so never sets errno. Declaring the functions here (C11 7.1.4) lets
 * the core build where there is no <math.h>. */

/*@ terminates \true;
    assigns \result \from x;
*/
double sqrt(double x);

/*@ terminates \true;
    assigns \result \from x;
*/
double fabs(double x);

/*@ terminates \true;
    assigns \result \from x, y;
*/
double copysign(double x, double y);

/* VECTORISED compiles a function, with all that it calls, once for each instruction set; the
 * loader picks one. The arithmetic, and so every bit of the result, is the same in each. */
#if defined(__x86_64__) && defined(__gnu_linux__) && defined(__OPTIMIZE__) &&                      \
    !defined(__clang__) && !defined(CODLS_NO_CLONES)
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default"), flatten))
#else
#define VECTORISED
#endif

/* KEEP_LOOP stops GCC from unrolling a short loop before it has made vector instructions of it. */
#if defined(__OPTIMIZE__) && !defined(__clang__)
#define KEEP_LOOP _Pragma("GCC unroll 1")
#else
#define KEEP_LOOP
#endif

#endif
