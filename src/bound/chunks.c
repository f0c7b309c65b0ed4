/* The long sums of a strip, CHUNK terms at a time. Each chunk has offsets of its own. */

/*@ requires pair: VALUE(IsTame(high) && IsTame(low));
    assigns \nothing;
    ensures covers: VALUE(\abs(high) + 0x1p50 * \abs(low) <= \result <= 0x1p255);
*/
STEP static double magnitude(double high, double low)
{
    return above(fabs(high) + (0x1p50 * fabs(low)));
}

/* Adds the load of one term to a sum that is too large to notice an underflow. */
/*@ requires operands: VALUE(0x1p-170 <= sum <= 0x1p476 && IsTame(a) && \abs(high) + 0x1p50 * \abs(low) <= size <= 0x1p255);
    assigns \nothing;
    ensures adds: VALUE(0 <= Load(a, high, low) <= \result - sum <= 0x1p461);
*/
STEP static double add_load(double sum, double a,
                            double size) /*@ ghost (double high, double low) */
{
    return (sum + product(fabs(a), size)) * UP;
}

/*@ requires start: VALUE(\abs(high) + \abs(low) <= 0x1p474);
    assigns \nothing;
    ensures covers: VALUE(\abs(high) + \abs(low) <= \result && 0x1p-170 <= \result <= 0x1p475);
*/
STEP static double first_load(double high, double low)
{
    return ((fabs(high) + fabs(low)) + 0x1p-170) * UP;
}

/*@ requires load: VALUE(0x1p-170 <= load <= 0x1p476);
    assigns \nothing;
    ensures offset: VALUE(IS_OFFSET(\result) && HEADROOM * load <= \result);
*/
STEP static double offset_for(double load)
{
    return (HEADROOM * load) * UP;
}

/* For each lane, an offset that dwarfs its sum so far and terms lo to hi - 1. */
/*@ requires chunk: Lines(s) && Pairs(v) && 0 <= lo <= hi <= Depth(s) && hi <= lo + CHUNK;
    requires operands: VALUE(FACTORS_TAME(s, v) && STRIP_SMALL(sums, 0x1p34));
    assigns \nothing;
    ensures offsets: VALUE(EACH_LANE(IS_ENOUGH(\result.at[lane], lane)));
*/
STEP static struct lanes find_offsets(struct strip sums, struct lines s, struct pairs v, int lo,
                                      int hi)
{
    double loads[STRIP];
    KEEP_LOOP
    /*@ loop invariant 0 <= l <= STRIP;
        loop invariant covers: VALUE(EACH_LANE(lane < l ==> START(sums, lane) <= loads[lane] && 0x1p-170 <= loads[lane] <= 0x1p475));
        loop assigns l, loads[0 .. STRIP - 1];
        loop variant STRIP - l;
    */
    for (int l = 0; l < STRIP; l++) {
        loads[l] = first_load(sums.high[l], sums.low[l]);
    }
    /*@ loop invariant lo <= k <= hi;
        loop invariant range: VALUE(EACH_LANE(0x1p-170 <= loads[lane] <= 0x1p475 + (k - lo) * 0x1p461));
        loop invariant covers: VALUE(EACH_LANE(START(sums, lane) + LOADS(s, v, lane, lo, k) <= loads[lane]));
        loop assigns k, loads[0 .. STRIP - 1];
        loop variant hi - k;
    */
    for (int k = lo; k < hi; k++) {
        const struct lanes entries = line_entries(s, k);
        const double high = entry_or_zero(v.high, v.highs, k);
        const double low = entry_or_zero(v.low, v.lows, k);
        const double size = magnitude(high, low);
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= STRIP;
            loop invariant range: VALUE(EACH_LANE(0x1p-170 <= loads[lane] <= 0x1p475 + ((lane < l ? k + 1 : k) - lo) * 0x1p461));
            loop invariant covers: VALUE(EACH_LANE(START(sums, lane) + LOADS(s, v, lane, lo, lane < l ? k + 1 : k) <= loads[lane]));
            loop assigns l, loads[0 .. STRIP - 1];
            loop variant STRIP - l;
        */
        for (int l = 0; l < STRIP; l++) {
            loads[l] = add_load(loads[l], entries.at[l], size) /*@ ghost (high, low) */;
        }
    }
    struct lanes offsets;
    KEEP_LOOP
    /*@ loop invariant 0 <= l <= STRIP;
        loop invariant offsets: VALUE(EACH_LANE(lane < l ==> IS_ENOUGH(offsets.at[lane], lane)));
        loop assigns l, offsets;
        loop variant STRIP - l;
    */
    for (int l = 0; l < STRIP; l++) {
        offsets.at[l] = offset_for(loads[l]);
    }
    return offsets;
}

