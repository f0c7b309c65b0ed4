#include "answer.h"
#include "rational.h"

#include <math.h>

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
    const double order = problem_order(p);
    const double terms = max_int(p->a.rows, p->a.columns) + order * digits * p->b.columns;
    return isinf(digits) ? INFINITY : order * order * digits * terms;
}

double exact_work(const struct problem *p)
{
    return solution_work(p, digits_per_entry(p));
}

int exact_rank_of_first(const struct exact_answer *answer, int count)
{
    int rank = 0;
    for (int k = 0; k < answer->rank; k++) {
        rank += answer->order[k] <= count;
    }
    return rank;
}

static struct grid rounded(const fmpq_mat_t exact, bool root)
{
    codls_mp_matrix *x = twin_new((int)exact->r, (int)exact->c, EXACT_BITS);
    for (int j = 0; j < x->columns; j++) {
        for (int i = 0; i < x->rows; i++) {
            rational_round(codls_mp_at(x, i, j), fmpq_mat_entry(exact, i, j));
            if (root) {
                mpfr_sqrt(codls_mp_at(x, i, j), codls_mp_at(x, i, j), MPFR_RNDN);
            }
        }
    }
    return grid_of_precise(x);
}

static void solve(struct exact_answer *answer, const struct problem *p,
                  const struct rational_problem *r, const struct exact_basis *basis, bool fractions)
{
    fmpq_mat_t x, squares;
    fmpq_mat_init(x, p->a.columns, p->b.columns);
    fmpq_mat_init(squares, 1, p->b.columns);
    exact_solve(x, squares, &r->a, basis, &r->b, &r->options);
    const struct grid as_written = rounded(x, false);
    answer->x = p->exponents ? in_solver_units(&as_written, p) : as_written;
    answer->residual_norm = rounded(squares, true);
    for (int j = 0; fractions && j < p->b.columns; j++) {
        for (int i = 0; i < p->a.columns; i++) {
            strings_add(&answer->fractions, rational_text(fmpq_mat_entry(x, i, j)));
        }
    }
    fmpq_mat_clear(x);
    fmpq_mat_clear(squares);
}

struct exact_answer exact_on_columns(const struct problem *p, const int *columns, int count,
                                     bool basic)
{
    struct rational_problem r;
    rational_init(&r, p, basic);
    struct exact_basis basis = {count, .columns = allocate((size_t)count, sizeof *basis.columns)};
    for (int k = 0; k < count; k++) {
        basis.columns[k] = columns[k] - 1;
    }
    struct exact_answer answer = {0};
    solve(&answer, p, &r, &basis, false);
    rational_clear(&r);
    if (!basic &&
        count < p->a.columns) { /* the residual of a projected A is not that of the data */
        answer.residual_norm = written_residual_norms(p, &answer.x);
    }
    return answer;
}

void exact_answer_find(struct exact_answer *answer, const struct problem *p, struct budget budget,
                       const struct request *request)
{
    *answer = (struct exact_answer){.rank = -1};
    const bool too_large = (double)grid_size(&p->a) * problem_order(p) > budget.rank;
    const double digits = too_large ? INFINITY : digits_per_entry(p);
    if (isinf(digits)) {
        return;
    }
    struct rational_problem r;
    struct exact_basis basis;
    rational_init(&r, p, request && request->basic);
    if (exact_basis_find(&basis, &r.a, budget.rank)) {
        answer->rank = (int)basis.rank;
        answer->order = allocate((size_t)p->a.columns, sizeof *answer->order);
        for (int j = 0; j < p->a.columns; j++) {
            answer->order[j] = (int)basis.columns[j] + 1;
        }
        answer->open = allocate((size_t)p->a.columns, sizeof *answer->open);
        exact_open_unknowns(answer->open, &r.a, &basis);
        answer->dependences = dependences_of(&basis, &p->a);
        if (solution_work(p, digits) <= budget.solution) {
            solve(answer, p, &r, &basis, request);
        }
    }
    exact_basis_clear(&basis);
    rational_clear(&r);
}

codls_mp_matrix *exact_unit_covariance(const struct problem *p, const int *dropped, int count,
                                       double budget)
{
    /* N solutions of a system whose entries have twice the digits. */
    const double n = p->a.columns;
    const double digits = 2 * digits_per_entry(p);
    if (n * n * digits * (p->a.rows + n * n * digits) > budget) {
        return NULL;
    }
    struct rational_problem r;
    rational_init(&r, p, false);
    for (int k = 0; k < count; k++) {
        for (int i = 0; i < p->a.rows; i++) {
            fmpz_zero(fmpz_mat_entry(r.a.integers, i, dropped[k] - 1));
        }
    }
    fmpq_mat_t inverse;
    fmpq_mat_init(inverse, p->a.columns, p->a.columns);
    exact_inverse_products(inverse, &r.a, &r.options);
    codls_mp_matrix *precise = rounded(inverse, false).precise;
    fmpq_mat_clear(inverse);
    rational_clear(&r);
    return precise;
}
