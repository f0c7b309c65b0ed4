/* The core as one translation unit: this file is what is compiled and what is proved. Every
 * function is static but codls_mb02qd and codls_workspace_size. The headers hold the contracts,
 * in the vocabulary of spec/predicates.h. A `split` annotation only tells Eva to follow each value
 * on its own. Start reading at driver.c. */
#include "apply_q.c"
#include "apply_z.c"
#include "arguments.c"
#include "condition.c"
#include "deferred.c"
#include "driver.c"
#include "matrix.c"
#include "pair.c"
#include "permutation.c"
#include "pivot.c"
#include "qr.c"
#include "quad.c"
#include "reflector.c"
#include "rz.c"
#include "scaling.c"
#include "solution.c"
#include "substitute.c"
#include "vector.c"
