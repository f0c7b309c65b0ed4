/* Plain products of matrices, a tile at a time. They carry no radius: IsSum says that a number is a sum of products
 * with the usual rounding errors, and those are bounded beforehand from the norms of columns. */

/* A tile has LANES rows and so many columns. That is eight of AVX2's sixteen registers. */
#define WIDTH 4

/* How an entry of A1 times the helper was summed: here, or in the long sums. */
enum care { PLAINLY, CAREFULLY };

struct tile {
    double at[WIDTH][LANES];
};

/* A tile of the product of the first `depth` columns of `left` with the helper, or with the transpose of `left`.
 * For the helper, the columns are taken in the order of the pivots. */
struct tiling {
    struct matrix left;
    bool with_helper;
    int top;
    int rows;
    int first;
    int columns;
    int depth;
};

struct tile_row {
    double at[WIDTH];
};

/*@ predicate Tiling(struct problem p, struct tiling t) = Problem(p) && Shaped(t.left, t.left.rows, t.left.columns) &&
      0 < t.rows <= LANES && 0 <= t.top <= t.left.rows - t.rows && 0 < t.columns <= WIDTH && 0 <= t.first && 0 <= t.depth <= t.left.columns &&
      (t.with_helper != 0 ? t.left.columns == p.n && t.depth <= p.rank && t.first + t.columns <= p.n : t.first + t.columns <= t.left.rows);
*/

/* clang-format off */
#define LEFT(p, t) ((t).with_helper != 0 ? Pivoted(MAT((t).left), Order((p).jpvt, (p).n)) : MAT((t).left))
#define LEFT_ROW(p, t, l) Column(Shifted(Transposed(LEFT(p, t)), (t).top), l)
#define RIGHT_COLUMN(p, t, c) Column(Shifted((t).with_helper != 0 ? Upper(Posed(p)) : Transposed(MAT((t).left)), (t).first), c)
#define HELPER_IS_TAME(p) IsTameMatrix(Upper(Posed(p)), (p).rank, (p).n)
#define TILING_IS_TAME(p, t) (IsTameMatrix(LEFT(p, t), (t).left.rows, (t).with_helper != 0 ? (p).n : (t).depth) && ((t).with_helper != 0 ==> HELPER_IS_TAME(p)))
#define EACH_CELL(t, ...) (\forall integer across, down; 0 <= across < (t).columns && 0 <= down < (t).rows ==> (__VA_ARGS__))
#define CELL_SUMS(p, t, sums, count) (WITHIN((sums).at[across][down], (count) * TERM) && \
    IsSum((sums).at[across][down], LEFT_ROW(p, t, down), RIGHT_COLUMN(p, t, across), count))
/* clang-format on */

/*@ requires tiling: Tiling(p, t) && 0 <= k < t.depth && 0 <= l < t.rows;
    requires tame: VALUE(TILING_IS_TAME(p, t));
    assigns \nothing;
    ensures value: VALUE(\result == Entry(LEFT_ROW(p, t, l), k) && \abs(\result) <= TAME);
*/
STEP static double left_entry(struct problem p, struct tiling t, int l, int k)
{
    const int j = t.with_helper ? pivot(p.jpvt, k) /*@ ghost (p.n) */ : k;
    return entry(t.left, t.top + l, j);
}

/*@ requires tiling: Tiling(p, t) && 0 <= k < t.depth && 0 <= c < t.columns;
    requires tame: VALUE(TILING_IS_TAME(p, t));
    assigns \nothing;
    ensures value: VALUE(\result == Entry(RIGHT_COLUMN(p, t, c), k) && \abs(\result) <= TAME);
*/
STEP static double right_entry(struct problem p, struct tiling t, int k, int c)
{
    double value = 0.0;
    if (!t.with_helper) {
        value = entry(t.left, t.first + c, k);
    } else if ((k <= t.first) || (k <= (t.first + c))) { /* the first test serves the whole row */
        value = helper_entry(p, k, t.first + c);
    } else {
        /* It is below the diagonal. */
    }
    return value;
}

/* sum + x y. */
/*@ requires operands: VALUE(\abs(sum) <= 0x1p32 * TERM && \abs(x) <= TAME && \abs(y) <= TAME);
    assigns \nothing;
    ensures range: VALUE(WITHIN(\result - sum, TERM));
    ensures step: VALUE(IsStep(\result, sum, x, y));
*/
STEP static double add_plainly(double sum, double x, double y)
{
    return sum + product(x, y);
}

/*@ assigns \nothing;
    ensures clear: VALUE(\forall integer c, l; 0 <= c < WIDTH && 0 <= l < LANES ==> WITHIN(\result.at[c][l], 0));
*/
STEP static struct tile empty_tile(void)
{
    struct tile sums;
    UNROLL_TILE
    /*@ loop invariant 0 <= c <= WIDTH;
        loop invariant clear: VALUE(\forall integer across, down; 0 <= across < c && 0 <= down < LANES ==> WITHIN(sums.at[across][down], 0));
        loop assigns c, sums;
        loop variant WIDTH - c;
    */
    for (int c = 0; c < WIDTH; c++) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop invariant clear: VALUE(\forall integer across, down; 0 <= across <= c && 0 <= down < (across < c ? LANES : l) ==>
              WITHIN(sums.at[across][down], 0));
            loop assigns l, sums;
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            sums.at[c][l] = 0.0;
        }
    }
    return sums;
}

