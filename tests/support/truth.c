#include "truth.h"

#include <flint/fmpq.h>
#include <math.h>

static void set_double(fmpq_t to, double value)
{
    mpq_t q;
    mpq_init(q);
    mpq_set_d(q, value);
    fmpq_set_mpq(to, q);
    mpq_clear(q);
}

/* product = left' right. */
static void init_cross(fmpq_mat_t product, const fmpq_mat_t left, const fmpq_mat_t right)
{
    fmpq_mat_t turned;
    fmpq_mat_init(turned, left->c, left->r);
    fmpq_mat_transpose(turned, left);
    fmpq_mat_init(product, left->c, right->c);
    fmpq_mat_mul(product, turned, right);
    fmpq_mat_clear(turned);
}

/* Initialises `fit` to pinv(kept) g. */
static bool init_fit(fmpq_mat_t fit, const fmpq_mat_t kept, const struct grid *g)
{
    fmpq_mat_t given, gram, side;
    fmpq_mat_init(given, g->rows, g->columns);
    for (int k = 0; k < g->rows * g->columns; k++) {
        set_double(fmpq_mat_entry(given, k % g->rows, k / g->rows), g->values[k]);
    }
    init_cross(gram, kept, kept);
    init_cross(side, kept, given);
    fmpq_mat_init(fit, kept->c, g->columns);
    const bool regular = fmpq_mat_solve_fraction_free(fit, gram, side);
    fmpq_mat_clear(given);
    fmpq_mat_clear(gram);
    fmpq_mat_clear(side);
    return regular;
}

/* With W = pinv(A1) A, the best fits are the x with W x = pinv(A1) b, and the shortest is some W' y. */
bool truth_find(fmpq_mat_t x, const struct grid *a, const struct grid *b, int rank, const int *jpvt)
{
    fmpq_mat_t kept, w, turned, basic, gram, y;
    fmpq_mat_init(kept, a->rows, rank);
    for (int k = 0; k < a->rows * rank; k++) {
        set_double(fmpq_mat_entry(kept, k % a->rows, k / a->rows),
                   *grid_at(a, k % a->rows, jpvt[k / a->rows] - 1));
    }
    const bool regular = init_fit(w, kept, a);
    init_fit(basic, kept, b);
    fmpq_mat_init(turned, a->columns, rank);
    fmpq_mat_transpose(turned, w);
    init_cross(gram, turned, turned);
    fmpq_mat_init(y, rank, b->columns);
    fmpq_mat_solve_fraction_free(y, gram, basic);
    init_cross(x, w, y);
    fmpq_mat_struct *all[] = {kept, w, turned, basic, gram, y};
    for (size_t k = 0; k < sizeof all / sizeof all[0]; k++) {
        fmpq_mat_clear(all[k]);
    }
    return regular;
}

bool truth_is_within(const fmpq_t truth, double x, double bound)
{
    if (!isfinite(bound) || !isfinite(x)) {
        return bound == INFINITY;
    }
    fmpq_t error, limit;
    fmpq_init(error);
    fmpq_init(limit);
    set_double(error, x);
    set_double(limit, bound);
    fmpq_sub(error, error, truth);
    fmpq_abs(error, error);
    const bool within = fmpq_cmp(error, limit) <= 0;
    fmpq_clear(error);
    fmpq_clear(limit);
    return within;
}
