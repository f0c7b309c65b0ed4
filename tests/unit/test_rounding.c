/* The statement of spec/rounding.mlw on real runs: dA and db are built in MPFR, and set against e. */
#include "../support/families.h"
#include "suites.h"

#include <command/audit/measure.h>
#include <fenv.h>

enum { BITS = 319, MOST = 48, PROBLEMS = 60 * FAMILIES };
enum part { FACTORS, NEARBY_A, NEARBY_B, SOLUTION, PARTS };

struct run {
    int m, n, rank, steps;
    int jpvt[MOST];
    double f[MOST * MOST];
    double x[MOST];
    bool in_model;
};

static struct run run(const struct problem *p, const char *modes, const double *y)
{
    struct run r = {p->a.rows, p->a.columns};
    double sval[3], dwork[5 * MOST];
    memcpy(r.f, p->a.values, grid_size(&p->a) * sizeof(double));
    memcpy(r.x, p->b.values, (size_t)r.m * sizeof(double));
    const double rcond = problem_rcond(p);
    feclearexcept(FE_ALL_EXCEPT);
    const int info = codls_mb02qd(modes[0], modes[1], r.m, r.n, 1, rcond, 0, r.f, r.m, r.x, MOST, y,
                                  r.jpvt, &r.rank, sval, dwork, LENGTH(dwork));
    r.in_model = !fetestexcept(FE_OVERFLOW | FE_UNDERFLOW | FE_DIVBYZERO | FE_INVALID);
    CU_ASSERT_EQUAL(info, 0);
    r.steps = modes[1] == 'P' ? min_int(r.m, r.n) : r.rank;
    return r;
}

/* The true reflection in the vector that has 1 at k, and v from lo to hi - 1. */
static void reflect(mpfr_ptr x, ptrdiff_t step, const double *v, ptrdiff_t stride, int k, int lo,
                    int hi)
{
    MPFR_DECL_INIT(w, BITS);
    MPFR_DECL_INIT(square, BITS);
    MPFR_DECL_INIT(entry, BITS);
    mpfr_set(w, x + k * step, MPFR_RNDN);
    mpfr_set_ui(square, 0, MPFR_RNDN);
    for (int i = lo; i < hi; i++) {
        mpfr_set_d(entry, v[i * stride], MPFR_RNDN);
        mpfr_fma(w, entry, x + i * step, w, MPFR_RNDN);
        mpfr_fma(square, entry, entry, square, MPFR_RNDN);
    }
    mpfr_mul_si(w, w, mpfr_sgn(square) ? -2 : 0, MPFR_RNDN);
    mpfr_add_ui(square, square, 1, MPFR_RNDN);
    mpfr_div(w, w, square, MPFR_RNDN);
    mpfr_add(x + k * step, x + k * step, w, MPFR_RNDN);
    for (int i = lo; i < hi; i++) {
        mpfr_set_d(entry, v[i * stride], MPFR_RNDN);
        mpfr_fma(x + i * step, w, entry, x + i * step, MPFR_RNDN);
    }
}

static void by_q(const struct run *r, mpfr_ptr x, bool transposed)
{
    for (int i = 0; i < r->steps; i++) {
        const int k = transposed ? i : r->steps - 1 - i;
        reflect(x, 1, r->f + (ptrdiff_t)k * r->m, 1, k, k + 1, r->m);
    }
}

static void by_z(const struct run *r, mpfr_ptr x, ptrdiff_t step, bool transposed)
{
    for (int i = 0; i < r->rank; i++) {
        const int k = transposed ? i : r->rank - 1 - i;
        reflect(x, step, r->f + k, r->m, k, r->rank, r->n);
    }
}

/* Q [T 0; 0 0] Z P', and with R22 if that is kept. T is in the leading rows and columns of t. */
static codls_mp_matrix *multiplied_out(const struct run *r, const codls_mp_matrix *t, bool with_r22)
{
    codls_mp_matrix *c = twin_copy(t, r->m, r->n, BITS), *a = twin_new(r->m, r->n, BITS);
    for (int i = 0; i < r->rank; i++) {
        by_z(r, c->entries + i, r->m, true);
    }
    for (int j = 0; j < r->n; j++) {
        for (int i = r->rank; with_r22 && i < (j < r->steps ? j + 1 : r->m); i++) {
            mpfr_set_d(codls_mp_at(c, i, j), r->f[j * r->m + i], MPFR_RNDN);
        }
        by_q(r, codls_mp_at(c, 0, j), false);
        for (int i = 0; i < r->m; i++) {
            mpfr_set(codls_mp_at(a, i, r->jpvt[j] - 1), codls_mp_at(c, i, j), MPFR_RNDN);
        }
    }
    return a;
}

/* |x - y| / |y|, or the worst such ratio of a column. */
static double distance(codls_mp_matrix *x, const codls_mp_matrix *y, bool by_columns)
{
    codls_mp_matrix *d = difference_of(x, y);
    long double most = share(frobenius_norm(d), frobenius_norm(y));
    for (int j = 0; j < y->columns && by_columns; j++) {
        most = fmaxl(most, share(column_norm(d, j), column_norm(y, j)));
    }
    return (double)most;
}

/* Changes T and b so that the coordinates of the shortest X solve T w = Q1' b exactly. Each takes a share of
 * the residual that is in proportion to its size: each column its own, at full rank. */
