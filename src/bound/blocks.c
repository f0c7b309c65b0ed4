/* Q = A1 S, a block of rows at a time. For this the workspace holds the triangle of Q'Q and, after it, the transpose
 * of the block. The vectors come later, and take their place. */

/*@ logic integer BlockRows(struct problem p) = \min(p.m, BLOCK);
    logic double *BlockAt(struct problem p) = p.work + Size(p.rank, p.rank);
*/

/* clang-format off */
#define GRAM(p) Mat((p).work, (p).rank, (p).rank, (p).rank)
#define BLOCK_OF(p) Mat(BlockAt(p), (p).rank, BlockRows(p), (p).rank)
#define CELL(a, i, j) Entry(Column(a, j), i)
#define GRAM_KEPT(p) (POSED_KEPT(p) && EqualMatrices(GRAM(p), \at(GRAM(p), Pre)))
#define BLOCK_KEPT(p) (POSED_KEPT(p) && EqualMatrices(BLOCK_OF(p), \at(BLOCK_OF(p), Pre)))
#define IS_SET(a, i, j, value) (\forall integer row, col; CELL(a, row, col) == (row == (i) && col == (j) ? (real)(value) : CELL(\old(a), row, col)))
/* Entry (i, c) of Q, counted from row `top`, is in the block for each i and c that meet a condition. */
#define HAS_Q(p, care, top, ...) (\forall integer i, c; 0 <= i < rows && 0 <= c < (p).rank && (__VA_ARGS__) ==> \
    IsNumber(CELL(BLOCK_OF(p), c, i)) ==> IsCombined(Posed(p), care, (top) + i, c, CELL(BLOCK_OF(p), c, i)))
#define IS_BLOCK(p, top, rows) (Problem(p) && 0 < (rows) <= BLOCK && 0 <= (top) <= (p).m - (rows))
/* clang-format on */

/*@ requires problem: Problem(p);
    assigns \result \from p;
    ensures block: \result == BlockAt(p) && 0 <= Size(p.rank, p.rank) <= Room(p) - Size(p.rank, BlockRows(p));
*/
STEP static double *block_at(struct problem p)
{
    return &p.work[size_of(p.rank, p.rank)];
}

/*@ requires entry: Problem(p) && 0 <= c < p.rank && 0 <= i < BlockRows(p);
    assigns WORK(p);
    ensures kept: VALUE(GRAM_KEPT(p));
    ensures value: VALUE(IS_SET(BLOCK_OF(p), c, i, value));
*/
STEP static void set_q(struct problem p, int i, int c, double value)
{
    store(&block_at(p)[size_of(p.rank, i) + c], value) /*@ ghost (p) */;
}

/* Puts one tile of Q into the block: its rows from `down` on, and its columns from `first` on. */
/*@ requires block: IS_BLOCK(p, top, rows) && 0 <= down < rows && 0 <= first < p.rank;
    requires tame: VALUE(A_IS_TAME(p) && HELPER_IS_TAME(p));
    requires q: VALUE(HAS_Q(p, PLAINLY, top, i < down || (i < down + LANES && c < first)));
    assigns WORK(p);
    ensures kept: VALUE(GRAM_KEPT(p));
    ensures q: VALUE(HAS_Q(p, PLAINLY, top, i < down || (i < down + LANES && c < first + WIDTH)));
*/
STEP static void fill_tile(struct problem p, int top, int rows, int down, int first)
{
    const int count = smaller(LANES, rows - down);
    const int columns = smaller(WIDTH, p.rank - first);
    const struct tile q = combined_tile(p, top + down, count, first, columns);
    /*@ loop invariant 0 <= l <= count;
        loop invariant kept: VALUE(GRAM_KEPT(p));
        loop invariant q: VALUE(HAS_Q(p, PLAINLY, top, i < down || (i < down + LANES && c < (i < down + l ? first + WIDTH : first))));
        loop assigns l, WORK(p);
        loop variant count - l;
    */
    for (int l = 0; l < count; l++) {
        /*@ loop invariant 0 <= k <= columns;
            loop invariant kept: VALUE(GRAM_KEPT(p));
            loop invariant q: VALUE(HAS_Q(p, PLAINLY, top,
              i < down || (i < down + LANES && c < (i < down + l ? first + WIDTH : i == down + l ? first + k : first))));
            loop assigns k, WORK(p);
            loop variant columns - k;
        */
        for (int k = 0; k < columns; k++) {
            /*@ assert cell: VALUE(IsCombined(Posed(p), PLAINLY, top + down + l, first + k, q.at[k][l])); */
            set_q(p, down + l, first + k, q.at[k][l]);
        }
    }
}

