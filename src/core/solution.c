#include "solution.h"

/*@ predicate Scales(struct matrix b, integer first, integer last, struct vector scales) =
      Batch(b, first, last) && Beside(b, scales) && scales.length == last - first;
*/

/* Scales each right-hand side, of m rows, into range. */
/*@ requires batch: Scales(b, first, last, scales) && 0 <= m <= b.rows;
    terminates \true;
    assigns b.at[0 .. Span(b) - 1], scales.at[0 .. scales.length - 1];
    ensures padding: Kept{Pre, Post}(b);
    ensures value: EXACTLY(\forall integer j; first <= j < last ==>
      Lifted(\old(COLUMN(b, j)), Entry(VEC(scales), j - first), m, COLUMN(b, j)));
    ensures others: EXACTLY(OTHERS_KEPT(b, first, last));
*/
static void scale_sides(struct matrix b, int first, int last, int m, double divisor,
                        struct vector scales)
{
    /*@ loop invariant first <= j <= last && Kept{Pre, Here}(b);
        loop invariant done: EXACTLY(\forall integer l; first <= l < j ==>
          Lifted(\at(COLUMN(b, l), Pre), Entry(VEC(scales), l - first), m, COLUMN(b, l)));
        loop invariant rest: EXACTLY(OTHERS_KEPT(b, first, j));
        loop assigns j, b.at[0 .. Span(b) - 1], scales.at[0 .. scales.length - 1];
        loop variant last - j;
    */
    for (int j = first; j < last; j++) {
        const struct vector x = matrix_column(b, j);
        const double scale = scaling_for_side(x, m, divisor);
        vector_set(scales, j - first, scale);
        /*@ assert column: EXACTLY(Equal(VEC(x), Column(\at(MAT(b), Pre), j))); */
        vector_scale(x, scale, 0, m);
        /*@ assert scales: EXACTLY(Equal(VEC(scales), With(\at(VEC(scales), LoopCurrent), j - first, scale))); */
        /*@ assert one_column: EXACTLY(ONLY_CHANGED(b, j)); */
    }
}

/* Entries rank to n - 1 of x become the given numbers, or 0 if there are none. */
/*@ requires range: Range(x, rank, n);
    requires given: given == \null ||
      Readable(given, n - rank) && \separated(given + (0 .. n - rank - 1), x.at + (0 .. x.length - 1));
    terminates \true;
    assigns x.at[rank .. n - 1];
    ensures value: EXACTLY(Equal(VEC(x), Spliced(\old(VEC(x)), \old(Given(given, n - rank)), rank, n)));
*/
static void copy_free(struct vector x, int rank, int n, const double *given)
{
    /*@ loop invariant rank <= i <= n;
        loop invariant value: EXACTLY(\forall integer l; rank <= l < i ==>
          x.at[l] == Entry(\at(Given(given, n - rank), Pre), l - rank));
        loop assigns i, x.at[rank .. n - 1];
        loop variant n - i;
    */
    for (int i = rank; i < n; i++) {
        x.at[i] = (given == NULL) ? 0.0 : given[i - rank];
    }
}

/* x holds inv(T11) Q1' b divided by `unscale`, and the free elements below that. Brings the two
 * parts to one scale that is safe for Z', and returns it. */
/*@ requires range: Range(x, rank, n);
    terminates \true;
    assigns x.at[0 .. n - 1];
    ensures value: EXACTLY(Levelled(\old(VEC(x)), unscale, \result, rank, n, VEC(x)));
*/
static double level_parts(struct vector x, int rank, int n, double unscale)
{
    double scale = 1.0;
    if (rank < n) {
        const double solved = vector_largest(x, 0, rank) * unscale;
        scale = scaling_for_data(greater(solved, vector_largest(x, rank, n)), 0.0, (double)n);
    }
    vector_scale(x, scale, rank, n);
    /* All factors in one multiplication: taken in turn they could flush a representable X. */
    vector_scale(x, unscale * scale, 0, rank);
    return scale;
}

/* Puts Y below the solved part of column j, which has the scale `lifted`. Returns its new scale. */
/*@ requires column: Batch(b, 0, b.columns) && 0 <= j < b.columns && 0 <= rank <= n <= b.rows;
    requires free: FreeElements(y, n, b);
    terminates \true;
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
    ensures value: EXACTLY(Inserted(\old(COLUMN(b, j)), \old(Free(y, n - rank, j)), a_scale, lifted, \result, rank, n, COLUMN(b, j)));
    ensures others: EXACTLY(OTHERS_KEPT(b, j, j + 1));
*/
static double insert_free(struct matrix b, int j, int rank, int n, const double *y, double a_scale,
                          double lifted)
{
    const struct vector x = matrix_column(b, j);
    const double *given = ((y == NULL) || (rank == n)) ? NULL : &y[column_start(j, n - rank)];
    vector_scale(x, 1.0 / lifted, n, b.rows); /* the residual's rows */
    /*@ assert free: EXACTLY(Equal(Given(given, n - rank), \at(Free(y, n - rank, j), Pre))); */
    copy_free(x, rank, n, given);
    return level_parts(x, rank, n, a_scale / lifted);
}

