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

struct grid grid_for_text(int rows, int columns, bool always)
{
    struct grid g = grid_new(rows, columns, 0);
    if (always || grid_size(&g) <= MOST_WRITTEN_ENTRIES) {
        g.text_at = allocate(grid_size(&g), sizeof *g.text_at);
        g.pool_used = 1; /* place 0 stands for no text */
    }
    return g;
}

struct grid grid_of_precise(const codls_mp_matrix *a)
{
    struct grid g = grid_new(a->rows, a->columns, 0);
    g.precise = codls_mp_copy(a, a->rows, a->columns, a->bits);
    for (size_t i = 0; i < grid_size(&g); i++) {

        g.values[i] = mpfr_get_d(a->entries + i, MPFR_RNDN);
    }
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

void grid_set(struct grid *g, int i, int j, const char *decimal, double value)
{
    *grid_at(g, i, j) = value;
    if (g->text_at && decimal) {
        const size_t size = strlen(decimal) + 1;
        if (g->pool_used + size > g->pool_size) {
            g->pool_size = 2 * (g->pool_used + size);
            g->pool = checked(realloc(g->pool, g->pool_size));
        }
        g->text_at[grid_at(g, i, j) - g->values] = g->pool_used;
        memcpy(g->pool + g->pool_used, decimal, size);
        g->pool_used += size;
    }
}

void grid_copy_entry(struct grid *to, int i, int j, const struct grid *from, int k, int l)
{
    grid_set(to, i, j, grid_text(from, k, l), *grid_at(from, k, l));
    if (to->precise) {
        mpfr_set(codls_mp_at(to->precise, i, j), codls_mp_at(from->precise, k, l), MPFR_RNDN);
    }
}

void grid_get_precise(mpfr_ptr x, const struct grid *g, int i, int j)
{
    const char *text = grid_text(g, i, j);
    if (text) {
        mpfr_set_str(x, text, 10, MPFR_RNDN);
    } else {
        mpfr_set_d(x, *grid_at(g, i, j), MPFR_RNDN);
    }
}

void grid_scale_entry(struct grid *g, int i, int j, int exponent)
{
    *grid_at(g, i, j) = ldexp(*grid_at(g, i, j), exponent);
    if (g->precise) {
        mpfr_ptr entry = codls_mp_at(g->precise, i, j);
        mpfr_mul_2si(entry, entry, exponent, MPFR_RNDN);
        *grid_at(g, i, j) = mpfr_get_d(entry, MPFR_RNDN);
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

long double grid_norm(const struct grid *g)
{
    return grid_column_norm(
        &(struct grid){.rows = (int)grid_size(g), .columns = 1, .values = g->values}, 0);
}

char *grid_column_name(const struct grid *g, int j, char letter)
{
    return g->names ? formatted("%s", g->names[j])
                    : formatted("%c%d", letter, g->numbers ? g->numbers[j] : j + 1);
}

void grid_free(struct grid *g)
{
    for (int j = 0; g->names && j < g->columns; j++) {
        free(g->names[j]);
    }
    free(g->names);
    free(g->numbers);
    free(g->values);
    free(g->text_at);
    free(g->pool);
    codls_mp_free(g->precise);
    *g = (struct grid){0};
}
