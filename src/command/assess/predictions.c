/* The fitted model at the points of --predict, as they are written. */
#include "assessment.h"

#include <math.h>

/* Each sum of products is within SUM_ERROR of its terms' sizes: a power of 100 and 2^28 terms cost fewer than 2^29 roundings. */
enum { BITS = 255 };
#define SUM_ERROR 0x1p-220L
/* This outweighs the roundings of a bound in long double. */
#define SAFELY (1 + 0x1p-32L)

/* Entry k of the row of A for point i. */
static void point_entry(mpfr_ptr entry, const struct problem *p, int i, int k)
{
    struct problem at_points = *p;
    at_points.data.predictors = p->points;
    written_entry(entry, &at_points, i, k);
}

struct grid points_as_rows(const struct problem *p)
{
    const struct grid rows = grid_new(p->points.rows, p->a.columns, 0);
    MPFR_DECL_INIT(entry, BITS);
    for (int k = 0; k < rows.columns; k++) {
        for (int i = 0; i < rows.rows; i++) {
            point_entry(entry, p, i, k);
            *grid_at(&rows, i, k) = mpfr_get_d(entry, MPFR_RNDN);
        }
    }
    return rows;
}

static long double size_of(mpfr_srcptr x)
{
    return fabsl(mpfr_get_ld(x, MPFR_RNDA));
}

/* The checker has bounded the error of c'x, with the point c rounded to doubles. The bound grows by what that rounding
 * does to the errors of x, and by the distance from c'x to the prediction as it is printed. */
static void predict(struct bounds *found, const struct problem *p, const codls_mp_matrix *model,
                    const struct check *c, int i, int j)
{
    MPFR_DECL_INIT(entry, BITS);
    MPFR_DECL_INIT(of_model, BITS);
    MPFR_DECL_INIT(of_x, BITS);
    MPFR_DECL_INIT(term, BITS);
    mpfr_set_zero(of_model, 1);
    mpfr_set_zero(of_x, 1);
    long double bound = *grid_at(&c->at_rows, i, j);
    for (int k = 0; k < p->a.columns; k++) {
        point_entry(entry, p, i, k);
        mpfr_fma(of_model, entry, codls_mp_at(model, k, j), of_model, MPFR_RNDN);
        mpfr_mul_d(term, entry, *grid_at(&c->x, k, j), MPFR_RNDN);
        mpfr_add(of_x, of_x, term, MPFR_RNDN);
        bound += SUM_ERROR * (size_of(term) + size_of(entry) * *grid_at(&c->errors, k, j));
        mpfr_sub_d(entry, entry, *grid_at(&c->rows, i, k), MPFR_RNDA);
        bound += size_of(entry) * *grid_at(&c->errors, k, j);
    }
    const double value = mpfr_get_d(of_model, MPFR_RNDN) + 0; /* no -0 */
    mpfr_sub_d(of_x, of_x, value, MPFR_RNDA);
    bound += size_of(of_x) + 0x1p-53L * fabs(value) + DBL_TRUE_MIN;
    *grid_at(&found->predictions, i, j) = value;
    *grid_at(&found->prediction_errors, i, j) =
        isnan(bound) ? INFINITY : nextafter((double)(bound * SAFELY), INFINITY);
}

void predictions_find(struct bounds *found, const struct problem *p, const struct grid *model,
                      const struct check *c)
{
    found->predictions = grid_new(p->points.rows, model->columns, 0);
    found->prediction_errors = grid_new(p->points.rows, model->columns, 0);
    SCRATCH;
    const codls_mp_matrix *precise = grid_widen(model, BITS);
    for (int j = 0; j < model->columns; j++) {
        for (int i = 0; i < p->points.rows; i++) {
            predict(found, p, precise, c, i, j);
        }
    }
}
