/* How far the solution for the doubles can be from that for the data as written.
 *
 * Let d(i) be the norm of row i of pinv(A1), for the kept columns A1, and e(j) that of the errors in column j.
 * To first order, entry i moves by at most d(i) (e(b) + sum of e(j) |x(j)| + |r| sum of e(j) d(j)). Below full
 * rank the null space turns too, which moves X by at most |e| times the sum of d(j) |x(j)|. */
#include "assessment.h"

#include <math.h>

/* Whether a column as written is exactly its doubles: it has no text, or is whole numbers below 2^53. */
static bool is_held_exactly(const struct grid *g, int j)
{
    const struct rounding rounding = rounding_of(g, j, j + 1);
    bool exact = rounding.whole;
    for (int i = 0; i < g->rows && exact; i++) {
        const double x = *grid_at(g, i, j);
        exact = (x == floor(x) && fabs(x) < 0x1p53) || places_of(g, i, j).none;
    }
    return exact;
}

/* The roundings in column k of A. */
static int roundings_in(const struct problem *p, int k)
{
    const struct grid *predictors = &p->data.predictors;
    if (!predictors->values) {
        return 0;
    }
    const struct term term = model_term(&p->data, p->kept ? p->kept[k] - 1 : k);
    return (term.power > 1) +
           (term.power > 0 && !is_held_exactly(predictors, term.predictor) ? term.power : 0);
}

/* d, from the triangle of a plain solve at full rank, or else of one that is made for it. */
static struct grid inverse_row_norms(const struct problem *p, int rank, const struct answer *plain)
{
    const bool reused = plain->factors.values && plain->rank == p->a.columns;
    const int *order = reused ? plain->jpvt : scaled_pivots(&(struct problem){.a = p->a}).jpvt;
    const struct answer factored =
        reused ? *plain
               : answer_try(&(struct problem){.a = grid_columns(&p->a, order, rank),
                                              .initial = leading_flags(rank, rank)});
    struct grid norms = grid_new(p->a.columns, 1, 0);
    long double *row = allocate((size_t)rank, sizeof *row);
    for (int i = 0; i < rank; i++) { /* row i of inv(R) */
        long double square = 0;
        for (int j = i; j < rank; j++) {
            const double *column = grid_at(&factored.factors, 0, j);
            long double sum = j == i;
            for (int k = i; k < j; k++) {
                sum -= row[k] * column[k];
            }
            row[j] = sum / column[j];
            square += row[j] * row[j];
        }
        norms.values[order[i] - 1] = factored.rank == rank ? (double)sqrtl(square) : INFINITY;
    }
    return norms;
}

void add_conversion_errors(struct grid *errors, const struct problem *p,
                           const struct answer *refined, const struct answer *plain)
{
    SCRATCH;
    const int n = p->a.columns;
    const struct data *data = &p->data;
    const bool in_weights = data->weights.values && !is_held_exactly(&data->weights, 0);
    struct grid e = grid_new(n, 1, 0);
    bool any = in_weights;
    for (int k = 0; k < n; k++) {
        const int roundings = roundings_in(p, k);
        e.values[k] = roundings ? (double)(roundings * 0x1p-53L * grid_column_norm(&p->a, k)) : 0;
    }
    for (int j = 0; j < p->b.columns && data->response.values; j++) {
        any = any || !is_held_exactly(&data->response, j);
    }
    struct grid d =
        any || grid_norm(&e) > 0 ? inverse_row_norms(p, refined->rank, plain) : grid_new(n, 1, 0);
    long double change = 0; /* of A, against its least singular value */
    for (int k = 0; k < n; k++) {
        change += (long double)e.values[k] * d.values[k];
    }
    const long double higher_orders = change < 0.25L ? 1 / (1 - 3 * change) : INFINITY;
    for (int j = 0; j < p->b.columns; j++) {
        long double moved =
            (any ? 0x1p-53L * grid_column_norm(&p->b, j) : 0) +
            refined->residual_norm.values[j] * (change + (in_weights ? 0x1p-53L : 0));
        long double turned = 0;
        for (int k = 0; k < n; k++) {
            moved += e.values[k] * fabsl(*grid_at(&refined->x, k, j));
            turned += d.values[k] * fabsl(*grid_at(&refined->x, k, j));
        }
        const long double in_norm =
            refined->rank < n ? moved * grid_norm(&d) + turned * grid_norm(&e) : 0;
        for (int i = 0; i < n; i++) {
            *grid_at(errors, i, j) += (double)(higher_orders * fmaxl(in_norm, d.values[i] * moved));
        }
    }
}
