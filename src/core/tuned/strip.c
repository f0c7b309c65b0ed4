/* The reflectors of a band of rows reach the rows C above it as one block, in strips whose weights
 * fit into the scratch. With u(k) their full vectors,
 *
 *     w(k) = tau(k) (C u(k) - sum over l > k of (u(k)' u(l)) w(l)),     C -= sum of w(k) u(k)'.
 *
 * The kernels only subtract, so the products are formed with the opposite sign. */

#define BAND 8
#define STRIP 192

/*@ // w has a row for each row from `row` on, and a column for each row of the band at `top`.
    predicate Weights(struct matrix a, integer top, integer row, struct matrix w) =
      Rows(a, row, w.rows) && Rows(a, top, BAND) && Matrix(w) && w.columns == BAND && Outside(a, w.at, Span(w));

    predicate Above(struct matrix a, integer rank, integer top, integer row, struct matrix w) =
      Weights(a, top, row, w) && row + w.rows <= top && top + BAND <= rank <= a.columns;
*/

/* The weights of a strip, as a matrix in the scratch of at most `most` rows. */
/*@ requires room: Vector(scratch) && BAND <= scratch.length && 0 < most;
    assigns \nothing;
    ensures view: Matrix(\result) && \result.at == scratch.at && 0 < \result.rows <= most && \result.columns == BAND;
    ensures inside: Span(\result) <= scratch.length;
    ensures square: scratch.length == BAND * BAND && most == BAND ==> \result.rows == BAND;
*/
static struct matrix strip_weights(struct vector scratch, int most)
{
    const int room = scratch.length / BAND;
    const int rows = smaller((room > LANES) ? (room - (room % LANES)) : room, most);
    return (struct matrix){scratch.at, rows, BAND, rows};
}

/* Columns k and k + 1 of W lose the products of the strip's columns j to j + 3 with their vectors. */
/*@ requires strip: Weights(a, top, row, w) && 0 <= j && j + 4 <= a.columns && 0 <= k <= BAND - 2;
    assigns w.at[0 .. Span(w) - 1];
    ensures value: EXACTLY(LOST_PRODUCTS(k, k + 2, j, j + 4));
    ensures others: EXACTLY(OTHERS_KEPT(w, k, k + 2));
*/
static void strip_multiply_tile(struct matrix a, int top, int row, struct matrix w, int j, int k)
{
    const double *c0 = matrix_column(a, j).at;
    const double *c1 = matrix_column(a, j + 1).at;
    const double *c2 = matrix_column(a, j + 2).at;
    const double *c3 = matrix_column(a, j + 3).at;
    const int i = top + k;
    const struct quad s = {c0[i], c1[i], c2[i], c3[i]};
    const struct quad t = {c0[i + 1], c1[i + 1], c2[i + 1], c3[i + 1]};
    /*@ assert vectors: EXACTLY(ARE_ENTRIES(s, ROW(a, i), j) && ARE_ENTRIES(t, ROW(a, i + 1), j)); */
    /*@ assert parts: EXACTLY(IS_PART(c0, j) && IS_PART(c1, j + 1) && IS_PART(c2, j + 2) && IS_PART(c3, j + 3)); */
    pair_subtract_four(0, w.rows, s, t, &c0[row], &c1[row], &c2[row], &c3[row],
                       matrix_column(w, k).at, matrix_column(w, k + 1).at);
}

/* All of W loses the products of the next columns, from j on. Returns the column after those. */
/*@ requires strip: Weights(a, top, row, w) && 0 <= j < a.columns;
    assigns w.at[0 .. Span(w) - 1];
    ensures advances: j < \result <= a.columns;
    ensures value: EXACTLY(LOST_PRODUCTS(0, BAND, j, \result));
*/
static int strip_multiply_some(struct matrix a, int top, int row, struct matrix w, int j)
{
    const int count = ((a.columns - j) >= 4) ? 4 : 1;
    if (count == 4) {
        /*@ loop invariant 0 <= k <= BAND && k % 2 == 0;
            loop invariant done: EXACTLY(LOST_PRODUCTS(0, k, j, j + 4));
            loop invariant rest: EXACTLY(OTHERS_KEPT(w, 0, k));
            loop assigns k, w.at[0 .. Span(w) - 1];
            loop variant BAND - k;
        */
        for (int k = 0; k < BAND; k += 2) {
            /*@ assert kept: EXACTLY(MAT_KEPT(a)); */
            strip_multiply_tile(a, top, row, w, j, k);
        }
    } else {
        parts_scatter(w, 0, matrix_part(a, row, w.rows, j), matrix_part(a, top, BAND, j), 0, BAND);
        /*@ assert one: EXACTLY(LOST_PRODUCTS(0, BAND, j, j + 1)); */
    }
    return j + count;
}

