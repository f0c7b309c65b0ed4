/* What Frama-C reads for the bound's helper: the contracts of the core and of the bound, and the compiled file. */
#include "../../spec/bound_entries.h"
#include "../../spec/entries.h"

#include "../../src/bound/helper.c"
