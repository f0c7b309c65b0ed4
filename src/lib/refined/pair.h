/* Numbers of twice the precision of a double, as the sum of two. Every step is an IEEE operation, fma
 * included, so the bits are the same on every machine. */
#ifndef CODLS_REFINED_PAIR_H
#define CODLS_REFINED_PAIR_H

#include <math.h>
#include <stddef.h>

/* The rounding unit of a double. */
#define UNIT 0x1p-53

struct pair {
    double high;
    double low;
};

/* A vector of pairs, with its parts apart so that loops over it become vector instructions. */
struct pairs {
    double *high;
    double *low;
};

static inline struct pair pair_at(struct pairs x, size_t i)
{
    return (struct pair){x.high[i], x.low[i]};
}

static inline void pair_put(struct pairs x, size_t i, struct pair value)
{
    x.high[i] = value.high;
    x.low[i] = value.low;
}

static inline struct pair exact_sum(double x, double y)
{
    const double sum = x + y;
    const double part_of_y = sum - x;
    return (struct pair){sum, (x - (sum - part_of_y)) + (y - part_of_y)};
}

static inline struct pair exact_product(double x, double y)
{
    const double product = x * y;
    return (struct pair){product, fma(x, y, -product)};
}

static inline struct pair pair_add(struct pair x, struct pair y)
{
    const struct pair sum = exact_sum(x.high, y.high);
    return exact_sum(sum.high, sum.low + (x.low + y.low));
}

static inline struct pair pair_negated(struct pair x)
{
    return (struct pair){-x.high, -x.low};
}

static inline struct pair pair_multiply(struct pair x, struct pair y)
{
    const struct pair product = exact_product(x.high, y.high);
    return exact_sum(product.high, product.low + (x.high * y.low + x.low * y.high));
}

static inline struct pair pair_divide(struct pair x, struct pair y)
{
    const struct pair first = {x.high / y.high, 0};
    return exact_sum(first.high, pair_add(x, pair_negated(pair_multiply(first, y))).high / y.high);
}

static inline struct pair pair_scaled(struct pair x, int exponent)
{
    return (struct pair){ldexp(x.high, exponent), ldexp(x.low, exponent)};
}

/* 2^exponent as two factors, since one double cannot span the range from the least to the greatest. */
struct scale {
    double first;
    double second;
};

static inline struct scale scale_of(int exponent)
{
    return (struct scale){ldexp(1, exponent / 2), ldexp(1, exponent - exponent / 2)};
}

static inline double scaled(double x, struct scale s)
{
    return (x * s.first) * s.second;
}

/* The e with 2^(e - 1) <= |x| < 2^e; or 0 for 0. */
static inline int exponent_of(double x)
{
    int exponent = 0;
    (void)frexp(x, &exponent);
    return exponent;
}

#endif
