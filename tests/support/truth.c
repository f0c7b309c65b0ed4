#include "truth.h"

#include <flint/fmpq.h>
#include <math.h>

void truth_set(fmpq_t to, double value)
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

void truth_init(fmpq_mat_t to, const struct grid *g)
{
    fmpq_mat_init(to, g->rows, g->columns);
    for (int k = 0; k < g->rows * g->columns; k++) {
        truth_set(fmpq_mat_entry(to, k % g->rows, k / g->rows), g->values[k]);
    }
}

/* Initialises `fit` to pinv(kept) given. */
static bool init_fit(fmpq_mat_t fit, const fmpq_mat_t kept, const fmpq_mat_t given)
{
    fmpq_mat_t gram, side;
    init_cross(gram, kept, kept);
    init_cross(side, kept, given);
    fmpq_mat_init(fit, kept->c, given->c);
    const bool regular = fmpq_mat_solve_fraction_free(fit, gram, side);
    fmpq_mat_clear(gram);
    fmpq_mat_clear(side);
    return regular;
}

/* With W = pinv(A1) A, the best fits are the x with W x = pinv(A1) b, and the shortest is some W' y. */
bool truth_solve(fmpq_mat_t x, const fmpq_mat_t a, const fmpq_mat_t b, int rank, const int *jpvt)
{
    fmpq_mat_t kept, w, turned, basic, gram, y;
    fmpq_mat_init(kept, a->r, rank);
    for (long k = 0; k < a->r * rank; k++) {
        fmpq_set(fmpq_mat_entry(kept, k % a->r, k / a->r),
                 fmpq_mat_entry(a, k % a->r, jpvt[k / a->r] - 1));
    }
    const bool regular = init_fit(w, kept, a);
    init_fit(basic, kept, b);
    fmpq_mat_init(turned, a->c, rank);
    fmpq_mat_transpose(turned, w);
    init_cross(gram, turned, turned);
    fmpq_mat_init(y, rank, b->c);
    fmpq_mat_solve_fraction_free(y, gram, basic);
    init_cross(x, w, y);
    fmpq_mat_struct *all[] = {kept, w, turned, basic, gram, y};
    for (size_t k = 0; k < sizeof all / sizeof all[0]; k++) {
        fmpq_mat_clear(all[k]);
    }
    return regular;
}

bool truth_find(fmpq_mat_t x, const struct grid *a, const struct grid *b, int rank, const int *jpvt)
{
    fmpq_mat_t left, right;
    truth_init(left, a);
    truth_init(right, b);
    const bool regular = truth_solve(x, left, right, rank, jpvt);
    fmpq_mat_clear(left);
    fmpq_mat_clear(right);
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
    truth_set(error, x);
    truth_set(limit, bound);
    fmpq_sub(error, error, truth);
    fmpq_abs(error, error);
    const bool within = fmpq_cmp(error, limit) <= 0;
    fmpq_clear(error);
    fmpq_clear(limit);
    return within;
}
