/* The standard errors s sqrt(diag(pinv(A'A))), with s^2 = RSS / (M - RANK), in the precision of the answer. */
#include "answer.h"

#include <math.h>
#include <stdlib.h>

/* The precision of what is derived from doubles. */
enum { WORKING_BITS = 127 };

/* pinv(A) Q has the norms of pinv(A) in its rows. An error in the range of Q changes them only by its square. */
static codls_mp_matrix *root_from_doubles(const struct problem *p, bool refined)
{
    struct answer factored;
    struct problem variant = *p;
    variant.b = (struct grid){0};
    variant.data.weights = (struct grid){0}; /* the new B is for the weighted A */
    variant.initial = refined ? NULL : p->initial;
    if (refined) {
        answer_try_scaled(&factored, &variant);
    } else {
        answer_try(&factored, &variant);
    }
    variant.b = stored_range_basis(&factored);
    answer_free(&factored);
    struct answer root;
    (refined ? answer_try_refined : answer_try)(&root, &variant);
    codls_mp_matrix *wide = grid_widen(&root.x, WORKING_BITS);
    answer_free(&root);
    grid_free(&variant.b);
    return wide;
}

/* So has P pinv([R11 R12]). */
static codls_mp_matrix *root_from_twin(const struct problem *p)
{
    const long bits = p->a.precise->bits;
    MPFR_DECL_INIT(rcond, DBL_MANT_DIG);
    problem_precise_rcond(rcond, p);
    codls_mp_solution *s = codls_mp_solve(
        p->a.precise, p->b.precise,
        &(codls_mp_options){rcond, p->svlmax, p->initial, .progress = show_progress});
    codls_mp_matrix *top = codls_mp_copy(s->r, s->rank, p->a.columns, bits);
    codls_mp_matrix *identity = codls_mp_new(s->rank, s->rank, bits);
    int *initial = allocate((size_t)p->a.columns, sizeof *initial);
    for (int k = 0; k < s->rank; k++) {
        mpfr_set_ui(codls_mp_at(identity, k, k), 1, MPFR_RNDN);
        initial[k] = 1;
    }
    mpfr_set_zero(rcond, 1);
    codls_mp_solution *inverse = codls_mp_solve(
        top, identity, &(codls_mp_options){rcond, .initial = initial, .progress = show_progress});
    show_progress(NULL, 0, 0);
    codls_mp_matrix *root = codls_mp_new(p->a.columns, s->rank, bits);
    for (int j = 0; j < root->columns; j++) {
        for (int i = 0; i < root->rows; i++) {
            mpfr_set(codls_mp_at(root, s->jpvt[i] - 1, j), codls_mp_at(inverse->x, i, j),
                     MPFR_RNDN);
        }
    }
    codls_mp_solution_free(s);
    codls_mp_solution_free(inverse);
    codls_mp_free(top);
    codls_mp_free(identity);
    free(initial);
    return root;
}

/* A matrix whose rows have the norms of those of pinv(A); null if that is too much work. */
static codls_mp_matrix *root_of(const struct problem *p, const struct answer *answer)
{
    if (answer->exact) {
        return exact_inverse_norms(p, answer->basic);
    }
    if (!answer->basic) {
        return p->a.precise ? root_from_twin(p) : root_from_doubles(p, answer->refined);
    }
    struct problem part = basic_problem(answer, p);
    codls_mp_matrix *kept =
        p->a.precise ? root_from_twin(&part) : root_from_doubles(&part, answer->refined);
    struct grid whole = spread_rows(grid_of_precise(kept), answer->jpvt, p->a.columns);
    codls_mp_matrix *root = whole.precise;
    whole.precise = NULL;
    grid_free(&whole);
    codls_mp_free(kept);
    basic_problem_free(&part);
    return root;
}

static struct grid finished(codls_mp_matrix *a, bool precise)
{
    struct grid g = grid_of_precise(a);
    if (!precise) {
        codls_mp_free(g.precise);
        g.precise = NULL;
    }
    codls_mp_free(a);
    return g;
}

enum outcome spread_find(struct spread *spread, const struct problem *p,
                         const struct answer *answer, const bool *open)
{
    codls_mp_matrix *root = root_of(p, answer);
    if (!root) {
        complain(NULL, 0, "A is %d x %d: that is too large for exact standard errors. Use --bits",
                 p->a.rows, p->a.columns);
        return REFUSED;
    }
    const struct grid *norms = &answer->residual_norm;
    const int freedom = p->a.rows - answer->rank;
    codls_mp_matrix *sd = norms->precise
                              ? codls_mp_copy(norms->precise, 1, norms->columns, root->bits)
                              : grid_widen(norms, root->bits);
    codls_mp_matrix *errors = codls_mp_new(root->rows, norms->columns, root->bits);
    mpfr_t factor;
    mpfr_init2(factor, root->bits);
    mpfr_set_d(factor, freedom > 0 ? (double)freedom : NAN, MPFR_RNDN);
    mpfr_sqrt(factor, factor, MPFR_RNDN);
    for (int j = 0; j < sd->columns; j++) {
        mpfr_div(sd->entries + j, sd->entries + j, factor, MPFR_RNDN);
    }
    for (int i = 0; i < root->rows; i++) {
        mpfr_set_zero(factor, 1);
        for (int k = 0; k < root->columns; k++) {
            mpfr_fma(factor, codls_mp_at(root, i, k), codls_mp_at(root, i, k), factor, MPFR_RNDN);
        }
        mpfr_sqrt(factor, factor, MPFR_RNDN);
        if (answer->basic ? mpfr_zero_p(factor) : open && open[i]) {
            mpfr_set_nan(factor);
        }
        for (int j = 0; j < sd->columns; j++) {
            mpfr_mul(codls_mp_at(errors, i, j), factor, sd->entries + j, MPFR_RNDN);
        }
    }
    mpfr_clear(factor);
    codls_mp_free(root);
    *spread = (struct spread){finished(errors, norms->precise), finished(sd, norms->precise)};
    return SOLVED;
}
