/* The vocabulary of the bound's clauses about values. As in values.h, a name in camel case that is not defined here
 * stands for a definition in bound.mlw or proofs/math/bound. */
#ifndef CODLS_SPEC_BOUND_VALUES_H
#define CODLS_SPEC_BOUND_VALUES_H

/* What the model says of sqrt. */
#define IsRoot IsNearRoot

/* A tame number may be a factor. One term of a sum, with its radius, adds less than TERM to the size of that sum. */
#define TAME 0x1p201
#define TERM 0x1p416

/* The prover can pick the right instance of a claim about all s and t only if it has a term without lo and hi. */
#define DOT(s, t, lo, hi) Entry(Sums(s, t, lo), hi)
#define SQUARE(v, lo, hi) DOT(v, v, lo, hi)

/*@ // A double that is not finite claims nothing.
    predicate Covers(double bound, real t) = IsNumber(bound) ==> \abs(t) <= bound;

    predicate Encloses(real mid, real rad, real t) = \abs(t - mid) <= rad;
    predicate Small(real mid, real rad, real limit) = 0 <= rad && \abs(mid) + rad <= limit;

    // The same for the first n entries of vectors.
    predicate AllEnclose(vec mid, vec rad, vec v, integer n) =
      \forall integer i; 0 <= i < n ==> Encloses(Entry(mid, i), Entry(rad, i), Entry(v, i));
    predicate AllSmall(vec mid, vec rad, real limit, integer n) =
      \forall integer i; 0 <= i < n ==> Small(Entry(mid, i), Entry(rad, i), limit);
    predicate AllTame(vec v, integer n) = \forall integer i; 0 <= i < n ==> \abs(Entry(v, i)) <= TAME;
*/

#endif
