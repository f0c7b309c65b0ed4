/* The singular values of a bidiagonal matrix, by Golub and Kahan's implicitly shifted QR steps. */
#include "internal.h"

struct state {
    mpfr_ptr d;
    mpfr_ptr e;
    codls_mp_matrix *left;
    codls_mp_matrix *right;
    mpfr_t c, s; /* the current rotation */
    mpfr_t f, bulge, t, u;
};

/* Chooses the rotation that takes (x, y) to (r, 0), and does that. */
static void aim(struct state *z, mpfr_ptr x, mpfr_ptr y)
{
    mpfr_hypot(z->t, x, y, NEAR);
    mpfr_set_ui(z->c, 1, NEAR);
    mpfr_set_zero(z->s, 1);
    if (!mpfr_zero_p(z->t)) {
        mpfr_div(z->c, x, z->t, NEAR);
        mpfr_div(z->s, y, z->t, NEAR);
    }
    mpfr_set(x, z->t, NEAR);
    mpfr_set_zero(y, 1);
}

/* (x, y) = (c x + s y, c y - s x) */
static void rotate(struct state *z, mpfr_ptr x, mpfr_ptr y)
{
    mpfr_mul(z->t, z->s, y, NEAR);
    mpfr_mul(z->u, z->s, x, NEAR);
    mpfr_mul(x, z->c, x, NEAR);
    mpfr_mul(y, z->c, y, NEAR);
    mpfr_add(x, x, z->t, NEAR);
    mpfr_sub(y, y, z->u, NEAR);
}

static void rotate_rows(struct state *z, int i, int k)
{
    for (int j = 0; j < z->left->columns; j++) {
        rotate(z, AT(z->left, i, j), AT(z->left, k, j));
    }
}

static void rotate_columns(struct state *z, int j, int k)
{
    for (int i = 0; i < z->right->rows; i++) {
        rotate(z, AT(z->right, i, j), AT(z->right, i, k));
    }
}

/* With d[i] = 0 the block splits once e[i] has been pushed off the end of its row. */
static void clear_row(struct state *z, int i, int last)
{
    mpfr_set(z->bulge, z->e + i, NEAR);
    mpfr_set_zero(z->e + i, 1);
    for (int k = i + 1; k <= last; k++) {
        aim(z, z->d + k, z->bulge);
        rotate(z, z->e + k, z->bulge);
        rotate_rows(z, k, i);
    }
}

/* z->f = Wilkinson's shift: the eigenvalue of the last 2 x 2 block [p q; q r] of B'B nearer to r. */
static void choose_shift(struct state *z, int first, int last)
{
    mpfr_ptr r = z->f;
    mpfr_ptr q = z->u;
    mpfr_ptr half = z->t;
    mpfr_fmma(r, z->d + last, z->d + last, z->e + last - 1, z->e + last - 1, NEAR);
    mpfr_mul(q, z->d + last - 1, z->e + last - 1, NEAR);
    mpfr_sqr(half, z->d + last - 1, NEAR);
    if (last - 1 > first) {
        mpfr_fma(half, z->e + last - 2, z->e + last - 2, half, NEAR);
    }
    mpfr_sub(half, half, r, NEAR);
    mpfr_div_2ui(half, half, 1, NEAR);
    mpfr_hypot(z->c, half, q, NEAR);
    mpfr_copysign(z->c, z->c, half, NEAR);
    mpfr_add(half, half, z->c, NEAR);
    mpfr_sqr(q, q, NEAR);
    mpfr_div(q, q, half, NEAR);
    mpfr_sub(r, r, q, NEAR);
}

/* One QR step on B'B - shift I, done on B by chasing a bulge down the diagonal. */
static void qr_step(struct state *z, int first, int last)
{
    choose_shift(z, first, last);
    mpfr_fms(z->f, z->d + first, z->d + first, z->f, NEAR);
    mpfr_mul(z->bulge, z->d + first, z->e + first, NEAR);
    for (int k = first; k < last; k++) {
        aim(z, k == first ? z->f : z->e + k - 1, z->bulge);
        rotate(z, z->d + k, z->e + k);
        rotate(z, z->bulge, z->d + k + 1);
        rotate_columns(z, k, k + 1);
        aim(z, z->d + k, z->bulge);
        rotate(z, z->e + k, z->d + k + 1);
        rotate(z, z->bulge, z->e + k + 1);
        rotate_rows(z, k, k + 1);
    }
}

static bool drop_if_negligible(mpfr_ptr x, mpfr_srcptr negligible)
{
    if (mpfr_cmpabs(x, negligible) <= 0) {
        mpfr_set_zero(x, 1);
    }
    return mpfr_zero_p(x);
}

void twin_diagonalise(codls_mp_matrix *d, codls_mp_matrix *e, codls_mp_matrix *left,
                      codls_mp_matrix *right, codls_mp_progress *progress)
{
    struct state z = {.d = d->entries, .e = e->entries, .left = left, .right = right};
    mpfr_t negligible;
    mpfr_inits2(d->bits, z.c, z.s, z.f, z.bulge, z.t, z.u, negligible, NULL);
    codls_mp_norm(z.t, z.d, (size_t)d->rows);
    codls_mp_norm(z.u, z.e, (size_t)d->rows);
    mpfr_hypot(negligible, z.t, z.u, NEAR);
    mpfr_mul_2si(negligible, negligible, 2 - d->bits, NEAR);

    for (int last = d->rows - 1; last > 0;) {
        int first = last;
        while (first > 0 && !drop_if_negligible(z.e + first - 1, negligible)) {
            first--;
        }
        int zero = first;
        while (zero < last && !drop_if_negligible(z.d + zero, negligible)) {
            zero++;
        }
        if (first == last) {
            if (progress) {
                progress("singular values", d->rows - last, d->rows);
            }
            last--;
        } else if (zero < last) {
            clear_row(&z, zero, last);
        } else {
            qr_step(&z, first, last);
        }
    }
    mpfr_clears(z.c, z.s, z.f, z.bulge, z.t, z.u, negligible, NULL);
}
