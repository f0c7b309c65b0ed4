/* One pass over the independent columns A: r = A x - b, and g += A'W r, where W holds the weights.
 * It takes TILE rows at a time, so r need not be stored. */

enum products { ONLY_G, ONLY_R, BOTH };

struct pass {
    int first;              /* b is the columns of [A P, B] from this place on, one in each lane */
    int sides;              /* how many; in the other lanes b is 0, and beside one side so is x */
    enum products products; /* for ONLY_G, x is taken as 0 */
    bool keeps_r;           /* all of it, in the scratch */
    enum precision precision;
};

/*@ predicate Pass(struct system s, struct pass p) =
      System(s) && 0 <= p.first && 0 <= p.sides <= LANES && p.first + p.sides <= Width(s.data) &&
      (p.keeps_r != 0 ==> s.data.m <= s.scratch.columns);

    predicate Rows(struct data d, integer top, integer rows) = 0 <= top && 0 < rows <= TILE && top + rows <= d.m;
*/

/* So many rows stay in the cache while all their columns are visited. */
enum { CHUNK = 16 * TILE };

/*@ requires row: Data(d) && 0 <= top < d.m;
    assigns \nothing;
    ensures end: top < \result <= d.m;
*/
static int chunk_end(struct data d, int top)
{
    return top + smaller(CHUNK, d.m - top);
}

/* The panel that begins with row `top`; or that with its low parts. */
/*@ requires panel: System(s) && 0 <= top < s.data.m && 0 <= part <= (s.data.in_pairs != 0 ? 1 : 0);
    assigns \result \from s, top, part;
    ensures inside: \base_addr(\result) == \base_addr(s.scratch.matrix) && 0 <= \result - s.scratch.matrix &&
      \result - s.scratch.matrix + TILE * Short(s.scratch) <= s.scratch.size;
*/
static STEP double *panel_at(struct system s, int top, int part)
{
    const int place = (s.data.in_pairs ? 2 : 1) * (top / TILE) + part;
    return s.scratch.matrix + TILE * size_of(s.scratch.rank, place);
}

/* Copies rows `top` to end - 1 of the column in place k to their panels. */
/*@ requires rows: System(s) && 0 <= k < s.rank && 0 <= top <= end <= s.data.m;
    assigns MATRIX(s.scratch);
*/
static void pack_column(struct system s, int k, int top, int end)
{
    const int j = column_in(s.data, k);
    const double *column = column_of(s.data, j);
    const struct scale scale = column_scale(s.data, j);
    /*@ COUNTS(i, end, MATRIX(s.scratch)); */
    for (int i = top; i < end;) {
        const int rows = smaller(TILE, end - i);
        copy_scaled(panel_at(s, i, 0) + (long long)TILE * k, column + i, rows, scale);
        if (s.data.in_pairs) {
            copy_scaled(panel_at(s, i, 1) + (long long)TILE * k, column + s.data.m + i, rows,
                        scale);
        }
        i += rows;
    }
}

/*@ requires rows: System(s) && 0 <= top <= end <= s.data.m;
    assigns MATRIX(s.scratch);
*/
static void pack_rows(struct system s, int top, int end)
{
    /*@ COUNTS(k, s.rank, MATRIX(s.scratch)); */
    for (int k = 0; k < s.rank; k++) {
        pack_column(s, k, top, end);
    }
}

/* Lays the independent columns out in panels, scaled, so that a pass reads memory in its order. */
/*@ requires system: System(s);
    assigns MATRIX(s.scratch);
*/
static void pack(struct system s)
{
    /*@ COUNTS(top, s.data.m, MATRIX(s.scratch)); */
    for (int top = 0; top < s.data.m; top = chunk_end(s.data, top)) {
        pack_rows(s, top, chunk_end(s.data, top));
    }
}

/* r = -b. */
/*@ requires rows: Pass(s, p) && Rows(s.data, top, rows) && Writable(r, ENTRY * TILE);
    assigns r[0 .. ENTRY * TILE - 1];
*/
static STEP void load_sides(struct system s, struct pass p, int top, int rows, double *r)
{
    clear(r, (long long)ENTRY * rows);
    /*@ COUNTS(l, p.sides, r[0 .. ENTRY * TILE - 1]); */
    for (int l = 0; l < p.sides; l++) {
        const int j = column_in(s.data, p.first + l);
        const double *b = column_of(s.data, j) + top;
        const struct scale scale = column_scale(s.data, j);
        /*@ COUNTS(i, rows, r[0 .. ENTRY * TILE - 1]); */
        for (long long i = 0; i < rows; i++) {
            r[ENTRY * i + l] = -scaled(b[i], scale);
        }
    }
}

/*@ requires arrays: 0 <= rows <= TILE && Readable(weights, rows) && Writable(r, ENTRY * TILE);
    assigns r[0 .. ENTRY * TILE - 1];
*/
static STEP void weigh(const double *weights, int rows, double *r)
{
    const struct triple zero = {0, 0, 0};
    /*@ COUNTS(i, rows, r[0 .. ENTRY * TILE - 1]); */
    for (long long i = 0; i < rows; i++) {
        double *entry = r + ENTRY * i;
        const double weight = weights[i];
        /*@ COUNTS(l, LANES, entry[0 .. ENTRY - 1]); */
        KEEP_LOOP
        for (int l = 0; l < LANES; l++) {
            const struct triple product = triple_add_product(zero, weight, triple_at(entry, l));
            triple_put(entry, l, triple_add(zero, product));
        }
    }
}

