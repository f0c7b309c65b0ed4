#include "substitute.h"

/* x = inv(T11) x, by columns of T11 from the last. */
/*@ requires triangle: Matrix(t) && 0 <= rank <= Steps(t);
    requires target: Beside(t, x) && rank <= x.length;
    requires regular: VALUE(Regular(MAT(t), rank));
    assigns x.at[0 .. x.length - 1];
    ensures value: VALUE(Substituted(\old(MAT(t)), 0, rank, \old(VEC(x)), VEC(x)));
*/
static void substitute(struct matrix t, int rank, struct vector x)
{
    /*@ loop invariant -1 <= k < rank;
        loop invariant value: VALUE(Substituted(\at(MAT(t), Pre), k + 1, rank, \at(VEC(x), Pre), VEC(x)));
        loop assigns k, x.at[0 .. x.length - 1];
        loop variant k;
    */
    for (int k = rank - 1; k >= 0; k--) {
        const struct vector column = matrix_column(t, k);
        /*@ assert entries: VALUE(MAT_KEPT(t) && x.at[k] == Entry(VEC(x), k) && column.at[k] == Entry(COLUMN(t, k), k)); */
        const double unknown = x.at[k] / column.at[k];
        vector_set(x, k, unknown);
        /*@ assert kept: VALUE(Equal(VEC(column), Column(\at(MAT(t), Pre), k))); */
        vector_subtract(x, unknown, column, 0, k);
        /*@ assert step: VALUE(VEC(x) == SubstitutionStep(\at(MAT(t), Pre), k, \at(VEC(x), LoopCurrent))); */
    }
}

static void back_substitute(struct matrix a, int rank, struct matrix b, int first, int last)
{
    /*@ loop invariant done: VALUE(\forall integer l; first <= l < j ==>
          Substituted(\at(MAT(a), Pre), 0, rank, \at(COLUMN(b, l), Pre), COLUMN(b, l)));
        OVER_COLUMNS(b, first, j, last); */
    for (int j = first; j < last; j++) {
        /*@ assert kept: VALUE(MAT_KEPT(a)); */
        substitute(a, rank, matrix_column(b, j));
        /*@ assert one_column: VALUE(ONLY_CHANGED(b, j)); */
    }
}
