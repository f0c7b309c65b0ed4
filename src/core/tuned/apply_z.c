/* Two of Z's reflectors at a time, on four columns at a time. Their vectors are rows of A, and the
 * scratch has room to copy just two. */
#include "../apply_z.h"

/*@ predicate PairOfZ(integer k, integer rank, struct vector v0, struct vector v1, struct matrix b) =
      Matrix(b) && 0 <= k && k + 1 < rank <= v0.length == v1.length <= b.rows && Beside(b, v0) && Beside(b, v1);
*/

/* Applies Z(k) and Z(k + 1), with the vectors v0 and v1, to columns j and j + 1, given their products. */
/*@ requires columns: PairOfZ(k, rank, v0, v1, b) && 0 <= j && j + 2 <= b.columns;
    requires pair: EXACTLY(h.lead == 0 && h.cross == Dot(VEC(v0), VEC(v1), rank, v0.length));
    requires products: EXACTLY(ARE(FIELDS(dot), TWO_Z_DOTS(j)));
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
    ensures value: EXACTLY(TWICE_TURNED(j, j + 2));
    ensures others: EXACTLY(OTHERS_KEPT(b, j, j + 2));
*/
static void apply_z_two(int k, struct two_reflectors h, int rank, struct vector v0,
                        struct vector v1, struct matrix b, int j, struct quad dot)
{
    const int n = v0.length;
    const struct vector x = matrix_part(b, 0, n, j);
    const struct vector y = matrix_part(b, 0, n, j + 1);
    const struct quad w = pair_reflect_entries(k, h, dot, x, y);
    /*@ assert vectors: EXACTLY(VEC_KEPT(v0) && VEC_KEPT(v1)); */
    pair_subtract(rank, n, w, v0.at, v1.at, x.at, y.at);
    /*@ assert x: EXACTLY(Equal(COLUMN(b, j), Spliced(Column(\at(MAT(b), Pre), j), VEC(x), 0, n))); */
    /*@ assert y: EXACTLY(Equal(COLUMN(b, j + 1), Spliced(Column(\at(MAT(b), Pre), j + 1), VEC(y), 0, n))); */
}

/* The same for columns j to j + 3, whose products it takes. */
/*@ requires columns: PairOfZ(k, rank, v0, v1, b) && 0 <= j && j + 4 <= b.columns;
    requires pair: EXACTLY(h.lead == 0 && h.cross == Dot(VEC(v0), VEC(v1), rank, v0.length));
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
    ensures value: EXACTLY(TWICE_TURNED(j, j + 4));
    ensures others: EXACTLY(OTHERS_KEPT(b, j, j + 4));
*/
static void apply_z_four(int k, struct two_reflectors h, int rank, struct vector v0,
                         struct vector v1, struct matrix b, int j)
{
    const int n = v0.length;
    double lane[8 * QUAD_LANES];
    /*@ assert start: EXACTLY(MAT_KEPT(b) && VEC_KEPT(v0) && VEC_KEPT(v1)); */
    const struct two_quads dot = block_dot(
        rank, n, matrix_part(b, 0, n, j).at, matrix_part(b, 0, n, j + 1).at,
        matrix_part(b, 0, n, j + 2).at, matrix_part(b, 0, n, j + 3).at, v0.at, v1.at, lane);
    /*@ assert kept: EXACTLY(MAT_KEPT(b) && VEC_KEPT(v0) && VEC_KEPT(v1)); */
    /*@ assert Kept{Pre, Here}(b); */
    apply_z_two(k, h, rank, v0, v1, b, j,
                (struct quad){dot.first.a, dot.second.a, dot.first.b, dot.second.b});
    /*@ assert vectors: EXACTLY(VEC_KEPT(v0) && VEC_KEPT(v1)); */
    apply_z_two(k, h, rank, v0, v1, b, j + 2,
                (struct quad){dot.first.c, dot.second.c, dot.first.d, dot.second.d});
}

/*@ predicate Turning(struct matrix a, struct vector tau, struct matrix b, struct vector v) =
      Sides(a, b) && Beside(b, tau) && tau.length <= Steps(a) &&
      Beside(a, v) && Beside(b, v) && Apart(tau, v) && v.length == a.columns;
*/

