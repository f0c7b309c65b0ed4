/* The hot loops get the hints of the tuned core, unless the build is the plain one. */
#ifndef CODLS_BOUND_HINTS_H
#define CODLS_BOUND_HINTS_H

#ifdef CODLS_PLAIN
#define VECTORISED
#define KERNEL
#define KEEP_LOOP
#define STEP
#define UNROLL_TILE
#else
#include "../core/tuned/attributes.h"
#if defined(__OPTIMIZE__) && !defined(__clang__)
#define UNROLL_TILE _Pragma("GCC unroll 4")
#else
#define UNROLL_TILE
#endif
#endif

#endif
