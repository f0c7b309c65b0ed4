/* R for a tall matrix, by Cholesky's factorization of A'W A. That takes a third of the time of QR, but it
 * squares the condition number, and cannot decide a rank. So it serves only if the columns turn out to be
 * far from dependent. */

/* A slab is so many rows of so many columns, times their weights. It stays in the first level of a cache while the
 * other columns pass. */
enum {
    SLAB_PANELS = 8,
    SLAB_ROWS = SLAB_PANELS * TILE,
    SLAB_COLUMNS = 4,
    SLAB = SLAB_COLUMNS * SLAB_ROWS
};

/*@ predicate Slab(struct system s, integer top) = System(s) && s.rank == s.data.n && 0 <= top < s.data.m; */

/* Beyond the last row and the last column it has zeros. */
/*@ requires slab: Slab(s, top) && 0 <= first < s.rank && Writable(slab, SLAB);
    assigns slab[0 .. SLAB - 1];
*/
static STEP void fill_slab(struct system s, int top, int first, double *restrict slab)
{
    const int rows = smaller(SLAB_ROWS, s.data.m - top);
    const int columns = smaller(SLAB_COLUMNS, s.rank - first);
    if (rows < SLAB_ROWS || columns < SLAB_COLUMNS) {
        clear(slab, SLAB);
    }
    /*@ COUNTS(c, columns, slab[0 .. SLAB - 1]); */
    for (int c = 0; c < columns; c++) {
        const int j = column_in(s.data, first + c);
        double *to = slab + (long long)SLAB_ROWS * c;
        copy_scaled(to, column_of(s.data, j) + top, rows, column_scale(s.data, j));
        /*@ COUNTS(i, rows, slab[0 .. SLAB - 1]); */
        for (int i = 0; s.data.weights != NULL && i < rows; i++) {
            to[i] *= s.data.weights[(long long)top + i];
        }
    }
}

/*@ requires vectors: Writable(sum, LANES) && Readable(x, LANES) && Readable(y, LANES);
    assigns sum[0 .. LANES - 1];
*/
static STEP void add_lanes(double *sum, const double *x, const double *y)
{
    /*@ COUNTS(l, LANES, sum[0 .. LANES - 1]); */
    KEEP_LOOP
    for (int l = 0; l < LANES; l++) {
        sum[l] = fma(x[l], y[l], sum[l]);
    }
}

/* Adds the products of the slab with column j to the triangle, as far as they belong in it. */
/*@ requires slab: Slab(s, top) && 0 <= first <= j < s.rank && Readable(slab, SLAB);
    assigns TRIANGLE(s.scratch);
*/
static STEP void add_slab(struct system s, int top, int first, int j, const double *slab)
{
    double sums[SLAB_COLUMNS * LANES];
    clear(sums, (long long)SLAB_COLUMNS * LANES);
    /*@ loop invariant panel <= SLAB_PANELS;
        COUNTS(panel, SLAB_PANELS, sums[0 .. SLAB_COLUMNS * LANES - 1]); */
    for (int panel = 0; panel < SLAB_PANELS && TILE * panel < s.data.m - top; panel++) {
        const double *column = panel_at(s, top + TILE * panel, 0) + (long long)TILE * j;
        /*@ COUNTS(group, TILE / LANES, sums[0 .. SLAB_COLUMNS * LANES - 1]); */
        for (long long group = 0; group < TILE / LANES; group++) {
            const double *x = column + LANES * group;
            const double *y = slab + (long long)TILE * panel + LANES * group;
            add_lanes(sums, x, y);
            add_lanes(sums + LANES, x, y + SLAB_ROWS);
            add_lanes(sums + 2LL * LANES, x, y + 2LL * SLAB_ROWS);
            add_lanes(sums + 3LL * LANES, x, y + 3LL * SLAB_ROWS);
        }
    }
    double *entries = s.scratch.triangle + size_of(s.scratch.rank, j) + first;
    /*@ COUNTS(c, SLAB_COLUMNS, TRIANGLE(s.scratch)); */
    for (long long c = 0; c < SLAB_COLUMNS && c <= j - first; c++) {
        const double *sum = sums + LANES * c;
        entries[c] +=
            ((sum[0] + sum[4]) + (sum[1] + sum[5])) + ((sum[2] + sum[6]) + (sum[3] + sum[7]));
    }
}