#ifdef PROVE_BOUND
/*@ // A long sum that started at start + start_low has taken terms lo to k - 1 of a line.
    predicate HasTaken(real high, real middle, real low, real offset, real start, real start_low, vec line, vec highs, vec lows, integer lo, integer k) =
      \let factors = Total(highs, lows);
      IS_RUNNING(high, middle, low, offset, start + start_low + DOT(line, factors, 0, k) - DOT(line, factors, 0, lo),
                 \abs(start) + \abs(start_low) + Entry(Loads(line, highs, lows, lo), k), Multiple(k - lo, offset));
*/
#endif

struct long_sums {
    double high[STRIP];
    double middle[STRIP];
    double low[STRIP];
    double offset[STRIP];
};

/* clang-format off */
#define HAS_TAKEN(r, l, k) HasTaken((r).high[l], (r).middle[l], (r).low[l], (r).offset[l], sums.high[l], sums.low[l], \
    LINE(s, l), HIGHS(v), LOWS(v), lo, k)
#define HAS_OFFSET(r, l) IS_ENOUGH((r).offset[l], l)
/* clang-format on */

/*@ requires chunk: Lines(s) && Pairs(v) && 0 <= lo <= hi <= Depth(s) && hi <= lo + CHUNK;
    requires operands: VALUE(FACTORS_TAME(s, v) && STRIP_SMALL(sums, 0x1p34));
    assigns \nothing;
    ensures offsets: VALUE(EACH_LANE(HAS_OFFSET(\result, lane)));
    ensures started: VALUE(EACH_LANE(HAS_TAKEN(\result, lane, lo)));
*/
STEP static struct long_sums start_chunk(struct strip sums, struct lines s, struct pairs v, int lo,
                                         int hi)
{
    const struct lanes offsets = find_offsets(sums, s, v, lo, hi);
    struct long_sums r;
    KEEP_LOOP
    /*@ loop invariant 0 <= l <= STRIP;
        loop invariant offsets: VALUE(EACH_LANE(lane < l ==> HAS_OFFSET(r, lane)));
        loop invariant started: VALUE(EACH_LANE(lane < l ==> HAS_TAKEN(r, lane, lo)));
        loop assigns l, r;
        loop variant STRIP - l;
    */
    for (int l = 0; l < STRIP; l++) {
        const double offset = offsets.at[l];
        const struct long_sum sum = start_sum(sums.high[l], sums.low[l], offset);
        r.high[l] = sum.high;
        r.middle[l] = sum.middle;
        r.low[l] = sum.low;
        r.offset[l] = offset;
    }
    return r;
}

/* Adds term k to one lane. */
/*@ requires term: 0 <= lo <= k < hi <= lo + CHUNK && 0 <= l < STRIP;
    requires factors: VALUE(a == Entry(LINE(s, l), k) && IsTame(a) && IS_CUT(x, high, low) && high == Entry(HIGHS(v), k) && low == Entry(LOWS(v), k));
    requires offset: VALUE(IS_ENOUGH(offset, l));
    requires taken: VALUE(HasTaken(sum.high, sum.middle, sum.low, offset, sums.high[l], sums.low[l], LINE(s, l), HIGHS(v), LOWS(v), lo, k));
    assigns \nothing;
    ensures taken: VALUE(HasTaken(\result.high, \result.middle, \result.low, offset, sums.high[l], sums.low[l],
      LINE(s, l), HIGHS(v), LOWS(v), lo, k + 1));
*/
STEP static struct long_sum take_term(struct long_sum sum, double a, struct thirds x)
/*@ ghost (double high, double low, double offset, struct strip sums, struct lines s, struct pairs v, int l, int lo, int k, int hi) */
{
    /*@ assert load: VALUE(LOADS(s, v, l, lo, k + 1) == LOADS(s, v, l, lo, k) + Load(a, high, low)); */
    /*@ assert term: VALUE(TERMS(s, v, l, k, k + 1) == PairProduct(a, high, low)); */
    /*@ assert steps: VALUE(Multiple(k + 1 - lo, offset) == Multiple(k - lo, offset) + offset); */
    return add_product(sum, a, x) /*@ ghost (high, low, offset) */;
}

