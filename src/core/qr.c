#include "qr.h"

/* The first of the columns from k on that are longest from row k down. */
/*@ requires matrix: Matrix(a) && 0 <= k < Steps(a);
    assigns \nothing;
    ensures candidate: k <= \result < a.columns;
    ensures value: EXACTLY(Longest(MAT(a), \result, k, a.rows, a.columns));
*/
static int longest_column(struct matrix a, int k)
{
    int pivot = k;
    double longest = vector_norm(matrix_column(a, k), k, a.rows);
    /*@ loop invariant k <= pivot < j <= a.columns;
        loop invariant norm: EXACTLY(IsLength(longest, MAT(a), pivot, k, a.rows));
        loop invariant value: EXACTLY(Longest(MAT(a), pivot, k, a.rows, j));
        loop assigns j, pivot, longest;
        loop variant a.columns - j;
    */
    for (int j = k + 1; j < a.columns; j++) {
        const double norm = vector_norm(matrix_column(a, j), k, a.rows);
        /*@ assert norm: EXACTLY(IsLength(norm, MAT(a), j, k, a.rows)); */
        if (norm > longest) {
            longest = norm;
            pivot = j;
        }
    }
    return pivot;
}

/* Brings the column of step k into place k. */
/*@ requires state: Pivoting(f) && 0 <= k < Steps(f.a);
    CHANGES(f.a, f.jpvt[0 .. f.a.columns - 1]);
    ensures permutation: Permutation(f.jpvt, f.a.columns);
    ensures initial: FreeColumnsMoved{Pre, Post}(f);
    ensures value: VALUE(Picked(\old(STORED(f)), STORED(f), k));
    ensures vectors: VALUE(VEC_KEPT(f.x_max) && VEC_KEPT(f.x_min));
*/
static void qr_pivot(struct factors f, int k)
{
    const int pivot = (k < f.initial) ? k : longest_column(f.a, k);
    permutation_swap(f.a, f.jpvt, k, pivot);
    /*@ assert factors: VALUE(VEC_KEPT(f.tau)); */
    /*@ assert swapped: VALUE(Swapped(\at(MAT(f.a), Pre), \at(ORDER(f), Pre), MAT(f.a), ORDER(f), k, pivot, f.a.columns)); */
}

/* Puts column k, which will have gamma on the diagonal, to the rank test. After one refusal the rank stands. */
/*@ requires state: Factors(f) && 0 <= before.rank <= k < Steps(f.a);
    requires positive: VALUE(Sound(DECISION(before)));
    assigns f.x_max.at[0 .. k], f.x_min.at[0 .. k];
    ensures grows: before.rank <= \result.rank <= (before.rank == k ? k + 1 : before.rank);
    ensures kept: VALUE(MAT_KEPT(f.a) && VEC_KEPT(f.tau));
    ensures positive: VALUE(Sound(DECISION(\result)));
    ensures value: VALUE(Judged(DECISION(before), \old(VEC(f.x_max)), \old(VEC(f.x_min)), \old(COLUMN(f.a, k)),
                                  gamma, k, DECISION(\result), VEC(f.x_max), VEC(f.x_min)));
*/
static struct condition qr_test(struct factors f, struct condition before, int k, double gamma)
{
    return (before.rank == k)
               ? condition_extend(before, matrix_column(f.a, k), gamma, f.x_max, f.x_min)
               : before;
}

/* Makes the reflector of column k, and applies it to the columns after it. */
/*@ requires matrix: Matrix(a) && 0 <= k < Steps(a);
    requires planned: VALUE(PLANS(h, COLUMN(a, k), k, k + 1, a.rows));
    CHANGES(a);
    ensures value: VALUE(Eliminated(\old(MAT(a)), MAT(a), h.beta, h.tau, k, a.rows, a.columns));
*/
static void qr_eliminate(struct matrix a, int k, struct reflector h)
{
    const struct vector v = matrix_column(a, k);
    reflector_store(h, v, k, k + 1, a.rows);
    /*@ ghost Stored: ; */
    /*@ assert others: VALUE(OTHERS_KEPT(a, k, k + 1)); */
    /*@ loop invariant k < j <= a.columns && Kept{Pre, Here}(a);
        loop invariant done: VALUE(\forall integer l; k < l < j ==> Equal(COLUMN(a, l),
          Reflect(\at(VEC(v), Stored), h.tau, k, k + 1, a.rows, Column(\at(MAT(a), Pre), l))));
        loop invariant rest: VALUE(OTHERS_KEPT(a, k, j));
        loop invariant reflector: VALUE(VEC_SINCE(v, Stored));
        loop assigns j, a.at[0 .. Span(a) - 1];
        loop variant a.columns - j;
    */
    for (int j = k + 1; j < a.columns; j++) {
        reflector_apply(v, h.tau, k, k + 1, a.rows, matrix_column(a, j));
        /*@ assert one_column: VALUE(ONLY_CHANGED(a, j)); */
    }
}

