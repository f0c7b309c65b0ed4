/* The covariance s^2 pinv(A'A), with s^2 = RSS / (M - RANK), and the standard errors, in the precision of the answer. */
#include "answer.h"

#include <math.h>

/* The precision of what is derived from doubles. */
enum { WORKING_BITS = 127 };

/* The rows of pinv(A) Q have the dot products of those of pinv(A). An error in the range of Q changes them only by its square. */
static struct grid root_from_mb02qd(struct problem p)
{
    p.b = (struct grid){0};
    struct answer factored = answer_try(&p);
    const struct answer root = answer_try_sides(&p, range_basis(&factored));
    return grid_of_precise(grid_widen(&root.x, WORKING_BITS));
}

/* The same for the kept columns alone. The other columns add nothing to an unknown that the data determines. */
static struct grid root_by_refinement(const struct problem *p, struct answer a)
{
    const struct problem kept = basic_problem(&a, p);
    const struct answer root = answer_try_refined_sides(&kept, range_basis(&a));
    return grid_of_precise(grid_widen(&root.x, WORKING_BITS));
}

/* So have those of P pinv([R11 R12]). */
static struct grid root_from_twin(const codls_mp_solution *s)
{
    const int n = s->r->columns;
    const struct problem top = {.a.precise = twin_copy(s->r, s->rank, n, s->r->bits),
                                .b.precise = twin_new(s->rank, s->rank, s->r->bits),
                                .initial = leading_flags(s->rank, n)};
    for (int k = 0; k < s->rank; k++) {
        mpfr_set_ui(codls_mp_at(top.b.precise, k, k), 1, MPFR_RNDN);
    }
    const struct grid inverse = grid_of_precise(solve_by_twin(&top, NULL)->x);
    show_progress(NULL, 0, 0);
    return grid_scatter_rows(inverse, s->jpvt, n);
}

/* A matrix whose rows have the dot products of those of pinv(A). */
static codls_mp_matrix *root_of(const struct problem *p, const struct answer *a)
{
    const struct grid root = a->twin ? root_from_twin(a->twin)
                             : is_right_answer(a)
                                 ? root_by_refinement(p, *a)
                                 : root_from_mb02qd(a->basic ? basic_problem(a, p) : *p);
    const bool of_kept = a->basic || is_right_answer(a);
    return (of_kept ? grid_scatter_rows(root, a->jpvt, p->a.columns) : root).precise;
}

/* pinv(A'A): the whole of it, or its root. */
struct unit_covariance {
    codls_mp_matrix *matrix;
    bool is_root;
    bool *none; /* for each unknown */
};

/* Entry (i, k), in the units of the file. */
static void unit_entry(mpfr_ptr entry, const struct unit_covariance *u, const struct problem *p,
                       int i, int k)
{
    mpfr_set_d(entry, u->none[i] || u->none[k] ? NAN : 0, MPFR_RNDN);
    for (int l = 0; u->is_root && l < u->matrix->columns; l++) {
        mpfr_fma(entry, codls_mp_at(u->matrix, i, l), codls_mp_at(u->matrix, k, l), entry,
                 MPFR_RNDN);
    }
    if (!u->is_root) {
        mpfr_add(entry, entry, codls_mp_at(u->matrix, i, k), MPFR_RNDN);
    }
    mpfr_mul_2si(entry, entry, p->exponents ? p->exponents[i] + p->exponents[k] : 0, MPFR_RNDN);
}

static codls_mp_matrix *residual_sd(const struct problem *p, const struct answer *answer, long bits)
{
    const int freedom = p->a.rows - answer->rank;
    codls_mp_matrix *sd = grid_widen(&answer->residual_norm, bits);
    mpfr_ptr root = twin_new(1, 1, bits)->entries;
    mpfr_set_d(root, freedom > 0 ? (double)freedom : NAN, MPFR_RNDN);
    mpfr_sqrt(root, root, MPFR_RNDN);
    for (int j = 0; j < sd->columns; j++) {
        mpfr_div(sd->entries + j, sd->entries + j, root, MPFR_RNDN);
    }
    return sd;
}

static struct statistics from_unit_covariance(const struct unit_covariance *u,
                                              const struct problem *p, codls_mp_matrix *sd,
                                              const struct request *o)
{
    const int n = p->a.columns;
    codls_mp_matrix *errors = twin_new(n, sd->columns, sd->bits);
    const struct grid all = o->covariance ? grid_new(n, n * sd->columns, 0) : (struct grid){0};
    mpfr_ptr unit = twin_new(1, 1, sd->bits)->entries;
    for (int i = 0; i < n; i++) {
        for (int k = o->covariance ? 0 : i; k <= i; k++) {
            unit_entry(unit, u, p, i, k);
            for (int j = 0; j < sd->columns; j++) {
                mpfr_ptr entry = codls_mp_at(errors, i, j); /* the last k leaves the error there */
                mpfr_pow_ui(entry, sd->entries + j, o->absolute_weights ? 0 : 2, MPFR_RNDN);
                mpfr_mul(entry, entry, unit, MPFR_RNDN);
                if (o->covariance) {
                    *grid_at(&all, i, j * n + k) = *grid_at(&all, k, j * n + i) =
                        mpfr_get_d(entry, MPFR_RNDN);
                }
                mpfr_sqrt(entry, entry, MPFR_RNDN);
            }
        }
    }
    return (struct statistics){grid_of_precise(errors), grid_of_precise(sd), all};
}

enum outcome statistics_find(struct statistics *s, const struct problem *p, const struct answer *a,
                             const bool *open, const struct request *request)
{
    const int n = p->a.columns;
    if (request->covariance && !size_fits(n, (long)n * a->x.columns, 0, "the covariance", 0)) {
        return REFUSED;
    }
    const bool must_be_exact = a->exact || a->beyond_doubles;
    struct unit_covariance u = {.none = duplicate(a->basic ? NULL : open, (size_t)n, sizeof *open)};
    if (a->exact || a->method == BY_ROUNDING || (is_right_answer(a) && a->residual_norm.precise)) {
        const int dropped = a->exact && !a->basic ? 0 : n - a->rank;
        u.matrix = exact_unit_covariance(p, a->jpvt + a->rank, dropped,
                                         must_be_exact ? PATIENT_WORK : QUICK_WORK);
    }
    if (!u.matrix && !must_be_exact) {
        u.matrix = root_of(p, a);
        u.is_root = true;
    }
    if (!u.matrix) {
        complain(NULL, 0, "A is %d x %d: that is too large for exact standard errors. Use --bits",
                 p->a.rows, n);
        return REFUSED;
    }
    for (int k = a->rank; a->basic && k < n; k++) {
        u.none[a->jpvt[k] - 1] = true;
    }
    *s = from_unit_covariance(&u, p, residual_sd(p, a, u.matrix->bits), request);
    if (!a->x.precise) {
        s->errors.precise = s->residual_sd.precise = NULL;
    }
    return SOLVED;
}
