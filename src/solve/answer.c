#include "answer.h"

#include <codls.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Factors a copy of a. b, which has room for X, may have no columns. */
static int call_library(struct answer *out, const struct grid *a, struct grid *b, const double *y,
                        double svlmax, const int *initial)
{
    const int ldwork = codls_workspace_size(a->rows, a->columns, b->columns);
    out->factors = grid_copy(a, a->rows, a->columns);
    out->sval = grid_new(3, 1, 0);
    out->dwork = allocate((size_t)ldwork, sizeof *out->dwork);
    out->jpvt = allocate((size_t)a->columns, sizeof *out->jpvt);
    if (initial) {
        memcpy(out->jpvt, initial, (size_t)a->columns * sizeof *initial);
    }
    const int lda = max_int(1, a->rows);
    return codls_mb02qd(y ? 'F' : 'L', initial ? 'P' : 'N', a->rows, a->columns, b->columns,
                        out->rcond, svlmax, out->factors.values, lda, b->values,
                        max_int(lda, a->columns), y, out->jpvt, &out->rank, out->sval.values,
                        out->dwork, ldwork);
}

int rank_of(const struct grid *a, const struct problem *problem, double svlmax, const int *initial)
{
    struct answer trial = {.rcond = problem_rcond(problem)};
    call_library(&trial, a, &(struct grid){0}, NULL, svlmax, initial);
    const int rank = trial.rank;
    answer_free(&trial);
    return rank;
}

/* Checks the shape of the free elements, now that the rank is known. */
static bool check_free_elements(const struct problem *p, int rank)
{
    const struct grid *y = &p->free_elements;
    const int count = p->a.columns - rank;
    const long needed = (long)count * p->b.columns;
    if (!p->free_file) {
        return true;
    }
    if (needed > 0 &&
        ((y->columns != p->b.columns && y->columns != 1) || (long)grid_size(y) < needed)) {
        return refuse(p->free_file, 0,
                      "the free elements are %d x %d, but rank %d calls for N - RANK = %d rows and "
                      "NRHS = %d columns",
                      y->rows, y->columns, rank, count, p->b.columns);
    }
    if ((long)grid_size(y) > needed) {
        notify(p->free_file, 0, "at rank %d only %ld of these %zu free elements are used", rank,
               needed, grid_size(y));
    }
    return true;
}

long double residual_norm(const struct problem *p, const struct grid *x, int j)
{
    long double *r = allocate((size_t)p->a.rows, sizeof *r);
    for (int k = 0; k < p->a.columns; k++) {
        for (int i = 0; i < p->a.rows; i++) {
            r[i] += (long double)*grid_at(&p->a, i, k) * *grid_at(x, k, j);
        }
    }
    long double square = 0;
    for (int i = 0; i < p->a.rows; i++) {
        r[i] -= *grid_at(&p->b, i, j);
        square += r[i] * r[i];
    }
    free(r);
    return sqrtl(square);
}

enum exit_status answer_compute(struct answer *answer, const struct problem *p)
{
    const int n = p->a.columns;
    const int nrhs = p->b.columns;
    const struct grid *given = &p->free_elements;
    *answer = (struct answer){.rcond = problem_rcond(p)};
    struct grid y = {0};
    if (given->values) {
        const int rank = rank_of(&p->a, p, p->svlmax, p->initial);
        if (!check_free_elements(p, rank)) {
            return EXIT_BAD_INPUT;
        }
        y = grid_copy(given, given->columns == nrhs ? n - rank : (n - rank) * nrhs,
                      given->columns == nrhs ? nrhs : 1);
    }
    struct grid b = grid_copy(&p->b, max_int(p->a.rows, n), nrhs);
    const int info = call_library(answer, &p->a, &b, y.values, p->svlmax, p->initial);
    answer->x = grid_copy(&b, n, nrhs);
    grid_free(&b);
    grid_free(&y);
    if (info != 0) {
        complain(NULL, 0, "INFO = %d: %s; rescale the data, raise --rcond or use --bits", info,
                 codls_info_text(info));
        return EXIT_FAIL;
    }
    answer->residual_norm = grid_new(1, nrhs, 0);
    for (int j = 0; j < nrhs; j++) {
        answer->residual_norm.values[j] = (double)residual_norm(p, &answer->x, j);
    }
    return EXIT_PASS;
}

