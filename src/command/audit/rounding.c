/* Our X against the twin's. */
#include "steps.h"

#include <math.h>
#include <stdlib.h>

/* The backward errors for the truncated matrix, in the twin's bases: [R11 R12; 0 0] P' x = Q' b. */
static long double *truncated_backward_errors(const struct scales *t, const codls_mp_matrix *x)
{
    const codls_mp_solution *twin = t->runs->twin;
    codls_mp_matrix *top = codls_mp_copy(twin->r, twin->rank, x->rows, x->bits);
    codls_mp_matrix *a = codls_mp_copy(top, twin->r->rows, x->rows, x->bits);
    codls_mp_matrix *permuted = codls_mp_new(x->rows, x->columns, x->bits);
    for (int j = 0; j < x->columns; j++) {
        for (int i = 0; i < x->rows; i++) {
            mpfr_set(codls_mp_at(permuted, i, j), codls_mp_at(x, twin->jpvt[i] - 1, j), MPFR_RNDN);
        }
    }
    codls_mp_svd *svd = codls_mp_svd_new(a, twin->qtb, show_progress);
    long double *errors = backward_errors(a, svd, twin->qtb, permuted);
    const long double part = frobenius_norm(a) / t->norm;
    for (int j = 0; j < x->columns; j++) {
        errors[j] *= part;
    }
    codls_mp_svd_free(svd);
    codls_mp_free(top);
    codls_mp_free(a);
    codls_mp_free(permuted);
    return errors;
}

void judge_rounding(struct measures *measures, const struct scales *t)
{
    const struct precise_runs *r = t->runs;
    const int rank = t->ours->rank;
    codls_mp_matrix *x = grid_widen(&t->ours->x, r->a->bits);
    const long double truncation = share(t->truncation, t->norm);
    const bool matters = truncation > 0x1p-53L;
    long double *backward =
        matters ? truncated_backward_errors(t, x) : backward_errors(r->a, r->svd, r->b, x);
    /* Truncated QR rests on the columns of R11, which may be worse conditioned than A. */
    long double sigma = runs_sigma(r, rank - 1);
    if (rank < r->svd->sigma->rows) {
        sigma = fminl(sigma, value_at(r->twin->sval, 1, 0));
    }
    const long double gain = rank > 0 ? amplification(sigma, t->dropped) : 0;
    codls_mp_matrix *residual = codls_mp_residual(r->a, r->b, r->twin->x);
    codls_mp_matrix *error = difference_of(x, r->twin->x);
    struct reading worst_backward = {0};
    struct reading worst_forward = {0};
    for (int j = 0; j < x->columns; j++) {
        const long double norm = column_norm(r->twin->x, j);
        const long double limit = scales_backward_bound(t, j, norm) + (matters ? 0 : truncation);
        const struct reading back = strictly(backward[j], limit);
        const long double unit =
            fmaxl(DBL_MIN, fmaxl(norm, share(column_norm(r->b, j), t->norm > 0 ? t->norm : 1)));
        const long double bound =
            scales_error_bound(t, j, t->dropped, gain, norm, column_norm(residual, j));
        const struct reading forward =
            strictly(column_norm(error, j) / unit, bound < unit ? bound / unit : INFINITY);
        worst_backward = is_worse(back, worst_backward) ? back : worst_backward;
        worst_forward = is_worse(forward, worst_forward) ? forward : worst_forward;
    }
    record(measures, "rounding_error", "its part from rounding", worst_backward,
           "The backward error, once R22 is dropped from A.");
    record(measures, "twin_error", "X against the twin", worst_forward,
           "The twin drops the same R22, so this error comes from rounding alone.");
    free(backward);
    codls_mp_free(error);
    codls_mp_free(residual);
    codls_mp_free(x);
}
