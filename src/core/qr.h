/* QR factorization with column pivoting, deciding the rank as it goes: A P = Q [R11 R12; 0 R22].
 *
 * Step k brings a longest remaining column into place k, puts it to the rank test, and reflects it
 * onto the diagonal. Its reflector H(k) is stored below the diagonal, and Q = H(0) H(1) ... */
#ifndef CODLS_CORE_QR_H
#define CODLS_CORE_QR_H

#include "condition.h"
#include "permutation.h"
#include "reflector.h"

/* What a factorization works on. The vectors lie in the caller's workspace. */
struct factors {
    struct matrix a;
    int *jpvt;
    struct vector tau;   /* the min(m, n) scalar factors of Q */
    struct vector x_max; /* the estimator's two vectors, with room for n entries */
    struct vector x_min;
    struct vector spare; /* n more */
    int initial;         /* this many leading columns are taken as they stand */
    bool truncated;      /* whether to stop at the first refused column */
};

/* How far it has come. */
struct qr {
    struct condition condition;
    int steps; /* the number of reflectors made */
};

/*@ logic integer Room(struct matrix a) = Steps(a) + 3 * a.columns;

    predicate Factors(struct factors f) =
      Matrix(f.a) && Writable(f.tau.at, Room(f.a)) && Outside(f.a, f.tau.at, Room(f.a)) &&
      f.tau.length == Steps(f.a) && 0 <= f.initial &&
      f.x_max.at == f.tau.at + Steps(f.a) && f.x_max.length == f.a.columns &&
      f.x_min.at == f.x_max.at + f.a.columns && f.x_min.length == f.a.columns &&
      f.spare.at == f.x_min.at + f.a.columns && f.spare.length == f.a.columns;

    predicate Pivoting(struct factors f) =
      Factors(f) && Numbers(f.jpvt, f.a.columns) && Permutation(f.jpvt, f.a.columns);

    predicate FreeColumnsMoved{K, L}(struct factors f) =
      PrefixKept{K, L}(f.jpvt, f.initial) && TailShuffled{K, L}(f.jpvt, f.initial, f.a.columns);
*/

/* `least` is SVLMAX * RCOND. The scalar factors past the last step are 0. */
/*@ requires state: Pivoting(f);
    requires test: VALUE(rcond >= 0);
    CHANGES(f.a, f.tau.at[0 .. Room(f.a) - 1], f.jpvt[0 .. f.a.columns - 1]);
    ensures rank: 0 <= \result.condition.rank <= \result.steps <= Steps(f.a);
    ensures steps: \result.steps == (f.truncated != 0 ? \result.condition.rank : Steps(f.a));
    ensures permutation: Permutation(f.jpvt, f.a.columns);
    ensures initial: FreeColumnsMoved{Pre, Post}(f);
    ensures value: VALUE(\forall mat a; Permuted(a, \old(ORDER(f)), \old(MAT(f.a)), f.initial, f.a.columns) ==>
      Triangularised(a, STORED(f), DECISION(\result.condition), \result.steps, rcond, least));
*/
static struct qr qr_factor(struct factors f, double rcond, double least);

#endif