static struct grid grid_from(const codls_mp_matrix *a)
{
    struct grid g = grid_new(a->rows, a->columns, a->bits);
    for (size_t i = 0; i < grid_size(&g); i++) {
        mpfr_set(g.precise->entries + i, a->entries + i, MPFR_RNDN);
        g.values[i] = mpfr_get_d(a->entries + i, MPFR_RNDN);
    }
    return g;
}

static struct grid precise_residual_norms(const struct problem *p, const codls_mp_matrix *x)
{
    /* Twice the precision, so that the residual is that of X and not of its evaluation. */
    codls_mp_matrix *a = codls_mp_copy(p->a.precise, p->a.rows, p->a.columns, 2 * x->bits);
    codls_mp_matrix *r = codls_mp_residual(a, p->b.precise, x);
    codls_mp_matrix *norms = codls_mp_new(1, x->columns, a->bits);
    for (int j = 0; j < x->columns; j++) {
        codls_mp_norm(codls_mp_at(norms, 0, j), codls_mp_at(r, 0, j), (size_t)r->rows);
    }
    const struct grid result = grid_from(norms);
    codls_mp_free(a);
    codls_mp_free(r);
    codls_mp_free(norms);
    return result;
}

enum exit_status answer_compute_precisely(struct answer *answer, const struct problem *p)
{
    mpfr_t rcond;
    mpfr_init2(rcond, 53);
    mpfr_set_d(rcond, p->rcond, MPFR_RNDN);
    if (p->rcond < 0) {
        mpfr_set_si_2exp(rcond, max_int(p->a.rows, p->a.columns), 1 - p->a.precise->bits,
                         MPFR_RNDN);
    }
    *answer = (struct answer){.rcond = mpfr_get_d(rcond, MPFR_RNDN)};
    codls_mp_options options = {rcond, p->svlmax, p->initial, p->free_elements.precise,
                                .progress = show_progress};
    codls_mp_solution *s = codls_mp_solve(p->a.precise, p->b.precise, &options);
    if (!s) {
        /* The free elements are too few. Find the rank, to say how many are needed. */
        options.free_elements = NULL;
        s = codls_mp_solve(p->a.precise, p->b.precise, &options);
    }
    show_progress(NULL, 0, 0);
    const bool ok = check_free_elements(p, s->rank);
    answer->rank = s->rank;
    answer->jpvt = allocate((size_t)p->a.columns, sizeof *answer->jpvt);
    memcpy(answer->jpvt, s->jpvt, (size_t)p->a.columns * sizeof *answer->jpvt);
    answer->sval = grid_from(s->sval);
    answer->x = grid_from(s->x);
    answer->residual_norm = precise_residual_norms(p, s->x);
    codls_mp_solution_free(s);
    mpfr_clear(rcond);
    return ok ? EXIT_PASS : EXIT_BAD_INPUT;
}

bool answer_rescale(struct grid *x, const struct problem *p, int direction)
{
    for (int j = 0; p->exponents && j < x->columns; j++) {
        for (int i = 0; i < x->rows; i++) {
            grid_scale_entry(x, i, j, direction * p->exponents[i]);
            if (!x->precise && isinf(*grid_at(x, i, j))) {
                return refuse(NULL, 0,
                              "row %d of X overflows when the scaling of its column is applied",
                              i + 1);
            }
        }
    }
    return true;
}

void answer_free(struct answer *answer)
{
    free(answer->jpvt);
    free(answer->dwork);
    grid_free(&answer->sval);
    grid_free(&answer->x);
    grid_free(&answer->residual_norm);
    grid_free(&answer->factors);
}
