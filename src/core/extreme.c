#include "extreme.h"

/* In this scale the norm of any representable X is a double. */
#define LOWEST 0x1p-32

static bool is_extreme(struct decomposition d, struct matrix b, int j, const double *y)
{
    const struct condition c = d.qr.condition;
    const int count = (y == NULL) ? 0 : (d.a.columns - c.rank);
    const double largest = vector_largest(matrix_column(b, j), 0, d.a.rows);
    /* Estimates of the largest entry of X, and of the products that lead to it. */
    double unknown = (c.rank > 0) ? (largest / c.smin) : 0.0;
    const double product = greater(largest, unknown * c.smax);
    const double *given = (count == 0) ? NULL : &y[column_start(j, count)];
    /*@ loop invariant 0 <= i <= count;
        loop assigns i, unknown;
        loop variant count - i;
    */
    for (int i = 0; i < count; i++) {
        unknown = greater(fabs(given[i]), unknown);
    }
    return (d.scale != 1.0) || scaling_is_tiny(largest) || scaling_is_tiny(unknown) ||
           (greater(product, unknown) > DATA_HIGH);
}

/* Puts Q1' b into c, times the scale that it returns, and the residual into its rows of B. */
/*@ requires state: Solvable(d, b) && 0 <= j < b.columns && c.at == d.scratch.at && c.length == d.tau_z.length;
    CHANGES_COLUMNS(b, j, j + 1, c.at[0 .. c.length - 1]);
    ensures kept: VALUE(FACTORS_KEPT(d));
    ensures value: VALUE(\result > 0 && Projected(\old(FACTORS(d)), \old(COLUMN(b, j)), \result, VEC(c), COLUMN(b, j)));
*/
static double extreme_project(struct decomposition d, struct matrix b, int j, struct vector c)
{
    const struct vector x = matrix_column(b, j);
    const double scale = scaling_to_fit(vector_square(x, 1.0 / SQUARE_STEP, 0, d.a.rows), LIFT);
    matrix_scale_column(b, j, scale, 0, d.a.rows);
    /*@ assert factors: VALUE(MAT_KEPT(d.a) && VEC_KEPT(d.tau_q)); */
    apply_q(d.a, d.tau_q, d.qr.steps, b, j, j + 1);
    /*@ ghost Reflected: ; */
    /*@ assert column: VALUE(Equal(VEC(x), COLUMN(b, j))); */
    /*@ assert head: VALUE(\forall integer i; 0 <= i < c.length ==> Entry(Given(x.at, c.length), i) == Entry(VEC(x), i)); */
    vector_fill(c, x.at, 0, c.length);
    /*@ ghost Saved: ; */
    /*@ assert sides: VALUE(MAT_SINCE(b, Reflected)); */
    matrix_scale_column(b, j, 1.0 / scale, d.a.columns, b.rows);
    /*@ assert saved: VALUE(VEC_SINCE(c, Saved)); */
    return scale;
}

/* x = inv(T11) (factor c), by rows, each of which is copied to v. An equation whose terms overflow
 * is scaled down on its own: what that flushes is far below the rounding of those terms. */
/*@ requires triangle: Matrix(t) && Vector(c) && c.length <= Steps(t);
    requires target: Beside(t, x) && c.length <= x.length && Apart(x, c);
    requires scratch: Beside(t, v) && v.length == t.columns && Apart(x, v) && Apart(c, v);
    requires regular: VALUE(Regular(MAT(t), c.length));
    assigns x.at[0 .. c.length - 1], v.at[0 .. v.length - 1];
    ensures value: VALUE(RowsSolved(\old(MAT(t)), 0, c.length, \old(VEC(c)), factor, VEC(x)));
*/
static void extreme_substitute(struct matrix t, struct vector c, double factor, struct vector x,
                               struct vector v)
{
    const int rank = c.length;
    /*@ loop invariant -1 <= k < rank;
        loop invariant value: VALUE(RowsSolved(\at(MAT(t), Pre), k + 1, rank, \at(VEC(c), Pre), factor, VEC(x)));
        loop assigns k, x.at[0 .. rank - 1], v.at[0 .. v.length - 1];
        loop variant k;
    */
    for (int k = rank - 1; k >= 0; k--) {
        /*@ assert matrix: VALUE(MAT_KEPT(t)); */
        matrix_get_row(t, k, 0, v);
        const bool fits = is_finite((c.at[k] * factor) - vector_dot(v, x, k + 1, rank));
        const double unit = fits ? 1.0 : (1.0 / SQUARE_STEP);
        /*@ assert unit: VALUE(unit > 0); */
        vector_scale(v, unit, k, rank);
        /*@ assert entries: VALUE(VEC_SINCE(x, LoopCurrent) && c.at[k] == Entry(\at(VEC(c), Pre), k) && v.at[k] == Entry(VEC(v), k)); */
        const double unknown =
            (((c.at[k] * unit) * factor) - vector_dot(v, x, k + 1, rank)) / v.at[k];
        /*@ assert unknown: VALUE(IsUnknown(unknown, c.at[k], unit, factor, Dot(VEC(v), VEC(x), k + 1, rank), v.at[k])); */
        vector_set(x, k, unknown);
    }
}

