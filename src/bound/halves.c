/* A product without fma, after Dekker. The factors are cut into parts so short that the three largest products of
 * parts are exact. Unlike Dekker's, these cuts hold in every rounding mode. */

/* An entry of the data is the sum of two halves of 27 bits. */
struct halves {
    double first;
    double second;
};

/* The other factor is a pair, high + low. It is first + second + third, and also first + rest. The first two
 * have 26 bits, so that their product with a half has 53. */
struct thirds {
    double first;
    double second;
    double third;
    double rest;
};

/* The product is the sum of these. They are about 1, 2^-25, 2^-26 and 2^-50 times its size. */
struct partial_products {
    double large;
    double middle;
    double other_middle;
    double small;
};

/* clang-format off */
/* A part that is this tiny may have any number of bits, since it hardly counts. */
#define HALF(x) (FitsHalf(x) || \abs(x) <= 0x1p-490)
#define THIRD(x) (FitsThird(x) || \abs(x) <= 0x1p-490)
#define IS_CUT(x, high, low) (IsCut(high, low, (x).first, (x).second, (x).third, (x).rest) && THIRD((x).first) && THIRD((x).second))
/* clang-format on */

/* Beside a 2^26, only the first half of a survives. The difference is small beside both its operands, so it is
 * exact and has few bits. */
/*@ requires entry: VALUE(IsTame(a));
    assigns \nothing;
    ensures near: VALUE(WITHIN(\result - a, 0x1.0001p-26 * \abs(a) + 0x1p-507));
    ensures half: VALUE(IsDouble(\result) && HALF(\result));
*/
STEP static double first_half(double a)
{
    const double large = a * 0x1p26;
    const double sum = large + a;
    return sum - large;
}

/*@ requires entry: VALUE(IsTame(a));
    assigns \nothing;
    ensures range: VALUE(\abs(\result.first) <= 2 * TAME && \abs(\result.second) <= TAME);
    ensures halves: VALUE(HALF(\result.first) && HALF(\result.second));
    ensures sum: VALUE(IsHalved(a, \result.first, \result.second));
*/
STEP static struct halves halve(double a)
{
    const double first = first_half(a);
    return (struct halves){first, a - first};
}

/* The same with a bit less. The factor is a little above 2^27, since a half may be a little above 27 bits. */
/*@ requires range: VALUE(\abs(x) <= TAME);
    assigns \nothing;
    ensures near: VALUE(WITHIN(\result - x, 0x1.021p-25 * \abs(x) + 0x1p-507));
    ensures third: VALUE(IsDouble(\result) && THIRD(\result));
*/
STEP static double first_third(double x)
{
    const double large = x * 0x1.02p27;
    const double sum = large + x;
    return sum - large;
}

/* What first_third leaves of x. By Sterbenz's lemma the difference is exact. */
/*@ requires operands: VALUE(IsTame(x) && IsDouble(first) && WITHIN(first - x, 0x1.021p-25 * \abs(x) + 0x1p-507));
    assigns \nothing;
    ensures exact: VALUE(IsDouble(\result) && WITHIN(x - first - \result, 0x1p-505));
*/
STEP static double remainder_of(double x, double first)
{
    return x - first;
}

/*@ requires pair: VALUE(IsTame(high) && IsTame(low));
    assigns \nothing;
    ensures cut: VALUE(IS_CUT(\result, high, low));
*/
STEP static struct thirds cut(double high, double low)
{
    const double first = first_third(high);
    const double rest = remainder_of(high, first);
    /*@ assert rest: VALUE(\abs(rest) <= 0x1.021p-25 * \abs(high) + 0x1p-504); */
    const double second = first_third(rest);
    const double third = remainder_of(rest, second);
    /*@ assert third: VALUE(\abs(third) <= 0x1.05p-50 * \abs(high) + 0x1p-504); */
    return (struct thirds){first, second, third + low, rest + low};
}

/*@ requires parts: VALUE(\abs(half) <= 2 * TAME && \abs(third) <= 4 * TAME && HALF(half) && THIRD(third));
    assigns \nothing;
    ensures exact: VALUE(WITHIN(\result - Product(half, third), 0x1p-300));
*/
STEP static double exact_product(double half, double third)
{
    /*@ assert range: VALUE(\abs(Product(half, third)) <= 0x1p410); */
    return half * third;
}

/* The sum of two products that need not be exact. */
/*@ requires parts: VALUE(\abs(a.first) <= 2 * TAME && \abs(a.second) <= TAME && \abs(x.third) <= 4 * TAME && \abs(x.rest) <= 4 * TAME);
    assigns \nothing;
    ensures error: VALUE(\let one = Product(a.first, x.third); \let other = Product(a.second, x.rest);
      WITHIN(\result - one - other, 0x1.001p-51 * (\abs(one) + \abs(other)) + 0x1p-500));
*/
STEP static double small_products(struct halves a, struct thirds x)
{
    return product(a.first, x.third) + product(a.second, x.rest);
}

/* a (high + low). The Load of a term is at least its size: it is |a| (|high| + 2^50 |low|). */
/*@ requires factors: VALUE(IsTame(a) && IS_CUT(x, high, low));
    assigns \nothing;
    ensures sizes: VALUE(\let load = Load(a, high, low); WITHIN(\result.large, 0x1.01p0 * load + 0x1p-288) &&
      WITHIN(\result.middle, 0x1.1p-25 * load + 0x1p-288) && WITHIN(\result.other_middle, 0x1.1p-26 * load + 0x1p-288) &&
      WITHIN(\result.small, 0x1.ap-50 * load + 0x1p-288));
    ensures sum: VALUE(WITHIN(\result.large + \result.middle + \result.other_middle + \result.small - PairProduct(a, high, low),
      0x1.4p-100 * Load(a, high, low) + 0x1p-288));
*/
STEP static struct partial_products
multiply_parts(double a, struct thirds x) /*@ ghost (double high, double low) */
{
    const struct halves h = halve(a);
    return (struct partial_products){.large = exact_product(h.first, x.first),
                                     .middle = exact_product(h.first, x.second),
                                     .other_middle = exact_product(h.second, x.first),
                                     .small = small_products(h, x)};
}
