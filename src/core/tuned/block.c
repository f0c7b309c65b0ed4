/* Four of Q's reflectors on two vectors, in one pass for all products and one for all updates.
 *
 * The block is two pairs. As within a pair, the second must see x after the first has changed it,
 * and its products with the old x are corrected. */

#define BLOCK 4

/* Reflectors k to k + 3. Their vectors v0 to v3 are taken from row k + 4 on. */
struct block {
    struct two_reflectors first;
    struct two_reflectors second;
    struct quad lead;  /* the entries of the first pair in row k + 2, and then in row k + 3 */
    struct quad cross; /* v0' v2, v1' v2, v0' v3 and v1' v3 */
};

/*@ requires reflectors: Reflectors(q, tau, k, k + BLOCK);
    assigns \nothing;
    ensures value: EXACTLY(AS_BLOCK(\result) == \old(BlockOf(MAT(q), VEC(tau), k, q.rows)));
*/
static struct block block_make(struct matrix q, struct vector tau, int k)
{
    double lane[8 * QUAD_LANES];
    const double *v0 = reflector_column(q, k);
    const double *v1 = reflector_column(q, k + 1);
    const double *v2 = reflector_column(q, k + 2);
    const double *v3 = reflector_column(q, k + 3);
    /*@ assert start: EXACTLY(ARE_REFLECTORS(k)); */
    const double first_cross = lanes_dot(k + 2, q.rows, v0, v1, lane);
    /*@ assert between: EXACTLY(ARE_REFLECTORS(k)); */
    const struct two_quads dot = block_dot(k + BLOCK, q.rows, v0, v1, v2, v3, v2, v3, lane);
    /*@ assert kept: EXACTLY(ARE_REFLECTORS(k)); */
    /*@ assert factors: EXACTLY(IS_FACTOR(k) && IS_FACTOR(k + 1) && IS_FACTOR(k + 2) && IS_FACTOR(k + 3)); */
    /*@ assert leads: EXACTLY(IS_LEAD(v0, k, k + 1) && IS_LEAD(v0, k, k + 2) && IS_LEAD(v0, k, k + 3) &&
          IS_LEAD(v1, k + 1, k + 2) && IS_LEAD(v1, k + 1, k + 3) && IS_LEAD(v2, k + 2, k + 3));
    */
    return (struct block){{tau.at[k], tau.at[k + 1], v0[k + 1], first_cross},
                          {tau.at[k + 2], tau.at[k + 3], v2[k + 3], dot.second.c},
                          {v0[k + 2], v1[k + 2], v0[k + 3], v1[k + 3]},
                          {dot.first.a, dot.first.b, dot.second.a, dot.second.b}};
}

/* For a vector whose entries x meet the four leading ones, and which has those products with v0 to
 * v3: the multiples of them that it must lose, and then its four new entries. */
/*@ assigns \nothing;
    ensures value: EXACTLY(FourWeights(AS_QUAD(\result.first), AS_QUAD(\result.second), AS_QUAD(x), AS_BLOCK(h), AS_QUAD(dot)));
*/
static struct two_quads block_weigh(struct block h, struct quad x, struct quad dot)
{
    const struct quad s =
        pair_weigh(h.first, x.a, x.b, dot.a + ((h.lead.a * x.c) + (h.lead.c * x.d)),
                   dot.b + ((h.lead.b * x.c) + (h.lead.d * x.d)));
    const struct quad t = pair_weigh(h.second, x.c - ((s.a * h.lead.a) + (s.b * h.lead.b)),
                                     x.d - ((s.a * h.lead.c) + (s.b * h.lead.d)),
                                     dot.c - ((s.a * h.cross.a) + (s.b * h.cross.b)),
                                     dot.d - ((s.a * h.cross.c) + (s.b * h.cross.d)));
    return (struct two_quads){{s.a, s.b, t.a, t.b}, {s.c, s.d, t.c, t.d}};
}

/* Updates those entries, k to k + 3, and returns the multiples. */
/*@ requires entries: Vector(x) && 0 <= k <= x.length - BLOCK;
    assigns x.at[k .. k + BLOCK - 1];
    ensures value: EXACTLY(FourHeaded(\old(VEC(x)), VEC(x), AS_QUAD(\result), k, AS_BLOCK(h), AS_QUAD(dot)));
*/
static struct quad block_reflect_entries(int k, struct block h, struct quad dot, struct vector x)
{
    const struct quad before = {x.at[k], x.at[k + 1], x.at[k + 2], x.at[k + 3]};
    /*@ assert before: EXACTLY(ARE_ENTRIES(before, \at(VEC(x), Pre), k)); */
    const struct two_quads after = block_weigh(h, before, dot);
    x.at[k] = after.second.a;
    x.at[k + 1] = after.second.b;
    x.at[k + 2] = after.second.c;
    x.at[k + 3] = after.second.d;
    /*@ assert after: EXACTLY(ARE_ENTRIES(after.second, VEC(x), k)); */
    return after.first;
}

