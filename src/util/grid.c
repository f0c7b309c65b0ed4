#include "grid.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool grid_fits(long rows, long columns, long bits, const char *file, long line)
{
    if (rows > MOST_ORDER || columns > MOST_ORDER || rows * columns > MOST_ENTRIES) {
        return refuse(file, line,
                      "a matrix of %ld x %ld is too large: the limits are %ld rows or columns and "
                      "%ld entries",
                      rows, columns, MOST_ORDER, MOST_ENTRIES);
    }
    if (bits > 0 &&
        rows * columns > MOST_PRECISE_BYTES / (long)(sizeof(mpfr_t) + mpfr_custom_get_size(bits))) {
        return refuse(file, line,
                      "a matrix of %ld x %ld is too large at %ld bits: the limit is 2 GiB", rows,
                      columns, bits);
    }
    return true;
}

struct grid grid_new(int rows, int columns, long bits)
{
    struct grid g = {.rows = rows, .columns = columns};
    g.values = allocate(grid_size(&g), sizeof(double));
    g.precise = bits > 0 ? codls_mp_new(rows, columns, bits) : NULL;
    return g;
}

struct grid grid_copy(const struct grid *g, int rows, int columns)
{
    struct grid copy = grid_new(rows, columns, 0);
    for (int j = 0; j < min_int(columns, g->columns); j++) {
        memcpy(grid_at(&copy, 0, j), grid_at(g, 0, j),
               (size_t)min_int(rows, g->rows) * sizeof(double));
    }
    return copy;
}

codls_mp_matrix *grid_widen(const struct grid *g, long bits)
{
    return codls_mp_from_doubles(g->rows, g->columns, g->values, g->rows, bits);
}

void grid_set(struct grid *g, int i, int j, const char *decimal, int sign)
{
    *grid_at(g, i, j) = sign * strtod(decimal, NULL);
    if (g->precise) {
        mpfr_ptr entry = codls_mp_at(g->precise, i, j);
        mpfr_set_str(entry, decimal, 10, MPFR_RNDN);
        mpfr_mul_si(entry, entry, sign, MPFR_RNDN);
    }
}

void grid_scale_entry(struct grid *g, int i, int j, int exponent)
{
    *grid_at(g, i, j) = ldexp(*grid_at(g, i, j), exponent);
    if (g->precise) {
        mpfr_ptr entry = codls_mp_at(g->precise, i, j);
        mpfr_mul_2si(entry, entry, exponent, MPFR_RNDN);
    }
}

long double grid_column_norm(const struct grid *g, int j)
{
    long double square = 0;
    for (int i = 0; i < g->rows; i++) {
        square += (long double)*grid_at(g, i, j) * *grid_at(g, i, j);
    }
    return sqrtl(square);
}

void grid_free(struct grid *g)
{
    for (int j = 0; g->names && j < g->columns; j++) {
        free(g->names[j]);
    }
    free(g->names);
    free(g->values);
    codls_mp_free(g->precise);
    *g = (struct grid){0};
}
