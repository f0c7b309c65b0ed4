/* The error of a column of X is Z Q' r, but for a tail. That gives each entry a bound of its own, where errors.c
 * lets them share one. The residual is rounded to a point v, since Q' keeps the norm of its radius. */
#include "inverse.c"

struct tail {
    double loose; /* >= |inv(Q'Q) Q' r - Q' v| */
    double norm;  /* infinite if nothing is known */
};

/* clang-format off */
#define V(p) POINT(p, (p).rank)
#define IS_TAIL(p, j, s) (Z_IS_TAME(p) && HOLDS(p, (p).rank + 1, InQ(t, V(p)), (p).rank) && \
    FOR_TRUE(p, IsSound(t) && Covers((s).loose, Loose(t, j, V(p))) && IsTail(t, j, V(p), (s).norm)))
/* clang-format on */

/* Puts v where the residual goes, and Q' v where d goes. Returns how far that is from d. */
/*@ requires side: Problem(p) && 0 <= j < p.b.columns;
    requires basis: VALUE(IS_PROVED(p, q) && SIDE_IS_TAME(p, j));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, p.rank, p.rank + 3));
    ensures d: VALUE(IsNumber(\result) ==> HOLDS(p, p.rank + 1, InQ(t, V(p)), p.rank));
    ensures covers: VALUE(FOR_TRUE(p, Covers(\result, Wobble(t, j, V(p)))));
*/
static double make_v(struct problem p, struct basis q, int j)
{
    const double moved = make_residual(p, j) ? centre(p, p.rank, p.m) : INFINITE;
    const double wobble = plus(moved, times(q.slack, moved));
    /*@ assert wobble: VALUE(FOR_TRUE(p, Covers(wobble, Wobble(t, j, V(p))))); */
    return (is_tame(wobble) && make_d(p)) ? wobble : INFINITE;
}

/* Beside the offset of x, the terms of the tail are of the second order. */
/*@ requires side: Problem(p) && 0 <= j < p.b.columns;
    requires basis: VALUE(IS_PROVED(p, q) && HAS_SPILL(p, spill));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, p.rank, p.rank + 3));
    ensures tail: VALUE(IsNumber(\result.norm) ==> IS_TAIL(p, j, \result));
*/
static struct tail find_tail(struct problem p, struct basis q, double spill, int j)
{
    struct tail s = {INFINITE, INFINITE};
    if (column_is_tame(p.b, j, p.m) && column_is_tame(p.x, j, p.n)) {
        const double off = find_offset(p, q, j);
        const double wobble = make_v(p, q, j);
        if (is_tame(wobble)) {
            const double size = work_norm(p, p.rank + 1, p.rank);
            s.loose = plus(wobble, times(q.slack, plus(size, wobble)));
            /*@ assert loose: VALUE(FOR_TRUE(p, Covers(s.loose, Loose(t, j, V(p))))); */
            const double spilled = times(spill, plus(size, s.loose));
            /*@ assert spilled: VALUE(FOR_TRUE(p, Covers(spilled, Spilled(t, j, V(p))))); */
            s.norm = plus(plus(off, spilled), plus(spilled, spilled));
        }
    }
    return s;
}

/* The error of the entry in place k, by its row of Z. */
/*@ requires entry: Problem(p) && 0 <= k < p.n;
    requires tail: VALUE(IS_TAIL(p, j, s));
    assigns \nothing;
    ensures bound: VALUE(FOR_TRUE(p, IsErrorBound(t, j, k, \result)));
*/
static double sharper_error(struct problem p, int k, struct tail s) /*@ ghost (int j) */
{
    const double head = plus(ball_size(across(p, p.n + k)), times(z_norm(p, k), s.loose));
    /*@ assert head: VALUE(FOR_TRUE(p, Covers(head, Head(t, j, V(p), k)))); */
    return plus(head, s.norm);
}
