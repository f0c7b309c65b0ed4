/* The covariance s^2 pinv(A'A), with s^2 = RSS / (M - RANK), and the standard errors, in the precision of the answer. */
#include "answer.h"

#include "../matrix/sizes.h"

#include <math.h>
#include <stdlib.h>

/* The precision of what is derived from doubles. */
enum { WORKING_BITS = 127 };

/* The rows of pinv(A) Q have the dot products of those of pinv(A). An error in the range of Q changes them only by its square. */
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

/* So have those of P pinv([R11 R12]). */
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

/* A matrix whose rows have the dot products of those of pinv(A). */
static codls_mp_matrix *root_of(const struct problem *p, const struct answer *answer)
{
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

/* pinv(A'A): the whole of it, or its root. */
struct unit_covariance {
    codls_mp_matrix *matrix;
    bool is_root;
    bool *none; /* for each unknown */
};

/* Entry (i, k) times the variance, in the units of the file. */
static void covariance_entry(mpfr_ptr entry, const struct unit_covariance *u,
                             const struct problem *p, int i, int k, mpfr_srcptr variance)
{
    mpfr_set_zero(entry, 1);
    for (int l = 0; u->is_root && l < u->matrix->columns; l++) {
        mpfr_fma(entry, codls_mp_at(u->matrix, i, l), codls_mp_at(u->matrix, k, l), entry,
                 MPFR_RNDN);
    }
    mpfr_mul(entry, u->is_root ? entry : codls_mp_at(u->matrix, i, k), variance, MPFR_RNDN);
    mpfr_mul_2si(entry, entry, p->exponents ? p->exponents[i] + p->exponents[k] : 0, MPFR_RNDN);
    if (u->none[i] || u->none[k]) {
        mpfr_set_nan(entry);
    }
}

static bool *unknowns_without(const struct problem *p, const struct answer *answer,
                              const bool *open)
{
    bool *none = allocate((size_t)p->a.columns, sizeof *none);
    for (int k = 0; k < p->a.columns; k++) {
        if (answer->basic) {
            none[answer->jpvt[k] - 1] = k >= answer->rank;
        } else {
            none[k] = open && open[k];
        }
    }
    return none;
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

static codls_mp_matrix *residual_sd(const struct problem *p, const struct answer *answer, long bits)
{
    const struct grid *norms = &answer->residual_norm;
    const int freedom = p->a.rows - answer->rank;
    codls_mp_matrix *sd = norms->precise ? codls_mp_copy(norms->precise, 1, norms->columns, bits)
                                         : grid_widen(norms, bits);
    mpfr_t root;
    mpfr_init2(root, bits);
    mpfr_set_d(root, freedom > 0 ? (double)freedom : NAN, MPFR_RNDN);
    mpfr_sqrt(root, root, MPFR_RNDN);
    for (int j = 0; j < sd->columns; j++) {
        mpfr_div(sd->entries + j, sd->entries + j, root, MPFR_RNDN);
    }
    mpfr_clear(root);
    return sd;
}

enum outcome spread_find(struct spread *spread, const struct problem *p,
                         const struct answer *answer, const bool *open,
                         const struct request *request)
{
    const int n = p->a.columns;
    const int sides = answer->x.columns;
    if (request->covariance && !size_fits(n, (long)n * sides, 0, "the covariance", 0)) {
        return REFUSED;
    }
    struct unit_covariance u = {answer->exact ? exact_unit_covariance(p, answer->basic)
                                              : root_of(p, answer),
                                .is_root = !answer->exact};
    if (!u.matrix) {
        complain(NULL, 0, "A is %d x %d: that is too large for exact standard errors. Use --bits",
                 p->a.rows, n);
        return REFUSED;
    }
    u.none = unknowns_without(p, answer, open);
    codls_mp_matrix *sd = residual_sd(p, answer, u.matrix->bits);
    codls_mp_matrix *errors = codls_mp_new(n, sides, sd->bits);
    struct grid covariance = request->covariance ? grid_new(n, n * sides, 0) : (struct grid){0};
    mpfr_t variance, entry;
    mpfr_inits2(sd->bits, variance, entry, (mpfr_ptr)NULL);
    for (int j = 0; j < sides; j++) {
        mpfr_pow_ui(variance, sd->entries + j, request->absolute_weights ? 0 : 2, MPFR_RNDN);
        for (int i = 0; i < n; i++) {
            for (int k = request->covariance ? 0 : i; k <= i; k++) {
                covariance_entry(entry, &u, p, i, k, variance);
                if (request->covariance) {
                    *grid_at(&covariance, i, j * n + k) = *grid_at(&covariance, k, j * n + i) =
                        mpfr_get_d(entry, MPFR_RNDN);
                }
            }
            mpfr_sqrt(codls_mp_at(errors, i, j), entry, MPFR_RNDN);
        }
    }
    mpfr_clears(variance, entry, (mpfr_ptr)NULL);
    codls_mp_free(u.matrix);
    free(u.none);
    const bool precise = answer->residual_norm.precise;
    *spread = (struct spread){finished(errors, precise), finished(sd, precise), covariance};
    return SOLVED;
}

void spread_free(struct spread *spread)
{
    grid_free(&spread->errors);
    grid_free(&spread->residual_sd);
    grid_free(&spread->covariance);
}
