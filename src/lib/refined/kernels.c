/* The loops over a column. Sums are kept in lanes, in a fixed order, so that vector instructions of
 * any width give the same bits. */
#include "pair.h"

#include <stdbool.h>

enum { LANES = 16 };

/* Defines `name` from name_loop. On x86-64 that is compiled again for processors with AVX2 and fused
 * multiply-add, where `fma` is then an instruction and not a call. */
#if defined(__x86_64__) && defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(CODLS_NO_CLONES)
#define LOOP __attribute__((always_inline)) static inline void
#define KERNEL(name, parameters, arguments)                                                        \
    __attribute__((target("avx2,fma"))) static void name##_wide parameters                         \
    {                                                                                              \
        name##_loop arguments;                                                                     \
    }                                                                                              \
    static void name parameters                                                                    \
    {                                                                                              \
        if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {                     \
            name##_wide arguments;                                                                 \
        } else {                                                                                   \
            name##_loop arguments;                                                                 \
        }                                                                                          \
    }
#else
#define LOOP static inline void
#define KERNEL(name, parameters, arguments)                                                        \
    static void name parameters                                                                    \
    {                                                                                              \
        name##_loop arguments;                                                                     \
    }
#endif

LOOP add_dot_loop(size_t n, const double *restrict x, const double *restrict y, double *sum)
{
    double lane[LANES] = {0};
    size_t i = 0;
    for (; i + LANES <= n; i += LANES) {
        for (size_t l = 0; l < LANES; l++) {
            lane[l] += x[i + l] * y[i + l];
        }
    }
    double total = 0;
    for (; i < n; i++) {
        total += x[i] * y[i];
    }
    for (size_t l = 0; l < LANES / 4; l++) {
        total += (lane[l] + lane[l + LANES / 4]) + (lane[l + LANES / 2] + lane[l + 3 * LANES / 4]);
    }
    *sum += total;
}
KERNEL(add_dot, (size_t n, const double *x, const double *y, double *sum), (n, x, y, sum))

static double norm_of(size_t n, const double *x)
{
    double square = 0;
    add_dot(n, x, x, &square);
    return sqrt(square);
}

/* x -= w v. */
LOOP subtract_loop(size_t n, double *restrict x, double w, const double *restrict v)
{
    for (size_t i = 0; i < n; i++) {
        x[i] -= w * v[i];
    }
}
KERNEL(subtract, (size_t n, double *x, double w, const double *v), (n, x, w, v))

/* Each size becomes that of the scaled entry, if that is larger. */
LOOP raise_sizes_loop(size_t n, double *restrict sizes, const double *restrict a, struct scale s)
{
    for (size_t i = 0; i < n; i++) {
        const double size = fabs(scaled(a[i], s));
        sizes[i] = size > sizes[i] ? size : sizes[i];
    }
}
KERNEL(raise_sizes, (size_t n, double *sizes, const double *a, struct scale s), (n, sizes, a, s))

/* Sums in three parts, each of which takes the rounding errors of the one before. */
struct sums {
    double *high;
    double *middle;
    double *low;
};

/* Adds a x to a sum: with a relative error of about UNIT^2, or if `thorough` UNIT^3. */
LOOP add_term(double *restrict high, double *restrict middle, double *restrict low, double a,
              struct pair x, bool thorough)
{
    const struct pair product = exact_product(a, x.high);
    const struct pair sum = exact_sum(*high, product.high);
    *high = sum.high;
    if (thorough) {
        const struct pair minor = exact_product(a, x.low);
        const struct pair first = exact_sum(product.low, minor.high);
        const struct pair second = exact_sum(first.high, sum.low);
        const struct pair third = exact_sum(*middle, second.high);
        *middle = third.high;
        *low += (minor.low + first.low) + (second.low + third.low);
    } else {
        *middle += sum.low + fma(a, x.low, product.low);
    }
}

static inline double total_of(struct sums s, size_t i)
{
    return (s.high[i] + s.middle[i]) + s.low[i];
}

LOOP add_terms(size_t n, double *restrict high, double *restrict middle, double *restrict low,
               const double *restrict a, struct scale s, struct pair x, bool thorough)
{
    for (size_t i = 0; i < n; i++) {
        add_term(&high[i], &middle[i], &low[i], scaled(a[i], s), x, thorough);
    }
}

/* Adds x times the scaled column a to n sums. */
LOOP add_multiple_loop(size_t n, struct sums f, const double *a, struct scale s, struct pair x,
                       bool thorough)
{
    if (thorough) {
        add_terms(n, f.high, f.middle, f.low, a, s, x, true);
    } else {
        add_terms(n, f.high, f.middle, f.low, a, s, x, false);
    }
}
KERNEL(add_multiple,
       (size_t n, struct sums f, const double *a, struct scale s, struct pair x, bool thorough),
       (n, f, a, s, x, thorough))

/* The number of sums over which add_products spreads a long dot product. */
enum { SPREAD = 64 };

LOOP add_in_turn(size_t n, double *restrict high, double *restrict middle, double *restrict low,
                 const double *restrict a, struct scale s, struct pairs r, bool thorough)
{
    for (size_t i = 0; i < n; i += SPREAD) {
        const double *restrict r_high = r.high + i;
        const double *restrict r_low = r.low + i;
        const size_t count = n - i < SPREAD ? n - i : SPREAD;
        for (size_t l = 0; l < count; l++) {
            add_term(&high[l], &middle[l], &low[l], scaled(a[i + l], s),
                     (struct pair){r_high[l], r_low[l]}, thorough);
        }
    }
}

/* Adds the products of the scaled column a with r to SPREAD sums, in turn. */
LOOP add_products_loop(size_t n, struct sums g, const double *a, struct scale s, struct pairs r,
                       bool thorough)
{
    if (thorough) {
        add_in_turn(n, g.high, g.middle, g.low, a, s, r, true);
    } else {
        add_in_turn(n, g.high, g.middle, g.low, a, s, r, false);
    }
}
KERNEL(add_products,
       (size_t n, struct sums g, const double *a, struct scale s, struct pairs r, bool thorough),
       (n, g, a, s, r, thorough))

/* Adds the upper half of those sums to the lower, and so on, until the first has their total. */
LOOP fold_loop(struct sums g)
{
    for (size_t half = SPREAD / 2; half > 0; half /= 2) {
        for (size_t l = 0; l < half; l++) {
            g.low[l] += g.low[half + l];
            add_term(&g.high[l], &g.middle[l], &g.low[l], 1,
                     (struct pair){g.high[half + l], g.middle[half + l]}, true);
        }
    }
}
KERNEL(fold, (struct sums g), (g))
