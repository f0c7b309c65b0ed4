/* What Frama-C reads: the public contracts, the two compiled files as they are, and a client. */
#include "../../spec/entries.h"

#include "../../src/core/core.c"
#include "../../src/lib/fortran.c"
#include "client.c"
