/* QR with column pivoting as in a textbook: at every step all remaining norms are summed anew,
 * and the reflector is applied at once to all remaining columns. */
#include "internal.h"

#include <math.h>

static void swap_columns(codls_mp_solution *s, int j, int k)
{
    const int number = s->jpvt[j];
    s->jpvt[j] = s->jpvt[k];
    s->jpvt[k] = number;
    for (int i = 0; i < s->r->rows; i++) {
        mpfr_swap(AT(s->r, i, j), AT(s->r, i, k));
    }
}

/* Puts the columns in their first order. Returns the number of initial ones. */
static int arrange(codls_mp_solution *s, const codls_mp_options *options)
{
    const int n = s->r->columns;
    int initial = 0;
    for (int j = 0; j < n; j++) {
        s->jpvt[j] = j + 1;
        if (options->initial && options->initial[j]) {
            swap_columns(s, initial++, j);
        }
    }
    for (int j = 0; options->follow_jpvt && j < n; j++) {
        int k = j;
        while (s->jpvt[k] != options->follow_jpvt[j]) {
            k++;
        }
        if (k != j && j < initial) {
            s->pivot_shortfall = INFINITY;
        }
        swap_columns(s, j, k);
    }
    return initial;
}

/* The first column from k on with the largest norm in rows k and below. */
static int longest_column(const codls_mp_matrix *r, int k, mpfr_ptr longest)
{
    mpfr_t norm;
    mpfr_init2(norm, r->bits);
    int pivot = k;
    for (int j = k; j < r->columns; j++) {
        codls_mp_norm(norm, AT(r, k, j), (size_t)(r->rows - k));
        if (j == k || mpfr_greater_p(norm, longest)) {
            mpfr_set(longest, norm, NEAR);
            pivot = j;
        }
    }
    mpfr_clear(norm);
    return pivot;
}

/* A solver with backward error `noise` sees a remaining norm wrong by that much; by noise / smin of
 * itself, since its triangle spans a slightly turned space; and by up to 2^-26 of itself for each
 * downdate. Returns the pivot's shortfall over the sum of these. */
static double shortfall(const codls_mp_matrix *r, int k, mpfr_srcptr longest, mpfr_srcptr noise,
                        mpfr_srcptr smin)
{
    mpfr_t lack;
    mpfr_t allowed;
    mpfr_inits2(r->bits, lack, allowed, NULL);
    codls_mp_norm(lack, AT(r, k, k), (size_t)(r->rows - k));
    mpfr_sub(lack, longest, lack, NEAR);
    mpfr_set_zero(allowed, 1);
    if (k > 0) {
        mpfr_div(allowed, noise, smin, NEAR);
        mpfr_add_d(allowed, allowed, k * 0x1p-26, NEAR);
    }
    mpfr_fma(allowed, allowed, longest, noise, NEAR);
    mpfr_div(allowed, lack, allowed, NEAR);
    const double part = mpfr_zero_p(lack) ? 0 : mpfr_get_d(allowed, NEAR);
    mpfr_clears(lack, allowed, NULL);
    return part;
}

/* Extends the estimates by column k, whose reflector is not yet made, and tests the rank. */
static bool accepts(struct twin_estimator *e, const codls_mp_matrix *r, int k,
                    const codls_mp_options *options)
{
    mpfr_t t;
    mpfr_init2(t, r->bits);
    codls_mp_norm(t, AT(r, k, k) + 1, (size_t)(r->rows - k - 1));
    const bool reflected = !mpfr_zero_p(t);
    codls_mp_norm(t, AT(r, k, k), (size_t)(r->rows - k));
    mpfr_setsign(t, t, (mpfr_signbit(AT(r, k, k)) != 0) != reflected, NEAR);
    twin_estimator_extend(e, AT(r, 0, k), t);
    mpfr_mul(t, e->smax, options->rcond, NEAR);
    const bool conditioned = mpfr_less_p(t, e->smin);
    mpfr_mul_d(t, options->rcond, options->svlmax, NEAR);
    const bool large_enough = mpfr_lessequal_p(t, e->smin);
    mpfr_clear(t);
    return conditioned && large_enough;
}

static void eliminate(codls_mp_solution *s, int k)
{
    const int m = s->r->rows;
    mpfr_t tau;
    mpfr_init2(tau, s->r->bits);
    const struct twin_vector v = twin_column(s->r, k, k, k + 1, m);
    twin_reflector(v, tau);
    for (int j = k + 1; j < s->r->columns; j++) {
        twin_reflect(v, tau, twin_column(s->r, k, j, k + 1, m));
    }
    for (int j = 0; j < s->qtb->columns; j++) {
        twin_reflect(v, tau, twin_column(s->qtb, k, j, k + 1, m));
    }
    for (int i = k + 1; i < m; i++) {
        mpfr_set_zero(AT(s->r, i, k), 1);
    }
    mpfr_clear(tau);
}

void twin_factor(codls_mp_solution *s, const codls_mp_options *options)
{
    const int most = least(s->r->rows, s->r->columns);
    const int initial = arrange(s, options);
    const bool following = options->follow_jpvt != NULL;
    struct twin_estimator e;
    twin_estimator_init(&e, most, s->r->bits);
    mpfr_t longest;
    mpfr_t noise;
    mpfr_inits2(s->r->bits, longest, noise, NULL);
    codls_mp_norm(noise, s->r->entries, (size_t)s->r->rows * (size_t)s->r->columns);
    mpfr_mul_d(noise, noise, options->follow_error, NEAR);

    for (int k = 0; k < most; k++) {
        if (options->progress) {
            options->progress("pivoted QR", k, most);
        }
        if (k >= initial && !following) {
            swap_columns(s, k, longest_column(s->r, k, longest));
        } else if (k >= initial && k <= least(options->follow_rank, s->own_rank)) {
            longest_column(s->r, k, longest);
            const double part = shortfall(s->r, k, longest, noise, e.smin);
            s->pivot_shortfall = part > s->pivot_shortfall ? part : s->pivot_shortfall;
        }
        if (s->own_rank == k && accepts(&e, s->r, k, options)) {
            s->own_rank++;
        }
        if (!options->initial && k >= s->own_rank && (!following || k >= options->follow_rank)) {
            break;
        }
        eliminate(s, k);
    }
    s->rank = following ? options->follow_rank : s->own_rank;
    mpfr_clears(longest, noise, NULL);
    twin_estimator_clear(&e);
}
