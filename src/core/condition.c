#include "condition.h"

static struct two_by_two two_by_two_svd(double f, double g, double h)
{
    /* The squares of the two values add up to f^2 + g^2 + h^2 and their product is f |h|. That
     * gives their sum and difference, and then the smaller one without cancellation. */
    const double size = fabs(h);
    const double top = 0.5 * (hypotenuse(f + size, g) + hypotenuse(f - size, g));
    const double f1 = f / top;
    const double g1 = g / top;
    const double h1 = h / top;
    struct two_by_two svd = {top, (f > size) ? (f1 * size) : (fabs(h1) * f), 1.0, 0.0};

    /* (s, c) is at the angle t with tan 2t = q / p. Of the two half-angle formulas, take the one
     * that adds like signs. If p = q = 0 the values are equal, and any angle serves. */
    const double p = ((f1 - h1) * (f1 + h1)) + (g1 * g1);
    const double q = 2.0 * g1 * h1;
    const double radius = hypotenuse(p, q);
    if (radius > 0.0) {
        const double sum = radius + fabs(p);
        const double cosine = sqrt(sum / (2.0 * radius));
        const double sine = (q / sum) * cosine;
        svd.s = (p >= 0.0) ? cosine : sine;
        svd.c = (p >= 0.0) ? sine : cosine;
    }
    return svd;
}

static struct condition condition_extend(struct condition before, const double *w, double gamma,
                                         double *x_max, double *x_min)
{
    const int k = before.rank;
    /* A triangle of order 1 is its own singular value, with the vector (1). */
    struct two_by_two high = {fabs(gamma), 0.0, 0.0, 1.0};
    struct two_by_two low = {0.0, fabs(gamma), 1.0, 0.0};
    if (k > 0) {
        high = two_by_two_svd(before.smax, vector_dot(k, x_max, w), gamma);
        low = two_by_two_svd(before.smin, vector_dot(k, x_min, w), gamma);
    }
    struct condition after = before;
    after.smax_try = high.larger;
    after.smin_try = low.smaller;
    if (((high.larger * before.rcond) < low.smaller) && (before.least <= low.smaller)) {
        vector_scale(k, high.s, x_max);
        x_max[k] = high.c;
        vector_scale(k, -low.c, x_min);
        x_min[k] = low.s;
        after.smax = high.larger;
        after.smin = low.smaller;
        after.rank = k + 1;
    }
    return after;
}
