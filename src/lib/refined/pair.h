/* Numbers of two and three times the precision of a double, as sums of doubles; and powers of two.
 * Every step is an IEEE operation, fma included, so the bits are the same on every machine. */
#ifndef CODLS_REFINED_PAIR_H
#define CODLS_REFINED_PAIR_H

#include "../exponent.h"
#include "hints.h"

/* The rounding unit of a double. */
#define UNIT 0x1p-53

struct pair {
    double high;
    double low;
};

struct triple {
    double high;
    double middle;
    double low;
};

/*@ assigns \nothing; */
static STEP struct pair exact_sum(double x, double y)
{
    const double sum = x + y;
    const double part_of_y = sum - x;
    return (struct pair){sum, (x - (sum - part_of_y)) + (y - part_of_y)};
}

/*@ assigns \nothing; */
static STEP struct pair exact_product(double x, double y)
{
    const double product = x * y;
    return (struct pair){product, fma(x, y, -product)};
}

/* Those two are exact only if rounding is to nearest, nothing is held in excess precision, and fma is fused,
 * which some C libraries' is not. The estimates also need subnormal numbers. `volatile` makes the test run
 * in the caller's arithmetic. */
/*@ assigns \nothing; */
static bool arithmetic_is_standard(void)
{
    volatile double one = 1;
    volatile double least = 0x1p-1022;
    const double below_half = (one + 0x1p-54) - one;
    const double above_half = (one + 0x1.8p-53) - one;
    const double subnormal = (least * 0.5) * 0x1p971;
    const double below_one = one - UNIT;
    const double lost = exact_product(below_one, below_one).low;
    const double in_sums = fabs(below_half) + fabs(above_half - 0x1p-52);
    return in_sums + fabs(subnormal - 0x1p-52) + fabs(lost - UNIT * UNIT) <= 0;
}

/* x - y z. */
/*@ assigns \nothing; */
static struct pair pair_less_product(struct pair x, struct pair y, struct pair z)
{
    const struct pair product = exact_product(y.high, z.high);
    const struct pair sum = exact_sum(x.high, -product.high);
    const double rest = product.low + (y.high * z.low + y.low * z.high);
    return exact_sum(sum.high, sum.low + (x.low - rest));
}

/*@ assigns \nothing; */
static struct pair pair_divide(struct pair x, struct pair y)
{
    const struct pair first = {x.high / y.high, 0};
    return exact_sum(first.high, pair_less_product(x, first, y).high / y.high);
}

/* x times 2^exponent. */
/*@ assigns \nothing; */
static struct pair pair_shifted(struct pair x, int exponent)
{
    return (struct pair){ldexp(x.high, exponent), ldexp(x.low, exponent)};
}

/*@ assigns \nothing; */
static STEP struct triple triple_add(struct triple x, struct triple y)
{
    const struct pair highs = exact_sum(x.high, y.high);
    const struct pair middles = exact_sum(x.middle, y.middle);
    const struct pair second = exact_sum(highs.low, middles.high);
    const struct pair rest = exact_sum(second.high, (x.low + y.low) + (middles.low + second.low));
    const struct pair top = exact_sum(highs.high, rest.high);
    const struct pair bottom = exact_sum(top.low, rest.low);
    const struct pair leading = exact_sum(top.high, bottom.high); /* if the top has cancelled */
    return (struct triple){leading.high, leading.low, bottom.low};
}

/* sum + a x. The parts of the result may overlap; triple_add puts them in order. */
/*@ assigns \nothing; */
static STEP struct triple triple_add_product(struct triple sum, double a, struct triple x)
{
    const struct pair major = exact_product(a, x.high);
    const struct pair minor = exact_product(a, x.middle);
    const struct pair high = exact_sum(sum.high, major.high);
    const struct pair first = exact_sum(major.low, minor.high);
    const struct pair second = exact_sum(first.high, high.low);
    const struct pair middle = exact_sum(sum.middle, second.high);
    const double rest = (fma(a, x.low, minor.low) + first.low) + (second.low + middle.low);
    return (struct triple){high.high, middle.high, sum.low + rest};
}

/* A power of two as two factors, since one double cannot take the least numbers to 1. */
struct scale {
    double first;
    double second;
};

/*@ assigns \nothing; */
static struct scale scale_of(int exponent)
{
    return (struct scale){ldexp(1, exponent / 2), ldexp(1, exponent - exponent / 2)};
}

/*@ assigns \nothing; */
static STEP double scaled(double x, struct scale s)
{
    return (x * s.first) * s.second;
}

/*@ assigns \nothing; */
static STEP double greater(double x, double y)
{
    return x > y ? x : y;
}

/*@ assigns \nothing; */
static bool is_zero(double x)
{
    return fabs(x) <= 0;
}

/* A matrix of pairs. A column has all its high parts, and then all its low ones. */
struct pairs {
    double *at;
    int rows;
    int columns;
};

/*@ logic integer PairsSize(struct pairs a) = Size(2 * a.rows, a.columns);

    predicate Pairs(struct pairs a, integer rows, integer columns) =
      0 <= rows <= a.rows && 2 * a.rows <= INT_MAX && 0 <= columns <= a.columns && Writable(a.at, PairsSize(a));
*/
#define PAIRS(a) (a).at[0..PairsSize(a)-1]

/*@ requires entry: 0 <= i && 0 <= j && Pairs(a, i + 1, j + 1);
    assigns \nothing;
*/
static struct pair pair_at(struct pairs a, int i, int j)
{
    const double *column = a.at + size_of(2 * a.rows, j);
    return (struct pair){column[i], column[a.rows + i]};
}

/*@ requires entry: 0 <= i && 0 <= j && Pairs(a, i + 1, j + 1);
    assigns PAIRS(a);
*/
static void pair_put(struct pairs a, int i, int j, struct pair value)
{
    double *column = a.at + size_of(2 * a.rows, j);
    column[i] = value.high;
    column[a.rows + i] = value.low;
}

#endif
