/* The steps of the plain qr.c, with the updates deferred. */
#include "../qr.h"

/* Catches up column k, which is an initial one. */
/*@ requires state: Factors(f) && 0 <= before.settled <= k < Steps(f.a) && k < f.initial;
    requires true_so_far: EXACTLY(SEARCHING(f, before, k, k));
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures in_place: 0 <= \result.settled <= k == \result.pivot;
    ensures still_true: EXACTLY(SEARCHING(f, \result, k, k) && SAME_IF_CAUGHT_UP(f, k));
    ensures value: EXACTLY(Chosen(TABLE(f), k, k, f.initial));
*/
static struct search qr_take_initial(struct factors f, struct search before, int k)
{
    struct search s = {before.unit, before.settled, k, 0};
    if ((k - s.settled) >= PANEL) {
        settle(f, s.unit, s.settled, k);
        s.settled = k;
    } else {
        deferred_catch_up(f, s.unit, s.settled, k, k);
    }
    return s;
}

/* Column k changes places with column j, which is caught up, and takes its three numbers along. */
/*@ requires state: Pivoting(f) && Waiting(f, k, j) && (k < f.initial ==> j == k);
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1], f.jpvt[0 .. f.a.columns - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures permutation: Permutation(f.jpvt, f.a.columns);
    ensures initial: FreeColumnsMoved{Pre, Post}(f);
    ensures count: EXACTLY(COUNT(f, k) == k);
    ensures value: EXACTLY(Displaced(\old(TABLE(f)), \old(ORDER(f)), TABLE(f), ORDER(f), k, j));
*/
static void qr_swap(struct factors f, int k, int j)
{
    deferred_record(f, j, SQUARES(f)[k], SUMMED(f)[k], HAD(f)[k]);
    deferred_record(f, k, SQUARES(f)[k], SUMMED(f)[k], (double)k);
    /*@ ghost Recorded: ; */
    /*@ assert Kept{Pre, Here}(f.a); */
    permutation_swap(f.a, f.jpvt, k, j);
    /*@ assert vectors: EXACTLY(VECTORS_AS_AT(f, Recorded)); */
    /*@ assert swapped: EXACTLY(Swapped(\at(MAT(f.a), Pre), \at(ORDER(f), Pre), MAT(f.a), ORDER(f), k, j, f.a.columns)); */
}

/* Brings the column of step k into place k, caught up. */
/*@ requires state: Pivoting(f) && 0 <= before.settled <= k < Steps(f.a);
    requires true_so_far: EXACTLY(SEARCHING(f, before, k, k));
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1], f.jpvt[0 .. f.a.columns - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures settled: 0 <= \result.settled <= k;
    ensures permutation: Permutation(f.jpvt, f.a.columns);
    ensures initial: FreeColumnsMoved{Pre, Post}(f);
    ensures still_true: EXACTLY(SEARCHING(f, \result, k, k + 1) && COUNT(f, k) == k);
    ensures value: EXACTLY(\forall mat a, decision d, real rcond, least;
      \old(Underway(a, IfCaughtUp(TABLE(f), k), ORDER(f), f.initial, d, k, k, rcond, least)) ==>
      Poised(a, IfCaughtUp(TABLE(f), k), ORDER(f), f.initial, d, k, rcond, least));
*/
static struct search qr_pivot(struct factors f, struct search before, int k)
{
    const struct search s =
        (k < f.initial) ? qr_take_initial(f, before, k) : pivot_choose(f, before, k);
    /*@ assert Kept{Pre, Here}(f.a); */
    qr_swap(f, k, s.pivot);
    return s;
}

/* The rank test of column k, whose estimator's vectors leave the later columns' numbers alone. */
/*@ requires state: Factors(f) && 0 <= before.rank <= k < Steps(f.a);
    requires positive: EXACTLY(Sound(DECISION(before)));
    assigns f.x_max.at[0 .. k], f.x_min.at[0 .. k];
    ensures grows: before.rank <= \result.rank <= (before.rank == k ? k + 1 : before.rank);
    ensures kept: EXACTLY(MAT_KEPT(f.a) && VEC_KEPT(f.tau) && VEC_KEPT(f.spare));
    ensures later: EXACTLY(\forall integer l; k < l ==> SQUARE(f, l) == \old(SQUARE(f, l)));
    ensures positive: EXACTLY(Sound(DECISION(\result)));
    ensures value: EXACTLY(Judged(DECISION(before), \old(VEC(f.x_max)), \old(VEC(f.x_min)), \old(COLUMN(f.a, k)),
                                  gamma, k, DECISION(\result), VEC(f.x_max), VEC(f.x_min)));
*/
static struct condition qr_test(struct factors f, struct condition before, int k, double gamma)
{
    return (before.rank == k)
               ? condition_extend(before, matrix_column(f.a, k), gamma, f.x_max, f.x_min)
               : before;
}

/* Makes the reflector of column k. The columns after it wait. */
/*@ requires state: Factors(f) && 0 <= k < Steps(f.a);
    requires planned: EXACTLY(PLANS(h, COLUMN(f.a, k), k, k + 1, f.a.rows));
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[k];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures kept: EXACTLY(VEC_KEPT(f.x_max) && VEC_KEPT(f.x_min) && VEC_KEPT(f.spare) && OTHERS_KEPT(f.a, k, k + 1));
    ensures factor: EXACTLY(Equal(VEC(f.tau), WithEntry(\old(VEC(f.tau)), k, h.tau)));
    ensures value: EXACTLY(Annihilates(COLUMN(f.a, k), h.beta, h.tau, k, k + 1, f.a.rows, \old(COLUMN(f.a, k))));
*/
static void qr_store(struct factors f, int k, struct reflector h)
{
    reflector_store(h, matrix_column(f.a, k), k, k + 1, f.a.rows);
    /*@ ghost Stored: ; */
    f.tau.at[k] = h.tau;
    /*@ assert matrix: EXACTLY(MAT_SINCE(f.a, Stored)); */
}