/*@ requires block: IS_BLOCK(p, top, rows);
    requires tame: VALUE(A_IS_TAME(p) && HELPER_IS_TAME(p));
    assigns WORK(p);
    ensures kept: VALUE(GRAM_KEPT(p));
    ensures q: VALUE(HAS_Q(p, PLAINLY, top, \true));
*/
VECTORISED KERNEL static void fill_block(struct problem p, int top, int rows)
{
    /*@ loop invariant 0 <= down < rows + LANES;
        loop invariant kept: VALUE(GRAM_KEPT(p));
        loop invariant q: VALUE(HAS_Q(p, PLAINLY, top, i < down));
        loop assigns down, WORK(p);
        loop variant rows - down;
    */
    for (int down = 0; down < rows; down += LANES) {
        /*@ loop invariant 0 <= first < p.rank + WIDTH;
            loop invariant kept: VALUE(GRAM_KEPT(p));
            loop invariant q: VALUE(HAS_Q(p, PLAINLY, top, i < down || (i < down + LANES && c < first)));
            loop assigns first, WORK(p);
            loop variant p.rank - first;
        */
        for (int first = 0; first < p.rank; first += WIDTH) {
            fill_tile(p, top, rows, down, first);
        }
    }
}

/* A strip of column k of Q, from the long sums. */
/*@ requires strip: Problem(p) && 0 <= top < p.m && 0 <= k < p.rank;
    requires tame: VALUE(A_IS_TAME(p) && HELPER_IS_TAME(p));
    assigns \nothing;
    ensures encloses: VALUE(HOLDS(\result, SUMS(p, ROWS, Column(Upper(Posed(p)), k), k + 1, Zeros(0)), top, p.m));
*/
STEP static struct strip q_strip(struct problem p, int top, int k)
{
    /*@ UNPACK(p); */
    const struct pairs s = {column(p.helper, k), NULL, k + 1, 0};
    const struct pairs none = NO_PAIRS;
    /*@ assert column: VALUE(Equal(HIGHS(s), Column(Upper(Posed(p)), k))); */
    /*@ assert factors: VALUE(Equal(PAIRS(s), Column(Upper(Posed(p)), k)) && Equal(PAIRS(none), Zeros(0))); */
    return long_sums(p, ROWS, top, s, k + 1, none);
}

/* Puts such a strip into the block. An entry that is not known to 2^-32 becomes infinite. */
/*@ requires block: IS_BLOCK(p, top, rows) && 0 <= down < rows && 0 <= k < p.rank;
    requires tame: VALUE(A_IS_TAME(p) && HELPER_IS_TAME(p));
    requires q: VALUE(HAS_Q(p, CAREFULLY, top, i < down || (i < down + STRIP && c < k)));
    assigns WORK(p);
    ensures kept: VALUE(GRAM_KEPT(p));
    ensures q: VALUE(HAS_Q(p, CAREFULLY, top, i < down || (i < down + STRIP && c <= k)));
*/
static void fill_strip(struct problem p, int top, int rows, int down, int k)
{
    const int count = smaller(STRIP, rows - down);
    const struct strip q = q_strip(p, top + down, k);
    /*@ loop invariant 0 <= l <= count;
        loop invariant kept: VALUE(GRAM_KEPT(p));
        loop invariant q: VALUE(HAS_Q(p, CAREFULLY, top, i < down || (i < down + STRIP && c < (i < down + l ? k + 1 : k))));
        loop assigns l, WORK(p);
        loop variant count - l;
    */
    for (int l = 0; l < count; l++) {
        const double value = (plus(q.low[l], q.rad[l]) <= 0x1p-33) ? q.high[l] : INFINITE;
        /*@ assert cell: VALUE(IsNumber(value) ==> IsCombined(Posed(p), CAREFULLY, top + down + l, k, value)); */
        set_q(p, down + l, k, value);
    }
}

/*@ requires block: IS_BLOCK(p, top, rows);
    requires tame: VALUE(A_IS_TAME(p) && HELPER_IS_TAME(p));
    assigns WORK(p);
    ensures kept: VALUE(GRAM_KEPT(p));
    ensures q: VALUE(HAS_Q(p, CAREFULLY, top, \true));
*/
static void fill_block_carefully(struct problem p, int top, int rows)
{
    /*@ loop invariant 0 <= down < rows + STRIP;
        loop invariant kept: VALUE(GRAM_KEPT(p));
        loop invariant q: VALUE(HAS_Q(p, CAREFULLY, top, i < down));
        loop assigns down, WORK(p);
        loop variant rows - down;
    */
    for (int down = 0; down < rows; down += STRIP) {
        /*@ loop invariant 0 <= k <= p.rank;
            loop invariant kept: VALUE(GRAM_KEPT(p));
            loop invariant q: VALUE(HAS_Q(p, CAREFULLY, top, i < down || (i < down + STRIP && c < k)));
            loop assigns k, WORK(p);
            loop variant p.rank - k;
        */
        for (int k = 0; k < p.rank; k++) {
            fill_strip(p, top, rows, down, k);
        }
    }
}
