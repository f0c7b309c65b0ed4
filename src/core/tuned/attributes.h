/* Hints to the compiler, for the tuned stages and the bound. None changes a bit of any result, and the
 * prover sees them empty. */
#ifndef CODLS_CORE_TUNED_ATTRIBUTES_H
#define CODLS_CORE_TUNED_ATTRIBUTES_H

#include <limits.h> /* for __GLIBC__ */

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

#endif
