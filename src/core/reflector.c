#include "reflector.h"

/* A shorter vector is lifted first: beta could be subnormal, and too coarse for an orthogonal H.
 * No vector is lowered, since that could flush entries that v can hold. */
#define SHORT_VECTOR 0x1p-900

static struct reflector reflector_in_scale(double head, double tail, double unit)
{
    const double beta = -copysign(hypotenuse(head, tail), head);
    /*@ assert sign: EXACTLY(Opposes(beta, head, tail)); */
    return (struct reflector){beta / unit, (beta - head) / beta, unit, 1.0 / (head - beta)};
}

static struct reflector reflector_plan(struct vector x, int k, int lo, int hi)
{
    const double alpha = x.at[k];
    const double tail = vector_norm(x, lo, hi);
    /*@ assert entry: EXACTLY(Entry(VEC(x), k) == alpha); */
    struct reflector h = {alpha, 0.0, 1.0, 1.0};
    if (tail > 0.0) {
        const bool is_short = (tail < SHORT_VECTOR) && (fabs(alpha) < SHORT_VECTOR);
        const double unit = is_short ? SQUARE_STEP : 1.0;
        const double head = unit * alpha;
        const double length = is_short ? sqrt(vector_square(x, SQUARE_STEP, lo, hi)) : tail;
        /*@ assert units: EXACTLY(InUnits(head, length, unit, alpha, Dot(VEC(x), VEC(x), lo, hi))); */
        h = reflector_in_scale(head, length, unit);
    }
    return h;
}

static void reflector_store(struct reflector h, struct vector x, int k, int lo, int hi)
{
    vector_scale(x, h.unit, lo, hi);
    vector_scale(x, h.ratio, lo, hi);
    vector_set(x, k, h.beta);
}

static void reflector_apply(struct vector v, double tau, int k, int lo, int hi, struct vector x)
{
    const double w = tau * (x.at[k] + vector_dot(v, x, lo, hi));
    /*@ assert weight: EXACTLY(Entry(VEC(x), k) == x.at[k] && w == Weight(VEC(v), tau, k, lo, hi, VEC(x))); */
    vector_set(x, k, x.at[k] - w);
    /*@ assert kept: EXACTLY(VEC_KEPT(v)); */
    vector_subtract(x, w, v, lo, hi);
}
