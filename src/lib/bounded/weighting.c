/* The checker knows no weights. So each row of the copies is multiplied by the root of its weight, in pairs, and what
 * that rounds becomes a part of the uncertainty and of the tolerances. This holds in any rounding mode. */

/* A root and its product with an entry err by fewer than 16 roundings of a low part, each of 2^-104. */
#define WEIGHTING_ERROR 0x1p-100

/* This outweighs the few roundings of a bound itself. */
#define SAFELY (1 + 0x1p-48)

/* A root or a product that has underflowed errs by less than this. */
#define UNDERFLOW 0x1p-1000

/* The products need an fma that is fused, which some C libraries' is not, and a weight must not be read as 0. */
/*@ assigns \nothing; */
static bool can_weigh(void)
{
    volatile double below_one = 1 - 0x1p-53;
    const double factor = below_one;
    return keeps_subnormals() && fabs(fma(factor, factor, -(1 - 0x1p-52)) - 0x1p-106) <= 0;
}

/* The greater of `most` and the size of a low part against that of its high part. Once that is above 1, or NaN, it stays. */
/*@ assigns \nothing; */
static double most_overlap(double most, double high, double low)
{
    return !(most <= 1) || fabs(low) <= most * fabs(high) ? most : fabs(low / high);
}

struct roots {
    int shift;      /* they are over 2^shift, so that the largest is near 1 */
    double overlap; /* the most that a low part is of its high part */
};

/* Puts the high parts of the roots into `roots`, and then their low parts. */
/*@ requires weights: 0 <= m && Readable(weights, m) && Optional(lows, m) && Writable(roots, 2 * m);
    assigns roots[0 .. 2 * m - 1];
    ensures shift: NO_EXPONENT <= \result.shift <= BEYOND_RANGE;
*/
static struct roots find_roots(const double *weights, const double *lows, int m, double *roots)
{
    struct roots found = {largest_exponent(weights, m) / 2, 0x1p-52};
    /*@ COUNTS(i, m, found.overlap, roots[0 .. 2 * m - 1]); */
    for (int i = 0; i < m; i++) {
        const int half = exponent_of(weights[i]) / 2;
        const double weight = ldexp(weights[i], -2 * half);
        const double low = lows != NULL ? ldexp(lows[i], -2 * half) : 0;
        const double root = sqrt(weight);
        const double rest = root > 0 ? (fma(-root, root, weight) + low) / (2 * root) : 0;
        roots[i] = ldexp(root, half - found.shift);
        roots[(long long)m + i] = ldexp(rest, half - found.shift);
        found.overlap = most_overlap(found.overlap, weight, low);
    }
    return found;
}

/* Weighs column j of a copy, which has low parts and tolerances. Returns the new overlap. */
/*@ requires column: Replica(r) && 0 <= j < r.columns && r.low_rows == r.m && Readable(roots, 2 * r.m);
    assigns REPLICA(r);
*/
static double weigh_column(struct replica r, int j, const double *roots, double overlap)
{
    const struct replica_column c = replica_column(r, j);
    double largest = 1;
    /*@ COUNTS(i, r.m, overlap, largest, REPLICA(r)); */
    for (int i = 0; i < r.m; i++) {
        const double high = c.high[i];
        const double low = c.low[i];
        const double product = high * roots[i];
        c.high[i] = product;
        c.low[i] =
            fma(high, roots[i], -product) + (high * roots[(long long)r.m + i] + low * roots[i]);
        overlap = most_overlap(overlap, high, low);
        largest = fabs(high) > largest ? fabs(high) : largest;
    }
    /*@ COUNTS(i, r.tolerance_rows, REPLICA(r)); */
    for (int i = 0; i < r.tolerance_rows; i++) {
        const double root = roots[i] + fabs(roots[(long long)r.m + i]) + UNDERFLOW;
        c.tolerance[i] = (fabs(c.tolerance[i]) * root + UNDERFLOW * largest) * SAFELY;
    }
    return overlap;
}

/*@ requires replica: Replica(r) && r.low_rows == r.m && Readable(roots, 2 * r.m);
    assigns REPLICA(r);
*/
static double weigh_replica(struct replica r, const double *roots, double overlap)
{
    /*@ COUNTS(j, r.columns, overlap, REPLICA(r)); */
    for (int j = 0; j < r.columns; j++) {
        overlap = weigh_column(r, j, roots, overlap);
    }
    return overlap;
}

/* The uncertainty of the weighted copies. The terms in the square of the overlap were left out of the roots and the
 * products, and each low part was rounded against its own size. */
/*@ assigns \nothing; */
static double weighted_uncertainty(double given, double overlap)
{
    const double rounding = WEIGHTING_ERROR + overlap * (0x1p-48 + 2 * overlap);
    return can_weigh() && overlap <= 0x1p-4 ? (given * (1 + overlap) + rounding) * SAFELY
                                            : INFINITE;
}
