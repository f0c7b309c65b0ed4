#include "apply_z.h"

/* Z' x = ... Z(1) Z(0) x. */
/*@ requires target: Matrix(a) && Beside(a, x) && a.columns <= x.length;
    requires factors: Vector(tau) && Apart(tau, x) && tau.length <= Steps(a);
    requires scratch: Beside(a, v) && Apart(x, v) && Apart(tau, v) && v.length == a.columns;
    assigns x.at[0 .. x.length - 1], v.at[0 .. v.length - 1];
    ensures value: VALUE(VEC(x) == \old(Reflected(Transposed(MAT(a)), VEC(tau), tau.length, tau.length, a.columns, VEC(x))));
*/
static void apply_z_to_vector(struct matrix a, struct vector tau, struct vector x, struct vector v)
{
    const int rank = tau.length;
    /*@ loop invariant 0 <= k <= rank;
        loop invariant value: VALUE(VEC(x) ==
          Reflected(Transposed(\at(MAT(a), Pre)), \at(VEC(tau), Pre), rank, k, a.columns, \at(VEC(x), Pre)));
        loop assigns k, x.at[0 .. x.length - 1], v.at[0 .. v.length - 1];
        loop variant rank - k;
    */
    for (int k = 0; k < rank; k++) {
        /*@ assert matrix: VALUE(MAT_KEPT(a)); */
        matrix_get_row(a, k, 0, v);
        /*@ assert kept: VALUE(VEC_SINCE(x, LoopCurrent) && tau.at[k] == Entry(\at(VEC(tau), Pre), k)); */
        reflector_apply(v, tau.at[k], k, rank, a.columns, x);
    }
}

static void apply_z(struct matrix a, struct vector tau, struct matrix b, int first, int last,
                    struct vector scratch)
{
    const struct vector v = {scratch.at, a.columns};
    /*@ loop invariant done: VALUE(\forall integer l; first <= l < j ==> Equal(COLUMN(b, l),
          \at(Reflected(Transposed(MAT(a)), VEC(tau), tau.length, tau.length, a.columns, COLUMN(b, l)), Pre)));
        OVER_COLUMNS(b, first, j, last, scratch.at[0 .. scratch.length - 1]); */
    for (int j = first; j < last; j++) {
        /*@ assert kept: VALUE(MAT_KEPT(a) && VEC_KEPT(tau)); */
        apply_z_to_vector(a, tau, matrix_column(b, j), v);
        /*@ assert one_column: VALUE(ONLY_CHANGED(b, j)); */
    }
}
