/* How far the computed Q is from orthonormal. */

/* clang-format off */
#define BLOCK_IS_TAME(p, rows) IsTameMatrix(BLOCK_OF(p), (p).rank, rows)
#define EACH_PRODUCT(p, ...) (\forall integer j, c; 0 <= j <= c < (p).rank ==> (__VA_ARGS__))
#define GRAM_SMALL(p, terms) EACH_PRODUCT(p, WITHIN(CELL(GRAM(p), j, c), (terms) * (2 * TERM)))
/* The entries that meet a condition have taken the block's products, and the others are as they were. */
#define HAS_ADDED(p, ...) EACH_PRODUCT(p, \let before = CELL(\at(GRAM(p), Pre), j, c); \let after = CELL(GRAM(p), j, c); \
    (__VA_ARGS__) ? WITHIN(after, (top + rows) * (2 * TERM)) && IsAdded(after, before, \at(BLOCK_OF(p), Pre), j, c, rows) : after == before)
#define IN_TILE (down <= j < down + LANES && first <= c < first + WIDTH)
/* clang-format on */

/*@ requires entry: Problem(p) && 0 <= j < p.rank && 0 <= c < p.rank;
    assigns WORK(p);
    ensures kept: VALUE(BLOCK_KEPT(p));
    ensures value: VALUE(IS_SET(GRAM(p), j, c, value));
*/
STEP static void set_gram(struct problem p, int j, int c, double value)
{
    store(&p.work[size_of(p.rank, c) + j], value) /*@ ghost (p) */;
}

/*@ requires entry: Problem(p) && 0 <= j < p.rank && 0 <= c < p.rank;
    assigns \nothing;
    ensures value: VALUE(\result == CELL(GRAM(p), j, c));
*/
STEP static double gram_entry(struct problem p, int j, int c)
{
    return p.work[size_of(p.rank, c) + j];
}

/* The tile of the block's own Q'Q that starts at row `down` and column `first`. */
/*@ requires tile: Problem(p) && 0 < rows <= BlockRows(p) && 0 < count <= LANES && 0 <= down <= p.rank - count &&
      0 < columns <= WIDTH && 0 <= first <= p.rank - columns;
    requires tame: VALUE(BLOCK_IS_TAME(p, rows));
    assigns \nothing;
    ensures sums: VALUE(\forall integer c, l; 0 <= c < columns && 0 <= l < count ==>
      WITHIN(\result.at[c][l], rows * TERM) && IsBlockSum(\result.at[c][l], BLOCK_OF(p), down + l, first + c, rows));
*/
STEP static struct tile gram_tile(struct problem p, int rows, int down, int count, int first,
                                  int columns)
{
    const struct tiling t = {.left = {block_at(p), p.rank, smaller(p.m, BLOCK), p.rank},
                             .with_helper = false,
                             .top = down,
                             .rows = count,
                             .first = first,
                             .columns = columns,
                             .depth = rows};
    return find_tile(p, t);
}

/*@ requires range: VALUE(\abs(sum) <= 0x1p33 * TERM && \abs(term) <= 0x1p33 * TERM);
    assigns \nothing;
    ensures range: VALUE(WITHIN(\result - sum - term, TERM));
    ensures rounded: VALUE(IsRoundedSum(\result, sum, term));
*/
STEP static double add_rounded(double sum, double term)
{
    return sum + term;
}

/* Adds that tile to Q'Q, as far as it is in the upper triangle. `top` rows have gone before. */
/*@ requires tile: IS_BLOCK(p, top, rows) && 0 <= down <= first < p.rank;
    requires range: VALUE(BLOCK_IS_TAME(p, rows) && EACH_PRODUCT(p, IN_TILE ==> WITHIN(CELL(GRAM(p), j, c), top * (2 * TERM))));
    assigns WORK(p);
    ensures kept: VALUE(BLOCK_KEPT(p));
    ensures added: VALUE(HAS_ADDED(p, IN_TILE));
*/
STEP static void add_tile(struct problem p, int rows, int down, int first) /*@ ghost (int top) */
{
    const int count = smaller(LANES, p.rank - down);
    const int columns = smaller(WIDTH, p.rank - first);
    const struct tile sums = gram_tile(p, rows, down, count, first, columns);
    /*@ loop invariant 0 <= k <= columns;
        loop invariant kept: VALUE(BLOCK_KEPT(p));
        loop invariant added: VALUE(HAS_ADDED(p, IN_TILE && c < first + k));
        loop assigns k, WORK(p);
        loop variant columns - k;
    */
    for (int k = 0; k < columns; k++) {
        const int above_diagonal = smaller(count, ((first + k) - down) + 1);
        /*@ loop invariant 0 <= l <= above_diagonal;
            loop invariant kept: VALUE(BLOCK_KEPT(p));
            loop invariant added: VALUE(HAS_ADDED(p, IN_TILE && (c < first + k || (c == first + k && j < down + l))));
            loop assigns l, WORK(p);
            loop variant above_diagonal - l;
        */
        for (int l = 0; l < above_diagonal; l++) {
            const double before = gram_entry(p, down + l, first + k);
            /*@ assert before: VALUE(before == CELL(\at(GRAM(p), Pre), down + l, first + k)); */
            const double after = add_rounded(before, sums.at[k][l]);
            /*@ assert after: VALUE(WITHIN(after, (top + rows) * (2 * TERM)) && IsAdded(after, before, \at(BLOCK_OF(p), Pre), down + l, first + k, rows)); */
            set_gram(p, down + l, first + k, after);
        }
    }
}

