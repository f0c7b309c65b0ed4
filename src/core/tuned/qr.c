/* The steps of the plain qr.c, with the updates deferred. */
#include "../qr.h"

/* Catches up column k, which is an initial one. */
/*@ requires state: Factors(f) && 0 <= before.settled <= k < Steps(f.a);
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures in_place: 0 <= \result.settled <= k == \result.pivot;
*/
static struct search qr_take_initial(struct factors f, struct search before, int k)
{
    struct search s = {before.unit, before.settled, k};
    if ((k - s.settled) >= PANEL) {
        deferred_settle(f, s.unit, s.settled, k);
        s.settled = k;
    } else {
        deferred_catch_up(f, s.unit, s.settled, k, k);
    }
    return s;
}

/* Brings the column of step k into place k, caught up. */
/*@ requires state: Pivoting(f) && 0 <= before.settled <= k < Steps(f.a);
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1], f.jpvt[0 .. f.a.columns - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures settled: 0 <= \result.settled <= k;
    ensures permutation: Permutation(f.jpvt, f.a.columns);
    ensures initial: FreeColumnsMoved{Pre, Post}(f);
*/
static struct search qr_pivot(struct factors f, struct search before, int k)
{
    const struct search s =
        (k < f.initial) ? qr_take_initial(f, before, k) : pivot_choose(f, before, k);
    /*@ assert Kept{Pre, Here}(f.a); */
    deferred_displace(f, k, s.pivot);
    /*@ assert Kept{Pre, Here}(f.a); */
    permutation_swap(f.a, f.jpvt, k, s.pivot);
    return s;
}

/* Puts that column to the rank test, and makes its reflector, as the plain qr_step does. */
/*@ requires state: Factors(f) && 0 <= before.condition.rank <= before.steps < Steps(f.a);
    requires stopped: f.truncated != 0 ==> before.condition.rank == before.steps;
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures rank: 0 <= \result.condition.rank <= \result.steps;
    ensures steps: before.steps <= \result.steps <= before.steps + 1 &&
      \result.steps == (f.truncated != 0 ? \result.condition.rank : before.steps + 1);
*/
static struct qr qr_step(struct factors f, struct qr before)
{
    struct qr qr = before;
    const int k = before.steps;
    const struct vector column = matrix_column(f.a, k);
    const struct reflector h = reflector_plan(column, k, k + 1, f.a.rows);
    if (qr.condition.rank == k) {
        qr.condition = condition_extend(qr.condition, column, h.beta, f.x_max, f.x_min);
    }
    if ((qr.condition.rank > k) || !f.truncated) {
        reflector_store(h, column, k, k + 1, f.a.rows);
        f.tau.at[k] = h.tau;
        qr.steps++;
    }
    return qr;
}

/* Sums all squares, in a scale in which they do not overflow. */
/*@ requires state: Factors(f) && 0 < Steps(f.a);
    terminates \true;
    assigns f.tau.at[0 .. Room(f.a) - 1];
    ensures start: \result.settled == 0;
*/
static struct search qr_start(struct factors f)
{
    struct search s = {1.0, 0, 0};
    vector_clear(f.tau, 0, f.tau.length);
    pivot_measure(f, s.unit, 0);
    if (vector_largest(f.x_max, 0, f.a.columns) > SQUARE_HIGH) {
        s.unit = 1.0 / SQUARE_STEP;
        pivot_measure(f, s.unit, 0);
    }
    return s;
}

/*@ requires state: Pivoting(f) && 0 < Steps(f.a) && start.steps == start.condition.rank == 0;
    terminates \true;
    assigns f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1], f.jpvt[0 .. f.a.columns - 1];
    ensures padding: Kept{Pre, Post}(f.a);
    ensures rank: 0 <= \result.condition.rank <= \result.steps <= Steps(f.a);
    ensures steps: \result.steps == (f.truncated != 0 ? \result.condition.rank : Steps(f.a));
    ensures permutation: Permutation(f.jpvt, f.a.columns);
    ensures initial: FreeColumnsMoved{Pre, Post}(f);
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
        loop assigns k, s, qr, f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1], f.jpvt[0 .. f.a.columns - 1];
        loop variant Steps(f.a) - k;
    */
    for (int k = 0; (k < f.tau.length) && (k == qr.steps); k++) {
        s = qr_pivot(f, s, k);
        qr = qr_step(f, qr);
    }
    /*@ split qr.steps; */
    deferred_settle(f, s.unit, s.settled, qr.steps);
    return qr;
}

static struct qr qr_factor(struct factors f, double rcond, double least)
{
    const struct qr start = {{rcond, least, 0.0, 0.0, 0.0, 0.0, 0}, 0};
    return (f.tau.length > 0) ? qr_take_steps(f, start) : start;
}
