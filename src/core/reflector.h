/* Householder reflectors H = I - tau u u'.
 *
 * u is 1 in entry k, v in entries lo to hi - 1, and 0 elsewhere. H maps a vector that has alpha in
 * entry k and x in those entries to one that has beta and 0. For Q, lo is k + 1. For Z it is the rank. */
#ifndef CODLS_CORE_REFLECTOR_H
#define CODLS_CORE_REFLECTOR_H

#include "scaling.h"

struct reflector {
    double beta; /* of the sign opposite to alpha's, so that alpha - beta cannot cancel */
    double tau;  /* (beta - alpha) / beta, in [1, 2]; or 0, and beta = alpha, if x = 0 */
    double unit; /* v = x / (alpha - beta), computed as (x * unit) * ratio */
    double ratio;
};

/*@ predicate Reflection(struct vector x, integer k, integer lo, integer hi) =
      Range(x, lo, hi) && 0 <= k < lo;
*/

/* The reflector for alpha = head / unit and |x| = tail / unit. */
/*@ requires positive: VALUE(unit > 0 && tail > 0);
    assigns \nothing;
    ensures value: VALUE(\result.unit == unit &&
                           Mirrors(\result.beta, \result.tau, unit, \result.ratio, head, tail));
*/
static struct reflector reflector_in_scale(double head, double tail, double unit);

/* Finds the reflector and writes nothing, so that the rank test may still refuse the column. */
/*@ requires range: Reflection(x, k, lo, hi);
    assigns \nothing;
    ensures value: VALUE(PLANS(\result, VEC(x), k, lo, hi));
*/
static struct reflector reflector_plan(struct vector x, int k, int lo, int hi);

/* Puts beta in place of alpha, and v where x would be 0. */
/*@ requires range: Reflection(x, k, lo, hi);
    requires planned: VALUE(PLANS(h, VEC(x), k, lo, hi));
    assigns x.at[0 .. x.length - 1];
    ensures value: VALUE(Annihilates(VEC(x), h.beta, h.tau, k, lo, hi, \old(VEC(x))));
*/
static void reflector_store(struct reflector h, struct vector x, int k, int lo, int hi);

/* x = H x = x - w u, with w = tau u' x. Nothing overflows unless |x| does. */
/*@ requires ranges: Reflection(x, k, lo, hi) && Range(v, lo, hi) && Apart(x, v);
    assigns x.at[0 .. x.length - 1];
    ensures value: VALUE(VEC(x) == Reflect(\old(VEC(v)), tau, k, lo, hi, \old(VEC(x))));
*/
static void reflector_apply(struct vector v, double tau, int k, int lo, int hi, struct vector x);

#endif
