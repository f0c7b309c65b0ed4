/* QR factorization with column pivoting, deciding the rank as it goes: A P = Q [R11 R12; 0 R22]. */
#ifndef CODLS_CORE_QR_H
#define CODLS_CORE_QR_H

#include "condition.h"
#include "permutation.h"
#include "pivot.h"

struct qr {
    struct condition condition;
    struct search search;
    int initial;    /* this many leading columns are taken as they stand */
    int steps;      /* the number of reflectors made */
    bool truncated; /* whether to stop at the first refused column */
};

/*@ predicate Progress(struct factors f, struct qr qr) =
      0 <= qr.condition.rank <= qr.steps <= Steps(f.a) && 0 <= qr.search.settled <= qr.steps &&
      0 <= qr.initial;

    predicate Pivoting(struct factors f, int *jpvt) =
      Factors(f) && Numbers(jpvt, f.a.columns) && Permutation(jpvt, f.a.columns);

    predicate FreeColumnsMoved{K, L}(int *jpvt, integer initial, integer n) =
      PrefixKept{K, L}(jpvt, initial) && TailShuffled{K, L}(jpvt, initial, n);
*/

/* Lays the arrays of a factorization out in `work`. */
/*@ requires arrays: Matrix(a) && Writable(work, Room(a)) && Outside(a, work, Room(a));
    terminates \true;
    assigns \nothing;
    ensures laid_out: Factors(\result) && \result.a == a && \result.tau == work;
*/
static struct factors qr_lay_out(struct matrix a, double *work);

/* The state before the first step. `largest` is max |a(i, j)| and `least` is SVLMAX * RCOND. */
/*@ requires state: Factors(f) && 0 <= initial;
    terminates \true;
    assigns f.tau[0 .. Room(f.a) - 1];
    ensures started: Progress(f, \result) && \result.initial == initial;
*/
static struct qr qr_start(struct factors f, double largest, double rcond, double least, int initial,
                          bool truncated);

/* Catches up column k, which is an initial one. */
/*@ requires state: Factors(f) && 0 <= before.settled <= k < Steps(f.a);
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures in_place: 0 <= \result.settled <= k == \result.pivot;
*/
static struct search qr_take_initial(struct factors f, struct search before, int k);

/* Brings the column of step k into place k, caught up. */
/*@ requires state: Pivoting(f, jpvt) && 0 <= before.settled <= k < Steps(f.a) && 0 <= initial;
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau[0 .. Room(f.a) - 1], jpvt[0 .. f.a.columns - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures settled: 0 <= \result.settled <= k;
    ensures permutation: Permutation(jpvt, f.a.columns);
    ensures initial: FreeColumnsMoved{Pre, Post}(jpvt, initial, f.a.columns);
*/
static struct search qr_pivot(struct factors f, int *jpvt, struct search before, int initial,
                              int k);

/* Puts the next column, which is in place, to the rank test, and makes its reflector. A
 * truncated factorization leaves a refused column as it is, and does not count the step. */
/*@ requires state: Factors(f) && Progress(f, before) && before.steps < Steps(f.a);
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures progress: Progress(f, \result) && \result.initial == before.initial;
    ensures one_step: before.steps <= \result.steps <= before.steps + 1;
*/
static struct qr qr_reflect(struct factors f, struct qr before);

/* Takes the remaining steps and catches up R12 and R22. */
/*@ requires state: Pivoting(f, jpvt) && Progress(f, start);
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau[0 .. Room(f.a) - 1], jpvt[0 .. f.a.columns - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures progress: Progress(f, \result);
    ensures permutation: Permutation(jpvt, f.a.columns);
    ensures initial: FreeColumnsMoved{Pre, Post}(jpvt, start.initial, f.a.columns);
*/
static struct qr qr_factor(struct factors f, int *jpvt, struct qr start);

#endif
