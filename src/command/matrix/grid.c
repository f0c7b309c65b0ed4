#include "grid.h"

#include <math.h>
#include <string.h>

struct grid grid_new(int rows, int columns, long bits)
{
    struct grid g = {.rows = rows, .columns = columns};
    g.values = allocate(grid_size(&g), sizeof(double));
    g.precise = bits > 0 ? twin_new(rows, columns, bits) : NULL;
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

struct grid grid_columns(const struct grid *g, const int *numbers, int count)
{
    struct grid part = grid_new(g->rows, count, g->precise ? g->precise->bits : 0);
    for (int k = 0; k < count; k++) {
        memcpy(grid_at(&part, 0, k), grid_at(g, 0, numbers[k] - 1),
               (size_t)g->rows * sizeof(double));
        for (int i = 0; part.precise && i < g->rows; i++) {
            grid_copy_entry(&part, i, k, g, i, numbers[k] - 1);
        }
    }
    return part;
}

struct grid grid_scatter_rows(struct grid g, const int *numbers, int rows)
{
    struct grid whole = grid_new(rows, g.columns, g.precise ? g.precise->bits : 0);
    for (int j = 0; j < g.columns; j++) {
        for (int k = 0; k < g.rows; k++) {
            grid_copy_entry(&whole, numbers[k] - 1, j, &g, k, j);
        }
    }
    return whole;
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
    const double *x = g->rows > 0 ? grid_at(g, 0, j) : NULL;
    long double even = 0; /* two sums take half the time of one */
    long double odd = g->rows % 2 ? (long double)x[g->rows - 1] * x[g->rows - 1] : 0;
    for (int i = 1; i < g->rows; i += 2) {
        even += (long double)x[i - 1] * x[i - 1];
        odd += (long double)x[i] * x[i];
    }
    return sqrtl(even + odd);
}

long double norm_of_list(const long double *x, int count)
{
    long double square = 0;
    for (int i = 0; i < count; i++) {
        square += x[i] * x[i];
    }
    return sqrtl(square);
}

long double grid_norm(const struct grid *g)
{
    return grid_column_norm(
        &(struct grid){.rows = (int)grid_size(g), .columns = 1, .values = g->values}, 0);
}

const char *grid_column_name(const struct grid *g, int j, char letter)
{
    return g->names ? g->names[j] : formatted("%c%d", letter, g->numbers ? g->numbers[j] : j + 1);
}

const char *grid_column_names(const struct grid *g, const int *numbers, int count, const char *last)
{
    enum { MOST_NAMES = 12 };
    char *text = formatted("%s", "");
    for (int k = 0; k < min_int(count, MOST_NAMES); k++) {
        const char *joint = k == 0 ? "" : k == count - 1 ? last : ", ";
        append(&text, "%s%s", joint, grid_column_name(g, numbers ? numbers[k] - 1 : k, 'x'));
    }
    return count > MOST_NAMES ? formatted("%s and %d more", text, count - MOST_NAMES) : text;
}

void grid_release(struct grid *g)
{
    release(g->values);
    release(g->spellings.codes);
    release(g->precise);
    *g = (struct grid){0};
}
