/* The two hot loops get the hints of the tuned core, unless the build is the plain one. */
#ifndef CODLS_BOUND_HINTS_H
#define CODLS_BOUND_HINTS_H

#ifdef CODLS_PLAIN
#define VECTORISED
#define KERNEL
#define KEEP_LOOP
#define STEP
#else
#include "../core/tuned/attributes.h"
#endif

#endif
