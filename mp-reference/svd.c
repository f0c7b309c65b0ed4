/* The singular value decomposition: reduce to bidiagonal form without pivoting, diagonalise, sort.
 * A wide matrix gets a row of zeros, so that its bidiagonal form is square too; the extra singular
 * value is 0 and is dropped at the end. Nothing is larger than A. */
#include "internal.h"

#include <stdlib.h>

/* Clears column k of w below the diagonal, but for the reflector's vector, and reflects c too. */
static void clear_column(codls_mp_matrix *w, codls_mp_matrix *c, int k)
{
    const int m = w->rows;
    mpfr_t tau;
    mpfr_init2(tau, w->bits);
    const struct twin_vector u = twin_column(w, k, k, k + 1, m);
    twin_reflector(u, tau);
    for (int j = k + 1; j < w->columns; j++) {
        twin_reflect(u, tau, twin_column(w, k, j, k + 1, m));
    }
    for (int j = 0; j < c->columns; j++) {
        twin_reflect(u, tau, twin_column(c, k, j, k + 1, m));
    }
    mpfr_clear(tau);
}

/* A tall matrix has the singular values of its triangle, on which the rest costs less (Chan).
 * Takes w over, and returns that triangle. */
static codls_mp_matrix *triangle_of(codls_mp_matrix *w, codls_mp_matrix *c,
                                    codls_mp_progress *progress)
{
    const int n = w->columns;
    codls_mp_matrix *triangle = codls_mp_new(n, n, w->bits);
    for (int k = 0; k < n; k++) {
        if (progress) {
            progress("triangular form", k, n);
        }
        clear_column(w, c, k);
        for (int i = 0; i <= k; i++) {
            mpfr_set(AT(triangle, i, k), AT(w, i, k), NEAR);
        }
    }
    codls_mp_free(w);
    return triangle;
}

/* Leaves the bidiagonal in w, with the vectors of the right reflectors beside it. */
static void bidiagonalise(codls_mp_matrix *w, codls_mp_matrix *c, codls_mp_matrix *right_tau,
                          codls_mp_progress *progress)
{
    const int m = w->rows;
    for (int k = 0; k < right_tau->rows; k++) {
        if (progress) {
            progress("bidiagonal form", k, right_tau->rows);
        }
        clear_column(w, c, k);
        if (k + 1 < w->columns) {
            const struct twin_vector v = twin_row(w, k, k + 1, k + 2);
            twin_reflector(v, AT(right_tau, k, 0));
            for (int i = k + 1; i < m; i++) {
                twin_reflect(v, AT(right_tau, k, 0), twin_row(w, i, k + 1, k + 2));
            }
        }
    }
}

/* The leading columns of the product of the right reflectors. */
static codls_mp_matrix *right_factor(const codls_mp_matrix *w, const codls_mp_matrix *tau)
{
    const int n = w->columns;
    codls_mp_matrix *v = codls_mp_new(n, tau->rows, w->bits);
    for (int j = 0; j < tau->rows; j++) {
        mpfr_set_ui(AT(v, j, j), 1, NEAR);
        for (int k = j - 1; k >= 0; k--) {
            twin_reflect(twin_row(w, k, k + 1, k + 2), AT(tau, k, 0),
                         twin_column(v, k + 1, j, k + 2, n));
        }
    }
    return v;
}

/* Makes the values positive and sorts them, with their vectors. */
static void sort(codls_mp_matrix *d, codls_mp_matrix *c, codls_mp_matrix *v)
{
    for (int k = 0; k < d->rows; k++) {
        int top = k;
        for (int i = k + 1; i < d->rows; i++) {
            top = mpfr_cmpabs(AT(d, i, 0), AT(d, top, 0)) > 0 ? i : top;
        }
        mpfr_swap(AT(d, k, 0), AT(d, top, 0));
        const long sign = mpfr_signbit(AT(d, k, 0)) ? -1 : 1;
        mpfr_abs(AT(d, k, 0), AT(d, k, 0), NEAR);
        for (int j = 0; j < c->columns; j++) {
            mpfr_swap(AT(c, k, j), AT(c, top, j));
        }
        for (int i = 0; i < v->rows; i++) {
            mpfr_swap(AT(v, i, k), AT(v, i, top));
            mpfr_mul_si(AT(v, i, k), AT(v, i, k), sign, NEAR);
        }
    }
}

codls_mp_svd *codls_mp_svd_new(const codls_mp_matrix *a, const codls_mp_matrix *b,
                               codls_mp_progress *progress)
{
    const struct twin_range range = twin_widen();
    const int n = a->columns;
    const int m = a->rows + (a->rows < n);
    const int order = least(m, n);
    codls_mp_matrix *w = codls_mp_copy(a, m, n, a->bits);
    codls_mp_matrix *c = b ? codls_mp_copy(b, m, b->columns, a->bits) : codls_mp_new(m, 0, a->bits);
    codls_mp_matrix *tau = codls_mp_new(order, 1, a->bits);
    if (m - n > n / 2) {
        w = triangle_of(w, c, progress);
    }
    bidiagonalise(w, c, tau, progress);

    codls_mp_matrix *v = b ? right_factor(w, tau) : codls_mp_new(0, order, a->bits);
    codls_mp_matrix *d = codls_mp_new(order, 1, a->bits);
    codls_mp_matrix *e = codls_mp_new(order, 1, a->bits);
    for (int k = 0; k < order; k++) {
        mpfr_set(AT(d, k, 0), AT(w, k, k), NEAR);
        if (k + 1 < order) {
            mpfr_set(AT(e, k, 0), AT(w, k, k + 1), NEAR);
        }
    }
    codls_mp_free(w);
    twin_diagonalise(d, e, c, v, progress);
    sort(d, c, v);

    const int count = least(a->rows, n);
    codls_mp_svd *svd = twin_allocate(1, sizeof *svd);
    svd->sigma = codls_mp_copy(d, count, 1, a->bits);
    svd->v = codls_mp_copy(v, v->rows, count, a->bits);
    svd->utb = codls_mp_copy(c, count, c->columns, a->bits);
    codls_mp_free(c);
    codls_mp_free(tau);
    codls_mp_free(v);
    codls_mp_free(d);
    codls_mp_free(e);
    twin_restore(range);
    twin_confine(svd->sigma, range);
    twin_confine(svd->v, range);
    twin_confine(svd->utb, range);
    return svd;
}

codls_mp_matrix *codls_mp_svd_solve(const codls_mp_svd *svd, int rank)
{
    const struct twin_range range = twin_widen();
    codls_mp_matrix *x = codls_mp_new(svd->v->rows, svd->utb->columns, svd->v->bits);
    mpfr_t weight;
    mpfr_init2(weight, x->bits);
    for (int k = 0; k < least(rank, svd->sigma->rows) && !mpfr_zero_p(AT(svd->sigma, k, 0)); k++) {
        for (int j = 0; j < x->columns; j++) {
            mpfr_div(weight, AT(svd->utb, k, j), AT(svd->sigma, k, 0), NEAR);
            for (int i = 0; i < x->rows; i++) {
                mpfr_fma(AT(x, i, j), weight, AT(svd->v, i, k), AT(x, i, j), NEAR);
            }
        }
    }
    mpfr_clear(weight);
    twin_restore(range);
    return twin_confine(x, range);
}

void codls_mp_svd_free(codls_mp_svd *svd)
{
    if (svd) {
        codls_mp_free(svd->sigma);
        codls_mp_free(svd->v);
        codls_mp_free(svd->utb);
        free(svd);
    }
}
