/* What the twin's files share. */
#ifndef CODLS_MP_INTERNAL_H
#define CODLS_MP_INTERNAL_H

#include "codls_mp.h"

#pragma GCC visibility push(hidden)

#define AT codls_mp_at
#define NEAR MPFR_RNDN

static inline int least(int i, int k)
{
    return i < k ? i : k;
}

/* Zeroed memory, or an abort. */
void *twin_allocate(size_t count, size_t size);

/* MPFR's range of exponents. The twin does not scale, so each public function widens a narrow range to the default
 * one for its work. It then restores the range, and brings its results into it as MPFR's own functions do. */
struct twin_range {
    mpfr_exp_t least;
    mpfr_exp_t most;
    bool narrow;
};

struct twin_range twin_widen(void);
void twin_restore(struct twin_range range);
/* After that, for each result. Returns its argument. */
codls_mp_matrix *twin_confine(codls_mp_matrix *a, struct twin_range range);

/* A vector of a matrix: a leading entry, and a tail of `count` entries `stride` apart. */
struct twin_vector {
    mpfr_ptr head;
    mpfr_ptr tail;
    int count;
    int stride;
};

/* Entry (i, j), and column j in rows `from` to to - 1. */
struct twin_vector twin_column(const codls_mp_matrix *a, int i, int j, int from, int to);
/* Entry (i, j), and row i from column `from` on. */
struct twin_vector twin_row(const codls_mp_matrix *a, int i, int j, int from);

/* Finds H = I - tau (1; v) (1; v)' with H x = (beta; 0), and overwrites x with (beta; v). */
void twin_reflector(struct twin_vector x, mpfr_ptr tau);
/* x = H x. */
void twin_reflect(struct twin_vector v, mpfr_srcptr tau, struct twin_vector x);

/* Incremental condition estimation on a growing triangle. */
struct twin_estimator {
    int order;
    codls_mp_matrix *vectors; /* column 0 follows the largest singular value, 1 the smallest */
    mpfr_t smax;
    mpfr_t smin;
};

void twin_estimator_init(struct twin_estimator *e, int most, mpfr_prec_t bits);
/* Adds the next column: e->order entries w above the diagonal entry gamma. */
void twin_estimator_extend(struct twin_estimator *e, mpfr_srcptr w, mpfr_srcptr gamma);
void twin_estimator_clear(struct twin_estimator *e);

/* Pivoted QR of s->r, applied to s->qtb. Sets the ranks, jpvt and pivot_shortfall. */
void twin_factor(codls_mp_solution *s, const codls_mp_options *options);

/* Diagonalises the upper bidiagonal matrix with diagonal d and superdiagonal e (e[i] is in row i).
 * Rotations from the left act on the rows of `left`; those from the right on the columns of `right`. */
void twin_diagonalise(codls_mp_matrix *d, codls_mp_matrix *e, codls_mp_matrix *left,
                      codls_mp_matrix *right, codls_mp_progress *progress);

#pragma GCC visibility pop

#endif
