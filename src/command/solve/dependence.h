/* Exact dependences between columns, in words: "total = a + b". */
#ifndef CODLS_DEPENDENCE_H
#define CODLS_DEPENDENCE_H

#include "rational.h"

/* One for each of the first few dependent columns. a gives the names. */
struct strings dependences_of(const struct exact_basis *basis, const struct grid *a);

#endif
