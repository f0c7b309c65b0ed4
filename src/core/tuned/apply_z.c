/* Two of Z's reflectors at a time, on two columns at a time. */
#include "../apply_z.h"

/* Applies Z(k) and Z(k + 1), with the vectors v0 and v1, to columns j and j + 1. */
/*@ requires columns: Matrix(b) && 0 <= j && j + 1 < b.columns;
    requires rows: 0 <= k && k + 1 < rank < v0.length == v1.length <= b.rows && Beside(b, v0) && Beside(b, v1);
    terminates \true;
    assigns b.at[0 .. Span(b) - 1];
    ensures padding: Kept{Pre, Post}(b);
*/
static void apply_z_two(int k, struct two_reflectors h, int rank, struct vector v0,
                        struct vector v1, struct matrix b, int j)
{
    const int width = v0.length - rank;
    double lane[4 * LANES];
    double *x = matrix_column(b, j).at;
    double *y = matrix_column(b, j + 1).at;
    const struct quad dot = pair_dot(width, &v0.at[rank], &v1.at[rank], &x[rank], &y[rank], lane);
    pair_subtract(width, pair_reflect_entries(k, h, dot, x, y), &v0.at[rank], &v1.at[rank],
                  &x[rank], &y[rank]);
}

/*@ predicate Turning(struct matrix a, struct vector tau, struct matrix b, struct vector v) =
      Sides(a, b) && Vector(tau) && tau.length <= a.rows && tau.length < a.columns &&
      Beside(a, v) && Beside(b, v) && v.length == a.columns;
*/

/* Applies Z(k) to columns `first` to last - 1. */
/*@ requires state: Turning(a, tau, b, v) && Batch(b, first, last) && 0 <= k < tau.length;
    terminates \true;
    assigns b.at[0 .. Span(b) - 1], v.at[0 .. v.length - 1];
    ensures padding: Kept{Pre, Post}(b);
*/
VECTORISED static void apply_z_single(struct matrix a, struct vector tau, int k, struct matrix b,
                                      int first, int last, struct vector v)
{
    matrix_get_row(a, k, tau.length, v);
    /*@ loop invariant first <= j <= last && Kept{Pre, Here}(b);
        loop assigns j, b.at[0 .. Span(b) - 1];
        loop variant last - j;
    */
    for (int j = first; j < last; j++) {
        reflector_apply(v, tau.at[k], k, tau.length, a.columns, matrix_column(b, j));
    }
}

/* The same for Z(k) and Z(k + 1), and an even number of columns. */
/*@ requires state: Turning(a, tau, b, v0) && Turning(a, tau, b, v1) && 0 <= k < tau.length - 1;
    requires batch: Batch(b, first, last) && (last - first) % 2 == 0;
    terminates \true;
    assigns b.at[0 .. Span(b) - 1], v0.at[0 .. v0.length - 1], v1.at[0 .. v1.length - 1];
    ensures padding: Kept{Pre, Post}(b);
*/
VECTORISED static void apply_z_pair(struct matrix a, struct vector tau, int k, struct matrix b,
                                    int first, int last, struct vector v0, struct vector v1)
{
    const int rank = tau.length;
    matrix_get_row(a, k, rank, v0);
    matrix_get_row(a, k + 1, rank, v1);
    const struct two_reflectors h = {tau.at[k], tau.at[k + 1], 0.0,
                                     vector_dot(v0, v1, rank, a.columns)};
    /*@ loop invariant first <= j <= last && (last - j) % 2 == 0 && Kept{Pre, Here}(b);
        loop assigns j, b.at[0 .. Span(b) - 1];
        loop variant last - j;
    */
    for (int j = first; j < last; j += 2) {
        apply_z_two(k, h, rank, v0, v1, b, j);
    }
}

static void apply_z(struct matrix a, struct vector tau, struct matrix b, int first, int last,
                    struct vector scratch)
{
    const struct vector v0 = {scratch.at, a.columns};
    const struct vector v1 = {&scratch.at[a.columns], a.columns};
    const int paired = first + ((last - first) % 2); /* the columns from here on */
    /*@ loop invariant 0 <= k <= tau.length && Kept{Pre, Here}(b);
        loop assigns k, b.at[0 .. Span(b) - 1], scratch.at[0 .. scratch.length - 1];
        loop variant tau.length - k;
    */
    for (int k = 0; (k < tau.length) && (tau.length < a.columns); k++) {
        /* An even reflector waits for the next, if there is one. */
        const int end = (((k % 2) == 0) && (k == (tau.length - 1))) ? last : paired;
        if (first < end) {
            apply_z_single(a, tau, k, b, first, end, v0);
        }
        /*@ assert Kept{Pre, Here}(b); */
        if (((k % 2) == 1) && (paired < last)) {
            apply_z_pair(a, tau, k - 1, b, paired, last, v0, v1);
        }
    }
}
