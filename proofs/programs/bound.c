/* What Frama-C reads for the bound's checker: its contracts, and the compiled file as it is. */
#include "../../spec/bound_entries.h"
#include "builtins.h"

#include "../../src/bound/bound.c"