/* One step, for a column that is in place, as in the plain qr_step. */
/*@ requires state: Factors(f) && 0 <= before.condition.rank <= before.steps < Steps(f.a);
    requires stopped: f.truncated != 0 ==> before.condition.rank == before.steps;
    requires positive: EXACTLY(Sound(DECISION(before.condition)) && COUNT(f, before.steps) == before.steps);
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures rank: 0 <= \result.condition.rank <= \result.steps;
    ensures steps: before.steps <= \result.steps <= before.steps + 1 &&
      \result.steps == (f.truncated != 0 ? \result.condition.rank : before.steps + 1);
    ensures positive: EXACTLY(Sound(DECISION(\result.condition)));
    ensures value: EXACTLY(Stepped(\old(TABLE(f)), DECISION(before.condition), TABLE(f), DECISION(\result.condition),
                                   before.steps, \result.steps));
*/
static struct qr qr_step(struct factors f, struct qr before)
{
    const int k = before.steps;
    const struct reflector h = reflector_plan(matrix_column(f.a, k), k, k + 1, f.a.rows);
    struct qr qr = {qr_test(f, before.condition, k, h.beta), k};
    if ((qr.condition.rank > k) || !f.truncated) {
        qr_store(f, k, h);
        qr.steps++;
    }
    return qr;
}

/* Sums all squares, in a scale in which they do not overflow. */
/*@ requires state: Factors(f) && 0 < Steps(f.a);
    assigns f.tau.at[0 .. Room(f.a) - 1];
    ensures start: \result.settled == 0;
    ensures positive: EXACTLY(\result.unit > 0);
    ensures factors: EXACTLY(Equal(VEC(f.tau), Zeros(0)));
    ensures value: EXACTLY(MAT_KEPT(f.a) && Counted(TABLE(f), 0, 0) && Measured(TABLE(f), \result.unit, 0));
*/
static struct search qr_start(struct factors f)
{
    struct search s = {1.0, 0, 0, 0};
    vector_clear(f.tau, 0, f.tau.length);
    pivot_measure(f, s.unit, 0);
    if (vector_largest(f.x_max, 0, f.a.columns) > SQUARE_HIGH) {
        s.unit = 1.0 / SQUARE_STEP;
        pivot_measure(f, s.unit, 0);
    }
    return s;
}

/* qr_factor, where there is a step to take. */
/*@ requires state: Pivoting(f) && 0 < Steps(f.a) && start.steps == start.condition.rank == 0;
    requires test: EXACTLY(start.condition.rcond >= 0 &&
      DECISION(start.condition) == Decision(start.condition.rcond, start.condition.least, 0, 0, 0, 0, 0));
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1], f.jpvt[0 .. f.a.columns - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures rank: 0 <= \result.condition.rank <= \result.steps <= Steps(f.a);
    ensures steps: \result.steps == (f.truncated != 0 ? \result.condition.rank : Steps(f.a));
    ensures permutation: Permutation(f.jpvt, f.a.columns);
    ensures initial: FreeColumnsMoved{Pre, Post}(f);
    ensures value: EXACTLY(\forall mat a; Permuted(a, \old(ORDER(f)), \old(MAT(f.a)), f.initial, f.a.columns) ==>
      Triangularised(a, STORED(f), DECISION(\result.condition), \result.steps, start.condition.rcond, start.condition.least));
*/
VECTORISED static struct qr qr_take_steps(struct factors f, struct qr start)
{
    struct qr qr = start;
    struct search s = qr_start(f);
    /*@ loop invariant 0 <= qr.condition.rank <= qr.steps <= k <= Steps(f.a) && 0 <= s.settled <= qr.steps;
        loop invariant qr.steps == (f.truncated != 0 ? qr.condition.rank : k);
        loop invariant Kept{Pre, Here}(f.a);
        loop invariant Permutation(f.jpvt, f.a.columns);
        loop invariant FreeColumnsMoved{Pre, Here}(f);
        loop invariant still_true: EXACTLY(Sound(DECISION(qr.condition)) && SEARCHING(f, s, qr.steps, k));
        loop invariant value: EXACTLY(\forall mat a; \at(Permuted(a, ORDER(f), MAT(f.a), f.initial, f.a.columns), Pre) ==>
          Underway(a, IfCaughtUp(TABLE(f), qr.steps), ORDER(f), f.initial, DECISION(qr.condition), k, qr.steps,
                   start.condition.rcond, start.condition.least));
        loop assigns k, s, qr, f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1], f.jpvt[0 .. f.a.columns - 1];
        loop variant Steps(f.a) - k;
    */
    for (int k = 0; (k < f.tau.length) && (k == qr.steps); k++) {
        s = qr_pivot(f, s, k);
        qr = qr_step(f, qr);
    }
    /*@ split qr.steps; */
    settle(f, s.unit, s.settled, qr.steps);
    return qr;
}

static struct qr qr_factor(struct factors f, double rcond, double least)
{
    const struct qr start = {{rcond, least, 0.0, 0.0, 0.0, 0.0, 0}, 0};
    /*@ assert none: EXACTLY(\forall mat a; f.tau.length == 0 && Permuted(a, ORDER(f), MAT(f.a), f.initial, f.a.columns) ==>
          Progress(a, STORED(f), DECISION(start.condition), Zeros(0), Zeros(0), 0, 0, rcond, least));
    */
    return (f.tau.length > 0) ? qr_take_steps(f, start) : start;
}