/* Applies h, which is reflectors k to k + 3 of q and tau. Only the proof needs tau. */
/*@ requires reflectors: Reflectors(q, tau, k, k + BLOCK);
    requires targets: Target(q, tau, k + BLOCK, x) && Target(q, tau, k + BLOCK, y) && Apart(x, y);
    requires block: EXACTLY(AS_BLOCK(h) == BlockOf(MAT(q), VEC(tau), k, q.rows));
    assigns x.at[0 .. q.rows - 1], y.at[0 .. q.rows - 1];
    ensures x: EXACTLY(VEC(x) == RUN(x, k, k + BLOCK));
    ensures y: EXACTLY(VEC(y) == RUN(y, k, k + BLOCK));
*/
static void block_apply(struct block h, struct matrix q, int k, struct vector x,
                        struct vector y) /*@ ghost (struct vector tau) */
{
    double lane[8 * QUAD_LANES];
    const double *v0 = reflector_column(q, k);
    const double *v1 = reflector_column(q, k + 1);
    const double *v2 = reflector_column(q, k + 2);
    const double *v3 = reflector_column(q, k + 3);
    /*@ assert start: EXACTLY(ARE_REFLECTORS(k) && VEC_KEPT(x) && VEC_KEPT(y)); */
    const struct two_quads dot = block_dot(k + BLOCK, q.rows, v0, v1, v2, v3, x.at, y.at, lane);
    /*@ assert x_kept: EXACTLY(VEC_KEPT(x)); */
    const struct quad s = block_reflect_entries(k, h, dot.first, x);
    /*@ ghost First: ; */
    /*@ assert y_kept: EXACTLY(VEC_KEPT(y)); */
    const struct quad t = block_reflect_entries(k, h, dot.second, y);
    /*@ assert between: EXACTLY(ARE_REFLECTORS(k) && VEC_SINCE(x, First)); */
    pair_subtract_four(k + BLOCK, q.rows, s, t, v0, v1, v2, v3, x.at, y.at);
}

/* The same on one vector, with the very same roundings. */
/*@ requires reflectors: Reflectors(q, tau, k, k + BLOCK) && Target(q, tau, k + BLOCK, x);
    requires block: EXACTLY(AS_BLOCK(h) == BlockOf(MAT(q), VEC(tau), k, q.rows));
    assigns x.at[0 .. q.rows - 1];
    ensures value: EXACTLY(VEC(x) == RUN(x, k, k + BLOCK));
*/
static void block_apply_alone(struct block h, struct matrix q, int k,
                              struct vector x) /*@ ghost (struct vector tau) */
{
    double lane[8 * QUAD_LANES];
    const double *v0 = reflector_column(q, k);
    const double *v1 = reflector_column(q, k + 1);
    const double *v2 = reflector_column(q, k + 2);
    const double *v3 = reflector_column(q, k + 3);
    /*@ assert start: EXACTLY(ARE_REFLECTORS(k) && VEC_KEPT(x)); */
    const struct two_quads dot = block_dot(k + BLOCK, q.rows, v0, v1, v2, v3, x.at, x.at, lane);
    /*@ assert kept: EXACTLY(VEC_KEPT(x)); */
    const struct quad w = block_reflect_entries(k, h, dot.first, x);
    /*@ assert first: EXACTLY(IS_REFLECTOR(v0, k)); */
    lanes_subtract(k + BLOCK, q.rows, w.a, v0, x.at);
    /*@ assert second: EXACTLY(IS_REFLECTOR(v1, k + 1)); */
    lanes_subtract(k + BLOCK, q.rows, w.b, v1, x.at);
    /*@ assert third: EXACTLY(IS_REFLECTOR(v2, k + 2)); */
    lanes_subtract(k + BLOCK, q.rows, w.c, v2, x.at);
    /*@ assert fourth: EXACTLY(IS_REFLECTOR(v3, k + 3)); */
    lanes_subtract(k + BLOCK, q.rows, w.d, v3, x.at);
}
