#include "exact_answer.h"

#include "../matrix/sizes.h"
#include "rational.h"

#include <math.h>
#include <stdlib.h>

enum { EXACT_BITS = 255 };
#define MOST_DIGITS 0x1p28

/* Infinite if the integers would fill the memory. */
static double digits_per_entry(const struct problem *p)
{
    const double entries =
        (double)(grid_size(&p->a) + grid_size(&p->b) + grid_size(&p->data.weights));
    if (entries > (double)MOST_EXACT_ENTRIES) {
        return INFINITY;
    }
    const double digits = rational_digits(p);
    return entries * digits <= MOST_DIGITS ? digits : INFINITY;
}

/* Forming the normal equations, and then lifting each solution to its K d digits. */
static double solution_work(const struct problem *p, double digits)
{
    const double order = min_int(p->a.rows, p->a.columns);
    return isinf(digits) ? INFINITY
                         : order * order * digits *
                               (max_int(p->a.rows, p->a.columns) + order * digits * p->b.columns);
}

double exact_work(const struct problem *p)
{
    return solution_work(p, digits_per_entry(p));
}

static struct grid rounded(const fmpq_mat_t exact, bool root)
{
    const int rows = (int)fmpq_mat_nrows(exact);
    codls_mp_matrix *x = codls_mp_new(rows, (int)fmpq_mat_ncols(exact), EXACT_BITS);
    for (int j = 0; j < x->columns; j++) {
        for (int i = 0; i < rows; i++) {
            rational_round(codls_mp_at(x, i, j), fmpq_mat_entry(exact, i, j));
            if (root) {
                mpfr_sqrt(codls_mp_at(x, i, j), codls_mp_at(x, i, j), MPFR_RNDN);
            }
        }
    }
    const struct grid g = grid_of_precise(x);
    codls_mp_free(x);
    return g;
}

static struct exact_options options_of(const struct problem *p, const struct rational_problem *r,
                                       bool basic)
{
    return (struct exact_options){p->data.weights.values ? &r->weights : NULL, p->exponents, basic};
}

static struct grid scaled_solution(const fmpq_mat_t x, const struct problem *p)
{
    struct grid as_written = rounded(x, false);
    const struct grid g = in_solver_units(&as_written, p);
    grid_free(&as_written);
    return g;
}

static void solve(struct exact_answer *answer, const struct problem *p,
                  const struct rational_problem *r, const struct exact_basis *basis,
                  struct exact_request request)
{
    const struct exact_options options = options_of(p, r, request.basic);
    fmpq_mat_t x, squares;
    fmpq_mat_init(x, p->a.columns, p->b.columns);
    fmpq_mat_init(squares, 1, p->b.columns);
    exact_solve(x, squares, &r->a, basis, &r->b, &options);
    answer->x = scaled_solution(x, p);
    answer->residual_norm = rounded(squares, true);
    for (int j = 0; request.fractions && j < p->b.columns; j++) {
        for (int i = 0; i < p->a.columns; i++) {
            strings_take(&answer->fractions, rational_text(fmpq_mat_entry(x, i, j)));
        }
    }
    fmpq_mat_clear(x);
    fmpq_mat_clear(squares);
}

struct grid exact_on_columns(const struct problem *p, const int *columns, int count, bool basic)
{
    struct rational_problem r;
    rational_init(&r, p);
    const struct exact_options options = options_of(p, &r, basic);
    struct exact_basis basis = {count, .columns = allocate((size_t)count, sizeof *basis.columns)};
    for (int k = 0; k < count; k++) {
        basis.columns[k] = columns[k] - 1;
    }
    fmpq_mat_t x;
    fmpq_mat_init(x, p->a.columns, p->b.columns);
    exact_solve(x, NULL, &r.a, &basis, &r.b, &options);
    const struct grid g = scaled_solution(x, p);
    fmpq_mat_clear(x);
    free(basis.columns);
    rational_clear(&r);
    return g;
}

void exact_answer_find(struct exact_answer *answer, const struct problem *p,
                       struct exact_request request)
{
    *answer = (struct exact_answer){.rank = -1, .work = INFINITY};
    if ((double)grid_size(&p->a) * min_int(p->a.rows, p->a.columns) > request.budget) {
        return;
    }
    const double digits = digits_per_entry(p);
    if (isinf(digits)) {
        return;
    }
    answer->work = solution_work(p, digits);
    struct rational_problem r;
    struct exact_basis basis;
    rational_init(&r, p);
    if (exact_basis_find(&basis, &r.a, request.budget)) {
        answer->rank = (int)basis.rank;
        answer->order = allocate((size_t)p->a.columns, sizeof *answer->order);
        for (int j = 0; j < p->a.columns; j++) {
            answer->order[j] = (int)basis.columns[j] + 1;
        }
        answer->open = allocate((size_t)p->a.columns, sizeof *answer->open);
        exact_open_unknowns(answer->open, &r.a, &basis);
        answer->dependences = dependences_of(&basis, &p->a);
        if (answer->work <= request.budget) {
            solve(answer, p, &r, &basis, request);
        }
    }
    exact_basis_clear(&basis);
    rational_clear(&r);
}

codls_mp_matrix *exact_unit_covariance(const struct problem *p, bool basic)
{
    /* N solutions of a system whose entries have twice the digits. */
    const double n = p->a.columns;
    const double digits = 2 * digits_per_entry(p);
    if (n * n * digits * (p->a.rows + n * n * digits) > PATIENT_WORK) {
        return NULL;
    }
    struct rational_problem r;
    rational_init(&r, p);
    fmpq_mat_t inverse;
    fmpq_mat_init(inverse, p->a.columns, p->a.columns);
    const struct exact_options options = options_of(p, &r, basic);
    exact_inverse_products(inverse, &r.a, &options);
    struct grid g = rounded(inverse, false);
    codls_mp_matrix *precise = g.precise;
    g.precise = NULL;
    grid_free(&g);
    fmpq_mat_clear(inverse);
    rational_clear(&r);
    return precise;
}

void exact_answer_free(struct exact_answer *answer)
{
    free(answer->order);
    free(answer->open);
    strings_free(&answer->dependences);
    strings_free(&answer->fractions);
    grid_free(&answer->x);
    grid_free(&answer->residual_norm);
}