/* The same for a batch. */
/*@ requires batch: Scales(b, first, last, scales) && 0 <= rank <= n <= b.rows;
    requires free: FreeElements(y, n, b) && FreeBeside(y, n, b, scales.at, scales.length);
    terminates \true;
    assigns b.at[0 .. Span(b) - 1], scales.at[0 .. scales.length - 1];
    ensures padding: Kept{Pre, Post}(b);
    ensures value: EXACTLY(\forall integer j; first <= j < last ==>
      Inserted(\old(COLUMN(b, j)), \old(Free(y, n - rank, j)), a_scale, Entry(\old(VEC(scales)), j - first),
               Entry(VEC(scales), j - first), rank, n, COLUMN(b, j)));
    ensures others: EXACTLY(OTHERS_KEPT(b, first, last));
*/
static void insert_free_elements(struct matrix b, int first, int last, int rank, int n,
                                 const double *y, double a_scale, struct vector scales)
{
    /*@ loop invariant first <= j <= last && Kept{Pre, Here}(b);
        loop invariant done: EXACTLY(\forall integer l; first <= l < j ==>
          Inserted(\at(COLUMN(b, l), Pre), \at(Free(y, n - rank, l), Pre), a_scale, Entry(\at(VEC(scales), Pre), l - first),
                   Entry(VEC(scales), l - first), rank, n, COLUMN(b, l)));
        loop invariant rest: EXACTLY(OTHERS_KEPT(b, first, j));
        loop invariant scales: EXACTLY(\forall integer l; j - first <= l ==> Entry(VEC(scales), l) == Entry(\at(VEC(scales), Pre), l));
        loop assigns j, b.at[0 .. Span(b) - 1], scales.at[0 .. scales.length - 1];
        loop variant last - j;
    */
    for (int j = first; j < last; j++) {
        /*@ assert free: EXACTLY(Equal(Free(y, n - rank, j), Free{Pre}(y, n - rank, j))); */
        /*@ assert lifted: EXACTLY(scales.at[j - first] == Entry(VEC(scales), j - first)); */
        const double scale = insert_free(b, j, rank, n, y, a_scale, scales.at[j - first]);
        /*@ ghost Inserted: ; */
        /*@ assert scales: EXACTLY(Equal(VEC(scales), \at(VEC(scales), LoopCurrent))); */
        vector_set(scales, j - first, scale);
        /*@ assert matrix: EXACTLY(EqualMatrices(MAT(b), \at(MAT(b), Inserted))); */
    }
}

/* Permutes and unscales each solution, of n rows. */
/*@ requires batch: Scales(b, first, last, scales) && 0 <= n <= b.rows;
    requires permutation: Numbers(jpvt, n) && Permutation(jpvt, n);
    requires scratch: Beside(b, scratch) && Apart(scales, scratch) && n <= scratch.length;
    terminates \true;
    assigns b.at[0 .. Span(b) - 1], scratch.at[0 .. scratch.length - 1];
    ensures padding: Kept{Pre, Post}(b);
    ensures value: EXACTLY(\forall integer j; first <= j < last ==>
      Finished(\old(COLUMN(b, j)), Order(jpvt, n), Entry(\old(VEC(scales)), j - first), n, COLUMN(b, j)));
    ensures others: EXACTLY(OTHERS_KEPT(b, first, last));
*/
static void permute_and_unscale(struct matrix b, int first, int last, int n, const int *jpvt,
                                struct vector scales, struct vector scratch)
{
    /*@ loop invariant first <= j <= last && Kept{Pre, Here}(b);
        loop invariant done: EXACTLY(\forall integer l; first <= l < j ==>
          Finished(\at(COLUMN(b, l), Pre), Order(jpvt, n), Entry(\at(VEC(scales), Pre), l - first), n, COLUMN(b, l)));
        loop invariant rest: EXACTLY(OTHERS_KEPT(b, first, j));
        loop assigns j, b.at[0 .. Span(b) - 1], scratch.at[0 .. scratch.length - 1];
        loop variant last - j;
    */
    for (int j = first; j < last; j++) {
        const struct vector x = matrix_column(b, j);
        const double scale = scales.at[j - first];
        /*@ assert scale: EXACTLY(scale == Entry(\at(VEC(scales), Pre), j - first)); */
        permutation_apply(n, jpvt, x, scratch);
        vector_scale(x, 1.0 / scale, 0, n);
        /*@ assert finished: EXACTLY(Finished(Column(\at(MAT(b), Pre), j), Order(jpvt, n), scale, n, COLUMN(b, j))); */
        /*@ assert one_column: EXACTLY(ONLY_CHANGED(b, j)); */
    }
}

