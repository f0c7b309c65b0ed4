/* The checker's bounds for an X, at the rank of the reference. */
#include "../problem/pairs.h"
#include "assessment.h"

#include <math.h>

/* Unless `uncertainty` is null, the bounds hold for that and for the tolerances of the data. */
static void run_checker(struct check *c, const struct problem *p, const struct reference *r,
                        const double *uncertainty)
{
    SCRATCH;
    struct pairs pairs = pairs_of(p);
    if (uncertainty) {
        pairs_widen(&pairs, p, *uncertainty);
    }
    pairs.posed.points = c->rows.rows;
    pairs.posed.at = c->rows.values;
    struct codls_solution s = {.x = c->x.values,
                               .columns = c->columns,
                               .rank = r->rank,
                               .basic = r->basic,
                               .bound = c->errors.values,
                               .prediction_bound = c->at_rows.values};
    checked(codls_check(&pairs.posed, &s) == 0 ? c : NULL); /* only memory can be short */
    MPFR_DECL_INIT(sigma, DBL_MANT_DIG);
    for (int k = 0; k < 2; k++) {
        mpfr_set_d(sigma, s.sigma[k], MPFR_RNDN);
        mpfr_div_2si(sigma, sigma, pairs.root_shift, MPFR_RNDN);
        c->sigma[k] = mpfr_get_d(sigma, k == 0 ? MPFR_RNDD : MPFR_RNDU);
    }
}

/* If the reference names no columns, any will do, and the library chooses. */
static struct check check_of(const struct problem *p, const struct grid *x,
                             const struct reference *r, const double *uncertainty, struct grid rows)
{
    struct check c = {.x = *x,
                      .errors = grid_new(x->rows, x->columns, 0),
                      .rows = rows,
                      .at_rows = grid_new(rows.rows, x->columns, 0),
                      .columns = duplicate(r->kept, (size_t)p->a.columns, sizeof(int))};
    run_checker(&c, p, r, uncertainty);
    return c;
}

struct grid proved_errors(const struct problem *p, const struct grid *x, const struct reference *r)
{
    return check_of(p, x, r, NULL, (struct grid){0}).errors;
}

/* Widens a bound to cover the digits in which x is written, and takes it to the units of the file. Either
 * change of units can underflow. The last step leaves room for the digits of the bound itself. */
static double widened(double bound, double x, long bits, int exponent)
{
    MPFR_DECL_INIT(sum, DBL_MANT_DIG);
    mpfr_set_d(sum, fabs(x), MPFR_RNDU);
    mpfr_mul_2si(sum, sum, bits < DBL_MANT_DIG ? -bits : -DBL_MANT_DIG, MPFR_RNDU);
    mpfr_add_d(sum, sum, bound, MPFR_RNDU);
    mpfr_add_d(sum, sum, DBL_TRUE_MIN, MPFR_RNDU);
    mpfr_mul_2si(sum, sum, exponent, MPFR_RNDU);
    mpfr_add_d(sum, sum, DBL_TRUE_MIN, MPFR_RNDU);
    return isfinite(x) ? nextafter(mpfr_get_d(sum, MPFR_RNDU), INFINITY) : INFINITY;
}

struct bounds bounds_find(const struct assessment *s, const struct grid *x)
{
    const struct problem *p = s->problem;
    const struct reference *r = &s->reference;
    const struct check c = check_of(p, x, r, &s->request->uncertainty, points_as_rows(p));
    struct bounds found = {.errors = grid_new(x->rows, x->columns, 0),
                           .rank = r->rank,
                           .kept = c.columns,
                           .basic = r->basic,
                           .sigma = {c.sigma[0], c.sigma[1]}};
    for (size_t k = 0; k < grid_size(x); k++) {
        const int exponent = p->exponents ? p->exponents[k % (size_t)x->rows] : 0;
        const bool is_dropped = c.errors.values[k] == 0 && x->values[k] == 0;
        found.errors.values[k] = is_dropped ? 0
                                            : widened(c.errors.values[k], x->values[k],
                                                      answer_bits(s->answer), exponent);
    }
    if (p->points.values) {
        predictions_find(&found, p, s->exact_x.values ? &s->exact_x : x, &c);
    }
    return found;
}
