#include "condition.h"

static struct turn half_angle(double p, double q)
{
    /* Of the two half-angle formulas, take the one that adds like signs. If p = q = 0, any angle serves. */
    struct turn t = {0.0, 1.0, 0.0};
    const double radius = hypotenuse(p, q);
    /*@ assert any_angle: EXACTLY(radius <= 0 ==> Halves(t.s, t.c, p, q)); */
    if (radius > 0.0) {
        const double sum = radius + fabs(p);
        const double cosine = sqrt(sum / (2.0 * radius));
        const double sine = (q / sum) * cosine;
        /*@ assert formulas: EXACTLY(Bisects(cosine, sine, radius, p, q)); */
        t.s = (p >= 0.0) ? cosine : sine;
        t.c = (p >= 0.0) ? sine : cosine;
    }
    return t;
}

static struct turn larger_value(double f, double g, double h)
{
    /* The angle makes the two rows of the turned matrix orthogonal. It does not depend on the
     * scale, so the entries are divided by the largest before they are squared. */
    const double top = greater(f, greater(fabs(g), fabs(h)));
    const double f1 = f / top;
    const double g1 = g / top;
    const double h1 = h / top;
    /*@ assert entries: EXACTLY(Divided(f1, g1, h1, top, f, g, h)); */
    struct turn t = half_angle(((f1 - h1) * (f1 + h1)) + (g1 * g1), 2.0 * g1 * h1);
    /*@ assert angle: EXACTLY(Aims(t.s, t.c, f1, g1, h1)); */
    t.sigma = hypotenuse(t.s * f, (t.s * g) + (t.c * h));
    /*@ assert norm: EXACTLY(Turns(t.sigma, t.s, t.c, f, g, h)); */
    return t;
}

/* The product of the two singular values is f |h|, which gives the smaller without cancellation. */
/*@ requires positive: EXACTLY(f > 0 && high > 0);
    assigns \nothing;
    ensures value: EXACTLY(IsCofactor(\result, high, f, h));
    ensures singular: ROUNDED(f >= 0 && \result > 0 ==> h < 0 || h > 0);
*/
static double cofactor(double f, double h, double high)
{
    const double size = fabs(h);
    return (f > size) ? ((f / high) * size) : ((size / high) * f);
}

static struct turn smaller_value(double f, double g, double h)
{
    const struct turn other = larger_value(f, g, h);
    return (struct turn){cofactor(f, h, other.sigma), -other.c, other.s};
}

static void estimate_grow(struct vector x, int k, struct turn t)
{
    vector_scale(x, t.s, 0, k);
    vector_set(x, k, t.c);
}

static struct condition condition_test(struct condition before, double smax, double smin)
{
    struct condition after = before;
    after.smax_try = smax;
    after.smin_try = smin;
    if (((smax * before.rcond) < smin) && (before.least <= smin)) {
        after.smax = smax;
        after.smin = smin;
        after.rank++;
    }
    return after;
}

static struct condition condition_extend(struct condition before, struct vector w, double gamma,
                                         struct vector x_max, struct vector x_min)
{
    const int k = before.rank;
    /* A triangle of order 1 is its own singular value, with the vector (1). */
    struct turn high = {fabs(gamma), 0.0, 1.0};
    struct turn low = high;
    if (k > 0) {
        high = larger_value(before.smax, vector_dot(x_max, w, 0, k), gamma);
        low = smaller_value(before.smin, vector_dot(x_min, w, 0, k), gamma);
    }
    estimate_grow(x_max, k, high);
    /*@ assert other: EXACTLY(VEC_KEPT(x_min)); */
    /*@ ghost Grown: ; */
    estimate_grow(x_min, k, low);
    /*@ assert first: EXACTLY(VEC_SINCE(x_max, Grown)); */
    const struct condition after = condition_test(before, high.sigma, low.sigma);
    /*@ assert extended: VALUE(Extended(DECISION(before), \at(VEC(x_max), Pre), \at(VEC(x_min), Pre), \at(VEC(w), Pre), gamma,
                                        DECISION(after), VEC(x_max), VEC(x_min)));
    */
    return after;
}