/* inv(T11) Q1' B, in scale. */
/*@ requires state: Solvable(d, b) && Scales(b, first, last, scales);
    requires disjoint: Beside(d.a, scales) && \separated(scales.at + (0 .. scales.length - 1), d.tau_q.at + (0 .. Room(d.a) - 1));
    requires regular: EXACTLY(Regular(MAT(d.a), d.tau_z.length));
    terminates \true;
    assigns b.at[0 .. Span(b) - 1], scales.at[0 .. scales.length - 1];
    ensures padding: Kept{Pre, Post}(b);
    ensures kept: EXACTLY(FACTORS_KEPT(d));
    ensures value: EXACTLY(\forall integer j; first <= j < last ==>
      Reduced(\old(FACTORS(d)), \old(COLUMN(b, j)), Entry(VEC(scales), j - first), COLUMN(b, j)));
    ensures others: EXACTLY(OTHERS_KEPT(b, first, last));
*/
static void solve_triangular(struct decomposition d, struct matrix b, int first, int last,
                             struct vector scales)
{
    scale_sides(b, first, last, d.a.rows, d.qr.condition.smax, scales);
    /*@ ghost Scaled: ; */
    /*@ assert kept: EXACTLY(MAT_KEPT(d.a) && VEC_KEPT(d.tau_q)); */
    apply_q(d.a, d.tau_q, d.qr.steps, b, first, last);
    /*@ assert matrix: EXACTLY(MAT_KEPT(d.a)); */
    back_substitute(d.a, d.tau_z.length, b, first, last);
    /*@ assert scales: EXACTLY(Equal(VEC(scales), \at(VEC(scales), Scaled))); */
}

/*@ requires state: Solvable(d, b) && Scales(b, first, last, scales) && FreeElements(y, d.a.columns, b);
    requires disjoint: Beside(d.a, scales) && \separated(scales.at + (0 .. scales.length - 1), d.tau_q.at + (0 .. Room(d.a) - 1));
    requires free: FreeBeside(y, d.a.columns, b, scales.at, scales.length);
    requires regular: EXACTLY(Regular(MAT(d.a), d.tau_z.length) && d.scale > 0);
    terminates \true;
    assigns b.at[0 .. Span(b) - 1], scales.at[0 .. scales.length - 1], d.scratch.at[0 .. d.scratch.length - 1];
    ensures padding: Kept{Pre, Post}(b);
    ensures kept: EXACTLY(FACTORS_KEPT(d));
    ensures value: EXACTLY(\forall integer j; first <= j < last ==>
      ScaledSolution(\old(FACTORS(d)), d.scale, \old(COLUMN(b, j)), \old(FREE(y, d, j)), COLUMN(b, j)));
    ensures others: EXACTLY(OTHERS_KEPT(b, first, last));
*/
static void solve_batch(struct decomposition d, struct matrix b, int first, int last,
                        const double *y, struct vector scales)
{
    solve_triangular(d, b, first, last, scales);
    /*@ assert free: EXACTLY(FREE_KEPT(y, d, b)); */
    insert_free_elements(b, first, last, d.tau_z.length, d.a.columns, y, d.scale, scales);
    /*@ ghost Inserted: ; */
    /*@ assert kept: EXACTLY(MAT_KEPT(d.a) && VEC_KEPT(d.tau_z)); */
    apply_z(d.a, d.tau_z, b, first, last, d.scratch);
    /*@ assert scales: EXACTLY(Equal(VEC(scales), \at(VEC(scales), Inserted))); */
    permute_and_unscale(b, first, last, d.a.columns, d.jpvt, scales, d.scratch);
}

static void solution_compute(struct decomposition d, struct matrix b, const double *y)
{
    double scales[BATCH];
    int first = 0;
    /*@ loop invariant 0 <= first <= b.columns && Kept{Pre, Here}(b);
        loop invariant kept: EXACTLY(FACTORS_KEPT(d));
        loop invariant done: EXACTLY(\forall integer j; 0 <= j < first ==>
          ScaledSolution(\at(FACTORS(d), Pre), d.scale, \at(COLUMN(b, j), Pre), \at(FREE(y, d, j), Pre), COLUMN(b, j)));
        loop invariant rest: EXACTLY(OTHERS_KEPT(b, 0, first));
        loop assigns first, scales[0 .. BATCH - 1], b.at[0 .. Span(b) - 1], d.scratch.at[0 .. d.scratch.length - 1];
        loop variant b.columns - first;
    */
    while (first < b.columns) {
        const int count = smaller(BATCH, b.columns - first);
        /*@ assert free: EXACTLY(FREE_KEPT(y, d, b)); */
        solve_batch(d, b, first, first + count, y, (struct vector){scales, count});
        first += count;
    }
}
