/* One step of rz.c, a row at a time. The tuned build takes these steps too, for huge entries. */
#include "rz.h"

/* Makes Z(k), and leaves a copy of its row in v. Returns its scalar factor. */
/*@ requires rows: Matrix(a) && 0 <= k < rank <= Steps(a) && RowScratch(a, v);
    CHANGES(a, v.at[0 .. v.length - 1]);
    ensures value: VALUE(Annihilates(VEC(v), Entry(VEC(v), k), \result, k, rank, a.columns, \old(ROW(a, k))));
    ensures rows: VALUE(\forall integer l; ROW(a, l) == (l == k ? VEC(v) : \old(ROW(a, l))));
*/
static double rz_make_reflector(struct matrix a, int rank, int k, struct vector v)
{
    matrix_get_row(a, k, 0, v);
    const struct reflector h = reflector_plan(v, k, rank, a.columns);
    reflector_store(h, v, k, rank, a.columns);
    /*@ ghost Stored: ; */
    /*@ assert matrix: VALUE(MAT_KEPT(a)); */
    matrix_set_row(a, k, 0, v);
    /*@ assert copy: VALUE(VEC_SINCE(v, Stored)); */
    return h.tau;
}

/* Applies Z(k) to row i, by way of x. */
/*@ requires rows: Matrix(a) && 0 <= i < k < rank <= Steps(a);
    requires vectors: RowScratch(a, v) && RowScratch(a, x) && Apart(x, v);
    CHANGES(a, x.at[0 .. x.length - 1]);
    ensures kept: VALUE(VEC_KEPT(v));
    ensures value: VALUE(\forall integer l; ROW(a, l) ==
      (l == i ? Reflect(\old(VEC(v)), tau, k, rank, a.columns, \old(ROW(a, l))) : \old(ROW(a, l))));
*/
static void rz_reflect_row(struct matrix a, int rank, int k, struct vector v, double tau, int i,
                           struct vector x)
{
    matrix_get_row(a, i, 0, x);
    /*@ assert reflector: VALUE(VEC_KEPT(v)); */
    reflector_apply(v, tau, k, rank, a.columns, x);
    /*@ assert matrix: VALUE(MAT_KEPT(a)); */
    matrix_set_row(a, i, 0, x);
}

static double rz_clear_row(struct matrix a, int rank, int k, struct vector v, struct vector x)
{
    const double tau = rz_make_reflector(a, rank, k, v);
    /*@ loop invariant 0 <= i <= k && Kept{Pre, Here}(a);
        loop invariant reflector: VALUE(VEC(v) == \at(VEC(v), LoopEntry));
        loop invariant value: VALUE(\forall integer l; ROW(a, l) ==
          (l == k ? VEC(v) : 0 <= l < i ? Reflect(VEC(v), tau, k, rank, a.columns, \at(ROW(a, l), Pre)) : \at(ROW(a, l), Pre)));
        loop assigns i, a.at[0 .. Span(a) - 1], x.at[0 .. x.length - 1];
        loop variant k - i;
    */
    for (int i = 0; i < k; i++) {
        rz_reflect_row(a, rank, k, v, tau, i, x);
    }
    return tau;
}
