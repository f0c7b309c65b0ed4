#include "formats.h"

#include <string.h>
#include <strings.h>

enum matrix_form matrix_form_of(const char *name)
{
    const char *dot = strrchr(name, '.');
    return !dot                           ? AS_CSV
           : strcasecmp(dot, ".mtx") == 0 ? AS_MARKET
           : strcasecmp(dot, ".npy") == 0 ? AS_NPY
                                          : AS_CSV;
}

/* Version 1: ten bytes, and a header that brings them up to a multiple of 64. */
static void write_npy(FILE *out, const struct grid *x)
{
    enum { HEADER_LENGTH = 118 };
    char *header =
        formatted("{'descr': '%cf8', 'fortran_order': True, 'shape': (%d, %d), }",
                  __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? '>' : '<', x->rows, x->columns);
    fprintf(out, "\x93NUMPY%c%c%c%c%-*s\n", 1, 0, HEADER_LENGTH, 0, HEADER_LENGTH - 1, header);
    fwrite(x->values, sizeof *x->values, grid_size(x), out);
}

void matrix_write(FILE *out, const struct grid *x, enum matrix_form form)
{
    if (form == AS_NPY) {
        write_npy(out, x);
        return;
    }
    if (form == AS_MARKET) {
        fprintf(out, "%%%%MatrixMarket matrix array real general\n%d %d\n", x->rows, x->columns);
    }
    const size_t rows = (size_t)x->rows;
    const size_t columns = (size_t)x->columns;
    for (size_t k = 0; k < rows * columns; k++) {
        SCRATCH;
        const char *text = form == AS_MARKET
                               ? entry_text(x, (int)(k % rows), (int)(k / rows))
                               : entry_text(x, (int)(k / columns), (int)(k % columns));
        fputs(text, out);
        /* A row such as 1,5 could be one number with a decimal comma; 1.0,5.0 cannot. */
        fputs(strpbrk(text, ".e") ? "" : ".0", out);
        putc(form == AS_MARKET || (k + 1) % columns == 0 ? '\n' : ',', out);
    }
}
