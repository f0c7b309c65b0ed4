/* A problem solved: by the library, with or without refinement; by the twin; or exactly. */
#include "answer.h"

#include "../problem/model.h"

#include <codls.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Sets all but the residuals. A null y is JOB = 'L'. */
static int call_library(struct answer *out, const struct problem *p, const double *y)
{
    const struct grid *a = &p->a;
    const int ldwork = codls_workspace_size(a->rows, a->columns, p->b.columns);
    struct grid b = grid_copy(&p->b, max_int(a->rows, a->columns), p->b.columns);
    out->rcond = problem_rcond(p);
    out->factors = grid_copy(a, a->rows, a->columns);
    out->sval = grid_new(3, 1, 0);
    out->dwork = allocate((size_t)ldwork, sizeof *out->dwork);
    out->jpvt = allocate((size_t)a->columns, sizeof *out->jpvt);
    if (p->initial) {
        memcpy(out->jpvt, p->initial, (size_t)a->columns * sizeof *p->initial);
    }
    const int info = codls_mb02qd(y ? 'F' : 'L', p->initial ? 'P' : 'N', a->rows, a->columns,
                                  b.columns, out->rcond, p->svlmax, out->factors.values,
                                  max_int(1, a->rows), b.values, max_int(1, b.rows), y, out->jpvt,
                                  &out->rank, out->sval.values, out->dwork, ldwork);
    out->x = grid_copy(&b, a->columns, b.columns);
    for (size_t k = 0; k < grid_size(&out->x); k++) {
        out->x.values[k] += 0; /* which turns -0 into 0 */
    }
    grid_free(&b);
    return info;
}

int rank_of(const struct problem *variant)
{
    struct problem without_sides = *variant;
    struct answer answer = {0};
    without_sides.b = (struct grid){0};
    call_library(&answer, &without_sides, NULL);
    const int rank = answer.rank;
    answer_free(&answer);
    return rank;
}

/* The free elements come as a matrix or packed in one column, and the rank says how to cut them. */
static bool take_free_elements(struct grid *y, const struct problem *p, int rank, long bits)
{
    const struct grid *given = &p->free_elements;
    const int count = p->a.columns - rank;
    const int nrhs = p->b.columns;
    const long needed = (long)count * nrhs;
    if (needed > 0 &&
        ((given->columns != nrhs && given->columns != 1) || (long)grid_size(given) < needed)) {
        return refuse(p->free_file, 0,
                      "the free elements are %d x %d, but rank %d calls for N - RANK = %d rows and "
                      "NRHS = %d columns",
                      given->rows, given->columns, rank, count, nrhs);
    }
    *y = grid_new(count, nrhs, bits);
    for (int j = 0; j < nrhs; j++) {
        for (int i = 0; i < count; i++) {
            const int row = given->columns == nrhs ? i : j * count + i;
            const int column = given->columns == nrhs ? j : 0;
            *grid_at(y, i, j) = *grid_at(given, row, column);
            if (y->precise) {
                grid_get_precise(codls_mp_at(y->precise, i, j), given, row, column);
            }
        }
    }
    return true;
}

long double residual_norm(const struct problem *p, const struct grid *x, int j)
{
    long double square = 0;
    for (int i = 0; i < p->a.rows; i++) {
        long double r = 0;
        for (int k = 0; k < p->a.columns; k++) {
            r += (long double)*grid_at(&p->a, i, k) * *grid_at(x, k, j);
        }
        r -= *grid_at(&p->b, i, j);
        square += r * r;
    }
    return sqrtl(square);
}

int with_residuals(struct answer *answer, const struct problem *p, int info)
{
    answer->residual_norm = grid_new(1, p->b.columns, 0);
    for (int j = 0; j < p->b.columns; j++) {
        answer->residual_norm.values[j] = (double)residual_norm(p, &answer->x, j);
    }
    return info;
}

int answer_try(struct answer *answer, const struct problem *variant)
{
    *answer = (struct answer){0};
    return with_residuals(answer, variant, call_library(answer, variant, NULL));
}

void answer_try_scaled(struct answer *answer, const struct problem *p)
{
    struct problem scaled = {
        .a = grid_copy(&p->a, p->a.rows, p->a.columns), .initial = p->initial, .rcond = p->rcond};
    free(model_scale_columns(&scaled.a));
    answer_try(answer, &scaled);
    grid_free(&scaled.a);
}

double threshold_at(const struct answer *answer, const struct problem *p, int count)
{
    /* SVAL has the largest estimate only of the columns that were accepted. Those and the next are taken as they stand. */
    struct problem part = {.a = grid_columns(&p->a, answer->jpvt, count),
                           .initial = allocate((size_t)count, sizeof *part.initial)};
    for (int k = 0; k < count; k++) {
        part.initial[k] = 1;
    }
    struct answer leading;
    answer_try(&leading, &part);
    const double threshold = answer->rcond * fmax(leading.sval.values[0], p->svlmax);
    answer_free(&leading);
    problem_free(&part);
    return threshold;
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
    const struct grid result = grid_of_precise(norms);
    codls_mp_free(a);
    codls_mp_free(r);
    codls_mp_free(norms);
    return result;
}

