/* The product of a tile of a matrix with a vector, in one of three precisions. A tile is TILE x TILE, by
 * columns. Its entry (i, k) is tile[TILE k + i]. */

enum { TILE = 32 };

enum precision { IN_DOUBLES, IN_PAIRS, IN_TRIPLES };

/* A tile or its transpose, of which `depth` columns are in use. No entry is larger than `largest`. */
struct tile {
    const double *at;
    bool transposed;
    int depth;
    double largest;
    bool one_lane; /* the others of the vector are 0 */
};

/*@ predicate Tile(struct tile a) = Readable(a.at, TILE * TILE) && 0 <= a.depth <= TILE; */

/*@ requires entry: Tile(a) && 0 <= i < TILE && 0 <= k < TILE;
    assigns \nothing;
*/
static STEP double tile_at(struct tile a, int i, int k)
{
    return a.at[a.transposed ? (long long)TILE * i + k : (long long)TILE * k + i];
}

/* A running sum has a high part for each lane, and then a low one. In pairs, the high part starts from an
 * offset that dwarfs the terms. So what a step adds to it is the exact difference of its two values, and
 * fma finds what is left of the term. That takes five operations, where exact_sum alone takes six. */
enum { SUM = 2 * LANES };

/*@ requires arrays: Writable(sum, SUM) && Readable(offset, LANES);
    assigns sum[0 .. SUM - 1];
*/
static STEP void sum_start(double *sum, const double *offset)
{
    /*@ COUNTS(l, LANES, sum[0 .. SUM - 1]); */
    KEEP_LOOP
    for (int l = 0; l < LANES; l++) {
        sum[l] = offset[l];
        sum[LANES + l] = 0;
    }
}

/* Adds a x to lane l, where x points to a high part. */
/*@ requires arrays: Writable(sum, SUM) && 0 <= l < LANES && Readable(x, MIDDLE + 1);
    assigns sum[0 .. SUM - 1];
*/
static STEP void lane_add(double *sum, int l, double a, const double *x, bool in_pairs)
{
    const double high = fma(a, x[0], sum[l]);
    if (in_pairs) {
        sum[LANES + l] += fma(a, x[MIDDLE], fma(a, x[0], sum[l] - high));
    }
    sum[l] = high;
}

/*@ requires arrays: Writable(sum, SUM) && Readable(x, ENTRY);
    assigns sum[0 .. SUM - 1];
*/
static STEP void sum_add(double *sum, double a, const double *x, bool in_pairs)
{
    /*@ COUNTS(l, LANES, sum[0 .. SUM - 1]); */
    KEEP_LOOP
    for (int l = 0; l < LANES; l++) {
        lane_add(sum, l, a, x + l, in_pairs);
    }
}

/* Adds a sum, less its offset, to an entry. */
/*@ requires arrays: Writable(entry, ENTRY) && Readable(sum, SUM) && Readable(offset, LANES);
    assigns entry[0 .. ENTRY - 1];
*/
static STEP void sum_end(double *entry, const double *sum, const double *offset, bool in_pairs)
{
    /*@ COUNTS(l, LANES, entry[0 .. ENTRY - 1]); */
    KEEP_LOOP
    for (int l = 0; l < LANES; l++) {
        if (in_pairs) {
            const struct pair first = exact_sum(entry[l], sum[l] - offset[l]);
            const struct pair total =
                exact_sum(first.high, first.low + (entry[MIDDLE + l] + sum[LANES + l]));
            entry[l] = total.high;
            entry[MIDDLE + l] = total.low;
        } else {
            entry[l] += sum[l];
        }
    }
}

