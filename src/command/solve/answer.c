#include "answer.h"

#include <codls.h>
#include <math.h>
#include <stdlib.h>

/* A null y is JOB = 'L'. */
static struct answer call_library(const struct problem *p, const double *y)
{
    const struct grid *a = &p->a;
    const int ldwork = codls_workspace_size(a->rows, a->columns, p->b.columns);
    struct grid b = grid_copy(&p->b, max_int(a->rows, a->columns), p->b.columns);
    struct answer out = {.jpvt = duplicate(p->initial, (size_t)a->columns, sizeof(int)),
                         .rcond = problem_rcond(p),
                         .sval = grid_new(3, 1, 0),
                         .factors = grid_copy(a, a->rows, a->columns),
                         .dwork = allocate((size_t)ldwork, sizeof(double))};
    out.info = codls_mb02qd(y ? 'F' : 'L', p->initial ? 'P' : 'N', a->rows, a->columns, b.columns,
                            out.rcond, p->svlmax, out.factors.values, max_int(1, a->rows), b.values,
                            max_int(1, b.rows), y, out.jpvt, &out.rank, out.sval.values, out.dwork,
                            ldwork);
    out.x = grid_copy(&b, a->columns, b.columns);
    for (size_t k = 0; k < grid_size(&out.x); k++) {
        out.x.values[k] += 0; /* which turns -0 into 0 */
    }
    grid_release(&b);
    out.residual_norm = residual_norms(p, &out.x);
    return out;
}

static int rank_of(const struct problem *p)
{
    SCRATCH;
    return answer_try_sides(p, (struct grid){0}).rank;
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

struct grid residual_norms(const struct problem *p, const struct grid *x)
{
    const struct grid norms = grid_new(1, p->b.columns, 0);
    for (int j = 0; j < norms.columns; j++) {
        long double square = 0;
        for (int i = 0; i < p->a.rows; i++) {
            long double r = 0;
            for (int k = 0; k < p->a.columns; k++) {
                r += (long double)*grid_at(&p->a, i, k) * *grid_at(x, k, j);
            }
            r -= *grid_at(&p->b, i, j);
            square += r * r;
        }
        norms.values[j] = (double)sqrtl(square);
    }
    return norms;
}

struct answer answer_try(const struct problem *variant)
{
    return call_library(variant, NULL);
}

struct answer answer_try_sides(const struct problem *p, struct grid b)
{
    struct problem variant = *p;
    variant.b = b;
    return answer_try(&variant);
}

double threshold_at(const struct answer *answer, const struct problem *p, int count)
{
    /* SVAL has the largest estimate only of the columns that were accepted. Those and the next are taken as they stand. */
    SCRATCH;
    const struct problem part = {.a = grid_columns(&p->a, answer->jpvt, count),
                                 .initial = leading_flags(count, count)};
    return answer->rcond * fmax(answer_try(&part).sval.values[0], p->svlmax);
}

static struct grid precise_residual_norms(const struct problem *p, const codls_mp_matrix *x)
{
    /* Twice the precision, so that the residual is that of X and not of its evaluation. */
    codls_mp_matrix *a = grid_widen(&p->a, 2 * x->bits);
    codls_mp_matrix *r = twin_residual(a, p->b.precise, x);
    codls_mp_matrix *norms = twin_new(1, x->columns, a->bits);
    for (int j = 0; j < x->columns; j++) {
        codls_mp_norm(codls_mp_at(norms, 0, j), codls_mp_at(r, 0, j), (size_t)r->rows);
    }
    release(a);
    return grid_of_precise(norms);
}

codls_mp_solution *solve_by_twin(const struct problem *p, const codls_mp_matrix *free_elements)
{
    MPFR_DECL_INIT(rcond, DBL_MANT_DIG);
    problem_precise_rcond(rcond, p);
    return twin_solve(
        p->a.precise, p->b.precise,
        (codls_mp_options){rcond, p->svlmax, p->initial, .free_elements = free_elements});
}

static enum outcome answer_compute_precisely(struct answer *answer, const struct problem *p)
{
    MPFR_DECL_INIT(rcond, DBL_MANT_DIG);
    problem_precise_rcond(rcond, p);
    codls_mp_solution *s = solve_by_twin(p, NULL);
    struct grid y = {0};
    const bool ok = !p->free_elements.values || take_free_elements(&y, p, s->rank, s->x->bits);
    if (grid_size(&y) > 0) {
        release(s);
        s = solve_by_twin(p, y.precise);
    }
    show_progress(NULL, 0, 0);
    for (mpfr_ptr entry = s->x->entries; entry < codls_mp_at(s->x, 0, s->x->columns); entry++) {
        mpfr_setsign(entry, entry, mpfr_sgn(entry) < 0, MPFR_RNDN); /* no -0 */
    }
    *answer = (struct answer){.method = BY_TWIN,
                              .rank = s->rank,
                              .jpvt = s->jpvt,
                              .rcond = mpfr_get_d(rcond, MPFR_RNDN),
                              .twin = s,
                              .sval = grid_of_precise(s->sval),
                              .x = grid_of_precise(s->x),
                              .residual_norm = precise_residual_norms(p, s->x),
                              .free_elements = y};
    return ok ? SOLVED : REFUSED;
}

enum outcome answer_compute(struct answer *answer, const struct problem *p)
{
    if (p->a.precise) {
        return answer_compute_precisely(answer, p);
    }
    struct grid y = {0};
    if (p->free_elements.values && !take_free_elements(&y, p, rank_of(p), 0)) {
        return REFUSED;
    }
    *answer = call_library(p, y.values);
    answer->free_elements = y;
    return answer->info == 0 ? SOLVED : OVERFLOWED;
}

static enum outcome answer_compute_exactly(struct answer *answer, const struct problem *p,
                                           const struct request *request)
{
    struct exact_answer *exact = allocate(1, sizeof *exact);
    if (exact_work(p) <= PATIENT_WORK) {
        exact_answer_find(exact, p, (struct budget){PATIENT_WORK, PATIENT_WORK}, request);
    }
    if (!exact->x.values) {
        complain(NULL, 0,
                 "A is %d x %d: with numbers of this length that is too large for --exact, whose "
                 "limit is about a minute of work. Use --bits",
                 p->a.rows, p->a.columns);
        return REFUSED;
    }
    *answer = (struct answer){.method = BY_FRACTIONS,
                              .rank = exact->rank,
                              .jpvt = exact->order,
                              .exact = exact,
                              .basic = request->basic,
                              .x = exact->x,
                              .residual_norm = exact->residual_norm};
    return SOLVED;
}

enum outcome answer_find(struct answer *answer, const struct problem *p,
                         const struct request *request)
{
    if (request->exact) {
        return answer_compute_exactly(answer, p, request);
    }
    if (request_refines(request, p)) {
        *answer = answer_try_refined(p);
        answer_factor(answer, p);
    } else if (answer_compute(answer, p) == REFUSED) {
        return REFUSED;
    }
    if (p->data.inverse) {
        answer_invert(answer, p);
    }
    if (answer->info != 0) {
        return OVERFLOWED;
    }
    /* Unless the standard errors need Q, solve has a further use only for the triangle. */
    const bool needs_q = request->standard_errors && answer->method == BY_REFINEMENT;
    if (request->command == SOLVE && answer->factors.values && !needs_q) {
        struct grid whole = answer->factors;
        answer->factors = grid_copy(&whole, problem_order(p), whole.columns);
        grid_release(&whole);
    }
    return request->basic ? answer_make_basic(answer, p) : SOLVED;
}
