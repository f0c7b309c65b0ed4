/* docs/audit.md derives the limit on the loss of fit. */
#include "fit.h"
#include "precise_runs.h"

#include <math.h>

/* So many roundings of a double in each entry of X cannot be a fault: 15 correct digits leave nine. */
#define X_ERROR 0x1p-49L
/* A residual that is longer than the least by this part is plainly worse. */
#define PLAIN_LOSS 0.01L

long double candidate_error(const struct candidate *c)
{
    /* The model lets errors add up along a whole column. In float32 that would allow a long one anything. */
    const long double of_doubles = stable_error(c->problem);
    return c->is_single ? fminl(0x1p29L * of_doubles, 0x1p-12L) : of_doubles;
}

/* Each entry is the smaller of the two in size. A long X must not raise its own limit, and a short one has not
 * rounded the terms of the long one. */
static struct grid smaller_entries(const struct grid *x, const struct grid *right)
{
    const struct grid sizes = grid_new(x->rows, x->columns, 0);
    for (size_t k = 0; k < grid_size(x); k++) {
        sizes.values[k] = fmin(fabs(x->values[k]), fabs(right->values[k]));
    }
    return sizes;
}

/* The norm of a residual, less what the rounding of its own terms explains in each row. A heavy row can hide
 * nothing in that. */
static long double unexplained_by_rows(const struct candidate *c, const struct grid *sizes, int j,
                                       const long double *residual)
{
    const struct problem *p = c->problem;
    const struct data data = problem_data(p);
    const struct grid a = p->data.predictors.values ? model_unweighted(p) : p->a;
    long double square = 0;
    for (int i = 0; i < a.rows; i++) {
        long double terms = terms_of_row(&a, &data.response, sizes, i, j);
        terms *= data.weights.values ? sqrtl(data.weights.values[i]) : 1;
        const long double rest = fmaxl(0, fabsl(residual[i]) - candidate_error(c) * terms);
        square += rest * rest;
    }
    return sqrtl(square);
}

/* The loss that rounding explains. Beyond the rounding of X to doubles, none may be plain to see. */
static long double allowed_loss(const struct candidate *c, long double terms, long double b_norm,
                                long double least)
{
    const struct problem *p = c->problem;
    const long double error = candidate_error(c);
    const long double plain =
        error * b_norm + PLAIN_LOSS * (least > error * b_norm ? least : b_norm);
    const long double underflow = (grid_norm(&p->a) * sqrtl(p->a.columns) + sqrtl(p->a.rows)) *
                                  (c->is_single ? FLT_TRUE_MIN : DBL_TRUE_MIN);
    return fmaxl(X_ERROR * terms, fminl(error * terms, plain)) + underflow;
}

static struct fit fit_of_side(const struct candidate *c, const struct reference *right,
                              const struct grid *sizes, int j, bool is_far, struct slack slack)
{
    SCRATCH;
    const struct problem *p = c->problem;
    const long double *of_x = written_residual(p, c->x, j);
    long double *of_right = written_residual(p, &right->x, j);
    const long double b_norm = grid_column_norm(&p->b, j);
    const long double terms = terms_of(p, sizes, j);
    struct fit f = {.side = j, .residual = norm_of_list(of_x, p->a.rows)};
    f.least = norm_of_list(of_right, p->a.rows);
    if (right->residual_norm.precise) {
        f.least = fminl(f.residual, value_at(right->residual_norm.precise, 0, j));
    } else if (f.least <= 0x1p-100L * terms_of(p, &right->x, j)) { /* the noise of a precise SVD */
        f.least = 0;
    }
    f.is_equal = f.residual <= (f.least > 0 ? 1.000001L * f.least : X_ERROR * b_norm);
    for (int i = 0; i < p->a.rows; i++) {
        of_right[i] -= of_x[i];
    }
    /* The fitted values and the least residual are at right angles. */
    const long double fitted =
        sqrtl(fmaxl(b_norm * b_norm - f.least * f.least, LDBL_EPSILON * b_norm * b_norm));
    f.fitted_digits = digits_of(share(norm_of_list(of_right, p->a.rows), fitted), DBL_MANT_DIG);

    const long double passing = fmaxl(f.least, slack.residual);
    const long double size = grid_column_norm(sizes, j);
    long double limit = passing - f.least + allowed_loss(c, terms, b_norm, f.least) +
                        sqrtl((long double)grid_size(&p->a)) * DBL_TRUE_MIN * size;
    /* Where any solution will do, X may be long by right, and then rounds its own terms. */
    long double explained =
        slack.explained +
        c->any_solution * fminl(candidate_error(c) * terms_of(p, c->x, j), 0x1p-26L * b_norm);
    if (is_far &&
        unexplained_by_rows(c, sizes, j, of_x) > (1 + PLAIN_LOSS) * passing + slack.explained) {
        limit = fminl(limit, (1 + PLAIN_LOSS) * passing - f.least);
        explained = slack.explained;
    }
    const long double unit = fmaxl(DBL_MIN, b_norm > 0 ? b_norm : terms);
    f.reading = (struct reading){fmaxl(0, f.residual - f.least) / unit, limit / unit,
                                 (limit + explained) / unit};
    return f;
}

struct fit fit_of(const struct candidate *c, const struct reference *right, bool is_far,
                  const struct slack *slack)
{
    const struct grid sizes = smaller_entries(c->x, &right->x);
    struct fit worst = {.is_equal = true, .fitted_digits = INFINITY};
    for (int j = 0; j < c->x->columns; j++) {
        const struct fit f =
            fit_of_side(c, right, &sizes, j, is_far, slack ? slack[j] : (struct slack){0});
        const bool is_equal = worst.is_equal && f.is_equal;
        const double digits = fmin(worst.fitted_digits, f.fitted_digits);
        worst = is_worse(f.reading, worst.reading) ? f : worst;
        worst.is_equal = is_equal;
        worst.fitted_digits = digits;
    }
    return worst;
}