/* clang-format off */
#define ADDS_SQUARES requires slab: Slab(s, top); assigns TRIANGLE(s.scratch)
/* clang-format on */

/* Adds the upper triangle of A'W A, for the rows of a slab, to the scratch's triangle. */
/*@ ADDS_SQUARES; */
static STEP void add_all_slabs(struct system s, int top)
{
    double slab[SLAB];
    /*@ COUNTS(first, s.rank, slab[0 .. SLAB - 1], TRIANGLE(s.scratch)); */
    for (int first = 0; first < s.rank; first += SLAB_COLUMNS) {
        fill_slab(s, top, first, slab);
        /*@ loop invariant first <= j;
            COUNTS(j, s.rank, TRIANGLE(s.scratch)); */
        for (int j = first; j < s.rank; j++) {
            add_slab(s, top, first, j, slab);
        }
    }
}

/*@ ADDS_SQUARES; */
FOR_AVX512 static inline void square_with_avx512(struct system s, int top)
{
    add_all_slabs(s, top);
}

/*@ ADDS_SQUARES; */
FOR_AVX2 static inline void square_with_avx2(struct system s, int top)
{
    add_all_slabs(s, top);
}

/*@ ADDS_SQUARES; */
static void add_squares(struct system s, int top)
{
    if (HAS_AVX512) {
        square_with_avx512(s, top);
    } else if (HAS_AVX2) {
        square_with_avx2(s, top);
    } else {
        add_all_slabs(s, top);
    }
}

/* Turns the triangle into R, a row at a time. A pivot that is not positive leaves a 0 on the diagonal. */
/*@ requires system: System(s);
    assigns VECTORS(s.scratch), TRIANGLE(s.scratch);
*/
static void cholesky(struct system s)
{
    double *row = s.scratch.x;
    /*@ COUNTS(k, s.rank, VECTORS(s.scratch), TRIANGLE(s.scratch)); */
    for (int k = 0; k < s.rank; k++) {
        const double pivot = sqrt(greater(s.scratch.triangle[size_of(s.scratch.rank, k) + k], 0));
        /*@ loop invariant k <= j;
            COUNTS(j, s.rank, VECTORS(s.scratch), TRIANGLE(s.scratch)); */
        for (int j = k; j < s.rank; j++) {
            double *column = s.scratch.triangle + size_of(s.scratch.rank, j);
            const double entry = j > k ? column[k] / pivot : pivot;
            row[j] = column[k] = entry;
            /*@ COUNTS(i, j + 1, TRIANGLE(s.scratch)); */
            for (int i = k + 1; i <= j; i++) {
                column[i] -= entry * row[i];
            }
        }
    }
}

/* For a system as it was measured. If its rank is then not full, it is still as it was. */
/*@ requires system: System(s);
    assigns SCRATCH(s.scratch);
    ensures system: Alike(\result, s) && System(\result);
*/
static struct system system_try_cholesky(struct system s, double rcond)
{
    const int n = s.data.n;
    if (n <= LANES || s.data.m / 8 < n) { /* there would be little to gain */
        return s;
    }
    struct system t = s;
    t.rank = n;
    clear(s.scratch.triangle, size_of(s.scratch.rank, s.scratch.rank));
    /*@ loop invariant top <= s.data.m;
        COUNTS(top, s.data.m, MATRIX(s.scratch), TRIANGLE(s.scratch)); */
    for (int top = 0; top < s.data.m;) {
        const int end = top + smaller(SLAB_ROWS, s.data.m - top);
        pack_rows(t, top, end);
        add_squares(t, top);
        top = end;
    }
    cholesky(t);
    t.inverse = estimate_inverse(t);
    /* An entry of A'W A errs by one rounding for its weight, each term of a lane, each step that joins the lanes, each
     * slab, and each step above. */
    const double roundings = 4.0 + (double)SLAB_ROWS / LANES + (double)s.data.m / SLAB_ROWS + 1 + n;
    t.rate = roundings * n * UNIT * t.inverse * t.inverse;
    /* The largest singular value is at most sqrt(n), so QR would keep every column too. */
    return t.rate < 0x1p-16 && sqrt(n) * t.inverse * rcond < 1 ? t : s;
}
