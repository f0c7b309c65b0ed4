/* Our X against the twin's. */
#include "own.h"

#include <math.h>

/* The backward errors for the truncated matrix, in the twin's bases: [R11 R12; 0 0] P' x = Q' b. */
static long double *truncated_backward_errors(const struct tolerances *tol,
                                              const codls_mp_matrix *x)
{
    const codls_mp_solution *twin = tol->runs->twin;
    codls_mp_matrix *top = twin_copy(twin->r, twin->rank, x->rows, x->bits);
    codls_mp_matrix *a = twin_copy(top, twin->r->rows, x->rows, x->bits);
    codls_mp_matrix *permuted = twin_new(x->rows, x->columns, x->bits);
    for (int j = 0; j < x->columns; j++) {
        for (int i = 0; i < x->rows; i++) {
            mpfr_set(codls_mp_at(permuted, i, j), codls_mp_at(x, twin->jpvt[i] - 1, j), MPFR_RNDN);
        }
    }
    codls_mp_svd *svd = twin_svd(a, twin->qtb);
    long double *errors = backward_errors(a, svd, twin->qtb, permuted);
    const long double part = frobenius_norm(a) / tol->norm;
    for (int j = 0; j < x->columns; j++) {
        errors[j] *= part;
    }
    return errors;
}

void judge_rounding(struct measures *measures, const struct tolerances *tol)
{
    const struct precise_runs *r = tol->runs;
    const int rank = tol->ours->rank;
    codls_mp_matrix *x = grid_widen(&tol->ours->x, r->a->bits);
    const long double truncation = share(tol->truncation, tol->norm);
    const bool matters = truncation > 0x1p-53L;
    long double *backward =
        matters ? truncated_backward_errors(tol, x) : backward_errors(r->a, r->svd, r->b, x);
    /* Truncated QR rests on the columns of R11, which may be worse conditioned than A. */
    long double sigma = runs_sigma(r, rank - 1);
    if (rank < r->svd->sigma->rows) {
        sigma = fminl(sigma, value_at(r->twin->sval, 1, 0));
    }
    const long double gain = rank > 0 ? amplification(sigma, tol->dropped) : 0;
    codls_mp_matrix *residual = twin_residual(r->a, r->b, r->twin->x);
    codls_mp_matrix *error = difference_of(x, r->twin->x);
    struct reading worst_backward = {0};
    struct reading worst_forward = {0};
    for (int j = 0; j < x->columns; j++) {
        const long double norm = column_norm(r->twin->x, j);
        const long double limit = allowed_backward_error(tol, j, norm) + (matters ? 0 : truncation);
        const struct reading back = strictly(backward[j], limit);
        const long double unit =
            fmaxl(DBL_MIN, fmaxl(norm, share(column_norm(r->b, j), tol->norm > 0 ? tol->norm : 1)));
        const long double bound =
            allowed_error(tol, j, tol->dropped, gain, norm, column_norm(residual, j));
        const struct reading forward =
            strictly(column_norm(error, j) / unit, bound < unit ? bound / unit : INFINITY);
        worst_backward = is_worse(back, worst_backward) ? back : worst_backward;
        worst_forward = is_worse(forward, worst_forward) ? forward : worst_forward;
    }
    record(measures, "rounding_error", "its part from rounding", worst_backward,
           "The backward error, once R22 is dropped from A.");
    record(measures, "twin_error", "X against the twin", worst_forward,
           "The twin drops the same R22, so this error comes from rounding alone.");
}
