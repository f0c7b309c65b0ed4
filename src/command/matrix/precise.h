/* Matrices at a higher precision than double, and their entries as text. */
#ifndef CODLS_PRECISE_H
#define CODLS_PRECISE_H

#include "grid.h"

/* a itself, with the nearest doubles. */
struct grid grid_of_precise(codls_mp_matrix *a);
/* A copy of g at that precision, from its precise numbers if it has any. */
codls_mp_matrix *grid_widen(const struct grid *g, long bits);
/* Rounds an entry, as it was written, to the precision of x. */
void grid_get_precise(mpfr_ptr x, const struct grid *g, int i, int j);

/* Entry (i, j) in digits that read back exactly at its precision. */
char *entry_text(const struct grid *g, int i, int j);
/* The same to so many significant digits. */
char *entry_rounded(const struct grid *g, int i, int j, int digits);

#endif
