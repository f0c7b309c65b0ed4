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

/* Z3 would split cases on each \abs. */
#define WITHIN(error, most) (-(most) <= (error) <= (most))

/*@ // A double that is not finite claims nothing.
    predicate Covers(double bound, real t) = IsNumber(bound) ==> \abs(t) <= bound;

    predicate Encloses(real mid, real rad, real t) = \abs(t - mid) <= rad;
    predicate Small(real mid, real rad, real limit) = 0 <= rad && \abs(mid) + rad <= limit;
    predicate IsTame(real x) = -TAME <= x <= TAME && IsDouble(x);

    // The same for the first n entries of vectors.
    predicate AllTame(vec v, integer n) = \forall integer i; 0 <= i < n ==> IsTame(Entry(v, i));
    predicate AllCover(vec bounds, vec v, integer n) =
      \forall integer i; 0 <= i < n && IsNumber(Entry(bounds, i)) ==> Entry(v, i) <= Entry(bounds, i);
*/

#endif