/* Adds rows i to i + 3 of the product to four entries. Fewer sums would leave the processor waiting. */
/*@ requires rows: Tile(a) && 0 <= i <= TILE - 4;
    requires arrays: Writable(entries, 4 * ENTRY) && Readable(x, ENTRY * a.depth) && Readable(offset, LANES);
    assigns entries[0 .. 4 * ENTRY - 1];
*/
static STEP void add_four_rows(double *entries, struct tile a, int i, const double *x,
                               const double *offset, bool in_pairs)
{
    double first[SUM];
    double second[SUM];
    double third[SUM];
    double fourth[SUM];
    sum_start(first, offset);
    sum_start(second, offset);
    sum_start(third, offset);
    sum_start(fourth, offset);
    /*@ COUNTS(k, a.depth, first[0 .. SUM - 1], second[0 .. SUM - 1], third[0 .. SUM - 1], fourth[0 .. SUM - 1]); */
    for (int k = 0; k < a.depth; k++) {
        const double *term = x + (long long)ENTRY * k;
        sum_add(first, tile_at(a, i, k), term, in_pairs);
        sum_add(second, tile_at(a, i + 1, k), term, in_pairs);
        sum_add(third, tile_at(a, i + 2, k), term, in_pairs);
        sum_add(fourth, tile_at(a, i + 3, k), term, in_pairs);
    }
    sum_end(entries, first, offset, in_pairs);
    sum_end(entries + ENTRY, second, offset, in_pairs);
    sum_end(entries + 2LL * ENTRY, third, offset, in_pairs);
    sum_end(entries + 3LL * ENTRY, fourth, offset, in_pairs);
}

/* With one right-hand side, the lanes take neighbouring rows instead. Each sum has the same steps either way. */
enum { GROUPS = TILE / LANES };

/* Adds such a sum, less its offset, to the first lane of LANES entries. */
/*@ requires arrays: Writable(entries, ENTRY * LANES) && Readable(sum, SUM) && Readable(offsets, LANES);
    assigns entries[0 .. ENTRY * LANES - 1];
*/
static STEP void group_end(double *entries, const double *sum, const double *offsets, bool in_pairs)
{
    double totals[ENTRY];
    /*@ COUNTS(l, LANES, totals[0 .. SUM - 1]); */
    for (long long l = 0; l < LANES; l++) {
        totals[l] = entries[ENTRY * l];
        totals[MIDDLE + l] = in_pairs ? entries[ENTRY * l + MIDDLE] : 0;
    }
    sum_end(totals, sum, offsets, in_pairs);
    /*@ COUNTS(l, LANES, entries[0 .. ENTRY * LANES - 1]); */
    for (long long l = 0; l < LANES; l++) {
        entries[ENTRY * l] = totals[l];
        if (in_pairs) {
            entries[ENTRY * l + MIDDLE] = totals[MIDDLE + l];
        }
    }
}

/* Adds term k to the sums of the rows from i on. */
/*@ requires term: Tile(a) && 0 <= i <= TILE - LANES && 0 <= k < TILE && Writable(sum, SUM) && Readable(x, ENTRY);
    assigns sum[0 .. SUM - 1];
*/
static STEP void group_add(double *sum, struct tile a, int i, int k, const double *x, bool in_pairs)
{
    double factors[LANES];
    /*@ COUNTS(l, LANES, factors[0 .. LANES - 1]); */
    for (int l = 0; l < LANES; l++) {
        factors[l] = tile_at(a, i + l, k);
    }
    /*@ COUNTS(l, LANES, sum[0 .. SUM - 1]); */
    KEEP_LOOP
    for (int l = 0; l < LANES; l++) {
        lane_add(sum, l, factors[l], x, in_pairs);
    }
}

/*@ requires rows: Tile(a) && 0 <= rows <= TILE;
    requires arrays: Writable(y, ENTRY * TILE) && Readable(x, ENTRY * a.depth);
    assigns y[0 .. ENTRY * TILE - 1];
*/
static STEP void add_rows_in_lanes(double *y, int rows, struct tile a, const double *x,
                                   double offset, bool in_pairs)
{
    const int groups = (rows + LANES - 1) / LANES;
    double offsets[LANES];
    double sums[GROUPS * SUM];
    fill(offsets, LANES, offset);
    /*@ COUNTS(group, groups, sums[0 .. GROUPS * SUM - 1]); */
    for (long long group = 0; group < groups; group++) {
        sum_start(sums + SUM * group, offsets);
    }
    /*@ COUNTS(k, a.depth, sums[0 .. GROUPS * SUM - 1]); */
    for (int k = 0; k < a.depth; k++) {
        /*@ COUNTS(group, groups, sums[0 .. GROUPS * SUM - 1]); */
        for (int group = 0; group < groups; group++) {
            group_add(sums + (long long)SUM * group, a, LANES * group, k, x + (long long)ENTRY * k,
                      in_pairs);
        }
    }
    /*@ COUNTS(group, groups, y[0 .. ENTRY * TILE - 1]); */
    for (long long group = 0; group < groups; group++) {
        group_end(y + group * LANES * ENTRY, sums + SUM * group, offsets, in_pairs);
    }
}

