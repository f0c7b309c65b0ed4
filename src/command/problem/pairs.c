/* A double leaves out a part of a decimal or of its power. That low part makes it a pair, good to 30 digits. */
#include "pairs.h"

#include <math.h>

/* The relative error of a pair. Half of it is for the low part's own rounding, and a power of 100 at BITS costs far less than the other half. */
#define PAIR_ERROR 0x1p-100
enum { BITS = 128 };
/* A low part is at most this part of its double, unless that has underflowed. */
#define MOST_OVERLAP 0x1p-44L

/* A column of A or B, or the weights: a term of the data times 2^exponent, and the doubles that stand for it. */
struct column_of_pairs {
    const struct grid *from;
    struct term term;
    int exponent;
    const int *places; /* of the data's rows among the doubles; null if they are in order */
    const double *high;
};

static bool is_exact(const struct column_of_pairs *c)
{
    return c->term.power == 0 ? c->exponent >= DBL_MIN_EXP
                              : c->term.power == 1 && c->exponent == 0 &&
                                    column_is_held_exactly(c->from, c->term.predictor);
}

/* Returns the error of the pair if that is beyond PAIR_ERROR, as after an underflow, and otherwise 0. */
static double split_precisely(double *low, const struct column_of_pairs *c, int i, double high)
{
    MPFR_DECL_INIT(rest, BITS);
    model_get_precise(rest, c->from, i, c->term);
    mpfr_mul_2si(rest, rest, c->exponent, MPFR_RNDN);
    mpfr_sub_d(rest, rest, high, MPFR_RNDN);
    const double nearest = mpfr_get_d(rest, MPFR_RNDN);
    *low = fabs(nearest) <= MOST_OVERLAP * fabs(high) ? nearest : 0;
    mpfr_sub_d(rest, rest, *low, MPFR_RNDA);
    const double error = fabs(mpfr_get_d(rest, MPFR_RNDA));
    return error <= 0.5L * PAIR_ERROR * fabs(high) ? 0 : 2 * error;
}

/* Fills in the low parts, and returns the tolerance that the column needs besides PAIR_ERROR. */
static double split_column(double *lows, const struct column_of_pairs *c)
{
    const bool is_plain = c->term.power == 1 && c->exponent == 0;
    double tolerance = 0;
    for (int i = 0; i < c->from->rows; i++) {
        const int place = c->places ? c->places[i] : i;
        if (!is_plain || !grid_low_part(c->from, i, c->term.predictor, lows + place)) {
            tolerance = fmax(tolerance, split_precisely(lows + place, c, i, c->high[place]));
        }
    }
    return tolerance;
}

/* Each is null if it would be all zeros. */
struct low_parts {
    double *lows;
    double *tolerances;
};

static struct low_parts split(const struct problem *p, const struct grid *doubles, bool is_a)
{
    struct low_parts parts = {0};
    for (int k = 0; p->data.predictors.values && k < doubles->columns; k++) {
        const int column = is_a && p->kept ? p->kept[k] - 1 : k;
        const struct column_of_pairs c = {
            .from = is_a ? &p->data.predictors : &p->data.response,
            .term = is_a ? model_term(&p->data, column) : (struct term){k, 1},
            .exponent = is_a && p->exponents ? p->exponents[column] : 0,
            .places = p->data.weights.values ? NULL : p->row_places,
            .high = grid_at(doubles, 0, k)};
        if (is_exact(&c)) {
            continue;
        }
        parts.lows = parts.lows ? parts.lows : allocate(grid_size(doubles), sizeof(double));
        const double tolerance = split_column(parts.lows + grid_place(doubles, 0, k), &c);
        if (tolerance > 0) {
            parts.tolerances = parts.tolerances
                                   ? parts.tolerances
                                   : allocate((size_t)doubles->columns, sizeof(double));
            parts.tolerances[k] = tolerance;
        }
    }
    return parts;
}

/* Weights as tiny as the tails of a bell curve would lose their low parts. A common factor does not change X. */
static int root_shift_for(const struct grid *weights)
{
    bool has_tiny = false;
    bool has_huge = false;
    for (int i = 0; i < weights->rows; i++) {
        has_tiny = has_tiny || weights->values[i] < 0x1p-900;
        has_huge = has_huge || weights->values[i] > 0x1p800;
    }
    return has_tiny && !has_huge ? 100 : 0;
}

static void add_weights(struct pairs *pairs, const struct grid *weights)
{
    struct codls_problem *posed = &pairs->posed;
    posed->weights = weights->values;
    if (column_is_held_exactly(weights, 0)) {
        return;
    }
    pairs->root_shift = root_shift_for(weights);
    double *high = duplicate(weights->values, (size_t)weights->rows, sizeof *high);
    double *low = allocate((size_t)weights->rows, sizeof *low);
    MPFR_DECL_INIT(weight, DBL_MANT_DIG);
    double least = INFINITY;
    for (int i = 0; i < weights->rows; i++) {
        if (pairs->root_shift) {
            grid_get_precise(weight, weights, i, 0);
            mpfr_mul_2si(weight, weight, 2L * pairs->root_shift, MPFR_RNDN);
            high[i] = mpfr_get_d(weight, MPFR_RNDN);
        }
        least = fmin(least, high[i]);
    }
    const struct column_of_pairs c = {
        .from = weights, .term = {0, 1}, .exponent = 2 * pairs->root_shift, .high = high};
    /* A relative error of a weight moves its row by no more. The factor 2 covers the product of the two errors. */
    posed->uncertainty += 2 * (PAIR_ERROR + split_column(low, &c) / least);
    posed->weights = high;
    posed->weights_low = low;
}

struct pairs pairs_of(const struct problem *p)
{
    const bool weighted = p->data.weights.values;
    const struct grid a = weighted ? model_unweighted(p) : p->a;
    const struct grid *b = weighted ? &p->data.response : &p->b;
    const struct low_parts of_a = split(p, &a, true);
    const struct low_parts of_b = split(p, b, false);
    struct pairs pairs = {.posed = {.m = a.rows,
                                    .n = a.columns,
                                    .nrhs = b->columns,
                                    .a = a.values,
                                    .b = b->values,
                                    .a_low = of_a.lows,
                                    .b_low = of_b.lows,
                                    .uncertainty = of_a.lows || of_b.lows ? PAIR_ERROR : 0,
                                    .a_tolerance = of_a.tolerances,
                                    .b_tolerance = of_b.tolerances}};
    if (weighted) {
        add_weights(&pairs, &p->data.weights);
    }
    return pairs;
}
