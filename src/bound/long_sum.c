/* A sum of up to CHUNK products, to about 96 bits.
 *
 * It is kept in three doubles. `high` starts at an offset of over twice the size of all the terms. So each term moves
 * it by an amount that is known exactly, by Sterbenz's lemma, and the rest of the term is carried on. `middle` does the
 * same 2^20 times lower, and `low` takes what is left. The idea is that of Rump, Ogita and Oishi's extraction. */

/* The error grows with the number of terms that share an offset. */
#define CHUNK 32

/* It stands for high + middle + low - offset. */
struct long_sum {
    double high;
    double middle;
    double low;
};

/* It stands for high + low, within rad. */
struct long_ball {
    double high;
    double low;
    double rad;
};

struct carried {
    double sum;
    double rest;
};

/* clang-format off */
/* The least offset outweighs every underflow. */
#define IS_OFFSET(offset) (IsDouble(offset) && 0x1p-170 <= (offset) <= 0x1p478)
#define TOTAL(s) ((s).high + (s).middle + (s).low)
/* The sum has room for a term of that size. */
#define HAS_ROOM(s, offset, size) (IsDouble((s).high) && IsDouble((s).middle) && WITHIN((s).high - (offset), 0.49 * (offset) - (size)) && \
    WITHIN((s).middle - 0x1p-20 * (offset), 0x1p-23 * (offset)) && WITHIN((s).low, 0x1p-62 * (offset)))
/* How far one term of that size moves the parts of a sum. */
#define MOVES(before, after, offset, size) (IsDouble((after).high) && IsDouble((after).middle) && \
    WITHIN((after).high - (before).high, 0x1.01p0 * (size) + 0x1p-50 * (offset)) && \
    WITHIN((after).middle - (before).middle, 0x1p-24 * (size) + 0x1p-50 * (offset)) && WITHIN((after).low - (before).low, 0x1p-69 * (offset)))
/* clang-format on */

/* to + term, as a rounded sum and a rest. */
/*@ requires range: VALUE(\abs(to) <= 0x1p480 && \abs(term) <= 0x1p480);
    assigns \nothing;
    ensures sum: VALUE(IsDouble(\result.sum) && WITHIN(\result.sum - to - term, ULP * \abs(to + term) + 0x1p-510));
    ensures rest: VALUE(WITHIN(\result.rest, 0x1.001p-52 * (\abs(to + term) + \abs(term)) + 0x1p-507));
    ensures error: VALUE(WITHIN(\result.sum + \result.rest - to - term, 0x1.001p-52 * \abs(term) + 0x1.001p-103 * \abs(to + term) + 0x1p-507));
    ensures exact: VALUE(IsDouble(to) && 0x1.001p1 * \abs(term) + 0x1p-300 <= to ==>
      WITHIN(\result.rest, 0x1.001p-52 * (to + term)) && WITHIN(\result.sum + \result.rest - to - term, 0x1.001p-104 * (to + term)));
*/
STEP static struct carried carry(double to, double term)
{
    const double sum = to + term;
    const double moved = sum - to;
    return (struct carried){sum, term - moved};
}

/* The same for a part of a long sum, which is far enough above the term. */
/*@ requires room: VALUE(IsDouble(to) && to <= 0x1p480 && WITHIN(0x1.001p1 * term, to - 0x1p-300));
    assigns \nothing;
    ensures sum: VALUE(IsDouble(\result.sum) && WITHIN(\result.sum - to - term, 0x1.001p-52 * (to + term)));
    ensures rest: VALUE(WITHIN(\result.rest, 0x1.001p-52 * (to + term)));
    ensures error: VALUE(WITHIN(\result.sum + \result.rest - to - term, 0x1.001p-104 * (to + term)));
*/
STEP static struct carried carry_exactly(double to, double term)
{
    return carry(to, term);
}

/* Adds a term that is far below the offset to the lower two parts. */
/*@ requires offset: VALUE(IS_OFFSET(offset));
    requires room: VALUE(IsDouble(s.middle) && WITHIN(s.middle - 0x1p-20 * offset, 0x1p-22 * offset) && WITHIN(s.low, 0x1p-61 * offset) &&
      WITHIN(term, 0x1p-24 * offset));
    assigns \nothing;
    ensures high: VALUE(\result.high == s.high);
    ensures moves: VALUE(IsDouble(\result.middle) && WITHIN(\result.middle - s.middle - term, 0x1p-71 * offset) &&
      WITHIN(\result.low - s.low, 0x1p-71 * offset));
    ensures adds: VALUE(WITHIN(TOTAL(\result) - TOTAL(s) - term, 0x1p-112 * offset));
*/
STEP static struct long_sum add_below(struct long_sum s, double term) /*@ ghost (double offset) */
{
    const struct carried middle = carry_exactly(s.middle, term);
    return (struct long_sum){s.high, middle.sum, s.low + middle.rest};
}