/*@ requires chunk: Lines(s) && Pairs(v) && 0 <= lo <= hi <= Depth(s) && hi <= lo + CHUNK;
    requires operands: VALUE(FACTORS_TAME(s, v) && STRIP_SMALL(sums, 0x1p34));
    assigns \nothing;
    ensures offsets: VALUE(EACH_LANE(HAS_OFFSET(\result, lane)));
    ensures taken: VALUE(EACH_LANE(HAS_TAKEN(\result, lane, hi)));
*/
STEP static struct long_sums take_chunk(struct strip sums, struct lines s, struct pairs v, int lo,
                                        int hi)
{
    struct long_sums r = start_chunk(sums, s, v, lo, hi);
    /*@ loop invariant lo <= k <= hi;
        loop invariant taken: VALUE(EACH_LANE(HAS_TAKEN(r, lane, k)));
        loop assigns k, r.high[0 .. STRIP - 1], r.middle[0 .. STRIP - 1], r.low[0 .. STRIP - 1];
        loop variant hi - k;
    */
    for (int k = lo; k < hi; k++) {
        const struct lanes entries = line_entries(s, k);
        const double high = entry_or_zero(v.high, v.highs, k);
        const double low = entry_or_zero(v.low, v.lows, k);
        const struct thirds x = cut(high, low);
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= STRIP;
            loop invariant done: VALUE(EACH_LANE(lane < l ==> HAS_TAKEN(r, lane, k + 1)));
            loop invariant to_do: VALUE(EACH_LANE(l <= lane ==> HAS_TAKEN(r, lane, k)));
            loop assigns l, r.high[0 .. STRIP - 1], r.middle[0 .. STRIP - 1], r.low[0 .. STRIP - 1];
            loop variant STRIP - l;
        */
        for (int l = 0; l < STRIP; l++) {
            const struct long_sum sum =
                take_term((struct long_sum){r.high[l], r.middle[l], r.low[l]}, entries.at[l],
                          x) /*@ ghost (high, low, r.offset[l], sums, s, v, l, lo, k, hi) */;
            r.high[l] = sum.high;
            r.middle[l] = sum.middle;
            r.low[l] = sum.low;
        }
    }
    return r;
}

/* Ends the chunk of one lane. */
/*@ requires chunk: 0 <= lo <= hi <= lo + CHUNK && 0 <= l < STRIP;
    requires start: VALUE(0 <= rad == sums.rad[l] && START(sums, l) + rad <= 0x1p34 * GROWTH);
    requires terms: VALUE(IsTameSum(LINE(s, l), HIGHS(v), LOWS(v), lo, hi));
    requires offset: VALUE(IS_ENOUGH(offset, l));
    requires taken: VALUE(HasTaken(sum.high, sum.middle, sum.low, offset, sums.high[l], sums.low[l], LINE(s, l), HIGHS(v), LOWS(v), lo, hi));
    assigns \nothing;
    ensures range: VALUE(0 <= \result.rad && \abs(\result.high) + \abs(\result.low) + \result.rad <= START(sums, l) + rad + GROWTH);
    ensures adds: VALUE(WITHIN(\result.high + \result.low - sums.high[l] - sums.low[l] - TERMS(s, v, l, lo, hi), \result.rad - rad));
*/
STEP static struct long_ball finish_lane(struct long_sum sum, double offset, double rad)
/*@ ghost (struct strip sums, struct lines s, struct pairs v, int l, int lo, int hi) */
{
    return finish_sum(sum, offset, rad);
}

