/* Hints to the compiler. None changes a bit of any result, and the prover sees them empty.
 *
 * On x86-64 `fma` is a slow call, unless the code is compiled for a processor that has the
 * instruction. So the one hot function is compiled three times, with each STEP taken into it, and
 * the processor is asked which to run. The proof takes any answer. */
#ifndef CODLS_REFINED_HINTS_H
#define CODLS_REFINED_HINTS_H

#if defined(__OPTIMIZE__)
#define STEP __attribute__((always_inline)) inline
#else
#define STEP inline
#endif

#if defined(__x86_64__) && defined(__OPTIMIZE__) && !defined(CODLS_NO_CLONES)
#define FOR_AVX512 __attribute__((target("avx512f,fma")))
#define FOR_AVX2 __attribute__((target("avx2,fma")))
#define PROCESSOR_HAS(feature) __builtin_cpu_supports(feature)
#else
#define FOR_AVX512
#define FOR_AVX2
#endif

#ifndef PROCESSOR_HAS
#define PROCESSOR_HAS(feature) 0
#endif

#ifdef CODLS_NO_AVX512
#define HAS_AVX512 0
#else
#define HAS_AVX512 PROCESSOR_HAS("avx512f")
#endif
#define HAS_AVX2 (PROCESSOR_HAS("avx2") && PROCESSOR_HAS("fma"))

/* GCC would unroll a loop over lanes before it has made vector instructions of it. */
#if defined(__OPTIMIZE__) && !defined(__clang__)
#define KEEP_LOOP _Pragma("GCC unroll 2")
#else
#define KEEP_LOOP
#endif

#endif