/* Puts scale * z into column j, where z = [inv(T11) (unscale c); Y]. Returns |z / SQUARE_STEP|^2. */
/*@ requires state: Solvable(d, b) && 0 <= j < b.columns && c.at == d.scratch.at && c.length == d.tau_z.length;
    requires free: FreeElements(y, d.a.columns, b) && FreeBeside(y, d.a.columns, b, d.scratch.at, d.scratch.length);
    requires regular: VALUE(Regular(MAT(d.a), d.tau_z.length) && scale > 0);
    CHANGES_COLUMNS(b, j, j + 1, d.scratch.at[d.a.columns .. d.scratch.length - 1]);
    ensures kept: VALUE(FACTORS_KEPT(d) && VEC_KEPT(c) && Equal(FREE(y, d, j), \old(FREE(y, d, j))));
    ensures value: VALUE(Assembled(\old(FACTORS(d)), \old(VEC(c)), unscale, \old(FREE(y, d, j)), scale, COLUMN(b, j)));
    ensures residual: VALUE(\forall integer i; d.a.columns <= i ==> Entry(COLUMN(b, j), i) == Entry(\old(COLUMN(b, j)), i));
*/
static double extreme_assemble(struct decomposition d, struct matrix b, int j, const double *y,
                               struct vector c, double unscale, double scale)
{
    const int n = d.a.columns;
    const struct vector x = matrix_column(b, j);
    extreme_substitute(d.a, c, unscale * scale, x, (struct vector){&d.scratch.at[n], n});
    /*@ assert column: VALUE(Equal(COLUMN(b, j), VEC(x)) && OTHERS_KEPT(b, j, j + 1)); */
    /*@ assert free: VALUE(Equal(FREE(y, d, j), \at(FREE(y, d, j), Pre))); */
    insert_free(b, j, c.length, n, y);
    matrix_scale_column(b, j, scale, c.length, n);
    return vector_square(x, 1.0 / (SQUARE_STEP * scale), 0, n);
}

static void extreme_solve(struct decomposition d, struct matrix b, int j, const double *y)
{
    const int n = d.a.columns;
    const struct vector c = {d.scratch.at, d.tau_z.length};
    const double unscale = d.scale / extreme_project(d, b, j, c);
    /*@ assert free: VALUE(Equal(FREE(y, d, j), \at(FREE(y, d, j), Pre))); */
    /* The scale for X follows from its norm, which a trial finds. */
    double square = extreme_assemble(d, b, j, y, c, unscale, 1.0);
    if (!is_finite(square)) {
        square = extreme_assemble(d, b, j, y, c, unscale, LOWEST);
    }
    /* If Z is I, the entries of X need to fit but not its norm. */
    const bool turns = (c.length > 0) && (c.length < n);
    const double scale = greater(scaling_to_fit(square, LIFT), turns ? LOWEST : 1.0);
    (void)extreme_assemble(d, b, j, y, c, unscale, scale);
    apply_z(d.a, d.tau_z, b, j, j + 1, d.scratch);
    /*@ ghost Turned: ; */
    permute_solutions(b, j, j + 1, n, d.jpvt, d.scratch);
    matrix_scale_column(b, j, 1.0 / scale, 0, n);
    /*@ assert finished: VALUE(Finished(\at(COLUMN(b, j), Turned), ORDER(d), scale, n, COLUMN(b, j))); */
}
