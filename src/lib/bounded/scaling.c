/* Scaling by powers of two. A copy is scaled exactly or not at all, and a bound is scaled
 * back to its safe side. All of this holds in any rounding mode, and where subnormal numbers are flushed. */

enum { NO_EXPONENT = -4 * BEYOND_RANGE };

/* `volatile` makes the test run in the caller's arithmetic. */
/*@ assigns \nothing; */
static bool keeps_subnormals(void)
{
    volatile double least = DBL_MIN;
    return (least * 0.5) * 0x1p100 > 0;
}

/* The exponent of the largest entry, or NO_EXPONENT if all are 0. */
/*@ requires vector: Readable(x, count);
    assigns \nothing;
    ensures range: NO_EXPONENT <= \result <= BEYOND_RANGE;
*/
static int largest_exponent(const double *x, int count)
{
    double largest = 0;
    /*@ COUNTS(i, count, largest); */
    for (int i = 0; i < count; i++) {
        largest = fabs(x[i]) > largest ? fabs(x[i]) : largest;
    }
    return largest > 0 ? exponent_of(largest) : NO_EXPONENT;
}

/* The exponent to take away from data whose largest entry has this one. */
/*@ assigns \nothing;
    ensures range: NO_EXPONENT <= \result <= -NO_EXPONENT;
*/
static short shift_for(int exponent)
{
    const bool stays = exponent <= NO_EXPONENT || (exponent >= -ORDINARY && exponent <= ORDINARY);
    return (short)(stays ? 0 : smaller(exponent, -NO_EXPONENT));
}

/* Whether x 2^exponent is exact. Where subnormal numbers are flushed, they cannot be told from 0. */
/*@ requires exponent: -INT_MAX <= exponent;
    assigns \nothing;
*/
static bool scales_exactly(double x, int exponent)
{
    const double scaled = ldexp(x, exponent);
    const bool normal = fabs(x) >= DBL_MIN && fabs(scaled) >= DBL_MIN;
    return normal ? fabs(scaled) < DBL_MAX
                  : fabs(ldexp(scaled, -exponent) - x) <= 0 && keeps_subnormals();
}

/* to = from 2^exponent. Returns whether that is exact. */
/*@ requires vectors: Writable(to, count) && Readable(from, count);
    requires exponent: -INT_MAX <= exponent;
    assigns to[0 .. count - 1];
*/
static bool copy_shifted(double *to, const double *from, int count, int exponent)
{
    bool exact = true;
    copy(to, from, count);
    /*@ COUNTS(i, count, exact, to[0 .. count - 1]); */
    for (int i = 0; exponent != 0 && i < count; i++) {
        exact = exact && scales_exactly(to[i], exponent);
        to[i] = ldexp(to[i], exponent);
    }
    return exact;
}

/* At least x 2^exponent, for an x that is 0 or normal. Rounding down would leave DBL_MAX for an overflow. */
/*@ assigns \nothing; */
static double scaled_above(double x, int exponent)
{
    const double scaled = ldexp(x, exponent);
    if (x > 0 && scaled < DBL_MIN) {
        return keeps_subnormals() ? scaled + 0x1p-1074 : DBL_MIN;
    }
    return scaled < DBL_MAX ? scaled : INFINITE;
}

/* At most x 2^exponent, for an x >= 0. */
/*@ assigns \nothing; */
static double scaled_below(double x, int exponent)
{
    const double scaled = ldexp(x, exponent);
    return scaled <= DBL_MIN ? 0 : scaled < DBL_MAX ? scaled : DBL_MAX;
}
