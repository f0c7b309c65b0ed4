/* Matrices at a higher precision than double, and their entries as text. */
#ifndef CODLS_PRECISE_H
#define CODLS_PRECISE_H

#include "grid.h"

/* The numbers of a, and their nearest doubles. */
struct grid grid_of_precise(const codls_mp_matrix *a);
/* The doubles of g at a higher precision. */
codls_mp_matrix *grid_widen(const struct grid *g, long bits);
/* Rounds an entry, as it was written, to the precision of x. */
void grid_get_precise(mpfr_ptr x, const struct grid *g, int i, int j);

/* Entry (i, j) in digits that read back exactly at its precision. The caller frees it. */
char *entry_text(const struct grid *g, int i, int j);
/* The same to so many significant digits. */
char *entry_rounded(const struct grid *g, int i, int j, int digits);

#endif
