#include "families.h"

#include "random.h"

#include <math.h>

const char *const family_names[FAMILIES] = {"spectrum with a gap",
                                            "spectrum without a gap",
                                            "exact low rank",
                                            "graded rows",
                                            "graded columns",
                                            "Hilbert",
                                            "Vandermonde",
                                            "Kahan",
                                            "Lauchli",
                                            "large residual",
                                            "sparse integers",
                                            "columns scaled over 13 decades",
                                            "noisy low rank"};

double power(double base, double exponent)
{
    MPFR_DECL_INIT(x, DBL_MANT_DIG);
    MPFR_DECL_INIT(y, DBL_MANT_DIG);
    mpfr_set_d(x, base, MPFR_RNDN);
    mpfr_set_d(y, exponent, MPFR_RNDN);
    mpfr_pow(x, x, y, MPFR_RNDN);
    return mpfr_get_d(x, MPFR_RNDN);
}

struct grid gaussian_grid(int m, int n)
{
    struct grid g = grid_new(m, n, 0);
    for (size_t i = 0; i < grid_size(&g); i++) {
        g.values[i] = random_gaussian();
    }
    return g;
}

/* Applies a random reflector to `count` vectors of that length. */
static void mix(double *x, int count, size_t pitch, int length, size_t stride)
{
    struct grid v = gaussian_grid(length, 1);
    const long double norm = grid_column_norm(&v, 0);
    for (int j = 0; j < count; j++) {
        long double dot = 0;
        for (int i = 0; i < length; i++) {
            dot += (long double)v.values[i] * x[j * pitch + i * stride];
        }
        for (int i = 0; i < length; i++) {
            x[j * pitch + i * stride] =
                (double)(x[j * pitch + i * stride] - 2 * dot * v.values[i] / (norm * norm));
        }
    }
}

struct grid with_spectrum(int m, int n, const double *sigma)
{
    struct grid a = grid_new(m, n, 0);
    for (int k = min_int(m, n) - 1; k >= 0; k--) {
        *grid_at(&a, k, k) = sigma[k];
        mix(grid_at(&a, k, k), n - k, m, m - k, 1);
        mix(grid_at(&a, k, k), m - k, 1, n - k, m);
    }
    return a;
}

struct grid kahan_matrix(int n, double c)
{
    struct grid a = grid_new(n, n, 0);
    for (int j = 0; j < n; j++) {
        for (int i = 0; i <= j; i++) {
            *grid_at(&a, i, j) = power(1 - c * c, i / 2.0) * (i == j ? 1 : -c) * power(1 - 1e-6, j);
        }
    }
    return a;
}

struct grid right_sides(const struct grid *a, int nrhs, double noise)
{
    struct grid b = gaussian_grid(a->rows, nrhs);
    for (int j = 0; j < nrhs; j++) {
        for (int i = 0; i < a->rows; i++) {
            *grid_at(&b, i, j) *= noise;
        }
        for (int k = 0; k < a->columns; k++) {
            const double x = random_gaussian();
            for (int i = 0; i < a->rows; i++) {
                *grid_at(&b, i, j) += *grid_at(a, i, k) * x;
            }
        }
    }
    return b;
}

/* `kept` values fall evenly over `decades`; the others are `rest` or a little less. */
static struct grid falling(int m, int n, int kept, double decades, double rest)
{
    struct grid sigma = grid_new(min_int(m, n), 1, 0);
    for (int k = 0; k < sigma.rows; k++) {
        sigma.values[k] = k < kept ? power(10, -decades * k / kept) : rest / (1 + k - kept);
    }
    return with_spectrum(m, n, sigma.values);
}

static struct grid integer_product(int m, int n, int rank)
{
    struct grid a = grid_new(m, n, 0);
    for (int k = 0; k < rank; k++) {
        struct grid left = gaussian_grid(m, 1);
        for (int j = 0; j < n; j++) {
            const int right = random_int(-4, 4);
            for (int i = 0; i < m; i++) {
                *grid_at(&a, i, j) += round(3 * left.values[i]) * right;
            }
        }
    }
    return a;
}

static struct grid by_formula(enum family family, int m, int n)
{
    struct grid a = gaussian_grid(m, n);
    const double ratio = power(10, -random_int(1, 30) / (double)(family == GRADED_ROWS ? m : n));
    const double mu = power(10, -random_int(1, 12));
    for (int j = 0; j < n; j++) {
        for (int i = 0; i < m; i++) {
            double *entry = grid_at(&a, i, j);
            *entry = family == GRADED_ROWS      ? *entry * power(ratio, i * 7 % m)
                     : family == GRADED_COLUMNS ? *entry * power(ratio, j * 7 % n)
                     : family == HILBERT        ? 1.0 / (i + j + 1)
                     : family == VANDERMONDE    ? power((i + 1.0) / m, j)
                     : family == LAUCHLI        ? (i == 0) + mu * (i == j + 1)
                                                : trunc(*entry / 1.2);
        }
    }
    return a;
}

struct problem family_problem(enum family family, int m, int n, int nrhs)
{
    const int most = min_int(m, n);
    const int rank = random_int(1, most);
    struct problem p = {.rcond = -1};
    double noise = random_int(0, 1);
    if (family == GAP) {
        p.a = falling(m, n, rank, random_int(0, 4), power(10, -random_int(9, 18)));
        p.rcond = 1e-7;
    } else if (family == NO_GAP) {
        p.a = falling(m, n, most, random_int(4, 18), 0);
        p.rcond = power(10, -random_int(2, 12));
    } else if (family == LOW_RANK) {
        p.a = integer_product(m, n, rank - random_int(0, 1));
        p.rcond = 1e-12;
    } else if (family == KAHAN) {
        p.a = kahan_matrix(n, random_int(2, 6) / 10.0);
        p.rcond = power(10, -random_int(1, 10));
    } else if (family == LARGE_RESIDUAL) {
        p.a = falling(m, n, most, random_int(0, 7), 0);
        noise = 1e6;
    } else if (family == SCALED_COLUMNS) {
        p.a = gaussian_grid(m, n); /* scaled below, so that every column counts in B */
    } else if (family == NOISY_LOW_RANK) {
        const int decades = random_int(4, 16);
        p.a = falling(m, n, rank, random_int(0, 1), 0);
        for (size_t i = 0; i < grid_size(&p.a) && decades < 15; i++) {
            p.a.values[i] += power(10, -decades) * random_gaussian() / sqrt(m + n);
        }
        p.rcond = decades < 15 ? power(10, 1.5 - decades) : -1;
    } else {
        p.a = by_formula(family, family == LAUCHLI ? n + 1 : m, n);
        p.rcond = family == SPARSE || random_int(0, 1) ? 1e-11 : -1;
    }
    p.b = right_sides(&p.a, nrhs, noise);
    for (int j = 0; j < n && family == SCALED_COLUMNS; j++) {
        const double unit = power(10, random_int(-6, 7));
        for (int i = 0; i < m; i++) {
            *grid_at(&p.a, i, j) *= unit;
        }
    }
    return p;
}