/* Adds term + small, where `small` is about a rounding error of the term. */
/*@ requires offset: VALUE(IS_OFFSET(offset));
    requires room: VALUE(HAS_ROOM(s, offset, \abs(term)) && WITHIN(small, 0x1p-49 * offset));
    assigns \nothing;
    ensures high: VALUE(IsDouble(\result.high) && WITHIN(\result.high - s.high - term, 0x1p-51 * offset));
    ensures below: VALUE(IsDouble(\result.middle) && WITHIN(\result.middle - s.middle - small, 0x1p-51 * offset) &&
      WITHIN(\result.low - s.low, 0x1p-71 * offset));
    ensures adds: VALUE(WITHIN(TOTAL(\result) - TOTAL(s) - term - small, 0x1.7fp-103 * offset + ULP * \abs(small)));
*/
STEP static struct long_sum add_term(struct long_sum s, double term,
                                     double small) /*@ ghost (double offset) */
{
    const struct carried high = carry_exactly(s.high, term);
    return add_below((struct long_sum){high.sum, s.middle, s.low},
                     small + high.rest) /*@ ghost (offset) */;
}

/* Adds a (high + low). */
/*@ requires factors: VALUE(IsTame(a) && IS_CUT(x, high, low));
    requires room: VALUE(IS_OFFSET(offset) && HAS_ROOM(s, offset, 0x1.02p0 * Load(a, high, low) + 0x1p-50 * offset));
    assigns \nothing;
    ensures moves: VALUE(MOVES(s, \result, offset, Load(a, high, low)));
    ensures adds: VALUE(WITHIN(TOTAL(\result) - TOTAL(s) - PairProduct(a, high, low), 0x1.82p-103 * offset + 0x1p-99 * Load(a, high, low)));
*/
STEP static struct long_sum
add_product(struct long_sum s, double a,
            struct thirds x) /*@ ghost (double high, double low, double offset) */
{
    const struct partial_products parts = multiply_parts(a, x) /*@ ghost (high, low) */;
    const struct long_sum one = add_term(s, parts.large, parts.small) /*@ ghost (offset) */;
    const struct long_sum two = add_below(one, parts.middle) /*@ ghost (offset) */;
    return add_below(two, parts.other_middle) /*@ ghost (offset) */;
}

/* A sum of no terms. Its two offsets add up to the one that is given. */
/*@ requires offset: VALUE(IS_OFFSET(offset));
    assigns \nothing;
    ensures high: VALUE(IsDouble(\result.high) && WITHIN(\result.high - offset, 0x1.1p-20 * offset));
    ensures middle: VALUE(IsDouble(\result.middle) && WITHIN(\result.middle - 0x1p-20 * offset, 0x1p-50 * offset));
    ensures empty: VALUE(WITHIN(\result.low, 0) && WITHIN(TOTAL(\result) - offset, 0));
*/
STEP static struct long_sum empty_sum(double offset)
{
    const double high = offset - (0x1p-20 * offset);
    return (struct long_sum){high, offset - high, 0.0};
}

/* clang-format off */
/* After terms with that load in all, which add up to `exact`. `steps` is their number times the offset. */
#define IS_RUNNING(high, middle, low, offset, exact, load, steps) (IsDouble(high) && IsDouble(middle) && \
    WITHIN((high) - (offset), 0x1.01p0 * (load) + 0x1p-19 * (offset) + 0x1p-50 * (steps)) && \
    WITHIN((middle) - 0x1p-20 * (offset), 0x1p-24 * (load) + 0x1p-48 * (offset) + 0x1p-50 * (steps)) && \
    WITHIN(low, 0x1p-69 * ((offset) + (steps))) && \
    WITHIN((high) + (middle) + (low) - (offset) - (exact), 0x1p-99 * (load) + 0x1.82p-103 * (2 * (offset) + (steps))))
/* An offset is this many times the load. */
#define HEADROOM 0x1.1p1
/* clang-format on */

/* A sum that starts at high + low. */
/*@ requires offset: VALUE(IS_OFFSET(offset) && HEADROOM * (\abs(high) + \abs(low)) <= offset);
    assigns \nothing;
    ensures running: VALUE(IS_RUNNING(\result.high, \result.middle, \result.low, offset, high + low, \abs(high) + \abs(low), 0));
*/
STEP static struct long_sum start_sum(double high, double low, double offset)
{
    const struct long_sum first = add_term(empty_sum(offset), high, 0.0) /*@ ghost (offset) */;
    return add_term(first, low, 0.0) /*@ ghost (offset) */;
}

/* The sum without its offset, as a pair. The radius also covers the errors of CHUNK terms and of the start. */
/*@ requires room: VALUE(IS_OFFSET(offset) && HAS_ROOM(s, offset, 0x1p-10 * offset));
    requires radius: VALUE(0 <= rad <= 0x1p478);
    assigns \nothing;
    ensures low: VALUE(WITHIN(\result.low, 0x1p-49 * offset));
    ensures value: VALUE(WITHIN(\result.high + \result.low - (TOTAL(s) - offset), 0x1p-101 * offset));
    ensures radius: VALUE(rad + 0x1.1p-97 * offset <= \result.rad <= rad + 0x1p434);
*/
STEP static struct long_ball finish_sum(struct long_sum s, double offset, double rad)
{
    const struct carried whole = carry_exactly(s.high, s.middle);
    const double high = whole.sum - offset;
    /*@ assert exact: VALUE(WITHIN(high - (whole.sum - offset), 0x1p-509)); */
    const double low = whole.rest + s.low;
    /*@ assert low: VALUE(WITHIN(low, 0x1.8p-52 * offset) && WITHIN(low - whole.rest - s.low, 0x1.8p-104 * offset)); */
    const struct carried pair = carry(high, low);
    return (struct long_ball){pair.sum, pair.rest, above(rad + (0x1.1p-97 * offset))};
}