/*@ requires tiling: Tiling(p, t) && 0 <= k < t.depth;
    requires tame: VALUE(TILING_IS_TAME(p, t));
    assigns \nothing;
    ensures value: VALUE(\forall integer c; 0 <= c < t.columns ==> \result.at[c] == Entry(RIGHT_COLUMN(p, t, c), k) && \abs(\result.at[c]) <= TAME);
*/
STEP static struct tile_row right_entries(struct problem p, struct tiling t, int k)
{
    struct tile_row factors = {{0.0, 0.0, 0.0, 0.0}};
    /*@ loop invariant 0 <= c <= t.columns;
        loop invariant value: VALUE(\forall integer across; 0 <= across < c ==>
          factors.at[across] == Entry(RIGHT_COLUMN(p, t, across), k) && \abs(factors.at[across]) <= TAME);
        loop assigns c, factors;
        loop variant t.columns - c;
    */
    for (int c = 0; c < t.columns; c++) {
        factors.at[c] = right_entry(p, t, k, c);
    }
    return factors;
}

/*@ requires tiling: Tiling(p, t);
    requires tame: VALUE(TILING_IS_TAME(p, t));
    assigns \nothing;
    ensures sums: VALUE(EACH_CELL(t, CELL_SUMS(p, t, \result, t.depth)));
*/
STEP static struct tile sum_tile(struct problem p, struct tiling t)
{
    struct tile sums = empty_tile();
    /*@ loop invariant 0 <= k <= t.depth;
        loop invariant sums: VALUE(EACH_CELL(t, CELL_SUMS(p, t, sums, k)));
        loop assigns k, sums;
        loop variant t.depth - k;
    */
    for (int k = 0; k < t.depth; k++) {
        const struct tile_row factors = right_entries(p, t, k);
        UNROLL_TILE
        /*@ loop invariant 0 <= c <= t.columns;
            loop invariant done: VALUE(EACH_CELL(t, across < c ==> CELL_SUMS(p, t, sums, k + 1)));
            loop invariant to_do: VALUE(EACH_CELL(t, c <= across ==> CELL_SUMS(p, t, sums, k)));
            loop assigns c, sums;
            loop variant t.columns - c;
        */
        for (int c = 0; c < t.columns; c++) {
            KEEP_LOOP
            /*@ loop invariant 0 <= l <= t.rows;
                loop invariant done: VALUE(EACH_CELL(t, across < c || (across == c && down < l) ==> CELL_SUMS(p, t, sums, k + 1)));
                loop invariant to_do: VALUE(EACH_CELL(t, c < across || (across == c && l <= down) ==> CELL_SUMS(p, t, sums, k)));
                loop assigns l, sums;
                loop variant t.rows - l;
            */
            for (int l = 0; l < t.rows; l++) {
                sums.at[c][l] = add_plainly(sums.at[c][l], left_entry(p, t, l, k), factors.at[c]);
            }
        }
    }
    return sums;
}

/* The same. The compiler keeps a tile in registers only if it knows its shape, so it gets a loop for each usual one. */
/*@ requires tiling: Tiling(p, t);
    requires tame: VALUE(TILING_IS_TAME(p, t));
    assigns \nothing;
    ensures sums: VALUE(EACH_CELL(t, CELL_SUMS(p, t, \result, t.depth)));
*/
STEP static struct tile find_tile(struct problem p, struct tiling t)
{
    struct tiling known = t;
    known.columns = WIDTH;
    known.rows = LANES;
    struct tiling half = known;
    half.rows = LANES / 2;
    const bool is_wide = t.columns == WIDTH;
    return (is_wide && (t.rows == known.rows))  ? sum_tile(p, known)
           : (is_wide && (t.rows == half.rows)) ? sum_tile(p, half)
                                                : sum_tile(p, t);
}

/* The tile of A1 times the helper that starts at row `top` and column `first`. */
/*@ requires tile: Problem(p) && 0 < rows <= LANES && 0 <= top <= p.m - rows && 0 < columns <= WIDTH && 0 <= first <= p.n - columns;
    requires tame: VALUE(A_IS_TAME(p) && HELPER_IS_TAME(p));
    assigns \nothing;
    ensures rounded: VALUE(\forall integer c, l; 0 <= c < columns && 0 <= l < rows ==>
      WITHIN(\result.at[c][l], 0x1p31 * TERM) && IsCombined(Posed(p), PLAINLY, top + l, first + c, \result.at[c][l]));
*/
STEP static struct tile combined_tile(struct problem p, int top, int rows, int first, int columns)
{
    /*@ UNPACK(p); */
    const struct tiling t = {.left = p.a.high,
                             .with_helper = true,
                             .top = top,
                             .rows = rows,
                             .first = first,
                             .columns = columns,
                             .depth = smaller(first + columns, p.rank)};
    return find_tile(p, t);
}