/* Applies Z(k) and Z(k + 1) to columns `first` to last - 1, which come in fours. */
/*@ requires state: Turning(a, tau, b, v0) && Turning(a, tau, b, v1) && Apart(v0, v1) && 0 <= k < tau.length - 1;
    requires batch: Batch(b, first, last) && (last - first) % 4 == 0;
    assigns b.at[0 .. Span(b) - 1], v0.at[0 .. v0.length - 1], v1.at[0 .. v1.length - 1];
    ensures padding: Kept{Pre, Post}(b);
    ensures value: EXACTLY(TURNED(first, last, k, k + 2) && OTHERS_KEPT(b, first, last));
*/
VECTORISED static void apply_z_pair(struct matrix a, struct vector tau, int k, struct matrix b,
                                    int first, int last, struct vector v0, struct vector v1)
{
    const int rank = tau.length;
    matrix_get_row(a, k, rank, v0);
    matrix_get_row(a, k + 1, rank, v1);
    const struct two_reflectors h = {tau.at[k], tau.at[k + 1], 0.0,
                                     vector_dot(v0, v1, rank, a.columns)};
    /*@ ghost Copied: ; */
    /*@ assert first: EXACTLY(ACTS(v0, h.first_tau, k)); */
    /*@ assert second: EXACTLY(ACTS(v1, h.second_tau, k + 1)); */
    /*@ loop invariant first <= j <= last && (last - j) % 4 == 0 && Kept{Pre, Here}(b);
        loop invariant done: EXACTLY(TURNED(first, j, k, k + 2));
        loop invariant rest: EXACTLY(OTHERS_KEPT(b, first, j));
        loop assigns j, b.at[0 .. Span(b) - 1];
        loop variant last - j;
    */
    for (int j = first; j < last; j += 4) {
        /*@ assert kept: EXACTLY(VEC_SINCE(v0, Copied) && VEC_SINCE(v1, Copied)); */
        apply_z_four(k, h, rank, v0, v1, b, j);
    }
}

/* Applies Z(k) alone, to any number of columns. */
/*@ requires state: Turning(a, tau, b, v) && Batch(b, first, last) && 0 <= k < tau.length;
    assigns b.at[0 .. Span(b) - 1], v.at[0 .. v.length - 1];
    ensures padding: Kept{Pre, Post}(b);
    ensures value: EXACTLY(TURNED(first, last, k, k + 1) && OTHERS_KEPT(b, first, last));
*/
VECTORISED static void apply_z_single(struct matrix a, struct vector tau, int k, struct matrix b,
                                      int first, int last, struct vector v)
{
    const double factor = tau.at[k];
    matrix_get_row(a, k, tau.length, v);
    /*@ ghost Copied: ; */
    /*@ assert reflector: EXACTLY(ACTS(v, factor, k)); */
    /*@ loop invariant first <= j <= last && Kept{Pre, Here}(b);
        loop invariant done: EXACTLY(TURNED(first, j, k, k + 1));
        loop invariant rest: EXACTLY(OTHERS_KEPT(b, first, j));
        loop assigns j, b.at[0 .. Span(b) - 1];
        loop variant last - j;
    */
    for (int j = first; j < last; j++) {
        /*@ assert kept: EXACTLY(VEC_SINCE(v, Copied)); */
        reflector_apply(v, factor, k, tau.length, a.columns, matrix_column(b, j));
        /*@ assert one_column: EXACTLY(ONLY_CHANGED(b, j)); */
    }
}

/* Applies the reflectors from Z(from) on: in pairs if the columns come in fours. */
/*@ requires state: Turning(a, tau, b, v0) && Turning(a, tau, b, v1) && Apart(v0, v1);
    requires batch: Batch(b, first, last) && 0 <= from <= tau.length;
    assigns b.at[0 .. Span(b) - 1], v0.at[0 .. v0.length - 1], v1.at[0 .. v1.length - 1];
    ensures padding: Kept{Pre, Post}(b);
    ensures value: EXACTLY(TURNED(first, last, from, tau.length) && OTHERS_KEPT(b, first, last));
*/
static void apply_z_from(struct matrix a, struct vector tau, int from, struct matrix b, int first,
                         int last, struct vector v0, struct vector v1)
{
    int k = from;
    /*@ loop invariant from <= k <= tau.length && Kept{Pre, Here}(b);
        loop invariant done: EXACTLY(TURNED(first, last, from, k));
        loop invariant rest: EXACTLY(OTHERS_KEPT(b, first, last));
        loop assigns k, b.at[0 .. Span(b) - 1], v0.at[0 .. v0.length - 1], v1.at[0 .. v1.length - 1];
        loop variant tau.length - k;
    */
    while ((k < tau.length) && (first < last)) {
        /*@ assert kept: EXACTLY(MAT_KEPT(a) && VEC_KEPT(tau)); */
        if ((((last - first) % 4) == 0) && ((tau.length - k) >= 2)) {
            apply_z_pair(a, tau, k, b, first, last, v0, v1);
            k += 2;
        } else {
            apply_z_single(a, tau, k, b, first, last, v0);
            k++;
        }
    }
}

static void apply_z(struct matrix a, struct vector tau, struct matrix b, int first, int last,
                    struct vector scratch)
{
    const struct vector v0 = {scratch.at, a.columns};
    const struct vector v1 = {&scratch.at[a.columns], a.columns};
    const int paired = first + ((last - first) % 4); /* the columns from here on */
    int from = 0;
    /* A reflector whose scalar factor is 0 is I. If the rank is n, all are. */
    /*@ loop invariant 0 <= from <= tau.length;
        loop invariant idle: EXACTLY(Idle(VEC(tau), from));
        loop assigns from;
        loop variant tau.length - from;
    */
    while ((from < tau.length) && (tau.at[from] == 0.0)) {
        from++;
    }
    apply_z_from(a, tau, from, b, first, paired, v0, v1);
    /*@ assert kept: EXACTLY(MAT_KEPT(a) && VEC_KEPT(tau)); */
    apply_z_from(a, tau, from, b, paired, last, v0, v1);
}
