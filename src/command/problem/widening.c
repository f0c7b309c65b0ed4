/* What --tolerance and --uncertainty mean for the entries of A and B, which are powers of the data. */
#include "pairs.h"

#include <math.h>

/* This outweighs the roundings in a tolerance, and a low part beside its double. */
#define SAFELY (1 + 0x1p-40L)

static double rounded_up(long double x)
{
    return x > 0 ? nextafter((double)(x * SAFELY), INFINITY) : 0;
}

/* The factors by which the uncertainty lets a number of the data grow, and an entry of A or B. */
struct growth {
    long double of_number;
    long double of_entry;
};

/* What a tolerance t of x adds to its power. By the mean value theorem, that is at most t times the slope at the far end.
 * The root of the row's weight may have grown too. */
static long double spread_of_power(double x, double t, int power, struct growth growth)
{
    const long double far = (fabs(x) + (long double)DBL_TRUE_MIN) * growth.of_number + t;
    long double spread = growth.of_number * t * power;
    for (int k = 1; k < power; k++) {
        spread *= far;
    }
    return spread + LDBL_MIN;
}

/* The tolerances of A or B, with one row or all. `own` are those of the pairs, and may be null. */
static double *spreads(const struct problem *p, bool is_a, int rows, const double *own,
                       struct growth growth)
{
    const struct data *data = &p->data;
    const struct grid *from = is_a ? &data->predictors : &data->response;
    const int first = is_a ? 0 : data->predictors.columns;
    const int *places = rows > 1 && !data->weights.values ? p->row_places : NULL;
    const struct grid all = grid_new(rows, is_a ? p->a.columns : p->b.columns, 0);
    for (int k = 0; k < all.columns; k++) {
        const struct term term = is_a ? model_term(data, k) : (struct term){k, 1};
        const double t =
            data->tolerances && term.power > 0 ? data->tolerances[first + term.predictor] : 0;
        const int exponent = is_a && p->exponents ? p->exponents[k] : 0;
        for (int i = 0; i < rows; i++) {
            const long double spread =
                t > 0 ? spread_of_power(*grid_at(from, i, term.predictor), t, term.power, growth)
                      : 0;
            *grid_at(&all, places ? places[i] : i, k) =
                rounded_up(ldexpl(spread, exponent) + (own ? own[k] * growth.of_entry : 0));
        }
    }
    return all.values;
}

void pairs_widen(struct pairs *pairs, const struct problem *p, double uncertainty)
{
    struct codls_problem *posed = &pairs->posed;
    /* An entry is a power of one number of the data, times the root of another. So it may grow by this part. */
    const long double power = max_int(p->data.degree, 1) + (p->data.weights.values ? 0.5L : 0);
    const long double part = expm1l(power * log1pl(uncertainty));
    const long double whole = part + (1 + part) * posed->uncertainty;
    if (p->data.tolerances || posed->a_tolerance || posed->b_tolerance) {
        const struct growth growth = {(1.0L + uncertainty) * (1 + posed->uncertainty), 1 + whole};
        posed->per_entry = p->data.tolerances && p->data.degree > 1;
        const int rows = posed->per_entry ? posed->m : min_int(1, posed->m);
        posed->a_tolerance = spreads(p, true, rows, posed->a_tolerance, growth);
        posed->b_tolerance = spreads(p, false, rows, posed->b_tolerance, growth);
    }
    posed->uncertainty = rounded_up(whole);
}
