/* codls_bound knows only doubles. So each entry of A and B is formed again from the text, at high precision, and
 * rounded once. What that rounding does is measured, and becomes a part of the uncertainty. */
#include "assessment.h"

#include <codls.h>
#include <math.h>

/* A power of 100 and a weight cost 104 roundings at this precision, which is less than PRECISE_ERROR. */
enum { BITS = 128 };
#define PRECISE_ERROR 0x1p-120

/* Rounds an entry that is yet to be weighted, and raises *worst to the relative error of that. */
static double weighted_double(mpfr_ptr entry, const struct data *data, int i, double *worst)
{
    if (data->weights.values) {
        MPFR_DECL_INIT(root, BITS);
        grid_get_precise(root, &data->weights, i, 0);
        mpfr_sqrt(root, root, MPFR_RNDN);
        mpfr_mul(entry, entry, root, MPFR_RNDN);
    }
    const double value = mpfr_get_d(entry, MPFR_RNDN);
    mpfr_sub_d(entry, entry, value, MPFR_RNDA);
    if (!mpfr_zero_p(entry)) { /* infinite, if the entry has become 0 */
        mpfr_div_d(entry, entry, value, MPFR_RNDA);
        *worst = fmax(*worst, isfinite(value) ? fabs(mpfr_get_d(entry, MPFR_RNDA)) : INFINITY);
    }
    return value;
}

/* The first `count` of those columns of A; or of B, if there are no `columns`. */
static struct grid rounded_once(const struct problem *p, const int *columns, int count,
                                double *worst)
{
    struct grid g = grid_new(p->a.rows, count, 0);
    MPFR_DECL_INIT(entry, BITS);
    for (int k = 0; k < count; k++) {
        const struct term term =
            columns ? model_term(&p->data, columns[k] - 1) : (struct term){k, 1};
        const int exponent = columns && p->exponents ? p->exponents[columns[k] - 1] : 0;
        for (int i = 0; i < g.rows; i++) {
            model_get_precise(entry, columns ? &p->data.predictors : &p->data.response, i, term);
            mpfr_mul_2si(entry, entry, exponent, MPFR_RNDN);
            *grid_at(&g, i, k) = weighted_double(entry, &p->data, i, worst);
        }
    }
    return g;
}

/* An entry is a power of one number of the data, times the root of another. */
static double whole_uncertainty(const struct data *data, double given, double of_rounding)
{
    MPFR_DECL_INIT(factor, BITS);
    MPFR_DECL_INIT(other, BITS);
    mpfr_set_d(factor, given, MPFR_RNDU);
    mpfr_add_ui(factor, factor, 1, MPFR_RNDU);
    mpfr_set_d(other, max_int(data->degree, 1) + (data->weights.values ? 0.5 : 0), MPFR_RNDU);
    mpfr_pow(factor, factor, other, MPFR_RNDU);
    const double parts[] = {of_rounding, PRECISE_ERROR};
    for (size_t k = 0; k < sizeof parts / sizeof *parts; k++) {
        mpfr_mul_d(other, factor, parts[k], MPFR_RNDU);
        mpfr_add(factor, factor, other, MPFR_RNDU);
    }
    mpfr_sub_ui(factor, factor, 1, MPFR_RNDU);
    return mpfr_get_d(factor, MPFR_RNDU);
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

/* The columns on which the reference is, or if any will do, the library's best. */
static const int *kept_columns(const struct assessment *s)
{
    const struct problem uncut = {.a = s->problem->a};
    return s->reference.kept ? s->reference.kept
                             : answer_try_refined_sides(&uncut, (struct grid){0}).jpvt;
}

struct bounds bounds_find(const struct assessment *s, const struct grid *x)
{
    const struct problem *p = s->problem;
    const int rank = s->reference.rank;
    const bool basic = s->reference.basic;
    struct bounds found = {grid_new(x->rows, x->columns, 0), rank, kept_columns(s), .basic = basic};
    SCRATCH;
    const int n = basic ? rank : p->a.columns;
    double of_rounding = 0;
    struct grid a = rounded_once(p, found.kept, n, &of_rounding);
    struct grid b = rounded_once(p, NULL, p->b.columns, &of_rounding);
    struct grid ordered = grid_new(n, x->columns, 0);
    struct grid errors = grid_new(n, x->columns, 0);
    int *places = allocate((size_t)n, sizeof *places);
    for (int k = 0; k < n; k++) {
        places[k] = k + 1;
        for (int j = 0; j < x->columns; j++) {
            *grid_at(&ordered, k, j) = *grid_at(x, found.kept[k] - 1, j);
        }
    }
    const int info = codls_bound(a.rows, n, b.columns, a.values, b.values, ordered.values,
                                 whole_uncertainty(&p->data, s->request->uncertainty, of_rounding),
                                 rank, places, errors.values, found.sigma);
    checked(info == 0 ? places : NULL); /* only memory can be short */
    for (int k = 0; k < n; k++) {
        const int i = found.kept[k] - 1;
        for (int j = 0; j < x->columns; j++) {
            *grid_at(&found.errors, i, j) =
                widened(*grid_at(&errors, k, j), *grid_at(x, i, j), answer_bits(s->answer),
                        p->exponents ? p->exponents[i] : 0);
        }
    }
    /* A basic solution is 0 in the dropped columns, but another X need not be. */
    for (int k = n; k < p->a.columns; k++) {
        const int i = found.kept[k] - 1;
        for (int j = 0; j < x->columns; j++) {
            const double entry = *grid_at(x, i, j);
            *grid_at(&found.errors, i, j) =
                entry == 0
                    ? 0
                    : widened(fabs(entry), entry, DBL_MANT_DIG, p->exponents ? p->exponents[i] : 0);
        }
    }
    found.sigma[1] = basic && rank < problem_order(p) ? INFINITY : found.sigma[1];
    return found;
}
