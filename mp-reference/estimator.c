/* Bischof's incremental condition estimation, as an eigenvalue problem: with alpha = x' w, the
 * new estimate squared is an eigenvalue of [sigma^2 + alpha^2, alpha gamma; alpha gamma, gamma^2],
 * and x becomes (s x; c) for its eigenvector (s, c). */
#include "internal.h"

void twin_estimator_init(struct twin_estimator *e, int most, mpfr_prec_t bits)
{
    e->order = 0;
    e->vectors = codls_mp_new(most, 2, bits);
    mpfr_inits2(bits, e->smax, e->smin, NULL);
    mpfr_set_zero(e->smax, 1);
    mpfr_set_zero(e->smin, 1);
}

void twin_estimator_clear(struct twin_estimator *e)
{
    codls_mp_free(e->vectors);
    mpfr_clears(e->smax, e->smin, NULL);
}

static void extend(bool largest, mpfr_ptr sigma, mpfr_ptr x, int order, mpfr_srcptr w,
                   mpfr_srcptr gamma)
{
    mpfr_t alpha, first, second, off, angle, lambda, s, c;
    mpfr_inits2(mpfr_get_prec(sigma), alpha, first, second, off, angle, lambda, s, c, NULL);
    mpfr_set_zero(alpha, 1);
    for (int i = 0; i < order; i++) {
        mpfr_fma(alpha, x + i, w + i, alpha, NEAR);
    }
    mpfr_fmma(first, sigma, sigma, alpha, alpha, NEAR);
    mpfr_sqr(second, gamma, NEAR);
    mpfr_mul(off, alpha, gamma, NEAR);
    mpfr_mul_2ui(off, off, 1, NEAR);

    /* The larger eigenvalue. Its eigenvector is at half the angle of (first - second, off); the
     * angle is taken from the nearer axis, so that a tiny component keeps its digits. */
    mpfr_add(lambda, first, second, NEAR);
    mpfr_sub(first, first, second, NEAR);
    mpfr_hypot(s, first, off, NEAR);
    mpfr_add(lambda, lambda, s, NEAR);
    mpfr_div_2ui(lambda, lambda, 1, NEAR);
    mpfr_sqrt(lambda, lambda, NEAR);
    mpfr_abs(s, first, NEAR);
    mpfr_atan2(angle, off, s, NEAR);
    mpfr_div_2ui(angle, angle, 1, NEAR);
    mpfr_sin_cos(c, s, angle, NEAR);
    if (mpfr_sgn(first) < 0) {
        mpfr_swap(s, c);
    }
    if (largest || mpfr_zero_p(lambda)) {
        mpfr_set(sigma, lambda, NEAR);
    } else {
        /* The product of the two singular values is sigma |gamma|. */
        mpfr_mul(sigma, sigma, gamma, NEAR);
        mpfr_div(sigma, sigma, lambda, NEAR);
        mpfr_abs(sigma, sigma, NEAR);
        mpfr_swap(s, c);
        mpfr_neg(s, s, NEAR);
    }
    for (int i = 0; i < order; i++) {
        mpfr_mul(x + i, x + i, s, NEAR);
    }
    mpfr_set(x + order, c, NEAR);
    mpfr_clears(alpha, first, second, off, angle, lambda, s, c, NULL);
}

void twin_estimator_extend(struct twin_estimator *e, mpfr_srcptr w, mpfr_srcptr gamma)
{
    if (e->order == 0) {
        mpfr_abs(e->smax, gamma, NEAR);
        mpfr_abs(e->smin, gamma, NEAR);
        mpfr_set_ui(AT(e->vectors, 0, 0), 1, NEAR);
        mpfr_set_ui(AT(e->vectors, 0, 1), 1, NEAR);
    } else {
        extend(true, e->smax, AT(e->vectors, 0, 0), e->order, w, gamma);
        extend(false, e->smin, AT(e->vectors, 0, 1), e->order, w, gamma);
    }
    e->order++;
}

codls_mp_matrix *codls_mp_estimates(const codls_mp_matrix *r, int rank)
{
    const struct twin_range range = twin_widen();
    codls_mp_matrix *sval = codls_mp_new(3, 1, r->bits);
    const int order = least(rank + 1, least(r->rows, r->columns));
    struct twin_estimator e;
    twin_estimator_init(&e, order, r->bits);
    for (int k = 0; k < order; k++) {
        /* Below the rank the diagonal entry may not be made yet: it is the rest of the column. */
        mpfr_ptr gamma = AT(sval, 2, 0);
        codls_mp_norm(gamma, AT(r, k, k), k < rank ? 1 : (size_t)(r->rows - k));
        mpfr_copysign(gamma, gamma, AT(r, k, k), NEAR);
        twin_estimator_extend(&e, AT(r, 0, k), gamma);
        if (k < rank || k == 0) {
            mpfr_set(AT(sval, 0, 0), e.smax, NEAR);
        }
        if (k < rank) {
            mpfr_set(AT(sval, 1, 0), e.smin, NEAR);
        }
        mpfr_set(AT(sval, 2, 0), e.smin, NEAR);
    }
    twin_estimator_clear(&e);
    twin_restore(range);
    return twin_confine(sval, range);
}

void codls_mp_estimate_steps(const double *r, int ld, int order, double *smax, double *smin)
{
    enum { BITS = 64 };
    const struct twin_range range = twin_widen();
    codls_mp_matrix *column = codls_mp_new(order, 1, BITS);
    struct twin_estimator e;
    twin_estimator_init(&e, order, BITS);
    for (int k = 0; k < order; k++) {
        for (int i = 0; i <= k; i++) {
            mpfr_set_d(AT(column, i, 0), r[(size_t)k * (size_t)ld + (size_t)i], NEAR);
        }
        twin_estimator_extend(&e, AT(column, 0, 0), AT(column, k, 0));
        smax[k] = mpfr_get_d(e.smax, NEAR);
        smin[k] = mpfr_get_d(e.smin, NEAR);
    }
    twin_estimator_clear(&e);
    codls_mp_free(column);
    twin_restore(range);
}
