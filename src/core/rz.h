/* Annihilation of R12 from the right: [R11 R12] = [T11 0] Z, with Z = Z(0) ... Z(rank - 1).
 *
 * Z(k) has its 1 in column k and its v in columns rank to n - 1, and v is stored where it has
 * cleared row k of R12. The reflectors are made from the last row up, and each acts on the rows
 * above its own. It leaves the columns before k alone, so the triangle stays a triangle. */
#ifndef CODLS_CORE_RZ_H
#define CODLS_CORE_RZ_H

#include "reflector.h"

/*@ predicate RowScratch(struct matrix a, struct vector x) = Beside(a, x) && x.length == a.columns;
*/

/* Clears row k of R12, and returns the scalar factor of Z(k). */
/*@ requires rows: Matrix(a) && 0 <= k < rank <= Steps(a);
    requires vectors: RowScratch(a, v) && RowScratch(a, x) && Apart(x, v);
    CHANGES(a, v.at[0 .. v.length - 1], x.at[0 .. x.length - 1]);
    ensures value: VALUE(RowCleared(\old(MAT(a)), MAT(a), \result, k, rank, a.columns));
*/
static double rz_clear_row(struct matrix a, int rank, int k, struct vector v, struct vector x);

/* tau has one entry for each row of R11. Z is I if the rank is n. */
/*@ requires matrix: Matrix(a) && tau.length <= Steps(a);
    requires vectors: Beside(a, tau) && Beside(a, scratch) && Apart(tau, scratch) && scratch.length == 2 * a.columns;
    CHANGES(a, tau.at[0 .. tau.length - 1], scratch.at[0 .. scratch.length - 1]);
    ensures value: VALUE(Cleared(\old(MAT(a)), MAT(a), VEC(tau), 0, tau.length, a.columns));
*/
static void rz_factor(struct matrix a, struct vector tau, struct vector scratch);

#endif
