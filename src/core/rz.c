#include "rz.h"

static void rz_factor(struct matrix a, struct vector tau, struct vector scratch)
{
    const int rank = tau.length;
    const struct vector v = {scratch.at, a.columns};
    const struct vector x = {&scratch.at[a.columns], a.columns};
    vector_clear(tau, 0, rank);
    /*@ assert matrix: VALUE(MAT_KEPT(a)); */
    if (rank < a.columns) {
        /*@ loop invariant -1 <= k < rank && Kept{Pre, Here}(a);
            loop invariant value: VALUE(Cleared(\at(MAT(a), Pre), MAT(a), VEC(tau), k + 1, rank, a.columns));
            loop assigns k, a.at[0 .. Span(a) - 1], tau.at[0 .. rank - 1], scratch.at[0 .. scratch.length - 1];
            loop variant k;
        */
        for (int k = rank - 1; k >= 0; k--) {
            const double factor = rz_clear_row(a, rank, k, v, x);
            /*@ ghost Cleared: ; */
            /*@ assert factors: VALUE(VEC_SINCE(tau, LoopCurrent)); */
            vector_set(tau, k, factor);
            /*@ assert matrix: VALUE(MAT_SINCE(a, Cleared)); */
        }
    }
}