/*@ requires block: IS_BLOCK(p, top, rows);
    requires range: VALUE(BLOCK_IS_TAME(p, rows) && GRAM_SMALL(p, top));
    assigns WORK(p);
    ensures kept: VALUE(POSED_KEPT(p));
    ensures range: VALUE(GRAM_SMALL(p, top + rows));
    ensures added: VALUE(AddsBlock(GRAM(p), \old(GRAM(p)), \old(BLOCK_OF(p)), p.rank, rows));
*/
VECTORISED KERNEL static void add_block(struct problem p, int rows) /*@ ghost (int top) */
{
    /*@ loop invariant 0 <= down < p.rank + LANES;
        loop invariant kept: VALUE(BLOCK_KEPT(p));
        loop invariant added: VALUE(HAS_ADDED(p, j < down));
        loop assigns down, WORK(p);
        loop variant p.rank - down;
    */
    for (int down = 0; down < p.rank; down += LANES) {
        /*@ loop invariant down <= first < p.rank + WIDTH;
            loop invariant kept: VALUE(BLOCK_KEPT(p));
            loop invariant added: VALUE(HAS_ADDED(p, j < down || (j < down + LANES && c < first)));
            loop assigns first, WORK(p);
            loop variant p.rank - first;
        */
        for (int first = down; first < p.rank; first += WIDTH) {
            add_tile(p, rows, down, first) /*@ ghost (top) */;
        }
    }
}

/*@ requires problem: Problem(p);
    assigns WORK(p);
    ensures kept: VALUE(POSED_KEPT(p));
    ensures clear: VALUE(GRAM_SMALL(p, 0));
*/
static void clear_gram(struct problem p)
{
    /*@ loop invariant 0 <= k <= p.rank;
        loop invariant kept: VALUE(POSED_KEPT(p));
        loop invariant clear: VALUE(EACH_PRODUCT(p, c < k ==> WITHIN(CELL(GRAM(p), j, c), 0)));
        loop assigns k, WORK(p);
        loop variant p.rank - k;
    */
    for (int k = 0; k < p.rank; k++) {
        /*@ loop invariant 0 <= l <= k + 1;
            loop invariant kept: VALUE(POSED_KEPT(p));
            loop invariant clear: VALUE(EACH_PRODUCT(p, c < k || (c == k && j < l) ==> WITHIN(CELL(GRAM(p), j, c), 0)));
            loop assigns l, WORK(p);
            loop variant k + 1 - l;
        */
        for (int l = 0; l <= k; l++) {
            set_gram(p, l, k, 0.0);
        }
    }
}

/* Forms one block of Q and adds its products to Q'Q. It fails if an entry is too large. */
/*@ requires block: IS_BLOCK(p, top, rows) && (care == PLAINLY || care == CAREFULLY) && BLOCK <= count <= BLOCK + top;
    requires tame: VALUE(A_IS_TAME(p) && HELPER_IS_TAME(p));
    requires gram: VALUE(GRAM_SMALL(p, top) && HasGram(Posed(p), care, GRAM(p), top, count));
    assigns WORK(p);
    ensures kept: VALUE(POSED_KEPT(p));
    ensures gram: VALUE(\result != 0 ==> GRAM_SMALL(p, top + rows) && HasGram(Posed(p), care, GRAM(p), top + rows, count + 1));
*/
static bool take_block(struct problem p, int care, int top, int rows) /*@ ghost (int count) */
{
    if (care == PLAINLY) {
        fill_block(p, top, rows);
    } else {
        fill_block_carefully(p, top, rows);
    }
    const struct matrix block = {block_at(p), p.rank, smaller(p.m, BLOCK), p.rank};
    const bool tame = matrix_is_tame(block, rows);
    if (tame) {
        /*@ assert block: VALUE(IsBlockOfQ(Posed(p), care, BLOCK_OF(p), top, rows)); */
        add_block(p, rows) /*@ ghost (top) */;
    }
    return tame;
}