static void absorb(const struct run *r, const struct problem *p, codls_mp_matrix *t,
                   codls_mp_matrix *b)
{
    codls_mp_matrix *w = twin_new(r->n, 1, BITS);
    for (int j = 0; j < r->n; j++) {
        mpfr_set_d(w->entries + j, r->x[r->jpvt[j] - 1], MPFR_RNDN);
    }
    by_z(r, w->entries, 1, false);
    by_q(r, b->entries, true);
    codls_mp_matrix *w1 = twin_copy(w, r->rank, 1, BITS), *c = twin_copy(b, r->rank, 1, BITS);
    codls_mp_matrix *rest = twin_residual(t, c, w1);
    long double shares[MOST] = {0}, whole = grid_column_norm(&p->b, 0);
    for (int j = 0; j < r->rank; j++) {
        shares[j] = r->rank == r->n
                        ? copysignl(grid_column_norm(&p->a, r->jpvt[j] - 1), value_at(w, j, 0))
                        : grid_norm(&p->a) * share(value_at(w, j, 0), column_norm(w1, 0));
        whole += shares[j] * value_at(w, j, 0);
    }
    MPFR_DECL_INIT(part, BITS);
    for (int k = 0; k < r->rank * r->rank; k++) {
        mpfr_set_ld(part, share(shares[k / r->rank], whole), MPFR_RNDN);
        mpfr_fma(t->entries + k, part, rest->entries + k % r->rank, t->entries + k, MPFR_RNDN);
    }
    codls_mp_matrix *left = twin_residual(t, c, w1);
    for (int i = 0; i < r->rank; i++) {
        mpfr_sub(b->entries + i, b->entries + i, left->entries + i, MPFR_RNDN);
    }
    by_q(r, b->entries, false);
}

/* The SVD's solution for the changed problem, with the free elements added. */
static codls_mp_matrix *solution(const struct run *r, const codls_mp_matrix *t,
                                 const codls_mp_matrix *b, const double *y)
{
    codls_mp_matrix *dropped = multiplied_out(r, t, false), *free_part = twin_new(r->n, 1, BITS);
    codls_mp_svd *svd = twin_svd(dropped, b);
    codls_mp_matrix *x = twin_svd_solve(svd, r->rank);
    for (int j = r->rank; j < r->n && y; j++) {
        mpfr_set_d(free_part->entries + j, y[j - r->rank], MPFR_RNDN);
    }
    by_z(r, free_part->entries, 1, true);
    for (int j = 0; j < r->n; j++) {
        mpfr_add(x->entries + r->jpvt[j] - 1, x->entries + r->jpvt[j] - 1, free_part->entries + j,
                 MPFR_RNDN);
    }
    return x;
}

/* Raises each of the worst ratios to e. Returns whether the model held. */
static bool measure(const struct problem *p, const char *modes, double worst[PARTS])
{
    struct grid y = gaussian_grid(p->a.columns, 1);
    const struct run r = run(p, modes, y.values), shortest = run(p, (char[]){'L', modes[1]}, NULL);
    const double e = 5.0 * min_int(r.m, r.n) * (r.m + r.n + 40) * 0x1p-53;
    codls_mp_matrix *a = grid_widen(&p->a, BITS), *b = grid_widen(&p->b, BITS),
                    *b2 = grid_widen(&p->b, BITS);
    codls_mp_matrix *t = twin_new(r.rank, r.rank, BITS);
    for (int j = 0; j < r.rank; j++) {
        for (int i = 0; i <= j; i++) {
            mpfr_set_d(codls_mp_at(t, i, j), r.f[j * r.m + i], MPFR_RNDN);
        }
    }
    double errors[PARTS] = {[FACTORS] = distance(multiplied_out(&r, t, true), a, r.rank == r.n)};
    absorb(&shortest, p, t, b2);
    codls_mp_matrix *x2 = solution(&r, t, b2, modes[0] == 'F' ? y.values : NULL);
    errors[NEARBY_A] = distance(multiplied_out(&r, t, true), a, r.rank == r.n);
    errors[NEARBY_B] = distance(b2, b, false);
    errors[SOLUTION] =
        distance(twin_adopt(codls_mp_from_doubles(r.n, 1, r.x, MOST, BITS)), x2, false);
    for (int k = 0; k < PARTS && r.in_model; k++) {
        CU_ASSERT(errors[k] <= e);
        worst[k] = fmax(worst[k], errors[k] / e);
    }
    return r.in_model;
}

static void within_the_bound(void)
{
    double worst[PARTS] = {0};
    int in_model = 0;
    for (int trial = 0; trial < PROBLEMS; trial++) {
        SCRATCH;
        random_seed(2500 + trial);
        const int most = trial % 23 ? 10 : 40;
        const int m = random_int(1, most);
        struct problem p = family_problem(trial % FAMILIES, m, random_int(1, most), 1);
        const bool held = measure(&p, mode_pairs[trial % 4], worst);
        CU_ASSERT(held || trial % FAMILIES ==
                              LAUCHLI); /* there the powers of its tiny entry can underflow */
        in_model += held;
    }
    printf("Of %d runs, the model holds in %d. The worst ratios to e are %.3f for the factors, and "
           "for the solution %.3f in A, %.3f in b and %.3f in X.\n",
           PROBLEMS, in_model, worst[FACTORS], worst[NEARBY_A], worst[NEARBY_B], worst[SOLUTION]);
}

static void flags_tell(void)
{
    double worst[PARTS] = {0};
    const double scales[] = {1, 1e-170, 1e170};
    for (int k = 0; k < LENGTH(scales); k++) {
        struct problem p = {.a = gaussian_grid(5, 3), .b = gaussian_grid(5, 1), .rcond = -1};
        for (int i = 0; i < 5; i++) {
            p.a.values[i] *= scales[k];
        }
        CU_ASSERT_EQUAL(measure(&p, "LP", worst), k == 0);
    }
}

CU_TestInfo rounding_tests[] = {
    {"[R46] on ordinary problems the model holds, and dA and db are within e", within_the_bound},
    {"[R46] the flags of fenv.h tell when the model has not held", flags_tell},
    CU_TEST_INFO_NULL};
