/* What Frama-C reads for the rest of the library: the contracts of the core and of the bound, and the
 * compiled files as they are. The processor may give any answer, which covers the builds that do not ask it. */
#include "../../spec/bound_entries.h"
#include "../../spec/entries.h"
#include "builtins.h"

#define PROCESSOR_HAS(feature) __builtin_cpu_supports(feature)

#include "../../src/lib/bounded.c"
#include "../../src/lib/easy.c"
#include "../../src/lib/info.c"
#include "../../src/lib/refined.c"