/* y += panel x; or, if `transposed`, y += panel' x. */
/*@ requires system: System(s) && 0 <= rows <= TILE && Readable(panel, TILE * Short(s.scratch));
    requires vectors: Writable(y, ENTRY * (transposed != 0 ? Short(s.scratch) : TILE)) &&
      Readable(x, ENTRY * (transposed != 0 ? TILE : Short(s.scratch)));
    assigns y[0 .. ENTRY * (transposed != 0 ? Short(s.scratch) : TILE) - 1];
*/
static STEP void multiply_panel(struct system s, const double *panel, bool transposed, int rows,
                                double *y, const double *x, enum precision precision, bool one_lane)
{
    /*@ COUNTS(k, s.rank, y[0 .. ENTRY * (transposed != 0 ? Short(s.scratch) : TILE) - 1]); */
    for (int k = 0; k < s.rank; k += TILE) {
        const int columns = smaller(TILE, s.rank - k);
        const double *tile = panel + (long long)TILE * k;
        if (transposed) {
            add_product(y + (long long)ENTRY * k, columns,
                        (struct tile){tile, true, rows, s.largest, one_lane}, x, precision);
        } else {
            add_product(y, rows, (struct tile){tile, false, columns, s.largest, one_lane},
                        x + (long long)ENTRY * k, precision);
        }
    }
}

/* The same for the rows of A from `top` on. In pairs, its low parts need only a plain product, which
 * goes to the middle parts of y. */
/*@ requires system: System(s) && Rows(s.data, top, rows);
    requires vectors: Writable(y, ENTRY * (transposed != 0 ? Short(s.scratch) : TILE) + MIDDLE) &&
      Readable(x, ENTRY * (transposed != 0 ? TILE : Short(s.scratch)));
    assigns y[0 .. ENTRY * (transposed != 0 ? Short(s.scratch) : TILE) + MIDDLE - 1];
*/
static STEP void multiply(struct system s, int top, int rows, bool transposed, double *y,
                          const double *x, enum precision precision, bool one_lane)
{
    /*@ loop invariant part <= (s.data.in_pairs != 0 ? 1 : 0);
        loop assigns part, y[0 .. ENTRY * (transposed != 0 ? Short(s.scratch) : TILE) + MIDDLE - 1];
        loop variant part;
    */
    for (int part = s.data.in_pairs ? 1 : 0; part >= 0; part--) {
        const bool plain = part > 0 && precision == IN_PAIRS;
        multiply_panel(s, panel_at(s, top, part), transposed, rows, plain ? y + MIDDLE : y, x,
                       plain ? IN_DOUBLES : precision, one_lane);
    }
}

/*@ requires rows: Pass(s, p) && Rows(s.data, top, rows) && Writable(sizes, LANES);
    assigns VECTORS(s.scratch), sizes[0 .. LANES - 1];
*/
static STEP void pass_rows(struct system s, struct pass p, int top, int rows, double *sizes)
{
    double *r = s.scratch.r + (p.keeps_r ? (long long)ENTRY * top : 0);
    load_sides(s, p, top, rows, r);
    if (p.products != ONLY_G) {
        multiply(s, top, rows, false, r, s.scratch.x, p.precision, p.sides == 1);
    }
    add_sizes(sizes, r, rows, 1);
    if (s.data.weights != NULL) {
        weigh(s.data.weights + top, rows, r);
    }
    if (p.products != ONLY_R) {
        multiply(s, top, rows, true, s.scratch.g, r, p.precision, p.sides == 1);
    }
}

/* clang-format off */
#define PASSES \
    requires pass: Pass(s, p) && 0 <= top <= end <= s.data.m && Writable(sizes, LANES); \
    assigns VECTORS(s.scratch), sizes[0 .. LANES - 1]
/* clang-format on */

/*@ PASSES; */
static STEP void pass_all_rows(struct system s, struct pass p, int top, int end, double *sizes)
{
    clear(sizes, LANES);
    /*@ COUNTS(i, end, VECTORS(s.scratch), sizes[0 .. LANES - 1]); */
    for (int i = top; i < end;) {
        const int rows = smaller(TILE, end - i);
        pass_rows(s, p, i, rows, sizes);
        i += rows;
    }
}

/*@ PASSES; */
FOR_AVX512 static inline void pass_with_avx512(struct system s, struct pass p, int top, int end,
                                               double *sizes)
{
    pass_all_rows(s, p, top, end, sizes);
}

/*@ PASSES; */
FOR_AVX2 static inline void pass_with_avx2(struct system s, struct pass p, int top, int end,
                                           double *sizes)
{
    pass_all_rows(s, p, top, end, sizes);
}

/* Passes over rows `top` to end - 1, where `top` begins a panel. `sizes` receives the sum of the sizes of r's entries, in each lane. */
/*@ PASSES; */
static void add_residuals(struct system s, struct pass p, int top, int end, double *sizes)
{
    if (HAS_AVX512) {
        pass_with_avx512(s, p, top, end, sizes);
    } else if (HAS_AVX2) {
        pass_with_avx2(s, p, top, end, sizes);
    } else {
        pass_all_rows(s, p, top, end, sizes);
    }
}

/* g = -A'W b for the first `count` columns of A, and those rows. The pass must be for ONLY_G. */
/*@ requires pass: Pass(s, p) && 0 <= count <= s.rank && 0 <= top <= end <= s.data.m;
    assigns VECTORS(s.scratch);
*/
static void find_products(struct system s, int count, struct pass p, int top, int end)
{
    double unused[LANES];
    s.rank = count;
    clear(s.scratch.g, (long long)ENTRY * count);
    add_residuals(s, p, top, end, unused);
}
