/* The pivots and SVAL. */
#include "own.h"

#include <math.h>
#include <stdlib.h>

#define PERTURBATIONS 6
/* They are hundreds of roundings of a double, which one word of precision resolves. */
#define PERTURBED_BITS 63

/* The triangle that the estimates rest on, with each column moved as far as rounding may move it.
 * The entries below the diagonal matter: making it triangular again turns the basis in which the
 * estimator works, by the perturbation over the smallest singular value. */
static codls_mp_matrix *perturbed_triangle(const struct tolerances *tol, int order,
                                           unsigned short seed[3])
{
    const codls_mp_solution *twin = tol->runs->twin;
    codls_mp_matrix *r = twin_copy(twin->r, order, order, PERTURBED_BITS);
    if (twin->rank < order) {
        codls_mp_norm(codls_mp_at(r, twin->rank, twin->rank),
                      codls_mp_at(twin->r, twin->rank, twin->rank),
                      (size_t)(twin->r->rows - twin->rank));
    }
    MPFR_DECL_INIT(change, LDBL_MANT_DIG);
    for (int j = 0; j < order; j++) {
        const long double size = stable_error(tol->problem) * column_norm(r, j) / sqrtl(order);
        for (int i = 0; i < order; i++) {
            mpfr_set_ld(change, size * (2 * erand48(seed) - 1), MPFR_RNDN);
            mpfr_add(codls_mp_at(r, i, j), codls_mp_at(r, i, j), change, MPFR_RNDN);
        }
    }
    return r;
}

/* SVAL for the columns of a in the order in which they stand. Only R is wanted, and rank 0 is the least work. */
static codls_mp_matrix *estimates_in_order(codls_mp_matrix *a, int rank)
{
    const struct problem p = {.a.precise = a,
                              .b.precise = twin_new(a->rows, 0, a->bits),
                              .initial = leading_flags(a->columns, a->columns),
                              .rcond = 1};
    return twin_adopt(codls_mp_estimates(solve_by_twin(&p, NULL)->r, rank));
}

/* The estimator's vectors turn freely where two singular values meet, and then no bound holds for
 * the estimates. So their sensitivity is measured: `moved` is the most that each moves in a few
 * fixed pseudo-random directions. Returns the largest of these as a part of the estimate. */
static long double sensitivity(const struct tolerances *tol, long double moved[3])
{
    const codls_mp_solution *twin = tol->runs->twin;
    const int order = min_int(twin->rank + 1, min_int(twin->r->rows, twin->r->columns));
    unsigned short seed[3] = {1, 2, 3};
    for (int trial = 0; trial < PERTURBATIONS; trial++) {
        SCRATCH;
        codls_mp_matrix *sval =
            estimates_in_order(perturbed_triangle(tol, order, seed), twin->rank);
        for (int i = 0; i < 3; i++) {
            moved[i] = fmaxl(moved[i], fabsl(value_at(sval, i, 0) - value_at(twin->sval, i, 0)));
        }
    }
    long double most = 0;
    for (int i = 0; i < 3; i++) {
        most = fmaxl(most, share(fmaxl(0, moved[i] - tol->rounding), value_at(twin->sval, i, 0)));
    }
    return most;
}

void judge_estimates(struct measures *measures, const struct tolerances *tol)
{
    const struct precise_runs *r = tol->runs;
    const double *sval = tol->ours->sval.values;
    const long double largest = runs_sigma(r, 0);
    record(measures, "pivots", "pivot shortfall", strictly(r->twin->pivot_shortfall, 1),
           "How far the worst pivot falls short of the longest column, as a part of what rounding "
           "explains.");

    long double moved[3] = {0};
    const bool unstable = sensitivity(tol, moved) > 0x1p-10L;
    long double error = 0;
    for (int i = 0; i < 3; i++) {
        error = fmaxl(error, fabsl(sval[i] - value_at(r->twin->sval, i, 0)));
    }
    const long double allowed = tol->dropped + MARGIN * fmaxl(moved[0], fmaxl(moved[1], moved[2]));
    record(measures, "sval_twin", "SVAL against the twin",
           strictly(share(error, largest), unstable ? INFINITY : share(allowed, largest)),
           "The twin's estimates are %.5Lg, %.5Lg and %.5Lg.%s", value_at(r->twin->sval, 0, 0),
           value_at(r->twin->sval, 1, 0), value_at(r->twin->sval, 2, 0),
           unstable ? " Near-equal singular values let rounding steer the estimator here." : "");

    /* Each estimate is |x' R| for a unit x, so it lies between the extreme singular values of a
     * part of A. The first is at least |R(1,1)|, the norm of the first pivot. */
    const int rank = tol->ours->rank;
    const long double first = r->svd->sigma->rows > 0 ? column_norm(r->twin->r, 0) : 0;
    const long double least = rank > 0 ? runs_sigma(r, r->a->columns - 1) : 0;
    const long double excess =
        fmaxl(fmaxl(0, sval[0] - largest), fmaxl(first - sval[0], least - fmin(sval[1], sval[2])));
    record(measures, "sval_true", "SVAL outside its bounds",
           strictly(share(excess, largest), share(tol->rounding, largest)),
           "SVAL is %.5g, %.5g and %.5g; the true values that it stands for are %.5Lg, %.5Lg and "
           "%.5Lg.",
           sval[0], sval[1], sval[2], largest, runs_sigma(r, rank - 1),
           runs_sigma(r, min_int(rank, r->svd->sigma->rows - 1)));
}
