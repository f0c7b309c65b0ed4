/* X = P Z' [inv(T11) Q1' B; Y]. */
#include "internal.h"

#include <stdlib.h>

static bool can_follow(const codls_mp_matrix *a, const codls_mp_options *options)
{
    bool *seen = twin_allocate((size_t)a->columns, sizeof *seen);
    bool possible = 0 <= options->follow_rank && options->follow_rank <= least(a->rows, a->columns);
    for (int j = 0; j < a->columns && possible; j++) {
        const int number = options->follow_jpvt[j];
        possible = 1 <= number && number <= a->columns && !seen[number - 1];
        if (possible) {
            seen[number - 1] = true;
        }
    }
    free(seen);
    return possible;
}

/* [R11 R12] becomes [T11 0] Z, with the vectors of Z in place of R12. */
static void annihilate(codls_mp_matrix *t, codls_mp_matrix *tau)
{
    const int rank = t->rows;
    for (int k = rank - 1; k >= 0; k--) {
        const struct twin_vector v = twin_row(t, k, k, rank);
        twin_reflector(v, AT(tau, k, 0));
        for (int i = 0; i < k && v.count > 0; i++) {
            twin_reflect(v, AT(tau, k, 0), twin_row(t, i, k, rank));
        }
    }
}

static void back_substitute(const codls_mp_matrix *t, mpfr_ptr x)
{
    mpfr_t product;
    mpfr_init2(product, t->bits);
    for (int i = t->rows - 1; i >= 0; i--) {
        for (int j = i + 1; j < t->rows; j++) {
            mpfr_mul(product, AT(t, i, j), x + j, NEAR);
            mpfr_sub(x + i, x + i, product, NEAR);
        }
        mpfr_div(x + i, x + i, AT(t, i, i), NEAR);
    }
    mpfr_clear(product);
}

static void solve_factored(codls_mp_solution *s, const codls_mp_matrix *y)
{
    const int n = s->r->columns;
    const int nrhs = s->qtb->columns;
    const int rank = s->rank;
    codls_mp_matrix *t = codls_mp_copy(s->r, rank, n, s->r->bits);
    codls_mp_matrix *tau = codls_mp_new(rank, 1, t->bits);
    codls_mp_matrix *z = codls_mp_copy(s->qtb, n, nrhs, t->bits);
    annihilate(t, tau);
    s->x = codls_mp_new(n, nrhs, t->bits);
    for (int j = 0; j < nrhs; j++) {
        back_substitute(t, AT(z, 0, j));
        for (int i = 0; i < n - rank; i++) {
            mpfr_set_zero(AT(z, rank + i, j), 1);
            if (y) {
                mpfr_set(AT(z, rank + i, j),
                         y->columns == nrhs ? AT(y, i, j) : AT(y, j * (n - rank) + i, 0), NEAR);
            }
        }
        for (int k = 0; k < rank; k++) {
            twin_reflect(twin_row(t, k, k, rank), AT(tau, k, 0), twin_column(z, k, j, rank, n));
        }
        for (int i = 0; i < n; i++) {
            mpfr_set(AT(s->x, s->jpvt[i] - 1, j), AT(z, i, j), NEAR);
        }
    }
    codls_mp_free(t);
    codls_mp_free(tau);
    codls_mp_free(z);
}

static bool enough(const codls_mp_matrix *y, int count, int nrhs)
{
    return !y || count == 0 || nrhs == 0 ||
           (y->columns == nrhs ? y->rows >= count : y->columns == 1 && y->rows / nrhs >= count);
}

static codls_mp_solution *solve(const codls_mp_matrix *a, const codls_mp_matrix *b,
                                const codls_mp_options *options)
{
    if (a->rows != b->rows || (options->follow_jpvt && !can_follow(a, options))) {
        return NULL;
    }
    codls_mp_solution *s = twin_allocate(1, sizeof *s);
    s->jpvt = twin_allocate((size_t)a->columns, sizeof *s->jpvt);
    s->r = codls_mp_copy(a, a->rows, a->columns, a->bits);
    s->qtb = codls_mp_copy(b, b->rows, b->columns, a->bits);
    twin_factor(s, options);
    if (!enough(options->free_elements, a->columns - s->rank, b->columns)) {
        codls_mp_solution_free(s);
        return NULL;
    }
    s->sval = codls_mp_estimates(s->r, s->rank);
    solve_factored(s, options->free_elements);
    return s;
}

codls_mp_solution *codls_mp_solve(const codls_mp_matrix *a, const codls_mp_matrix *b,
                                  const codls_mp_options *options)
{
    const struct twin_range range = twin_widen();
    codls_mp_solution *s = solve(a, b, options);
    twin_restore(range);
    if (s) {
        twin_confine(s->x, range);
        twin_confine(s->sval, range);
        twin_confine(s->r, range);
        twin_confine(s->qtb, range);
    }
    return s;
}

void codls_mp_solution_free(codls_mp_solution *solution)
{
    if (solution) {
        free(solution->jpvt);
        codls_mp_free(solution->x);
        codls_mp_free(solution->sval);
        codls_mp_free(solution->r);
        codls_mp_free(solution->qtb);
        free(solution);
    }
}
