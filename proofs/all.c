/* What Frama-C reads: the vocabulary, the two compiled files as they are, and a client. */
#include "../spec/predicates.h"

#include "../src/core/core.c"
#include "../src/lib/fortran.c"
#include "client.c"