/* W = -C U, for the columns of R12. The strip may be the band itself. */
/*@ requires strip: Weights(a, top, row, w) && 0 <= rank <= a.columns;
    assigns w.at[0 .. Span(w) - 1];
    ensures value: EXACTLY(Multiplied(MAT(w), STRIP_OF(a, rank, top, row, w), a.columns));
*/
VECTORISED static void strip_multiply(struct matrix a, int rank, int top, int row, struct matrix w)
{
    /*@ loop invariant 0 <= k <= BAND;
        loop invariant cleared: EXACTLY(\forall integer l; 0 <= l < k ==> Equal(COLUMN(w, l), Zeros(0)));
        loop assigns k, w.at[0 .. Span(w) - 1];
        loop variant BAND - k;
    */
    for (int k = 0; k < BAND; k++) {
        vector_clear(matrix_column(w, k), 0, w.rows);
        /*@ assert one_column: EXACTLY(ONLY_CHANGED(w, k)); */
    }
    int j = rank;
    /*@ loop invariant rank <= j <= a.columns;
        loop invariant value: EXACTLY(Multiplied(MAT(w), STRIP_OF(a, rank, top, row, w), j));
        loop assigns j, w.at[0 .. Span(w) - 1];
        loop variant a.columns - j;
    */
    while (j < a.columns) {
        /*@ assert kept: EXACTLY(MAT_KEPT(a)); */
        j = strip_multiply_some(a, top, row, w, j);
    }
}

/* Turns the products in column k of W into weights. `heads` are the entries that meet the 1 of u(k). */
/*@ requires arrays: Rows(w, 0, w.rows) && w.columns == BAND && 0 <= k < BAND;
    requires vectors: Beside(w, heads) && heads.length == w.rows && Beside(w, cross) && cross.length == BAND;
    assigns w.at[0 .. Span(w) - 1];
    ensures value: EXACTLY(Reweighed(\old(MAT(w)), MAT(w), \old(VEC(heads)), \old(VEC(cross)), tau, k, BAND, w.rows));
*/
static void strip_weigh(struct matrix w, int k, struct vector heads, struct vector cross,
                        double tau)
{
    const struct vector weights = matrix_column(w, k);
    vector_subtract(weights, 1.0, heads, 0, w.rows);
    /*@ assert kept: EXACTLY(OTHERS_KEPT(w, k, k + 1) && VEC_KEPT(cross)); */
    parts_gather(weights, w, 0, cross, k + 1, BAND);
    vector_scale(weights, -tau, 0, w.rows);
    /*@ assert others: EXACTLY(OTHERS_KEPT(w, k, k + 1)); */
}

/* The weights of the strip. `cross` holds the products of the band with itself. */
/*@ requires strip: Above(a, rank, top, row, w) && Beside(w, tau) && tau.length == rank;
    requires cross: Weights(a, top, top, cross) && cross.rows == BAND && Outside(w, cross.at, Span(cross));
    requires products: EXACTLY(Multiplied(MAT(cross), STRIP_OF(a, rank, top, top, cross), a.columns));
    assigns w.at[0 .. Span(w) - 1];
    ensures value: EXACTLY(Weighed(MAT(w), STRIP_OF(a, rank, top, row, w), \old(VEC(tau)), 0));
*/
VECTORISED static void strip_find_weights(struct matrix a, int rank, int top, int row,
                                          struct matrix w, struct vector tau, struct matrix cross)
{
    strip_multiply(a, rank, top, row, w);
    /*@ loop invariant -1 <= k < BAND;
        loop invariant value: EXACTLY(Weighed(MAT(w), STRIP_OF(a, rank, top, row, w), \at(VEC(tau), Pre), k + 1));
        loop assigns k, w.at[0 .. Span(w) - 1];
        loop variant k;
    */
    for (int k = BAND - 1; k >= 0; k--) {
        /*@ assert kept: EXACTLY(MAT_KEPT(a) && MAT_KEPT(cross) && IS_FACTOR(top + k)); */
        strip_weigh(w, k, matrix_part(a, row, w.rows, top + k), matrix_column(cross, k),
                    tau.at[top + k]);
    }
}

