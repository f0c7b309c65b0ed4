#include "reflector.h"

/* A shorter vector is lifted first: beta could be subnormal, and too coarse for an orthogonal H.
 * A longer one is lowered, to keep alpha - beta and its inverse normal numbers. What that flushes
 * is below 2^-2000 in v. */
#define SHORT_VECTOR 0x1p-900
#define LONG_VECTOR 0x1p+1020
#define LONG_UNIT 0x1p-3

static struct reflector reflector_in_scale(double head, double tail, double unit)
{
    const double beta = -copysign(hypotenuse(head, tail), head);
    /*@ assert sign: VALUE(Opposes(beta, head, tail)); */
    return (struct reflector){beta / unit, (beta - head) / beta, unit, 1.0 / (head - beta)};
}

static struct reflector reflector_plan(struct vector x, int k, int lo, int hi)
{
    const double alpha = x.at[k];
    const double tail = vector_norm(x, lo, hi);
    /*@ assert entry: VALUE(Entry(VEC(x), k) == alpha); */
    struct reflector h = {alpha, 0.0, 1.0, 1.0};
    if (tail > 0.0) {
        const double size = greater(tail, fabs(alpha));
        double unit = (size > LONG_VECTOR) ? LONG_UNIT : 1.0;
        double length = unit * tail;
        if (size < SHORT_VECTOR) {
            unit = SQUARE_STEP;
            length = sqrt(vector_square(x, SQUARE_STEP, lo, hi));
        }
        const double head = unit * alpha;
        /*@ assert units: VALUE(IN_UNITS(head, length, unit, alpha, VEC(x), k, lo, hi)); */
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

/* x -= w u. */
/*@ requires ranges: Reflection(x, k, lo, hi) && Range(v, lo, hi) && Apart(x, v);
    assigns x.at[0 .. x.length - 1];
    ensures value: VALUE(VEC(x) == Shifted(\old(VEC(v)), w, k, lo, hi, \old(VEC(x))));
*/
static void reflector_shift(struct vector v, double w, int k, int lo, int hi, struct vector x)
{
    /*@ assert entry: VALUE(Entry(VEC(x), k) == x.at[k]); */
    vector_set(x, k, x.at[k] - w);
    /*@ assert kept: VALUE(VEC_KEPT(v)); */
    vector_subtract(x, w, v, lo, hi);
}

static void reflector_apply(struct vector v, double tau, int k, int lo, int hi, struct vector x)
{
    const double dot = vector_dot(v, x, lo, hi);
    double w = tau * (x.at[k] + dot);
    /*@ assert weight: VALUE(Entry(VEC(x), k) == x.at[k] && w == Weight(VEC(v), tau, k, lo, hi, VEC(x))); */
    if (!is_finite(w)) {
        /* w can be twice |x|. Then x goes in two halves, by way of its projection on the mirror. */
        w = ((0.5 * tau) * x.at[k]) + ((0.5 * tau) * dot);
        /*@ assert half: EXACTLY(IsHalf(w, tau * (x.at[k] + dot))); */
        reflector_shift(v, w, k, lo, hi, x);
        /*@ assert kept: VALUE(VEC_KEPT(v)); */
    }
    reflector_shift(v, w, k, lo, hi, x);
}
