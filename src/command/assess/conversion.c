/* How far the solution for the doubles can be from that for the data as written.
 *
 * Let d(i) be the norm of row i of pinv(A1), for the kept columns A1, and e(j) that of the errors in column j.
 * To first order, entry i moves by at most d(i) (e(b) + sum of e(j) |x(j)| + |r| sum of e(j) d(j)). Below full
 * rank the null space turns too, which moves X by at most |e| times the sum of d(j) |x(j)|. */
#include "assessment.h"

#include <math.h>

/* The roundings in column k of A. */
static int roundings_in(const struct problem *p, int k)
{
    const struct grid *predictors = &p->data.predictors;
    if (!predictors->values) {
        return 0;
    }
    const struct term term = model_term(&p->data, p->kept ? p->kept[k] - 1 : k);
    return (term.power > 1) +
           (term.power > 0 && !column_is_held_exactly(predictors, term.predictor) ? term.power : 0);
}

/* The norm of a weighted column whose entries are the spacing of the subnormal numbers. Among those, a rounding
 * is that much, and no part of the number. */
static long double underflow_of(const struct problem *p)
{
    long double square = p->data.weights.rows > 0 ? 0 : p->a.rows;
    for (int i = 0; i < p->data.weights.rows; i++) {
        square += p->data.weights.values[i];
    }
    return sqrtl(square) * DBL_TRUE_MIN;
}

/* e, for the columns of [A B]. */
static long double *column_errors(const struct problem *p)
{
    const int n = p->a.columns;
    const long double underflow = underflow_of(p);
    long double *e = allocate((size_t)n + (size_t)p->b.columns, sizeof *e);
    for (int k = 0; k < n; k++) {
        const int roundings = roundings_in(p, k);
        const int exponent = p->exponents ? p->exponents[p->kept ? p->kept[k] - 1 : k] : 0;
        e[k] = (exponent < 0) * underflow;
        e[k] += roundings ? roundings * 0x1p-53L * grid_column_norm(&p->a, k) +
                                ldexpl(underflow, exponent)
                          : 0;
    }
    for (int j = 0; j < p->b.columns && p->data.response.values; j++) {
        const bool exact = column_is_held_exactly(&p->data.response, j);
        e[n + j] = exact ? 0 : 0x1p-53L * grid_column_norm(&p->b, j) + underflow;
    }
    return e;
}

/* For each side, the norm of the residual with each row times the relative error of its weight. It acts as an
 * error in b. */
static long double *weight_errors(const struct problem *p, const struct answer *refined)
{
    const struct grid *weights = &p->data.weights;
    long double *errors = allocate((size_t)p->b.columns, sizeof *errors);
    if (!weights->values || column_is_held_exactly(weights, 0)) {
        return errors;
    }
    struct grid a = {0};
    for (int i = 0; i < weights->rows; i++) {
        const long double weight = weights->values[i];
        a = weight < DBL_MIN && !a.values ? model_unweighted(p) : a;
        for (int j = 0; weight < DBL_MIN && j < p->b.columns; j++) {
            const long double terms = terms_of_row(&a, &p->data.response, &refined->x, i, j);
            errors[j] = hypotl(errors[j], terms * DBL_TRUE_MIN / sqrtl(weight));
        }
    }
    for (int j = 0; j < p->b.columns; j++) {
        errors[j] += 0x1p-53L * refined->residual_norm.values[j];
    }
    return errors;
}

/* d, from the triangle of the kept columns. Below full rank, MB02QD leaves another in its place. */
static long double *inverse_row_norms(const struct problem *p, const struct answer *refined,
                                      const struct answer *factored)
{
    const int rank = refined->rank;
    const bool serves = factored->factors.values && factored->rank == rank &&
                        (rank == p->a.columns || factored->jpvt == refined->jpvt);
    struct answer a = serves ? *factored : *refined;
    if (!serves) {
        answer_factor(&a, p);
    }
    long double *norms = allocate((size_t)p->a.columns, sizeof *norms);
    long double *row = allocate((size_t)rank, sizeof *row);
    for (int i = 0; i < rank; i++) { /* row i of inv(R) */
        for (int j = i; j < rank; j++) {
            const double *column = grid_at(&a.factors, 0, j);
            long double sum = j == i;
            for (int k = i; k < j; k++) {
                sum -= row[k] * column[k];
            }
            row[j] = sum / column[j];
        }
        const long double norm = norm_of_list(row + i, rank - i);
        norms[a.jpvt[i] - 1] = isnan(norm) ? INFINITY : norm;
    }
    return norms;
}

void add_conversion_errors(struct grid *errors, const struct problem *p,
                           const struct answer *refined, const struct answer *factored)
{
    SCRATCH;
    const int n = p->a.columns;
    const long double *e = column_errors(p);
    const long double *of_weights = weight_errors(p, refined);
    if (norm_of_list(e, n + p->b.columns) + norm_of_list(of_weights, p->b.columns) == 0) {
        return;
    }
    const long double *d = inverse_row_norms(p, refined, factored);
    long double change = 0; /* of A, against its least singular value */
    for (int k = 0; k < n; k++) {
        change += e[k] * d[k];
    }
    const long double higher_orders = change < 0.25L ? 1 / (1 - 3 * change) : INFINITY;
    const bool is_shortest = refined->rank < n && !refined->basic;
    for (int j = 0; j < p->b.columns; j++) {
        long double moved = e[n + j] + of_weights[j] + refined->residual_norm.values[j] * change;
        long double turned = 0;
        for (int k = 0; k < n; k++) {
            moved += e[k] * fabsl(*grid_at(&refined->x, k, j));
            turned += d[k] * fabsl(*grid_at(&refined->x, k, j));
        }
        const long double in_norm =
            is_shortest ? moved * norm_of_list(d, n) + turned * norm_of_list(e, n) : 0;
        for (int i = 0; i < n; i++) {
            const long double error = higher_orders * fmaxl(in_norm, d[i] * moved);
            *grid_at(errors, i, j) +=
                isnan(error) ? INFINITY : nextafter((double)error, error > 0 ? INFINITY : 0);
        }
    }
}