/* A sum of `count` products errs by at most this times the sum of their sizes. There is no conversion from
 * integers in the model, so it is added up. */
/*@ requires count: 0 <= count;
    assigns \nothing;
    ensures covers: VALUE(Covers(\result, Rounding(count)));
*/
static double rounding_of(int count)
{
    double sum = 0x1.0001p-52;
    /*@ loop invariant 0 <= k <= count;
        loop invariant covers: VALUE(Covers(sum, Rounding(k)));
        loop assigns k, sum;
        loop variant count - k;
    */
    for (int k = 0; k < count; k++) {
        sum = plus(sum, 0x1.0001p-52);
    }
    return sum;
}

/* The norm of column c of Q'Q - I, down to the diagonal. `error` allows for the rounding of an entry. */
/*@ requires column: Problem(p) && 0 <= c < p.rank;
    requires range: VALUE(GRAM_SMALL(p, p.m) && Covers(error, GramError(count)));
    assigns \nothing;
    ensures covers: VALUE(Covers(\result, Entry(DefectNorms(GRAM(p), count), c)));
*/
static double defect_norm(struct problem p, int c, double error) /*@ ghost (int count) */
{
    double sum = 0.0;
    /*@ loop invariant 0 <= j <= c + 1;
        loop invariant covers: VALUE(Covers(sum, SQUARE(Defects(GRAM(p), count, c), 0, j)));
        loop assigns j, sum;
        loop variant c + 1 - j;
    */
    for (int j = 0; j <= c; j++) {
        const double size = plus(distance(gram_entry(p, j, c), (j == c) ? 1.0 : 0.0), error);
        /*@ assert entry: VALUE(Covers(size, Entry(Defects(GRAM(p), count, c), j))); */
        sum = plus(sum, times(size, size));
    }
    return root(sum);
}

/* Q'Q is symmetric, so its upper triangle counts twice. A column of Q has a norm near 1, or else the result is above 1 anyway.
 * So an entry of Q'Q errs by less than three times the rounding of its sum. */
/*@ requires problem: Problem(p) && 0 <= count;
    requires range: VALUE(GRAM_SMALL(p, p.m));
    assigns \nothing;
    ensures covers: VALUE(Covers(\result, GramDefect(GRAM(p), count, p.rank)));
*/
static double gram_defect(struct problem p, int count)
{
    const double rounding = rounding_of(count);
    const double error = plus(rounding, plus(rounding, rounding));
    double sum = 0.0;
    /*@ loop invariant 0 <= c <= p.rank;
        loop invariant covers: VALUE(Covers(sum, SQUARE(DefectNorms(GRAM(p), count), 0, c)));
        loop assigns c, sum;
        loop variant p.rank - c;
    */
    for (int c = 0; c < p.rank; c++) {
        const double size = defect_norm(p, c, error) /*@ ghost (count) */;
        sum = plus(sum, times(size, size));
    }
    return root(plus(sum, sum));
}

/* A bound on |Q'Q - I| for the computed Q. */
/*@ requires problem: Problem(p) && (care == PLAINLY || care == CAREFULLY);
    requires tame: VALUE(A_IS_TAME(p) && HELPER_IS_TAME(p));
    assigns WORK(p);
    ensures kept: VALUE(POSED_KEPT(p));
    ensures defect: VALUE(IsNumber(\result) ==> IsDefect(Posed(p), care, \result));
*/
static double find_defect(struct problem p, int care)
{
    bool tame = true;
    int top = 0;
    int count = BLOCK; /* an entry of Q'Q is rounded as often as a sum of so many products */
    clear_gram(p);
    /*@ loop invariant 0 <= top <= p.m && BLOCK <= count <= BLOCK + top;
        loop invariant kept: VALUE(POSED_KEPT(p));
        loop invariant gram: VALUE(tame != 0 ==> GRAM_SMALL(p, top) && HasGram(Posed(p), care, GRAM(p), top, count));
        loop assigns tame, top, count, WORK(p);
        loop variant p.m - top;
    */
    while (tame && (top < p.m)) {
        const int rows = smaller(BLOCK, p.m - top);
        tame = take_block(p, care, top, rows) /*@ ghost (count) */;
        top += rows;
        count++;
    }
    return tame ? gram_defect(p, count) : INFINITE;
}