/*@ requires rows: Tile(a) && 0 <= rows <= TILE;
    requires arrays: Writable(y, ENTRY * TILE) && Readable(x, ENTRY * a.depth) && Readable(offset, LANES);
    assigns y[0 .. ENTRY * TILE - 1];
*/
static STEP void add_rows(double *y, int rows, struct tile a, const double *x, const double *offset,
                          bool in_pairs)
{
    if (a.one_lane) {
        add_rows_in_lanes(y, rows, a, x, offset[0], in_pairs);
    } else {
        /*@ COUNTS(four, rows, y[0 .. ENTRY * TILE - 1]); */
        for (int four = 0; 4LL * four < rows; four++) {
            add_four_rows(y + 4LL * ENTRY * four, a, 4 * four, x, offset, in_pairs);
        }
    }
}

/*@ requires row: Tile(a) && 0 <= i < TILE;
    requires arrays: Writable(entry, ENTRY) && Readable(x, ENTRY * a.depth);
    assigns entry[0 .. ENTRY - 1];
*/
static STEP void add_row_in_triples(double *entry, struct tile a, int i, const double *x)
{
    double sum[ENTRY];
    clear(sum, ENTRY);
    /*@ COUNTS(k, a.depth, sum[0 .. ENTRY - 1]); */
    for (int k = 0; k < a.depth; k++) {
        const double *term = x + (long long)ENTRY * k;
        const double factor = tile_at(a, i, k);
        /*@ COUNTS(l, LANES, sum[0 .. ENTRY - 1]); */
        KEEP_LOOP
        for (int l = 0; l < LANES; l++) {
            triple_put(sum, l, triple_add_product(triple_at(sum, l), factor, triple_at(term, l)));
        }
    }
    /*@ COUNTS(l, LANES, entry[0 .. ENTRY - 1]); */
    KEEP_LOOP
    for (int l = 0; l < LANES; l++) {
        triple_put(entry, l, triple_add(triple_at(entry, l), triple_at(sum, l)));
    }
}

/* y += a x, in the first `rows` entries of y. Up to seven entries after them may change too. */
/*@ requires rows: Tile(a) && 0 <= rows <= TILE;
    requires arrays: Writable(y, ENTRY * TILE) && Readable(x, ENTRY * a.depth);
    assigns y[0 .. ENTRY * TILE - 1];
*/
static STEP void add_product(double *y, int rows, struct tile a, const double *x,
                             enum precision precision)
{
    double offset[LANES];
    clear(offset, LANES);
    if (precision == IN_DOUBLES) {
        add_rows(y, rows, a, x, offset, false);
    } else if (precision == IN_PAIRS) {
        /* At four times the most that the terms can add, a sum stays within a quarter of its offset. */
        add_sizes(offset, x, a.depth, 4 * a.largest);
        add_rows(y, rows, a, x, offset, true);
    } else {
        /*@ COUNTS(i, rows, y[0 .. ENTRY * TILE - 1]); */
        for (int i = 0; i < rows; i++) {
            add_row_in_triples(y + (long long)ENTRY * i, a, i, x);
        }
    }
}

/* The error of an entry of a product with `terms` terms, over `largest` and the sum of the sizes of x.
 * In pairs, each of the TILE steps errs by about UNIT^2 times the offset, and each tile's total by twice
 * UNIT^2 times the sum so far. In triples the errors gain a factor UNIT, and there are some more of them. */
/*@ assigns \nothing; */
static double product_unit(double terms, enum precision precision)
{
    return (4 * TILE + 2 * terms / (double)TILE) * UNIT * UNIT *
           (precision == IN_TRIPLES ? 4 * UNIT : 1);
}
