/* Hints to the compiler. None changes a bit of any result, and the prover sees them empty. */
#ifndef CODLS_CORE_TUNED_HINTS_H
#define CODLS_CORE_TUNED_HINTS_H

#include "../extreme.h"
#include "../rz.h"

/* The sanitizers for threads and memory cannot run code as early as the loader's choice is made. */
#if defined(__has_feature)
#if __has_feature(thread_sanitizer) || __has_feature(memory_sanitizer)
#define CODLS_SANITIZED_LOADER
#endif
#endif

#if defined(CODLS_NO_AVX512)
#define CLONES target_clones("avx2", "default")
#else
#define CLONES target_clones("avx512f", "avx2", "default")
#endif

/* The hot loops are compiled once for each instruction set, and the loader picks one. GCC does best
 * if it takes them into each VECTORISED function that calls them. Clang makes vector instructions
 * of partial sums only if they end in memory, so there each KERNEL stays a function of its own, and
 * so does the adding up of its lanes.
 *
 * Only glibc's loader can pick. In a static program it does so before the stack protector is set up,
 * and -fstack-protector-all would protect the code that picks. */
#if !defined(__x86_64__) || !defined(__GLIBC__) || !defined(__OPTIMIZE__) ||                       \
    defined(__SSP_ALL__) || defined(CODLS_NO_CLONES) || defined(__SANITIZE_THREAD__) ||            \
    defined(CODLS_SANITIZED_LOADER) || (defined(__clang__) && (__clang_major__ < 14))
#define VECTORISED
#if defined(__clang__)
#define KERNEL __attribute__((noinline))
#else
#define KERNEL
#endif
#elif defined(__clang__)
#define VECTORISED
#define KERNEL __attribute__((CLONES))
#else
#define VECTORISED __attribute__((CLONES, flatten))
#define KERNEL
#endif

/* GCC would unroll a loop over lanes before it has made vector instructions of it, make them of a
 * loop that is too short to gain, and clear the lanes with a string instruction. It would also load
 * an entry anew for each of two uses, unless the loop is unrolled. */
#if defined(__OPTIMIZE__) && !defined(__clang__)
#define KEEP_LOOP _Pragma("GCC unroll 2")
#define UNROLL_PEELED _Pragma("GCC unroll 7")
#define UNROLL_ALL _Pragma("GCC unroll 32")
#define LOAD_ONCE _Pragma("GCC unroll 2")
#else
#define KEEP_LOOP
#define UNROLL_PEELED
#define UNROLL_ALL
#define LOAD_ONCE
#endif

/* A step of a kernel must join it before the compiler looks at the kernel's `restrict`. What only
 * extreme data needs stays out of the way. */
#if defined(__OPTIMIZE__)
#define STEP __attribute__((always_inline)) inline
#define RARE __attribute__((cold, noinline))
#else
#define STEP
#define RARE
#endif

/* The shared functions that make a pass over all the data. */
VECTORISED static bool matrix_is_finite(struct matrix a, int rows);
VECTORISED static bool matrix_triangle_is_finite(struct matrix a, int order);
VECTORISED static double matrix_largest(struct matrix a, int rows);
VECTORISED static double scaling_apply(struct matrix a);
VECTORISED static void solution_compute(struct decomposition d, struct matrix b, const double *y);

RARE static void extreme_solve(struct decomposition d, struct matrix b, int j, const double *y);
RARE static double rz_clear_row(struct matrix a, int rank, int k, struct vector v, struct vector x);

#endif
