/* A strip of neighbouring rows or columns of A, whose long sums are formed side by side. */

/* Three of AVX2's registers for each part of the sums, which keeps its adders busy. */
#define STRIP 12

/* A vector of pairs. Either part is 0 beyond its length. */
struct pairs {
    const double *high;
    const double *low;
    int highs;
    int lows;
};

/* Which lines of A P a strip has. Where it would reach past the last one, that is repeated. */
enum direction { COLUMNS, ROWS, LAST_ROWS };

struct lines {
    struct matrix a;
    const int *jpvt;
    int direction;
    int first;
};

struct lanes {
    double at[STRIP];
};

/* Lane l stands for high[l] + low[l], within rad[l]. */
struct strip {
    double high[STRIP];
    double low[STRIP];
    double rad[STRIP];
};

/*@ predicate Pairs(struct pairs v) = 0 <= v.highs && 0 <= v.lows && Readable(v.high, v.highs) && Readable(v.low, v.lows);

    logic integer Count(struct lines s) = s.direction == COLUMNS ? s.a.columns : s.a.rows;
    logic integer Depth(struct lines s) = s.direction == COLUMNS ? s.a.rows : s.a.columns;

    predicate Lines(struct lines s) = Shaped(s.a, s.a.rows, s.a.columns) && Pivots(s.jpvt, s.a.columns) &&
      COLUMNS <= s.direction <= LAST_ROWS && 0 <= s.first < Count(s) && (s.direction == ROWS ==> s.first + STRIP <= s.a.rows);
*/

/* clang-format off */
#define HIGHS(v) Vec((v).high, (v).highs)
#define LOWS(v) Vec((v).low, (v).lows)
#define PAIRS(v) Total(HIGHS(v), LOWS(v))
#define ARE_TAME(v) (AllTame(HIGHS(v), (v).highs) && AllTame(LOWS(v), (v).lows))
#define LINES_OF(matrix, direction) ((direction) == COLUMNS ? (matrix) : Transposed(matrix))
#define PIVOTED(s) Pivoted(MAT((s).a), Order((s).jpvt, (s).a.columns))
#define LINE(s, l) Column(Lanes(LINES_OF(PIVOTED(s), (s).direction), (s).first, Count(s) - 1), l)
#define FACTORS_TAME(s, v) (IsTameMatrix(PIVOTED(s), (s).a.rows, (s).a.columns) && ARE_TAME(v))
/* The sum of terms lo to hi - 1 of lane l, and that of their loads. */
#define TERMS(s, v, l, lo, hi) (DOT(LINE(s, l), PAIRS(v), 0, hi) - DOT(LINE(s, l), PAIRS(v), 0, lo))
#define LOADS(s, v, l, lo, hi) Entry(Loads(LINE(s, l), HIGHS(v), LOWS(v), lo), hi)
#define START(sums, l) (\abs((sums).high[l]) + \abs((sums).low[l]))
#define IS_ENOUGH(offset, l) (IS_OFFSET(offset) && HEADROOM * (START(sums, l) + LOADS(s, v, l, lo, hi)) <= (offset))
#define EACH_LANE(...) (\forall integer lane; 0 <= lane < STRIP ==> (__VA_ARGS__))
/* One chunk adds less than this to the size of a lane. */
#define GROWTH 0x1p440
#define STRIP_SMALL(sums, chunks) EACH_LANE(0 <= (sums).rad[lane] && START(sums, lane) + (sums).rad[lane] <= (chunks) * GROWTH)
#define LANE_ADDS(before, after, l, terms) \
    WITHIN((after).high[l] + (after).low[l] - (before).high[l] - (before).low[l] - (terms), (after).rad[l] - (before).rad[l])
/* clang-format on */

/* Entry k of one part of a vector of pairs. */
/*@ requires vector: 0 <= k && 0 <= length && Readable(x, length);
    assigns \nothing;
    ensures value: VALUE(\result == Entry(Vec(x, length), k));
    ensures tame: VALUE(AllTame(Vec(x, length), length) ==> IsTame(Entry(Vec(x, length), k)));
*/
STEP static double entry_or_zero(const double *x, int length, int k)
{
    return (k < length) ? x[k] : 0.0;
}

/* Entry k of the line in lane l. */
/*@ requires entry: Lines(s) && 0 <= l < STRIP && 0 <= k < Depth(s);
    assigns \nothing;
    ensures value: VALUE(\result == Entry(LINE(s, l), k));
    ensures tame: VALUE(IsTameMatrix(PIVOTED(s), s.a.rows, s.a.columns) ==> IsTame(Entry(LINE(s, l), k)));
*/
STEP static double line_entry(struct lines s, int l, int k)
{
    const int left = ((s.direction == COLUMNS) ? s.a.columns : s.a.rows) - s.first;
    const int line = s.first + ((s.direction == ROWS) ? l : smaller(l, left - 1));
    const int place = (s.direction == COLUMNS) ? line : k;
    return entry(s.a, (s.direction == COLUMNS) ? k : line,
                 pivot(s.jpvt, place) /*@ ghost (s.a.columns) */);
}

/*@ requires entry: Lines(s) && 0 <= k < Depth(s);
    requires tame: VALUE(IsTameMatrix(PIVOTED(s), s.a.rows, s.a.columns));
    assigns \nothing;
    ensures value: VALUE(EACH_LANE(\result.at[lane] == Entry(LINE(s, lane), k) && IsTame(\result.at[lane])));
*/
STEP static struct lanes line_entries(struct lines s, int k)
{
    struct lanes entries;
    /*@ loop invariant 0 <= l <= STRIP;
        loop invariant value: VALUE(EACH_LANE(lane < l ==> entries.at[lane] == Entry(LINE(s, lane), k) && IsTame(entries.at[lane])));
        loop assigns l, entries.at[0 .. STRIP - 1];
        loop variant STRIP - l;
    */
    for (int l = 0; l < STRIP; l++) {
        entries.at[l] = line_entry(s, l, k);
    }
    return entries;
}
