#include "apply_q.h"

/* Q' x = ... H(1) H(0) x. */
/*@ requires target: Matrix(a) && Beside(a, x) && a.rows <= x.length;
    requires factors: Range(tau, 0, steps) && Apart(tau, x) && steps <= Steps(a);
    assigns x.at[0 .. x.length - 1];
    ensures value: VALUE(VEC(x) == \old(Reflected(MAT(a), VEC(tau), 0, steps, a.rows, VEC(x))));
*/
static void apply_q_to_vector(struct matrix a, struct vector tau, int steps, struct vector x)
{
    /*@ loop invariant 0 <= k <= steps;
        loop invariant value: VALUE(VEC(x) == Reflected(\at(MAT(a), Pre), \at(VEC(tau), Pre), 0, k, a.rows, \at(VEC(x), Pre)));
        loop assigns k, x.at[0 .. x.length - 1];
        loop variant steps - k;
    */
    for (int k = 0; k < steps; k++) {
        /*@ assert kept: VALUE(MAT_KEPT(a) && tau.at[k] == Entry(\at(VEC(tau), Pre), k)); */
        reflector_apply(matrix_column(a, k), tau.at[k], k, k + 1, a.rows, x);
    }
}

static void apply_q(struct matrix a, struct vector tau, int steps, struct matrix b, int first,
                    int last)
{
    /*@ loop invariant done: VALUE(\forall integer l; first <= l < j ==>
          Equal(COLUMN(b, l), \at(Reflected(MAT(a), VEC(tau), 0, steps, a.rows, COLUMN(b, l)), Pre)));
        OVER_COLUMNS(b, first, j, last); */
    for (int j = first; j < last; j++) {
        /*@ assert kept: VALUE(MAT_KEPT(a) && VEC_KEPT(tau)); */
        apply_q_to_vector(a, tau, steps, matrix_column(b, j));
        /*@ assert one_column: VALUE(ONLY_CHANGED(b, j)); */
    }
}