static enum outcome answer_compute_precisely(struct answer *answer, const struct problem *p)
{
    const long bits = p->a.precise->bits;
    MPFR_DECL_INIT(rcond, DBL_MANT_DIG);
    problem_precise_rcond(rcond, p);
    *answer = (struct answer){.rcond = mpfr_get_d(rcond, MPFR_RNDN)};
    codls_mp_options options = {rcond, p->svlmax, p->initial, .progress = show_progress};
    codls_mp_solution *s = codls_mp_solve(p->a.precise, p->b.precise, &options);
    const bool ok =
        !p->free_elements.values || take_free_elements(&answer->free_elements, p, s->rank, bits);
    if (grid_size(&answer->free_elements) > 0) {
        options.free_elements = answer->free_elements.precise;
        codls_mp_solution_free(s);
        s = codls_mp_solve(p->a.precise, p->b.precise, &options);
    }
    show_progress(NULL, 0, 0);
    answer->rank = s->rank;
    answer->jpvt = allocate((size_t)p->a.columns, sizeof *answer->jpvt);
    memcpy(answer->jpvt, s->jpvt, (size_t)p->a.columns * sizeof *answer->jpvt);
    answer->sval = grid_of_precise(s->sval);
    for (mpfr_ptr entry = s->x->entries; entry < codls_mp_at(s->x, 0, s->x->columns); entry++) {
        mpfr_setsign(entry, entry, mpfr_sgn(entry) < 0, MPFR_RNDN); /* no -0 */
    }
    answer->x = grid_of_precise(s->x);
    answer->residual_norm = precise_residual_norms(p, s->x);
    codls_mp_solution_free(s);
    return ok ? SOLVED : REFUSED;
}

enum outcome answer_compute(struct answer *answer, const struct problem *p, bool refine)
{
    *answer = (struct answer){0};
    if (p->a.precise) {
        return answer_compute_precisely(answer, p);
    }
    if (!refine && p->free_elements.values &&
        !take_free_elements(&answer->free_elements, p, rank_of(p), 0)) {
        return REFUSED;
    }
    const int info =
        refine ? answer_try_refined(answer, p)
        : p->data.inverse
            ? answer_try_inverse(answer, p)
            : with_residuals(answer, p, call_library(answer, p, answer->free_elements.values));
    return info == 0 ? SOLVED : OVERFLOWED;
}

static enum outcome answer_compute_exactly(struct answer *answer, const struct problem *p,
                                           bool basic)
{
    struct exact_answer *exact = allocate(1, sizeof *exact);
    *answer = (struct answer){.exact = exact, .basic = basic};
    if (exact_work(p) <= PATIENT_WORK) {
        exact_answer_find(exact, p, (struct exact_request){PATIENT_WORK, basic, true});
    }
    if (!exact->x.values) {
        complain(NULL, 0,
                 "A is %d x %d: with numbers of this length that is too large for --exact, whose "
                 "limit is about a minute of work. Use --bits",
                 p->a.rows, p->a.columns);
        return REFUSED;
    }
    answer->rank = exact->rank;
    answer->jpvt = allocate((size_t)p->a.columns, sizeof *answer->jpvt);
    memcpy(answer->jpvt, exact->order, (size_t)p->a.columns * sizeof *answer->jpvt);
    answer->x = grid_of_precise(exact->x.precise);
    answer->residual_norm = grid_of_precise(exact->residual_norm.precise);
    return SOLVED;
}

enum outcome answer_find(struct answer *answer, const struct problem *p,
                         const struct request *request)
{
    if (request->exact) {
        return answer_compute_exactly(answer, p, request->basic);
    }
    const enum outcome outcome = answer_compute(answer, p, request->refine);
    if (request->command == SOLVE &&
        answer->factors.values) { /* only the triangle is of further use */
        struct grid whole = answer->factors;
        answer->factors = grid_copy(&whole, problem_order(p), whole.columns);
        grid_free(&whole);
    }
    return outcome == SOLVED && request->basic ? answer_make_basic(answer, p) : outcome;
}

void answer_free(struct answer *answer)
{
    if (answer->exact) {
        exact_answer_free(answer->exact);
    }
    free(answer->exact);
    free(answer->jpvt);
    free(answer->dwork);
    grid_free(&answer->sval);
    grid_free(&answer->x);
    grid_free(&answer->errors);
    grid_free(&answer->residual_norm);
    grid_free(&answer->free_elements);
    grid_free(&answer->factors);
}