/* Adds terms lo to hi - 1 to each lane. */
/*@ requires chunk: Lines(s) && Pairs(v) && 0 <= lo <= hi <= Depth(s) && hi <= lo + CHUNK;
    requires operands: VALUE(FACTORS_TAME(s, v) && STRIP_SMALL(sums, 0x1p34));
    assigns \nothing;
    ensures range: VALUE(EACH_LANE(0 <= \result.rad[lane] && START(\result, lane) + \result.rad[lane] <= START(sums, lane) + sums.rad[lane] + GROWTH));
    ensures adds: VALUE(EACH_LANE(LANE_ADDS(sums, \result, lane, TERMS(s, v, lane, lo, hi))));
*/
STEP static struct strip add_chunk(struct strip sums, struct lines s, struct pairs v, int lo,
                                   int hi)
{
    const struct long_sums r = take_chunk(sums, s, v, lo, hi);
    /*@ assert terms: VALUE(EACH_LANE(IsTameSum(LINE(s, lane), HIGHS(v), LOWS(v), lo, hi))); */
    struct strip next;
    KEEP_LOOP
    /*@ loop invariant 0 <= l <= STRIP;
        loop invariant range: VALUE(EACH_LANE(lane < l ==> 0 <= next.rad[lane] && START(next, lane) + next.rad[lane] <= START(sums, lane) + sums.rad[lane] + GROWTH));
        loop invariant adds: VALUE(EACH_LANE(lane < l ==> LANE_ADDS(sums, next, lane, TERMS(s, v, lane, lo, hi))));
        loop assigns l, next;
        loop variant STRIP - l;
    */
    for (int l = 0; l < STRIP; l++) {
        const struct long_ball sum =
            finish_lane((struct long_sum){r.high[l], r.middle[l], r.low[l]}, r.offset[l],
                        sums.rad[l]) /*@ ghost (sums, s, v, l, lo, hi) */;
        next.high[l] = sum.high;
        next.low[l] = sum.low;
        next.rad[l] = sum.rad;
    }
    return next;
}

/*@ requires lines: Lines(s) && Pairs(v) && 0 <= used <= Depth(s) && 0 <= chunks <= 0x100000000;
    requires operands: VALUE(FACTORS_TAME(s, v) && STRIP_SMALL(start, chunks));
    assigns \nothing;
    ensures range: VALUE(STRIP_SMALL(\result, chunks + used));
    ensures adds: VALUE(EACH_LANE(LANE_ADDS(start, \result, lane, DOT(LINE(s, lane), PAIRS(v), 0, used))));
*/
STEP static struct strip add_chunks(struct strip start, struct lines s, struct pairs v,
                                    int used) /*@ ghost (long long chunks) */
{
    struct strip sums = start;
    int lo = 0;
    /*@ loop invariant 0 <= lo <= used;
        loop invariant range: VALUE(STRIP_SMALL(sums, chunks + lo));
        loop invariant adds: VALUE(EACH_LANE(LANE_ADDS(start, sums, lane, DOT(LINE(s, lane), PAIRS(v), 0, lo))));
        loop assigns lo, sums;
        loop variant used - lo;
    */
    while (lo < used) {
        const int hi = lo + smaller(CHUNK, used - lo);
        sums = add_chunk(sums, s, v, lo, hi);
        lo = hi;
    }
    return sums;
}

/* Adds the first `used` terms to each lane. The compiler makes a loop of its own for each direction. */
/*@ requires lines: Lines(s) && Pairs(v) && 0 <= used <= Depth(s) && 0 <= chunks <= 0x100000000;
    requires operands: VALUE(FACTORS_TAME(s, v) && STRIP_SMALL(start, chunks));
    assigns \nothing;
    ensures range: VALUE(STRIP_SMALL(\result, chunks + used));
    ensures adds: VALUE(EACH_LANE(LANE_ADDS(start, \result, lane, DOT(LINE(s, lane), PAIRS(v), 0, used))));
*/
VECTORISED KERNEL static struct strip add_lines(struct strip start, struct lines s, struct pairs v,
                                                int used) /*@ ghost (long long chunks) */
{
    struct strip sums;
    if (s.direction == COLUMNS) {
        sums = add_chunks(start, (struct lines){s.a, s.jpvt, COLUMNS, s.first}, v,
                          used) /*@ ghost (chunks) */;
    } else if (s.direction == ROWS) {
        sums = add_chunks(start, (struct lines){s.a, s.jpvt, ROWS, s.first}, v,
                          used) /*@ ghost (chunks) */;
    } else {
        sums = add_chunks(start, (struct lines){s.a, s.jpvt, LAST_ROWS, s.first}, v,
                          used) /*@ ghost (chunks) */;
    }
    return sums;
}
