/* A right-hand side whose numbers come near the ends of the range of a double. The stages are those
 * of solution.c, so a first reading can skip this.
 *
 * b and X each have a scale of their own, as high as their norms allow. So neither is scaled down
 * unless its norm overflows, or nearly, and a huge right-hand side cannot flush a tiny one. The
 * column goes alone: on one column, the reflectors of either build overflow only if its norm does. */
#ifndef CODLS_CORE_EXTREME_H
#define CODLS_CORE_EXTREME_H

#include "solution.h"

/* Whether right-hand side j might underflow or overflow on its way to X, or A was scaled. */
/*@ requires state: Solvable(d, b) && 0 <= j < b.columns && FreeElements(y, d.a.columns, b);
    requires regular: VALUE(SOLVABLE(d));
    assigns \nothing;
    ensures unscaled: VALUE(\result == 0 ==> d.scale == 1);
*/
static bool is_extreme(struct decomposition d, struct matrix b, int j, const double *y);

/* Overwrites column j of B with that of X. */
/*@ requires state: Solvable(d, b) && 0 <= j < b.columns && FreeElements(y, d.a.columns, b);
    requires disjoint: FreeBeside(y, d.a.columns, b, d.scratch.at, d.scratch.length);
    requires regular: VALUE(SOLVABLE(d));
    CHANGES_COLUMNS(b, j, j + 1, d.scratch.at[0 .. d.scratch.length - 1]);
    ensures kept: VALUE(FACTORS_KEPT(d));
    ensures value: VALUE(ScaledSolution(\old(FACTORS(d)), d.scale, \old(COLUMN(b, j)), \old(FREE(y, d, j)), COLUMN(b, j)));
*/
static void extreme_solve(struct decomposition d, struct matrix b, int j, const double *y);

#endif
