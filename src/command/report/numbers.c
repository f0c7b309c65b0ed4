/* Numbers as text, and X as a matrix file. */
#include "report.h"

#include <stdlib.h>
#include <string.h>

char *entry_rounded(const struct grid *g, int i, int j, int digits)
{
    if (!g->precise) {
        return formatted("%.*g", digits, *grid_at(g, i, j));
    }
    char *text = allocate((size_t)digits + 32, 1);
    mpfr_snprintf(text, (size_t)digits + 32, "%.*Rg", digits, codls_mp_at(g->precise, i, j));
    return text;
}

char *entry_text(const struct grid *g, int i, int j)
{
    return g->precise ? entry_rounded(g, i, j, (int)mpfr_get_str_ndigits(10, g->precise->bits))
                      : formatted("%s", exact_digits(*grid_at(g, i, j)).text);
}

void write_matrix(FILE *out, const struct grid *x, bool matrix_market)
{
    if (matrix_market) {
        fprintf(out, "%%%%MatrixMarket matrix array real general\n%d %d\n", x->rows, x->columns);
    }
    const size_t rows = (size_t)x->rows;
    const size_t columns = (size_t)x->columns;
    for (size_t k = 0; k < rows * columns; k++) {
        char *text = matrix_market ? entry_text(x, (int)(k % rows), (int)(k / rows))
                                   : entry_text(x, (int)(k / columns), (int)(k % columns));
        fputs(text, out);
        /* A row such as 1,5 could be one number with a decimal comma; 1.0,5.0 cannot. */
        fputs(strpbrk(text, ".e") ? "" : ".0", out);
        putc(matrix_market || (k + 1) % columns == 0 ? '\n' : ',', out);
        free(text);
    }
}