/* The strip's columns j and j + 1 lose their part of W U'. */
/*@ requires strip: Weights(a, top, row, w) && row + w.rows <= top && 0 <= j && j + 2 <= a.columns;
    assigns a.at[0 .. Span(a) - 1];
    ensures padding: Kept{Pre, Post}(a);
    ensures value: EXACTLY(RELIEVED(j, j + 2));
    ensures others: EXACTLY(OTHERS_KEPT(a, j, j + 2));
*/
static void strip_subtract_two(struct matrix a, int top, int row, struct matrix w, int j)
{
    const struct vector x = matrix_part(a, row, w.rows, j);
    const struct vector y = matrix_part(a, row, w.rows, j + 1);
    const struct vector p = matrix_part(a, top, BAND, j);
    const struct vector q = matrix_part(a, top, BAND, j + 1);
    /*@ ghost Parted: ; */
    /*@ loop invariant 0 <= k <= BAND && k % 4 == 0;
        loop invariant x: EXACTLY(VEC(x) == Less(\at(VEC(x), Parted), \at(MAT(w), Pre), 0, \at(VEC(p), Parted), 0, k, w.rows));
        loop invariant y: EXACTLY(VEC(y) == Less(\at(VEC(y), Parted), \at(MAT(w), Pre), 0, \at(VEC(q), Parted), 0, k, w.rows));
        loop assigns k, x.at[0 .. w.rows - 1], y.at[0 .. w.rows - 1];
        loop variant BAND - k;
    */
    for (int k = 0; k < BAND; k += 4) {
        const struct quad s = {p.at[k], p.at[k + 1], p.at[k + 2], p.at[k + 3]};
        const struct quad t = {q.at[k], q.at[k + 1], q.at[k + 2], q.at[k + 3]};
        /*@ assert kept: EXACTLY(MAT_KEPT(w) && ARE_ENTRIES(s, \at(VEC(p), Parted), k) && ARE_ENTRIES(t, \at(VEC(q), Parted), k)); */
        pair_subtract_four(0, w.rows, s, t, matrix_part(w, 0, w.rows, k).at,
                           matrix_part(w, 0, w.rows, k + 1).at, matrix_part(w, 0, w.rows, k + 2).at,
                           matrix_part(w, 0, w.rows, k + 3).at, x.at, y.at);
        /*@ assert x: EXACTLY(VEC(x) == Less(\at(VEC(x), LoopCurrent), \at(MAT(w), Pre), 0, \at(VEC(p), Parted), k, k + 4, w.rows)); */
        /*@ assert y: EXACTLY(VEC(y) == Less(\at(VEC(y), LoopCurrent), \at(MAT(w), Pre), 0, \at(VEC(q), Parted), k, k + 4, w.rows)); */
    }
}

/* The columns of R12 lose W U', from the right, where the strip is still in the cache. */
/*@ requires strip: Above(a, rank, top, row, w);
    assigns a.at[0 .. Span(a) - 1];
    ensures padding: Kept{Pre, Post}(a);
    ensures value: EXACTLY(RELIEVED(rank, a.columns));
    ensures others: EXACTLY(OTHERS_KEPT(a, rank, a.columns));
*/
VECTORISED static void strip_subtract(struct matrix a, int rank, int top, int row, struct matrix w)
{
    int end = a.columns;
    /*@ loop invariant rank <= end <= a.columns && Kept{Pre, Here}(a);
        loop invariant kept: EXACTLY(MAT_KEPT(w));
        loop invariant done: EXACTLY(RELIEVED(end, a.columns));
        loop invariant rest: EXACTLY(OTHERS_KEPT(a, end, a.columns));
        loop assigns end, a.at[0 .. Span(a) - 1];
        loop variant end;
    */
    while ((end - rank) >= 2) {
        end -= 2;
        strip_subtract_two(a, top, row, w, end);
    }
    if (end > rank) {
        /*@ ghost Odd: ; */
        parts_gather(matrix_part(a, row, w.rows, rank), w, 0, matrix_part(a, top, BAND, rank), 0,
                     BAND);
        /*@ assert odd: EXACTLY(Equal(COLUMN(a, rank), \at(Relieved(COLUMN(a, rank), MAT(w), top, BAND, row, w.rows), Odd))); */
        /*@ assert one_column: EXACTLY(\forall integer l; l != rank ==> Equal(COLUMN(a, l), \at(COLUMN(a, l), Odd))); */
    }
}

/* Applies the band's reflectors to the strip, given its weights. */
/*@ requires strip: Above(a, rank, top, row, w);
    assigns a.at[0 .. Span(a) - 1];
    ensures padding: Kept{Pre, Post}(a);
    ensures value: EXACTLY(\forall vec tau; Weighed(\old(MAT(w)), STRIP_OF(a, rank, top, row, w), tau, 0) ==>
      StripReflected(STRIP_OF(a, rank, top, row, w), tau, MAT(a)));
*/
static void strip_reflect(struct matrix a, int rank, int top, int row, struct matrix w)
{
    /*@ loop invariant top <= j <= top + BAND && Kept{Pre, Here}(a);
        loop invariant kept: EXACTLY(MAT_KEPT(w));
        loop invariant done: EXACTLY(\forall integer l; top <= l < j ==>
          Equal(COLUMN(a, l), \at(Lowered(COLUMN(a, l), row, 1.0, COLUMN(w, l - top), w.rows), Pre)));
        loop invariant rest: EXACTLY(OTHERS_KEPT(a, top, j));
        loop assigns j, a.at[0 .. Span(a) - 1];
        loop variant top + BAND - j;
    */
    for (int j = top; j < (top + BAND); j++) {
        part_subtract(a, row, j, 1.0, matrix_column(w, j - top));
    }
    strip_subtract(a, rank, top, row, w);
}