/* One step, for a column that is in place. A truncated factorization leaves a refused column as it is. */
/*@ requires state: Factors(f) && 0 <= before.condition.rank <= before.steps < Steps(f.a);
    requires stopped: f.truncated != 0 ==> before.condition.rank == before.steps;
    requires positive: VALUE(Sound(DECISION(before.condition)));
    CHANGES(f.a, f.tau.at[0 .. Room(f.a) - 1]);
    ensures rank: 0 <= \result.condition.rank <= \result.steps;
    ensures steps: before.steps <= \result.steps <= before.steps + 1 &&
      \result.steps == (f.truncated != 0 ? \result.condition.rank : before.steps + 1);
    ensures positive: VALUE(Sound(DECISION(\result.condition)));
    ensures value: VALUE(\forall mat a, real rcond, least;
      \old(Ready(a, STORED(f), DECISION(before.condition), VEC(f.x_max), VEC(f.x_min), before.steps, rcond, least)) ==>
      Progress(a, STORED(f), DECISION(\result.condition), VEC(f.x_max), VEC(f.x_min), before.steps + 1, \result.steps, rcond, least));
*/
static struct qr qr_step(struct factors f, struct qr before)
{
    const int k = before.steps;
    const struct reflector h = reflector_plan(matrix_column(f.a, k), k, k + 1, f.a.rows);
    struct qr qr = {qr_test(f, before.condition, k, h.beta), k};
    if ((qr.condition.rank > k) || !f.truncated) {
        /*@ ghost Tested: ; */
        qr_eliminate(f.a, k, h);
        /*@ ghost Eliminated: ; */
        /*@ assert factors: VALUE(VEC_KEPT(f.tau)); */
        vector_set(f.tau, k, h.tau);
        /*@ assert kept: VALUE(MAT_SINCE(f.a, Eliminated) && VEC_SINCE(f.x_max, Tested) && VEC_SINCE(f.x_min, Tested)); */
        qr.steps++;
    }
    return qr;
}

static struct qr qr_factor(struct factors f, double rcond, double least)
{
    struct qr qr = {{rcond, least, 0.0, 0.0, 0.0, 0.0, 0}, 0};
    vector_clear(f.tau, 0, f.tau.length);
    /*@ assert matrix: VALUE(MAT_KEPT(f.a)); */
    /*@ loop invariant 0 <= qr.condition.rank <= qr.steps <= k <= Steps(f.a);
        loop invariant qr.steps == (f.truncated != 0 ? qr.condition.rank : k);
        loop invariant Kept{Pre, Here}(f.a);
        loop invariant Permutation(f.jpvt, f.a.columns);
        loop invariant FreeColumnsMoved{Pre, Here}(f);
        loop invariant positive: VALUE(Sound(DECISION(qr.condition)));
        loop invariant value: VALUE(\forall mat a; \at(Permuted(a, ORDER(f), MAT(f.a), f.initial, f.a.columns), Pre) ==>
          Progress(a, STORED(f), DECISION(qr.condition), VEC(f.x_max), VEC(f.x_min), k, qr.steps, rcond, least));
        loop assigns k, qr, f.a.at[0 .. Span(f.a) - 1], f.tau.at[0 .. Room(f.a) - 1], f.jpvt[0 .. f.a.columns - 1];
        loop variant Steps(f.a) - k;
    */
    for (int k = 0; (k < f.tau.length) && (k == qr.steps); k++) {
        qr_pivot(f, k);
        qr = qr_step(f, qr);
    }
    return qr;
}
