
#include "grid.h"

#include <math.h>
#include <stdlib.h>

struct grid grid_of_precise(codls_mp_matrix *a)
{
    struct grid g = grid_new(a->rows, a->columns, 0);
    g.precise = a;
    for (size_t i = 0; i < grid_size(&g); i++) {
        g.values[i] = mpfr_get_d(a->entries + i, MPFR_RNDN);
    }
    return g;
}

codls_mp_matrix *grid_widen(const struct grid *g, long bits)
{
    return g->precise
               ? twin_copy(g->precise, g->rows, g->columns, bits)
               : twin_adopt(codls_mp_from_doubles(g->rows, g->columns, g->values, g->rows, bits));
}

char *entry_rounded(const struct grid *g, int i, int j, int digits)
{
    return g->precise ? twin_text("%.*Rg", digits, codls_mp_at(g->precise, i, j))
                      : formatted("%.*g", digits, *grid_at(g, i, j));
}

char *entry_text(const struct grid *g, int i, int j)
{
    /* A double gets the fewest digits, from 15 on, that read back. */
    int digits = g->precise ? (int)mpfr_get_str_ndigits(10, g->precise->bits) : DBL_DIG;
    char *text = entry_rounded(g, i, j, digits);
    while (!g->precise && digits < DBL_DECIMAL_DIG && strtod(text, NULL) != *grid_at(g, i, j)) {
        text = entry_rounded(g, i, j, ++digits);
    }
    return text;
}
