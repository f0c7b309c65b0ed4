/* The core as one translation unit: this file is what is compiled and what is proved. Every
 * function is static but codls_mb02qd and codls_workspace_size. The files are listed in the order
 * in which to read them.
 *
 * The comments that start with an @ are ACSL: contracts in the headers, invariants at the loops.
 * A clause within VALUE says what is computed. It is proved in exact real arithmetic, and in the
 * plain build again with rounding. EXACTLY and ROUNDED mark a clause for one of the two alone. The
 * others hold for any bits. spec/ has the vocabulary, and in frames.h the macros for what stays as it is.
 * A `split` only tells Eva to follow each value on its own. */

#ifndef CODLS_PLAIN
#include "tuned/hints.h"
#endif

/* clang-format off */
#include "driver.c"
#include "arguments.c"
#include "scaling.c"
#include "permutation.c"
#include "reflector.c"
#include "condition.c"
#include "rz_row.c"
#include "solution.c"
#include "extreme.c"
#include "matrix.c"
#include "vector.c"

/* The stages. Each has one contract, in its header, and two bodies. */
#ifdef CODLS_PLAIN
#include "qr.c"
#include "rz.c"
#include "apply_q.c"
#include "substitute.c"
#include "apply_z.c"
#include "sums.c"
#else
#include "tuned/lanes.c"
#include "tuned/quad.c"
#include "tuned/pair.c"
#include "tuned/sums.c"
#include "tuned/parts.c"
#include "tuned/runs.c"
#include "tuned/block.c"
#include "tuned/deferred.c"
#include "tuned/settle.c"
#include "tuned/pivot.c"
#include "tuned/qr.c"
#include "tuned/strip.c"
#include "tuned/rz.c"
#include "tuned/apply_q.c"
#include "tuned/substitute.c"
#include "tuned/apply_z.c"
#endif
