/* The twin against exact rational answers, and its SVD against known spectra. */
#include "suites.h"

#include <codls_mp.h>
#include <gmp.h>

enum { MOST = 7, BITS = 300 };

/* The entries here are small integers, so no condition number squared comes near 2^100. */
static const double tolerance = 0x1p-200;

/* Solves the consistent system in the first n columns of g, with column n as its right side, by
 * Gauss-Jordan elimination. Free unknowns are 0. Returns the rank. */
static int eliminate(int n, mpq_t g[MOST][MOST + 1], mpq_t *w)
{
    int columns[MOST];
    int rank = 0;
    mpq_t factor, product;
    mpq_inits(factor, product, NULL);
    for (int j = 0; j < n; j++) {
        /* g is positive semidefinite: a zero on the diagonal means a zero row. */
        for (int i = 0; i < n && mpq_sgn(g[j][j]) != 0; i++) {
            mpq_div(factor, g[i][j], g[j][j]);
            for (int k = 0; k <= n && i != j; k++) {
                mpq_mul(product, factor, g[j][k]);
                mpq_sub(g[i][k], g[i][k], product);
            }
        }
        if (mpq_sgn(g[j][j]) != 0) {
            columns[rank++] = j;
        }
    }
    for (int k = 0; k < rank; k++) {
        mpq_div(w[columns[k]], g[columns[k]][n], g[columns[k]][columns[k]]);
    }
    mpq_clears(factor, product, NULL);
    return rank;
}

static long dot(int count, const double *x, const double *y)
{
    double sum = 0;
    for (int i = 0; i < count; i++) {
        sum += x[i] * y[i];
    }
    return (long)sum;
}

/* With G = A'A, the minimum-norm solution is G w for any w with G G w = A' b. */
static int exact_solution(int m, int n, const double *a, const double *b, codls_mp_matrix *x)
{
    double gram[MOST][MOST] = {{0}};
    mpq_t g[MOST][MOST + 1], w[MOST], sum, term;
    mpq_inits(sum, term, NULL);
    for (int k = 0; k < n * n; k++) {
        gram[k / n][k % n] = (double)dot(m, a + (size_t)(k / n) * m, a + (size_t)(k % n) * m);
    }
    for (int i = 0; i < n; i++) {
        mpq_init(w[i]);
        for (int j = 0; j <= n; j++) {
            mpq_init(g[i][j]);
            mpq_set_si(g[i][j], j < n ? dot(n, gram[i], gram[j]) : dot(m, a + (size_t)i * m, b), 1);
        }
    }
    const int rank = eliminate(n, g, w);
    for (int i = 0; i < n; i++) {
        mpq_set_si(sum, 0, 1);
        for (int j = 0; j < n; j++) {
            mpq_set_d(term, gram[i][j]);
            mpq_mul(term, term, w[j]);
            mpq_add(sum, sum, term);
        }
        mpfr_set_q(codls_mp_at(x, i, 0), sum, MPFR_RNDN);
    }
    for (int i = 0; i < n; i++) {
        mpq_clear(w[i]);
        for (int j = 0; j <= n; j++) {
            mpq_clear(g[i][j]);
        }
    }
    mpq_clears(sum, term, NULL);
    return rank;
}

static double distance(const codls_mp_matrix *x, const codls_mp_matrix *y)
{
    mpfr_t difference;
    mpfr_init2(difference, BITS);
    double sum = 0;
    for (int k = 0; k < x->rows * x->columns; k++) {
        mpfr_sub(difference, x->entries + k, y->entries + k, MPFR_RNDN);
        sum = hypot(sum, mpfr_get_d(difference, MPFR_RNDN));
    }
    mpfr_clear(difference);
    return sum;
}

static codls_mp_solution *solve(const codls_mp_matrix *a, const codls_mp_matrix *b,
                                codls_mp_options options)
{
    MPFR_DECL_INIT(rcond, 53);
    mpfr_set_d(rcond, 0x1p-150, MPFR_RNDN);
    options.rcond = rcond;
    return codls_mp_solve(a, b, &options);
}

/* Free elements of 1 move X by the root of their number, and do not change A X. */
static void check_free(const codls_mp_matrix *a, const codls_mp_matrix *b,
                       const codls_mp_matrix *exact, int rank, const int *initial)
{
    codls_mp_matrix *y =
        codls_mp_from_doubles(a->columns, 1, VALUES(1, 1, 1, 1, 1, 1, 1), MOST, BITS);
    codls_mp_solution *s = solve(a, b, (codls_mp_options){.initial = initial, .free_elements = y});
    codls_mp_matrix *residuals[] = {codls_mp_residual(a, b, exact), codls_mp_residual(a, b, s->x)};
    CU_ASSERT(distance(residuals[0], residuals[1]) < tolerance);
    CU_ASSERT_DOUBLE_EQUAL(distance(s->x, exact), sqrt(a->columns - rank), 16 * DBL_EPSILON);
    codls_mp_free(residuals[0]);
    codls_mp_free(residuals[1]);
    codls_mp_free(y);
    codls_mp_solution_free(s);
}

static void rational_answers(void)
{
    random_seed(23);
    for (int trial = 0; trial < 400; trial++) {
        const int m = random_int(1, MOST);
        const int n = random_int(1, MOST);
        double a[MOST * MOST] = {0};
        double b[MOST] = {0};
        for (int k = 0; k < m * n; k++) {
            a[k] = k >= 2 * m && (k / m + trial) % 3 == 0 ? a[k - m] - 2 * a[k - 2 * m]
                                                          : random_int(-3, 3);
            b[k % m] = random_int(-9, 9);
        }
        codls_mp_matrix *wide_a = codls_mp_from_doubles(m, n, a, m, BITS);
        codls_mp_matrix *wide_b = codls_mp_from_doubles(m, 1, b, m, BITS);
        codls_mp_matrix *exact = codls_mp_new(n, 1, BITS);
        const int rank = exact_solution(m, n, a, b, exact);
        const int flags[MOST] = {a[0] != 0};
        const int *initial = trial % 2 ? flags : NULL;
        codls_mp_solution *s = solve(wide_a, wide_b, (codls_mp_options){.initial = initial});
        CU_ASSERT(s->rank == rank && distance(s->x, exact) < tolerance);
        CU_ASSERT(!initial || !flags[0] || s->jpvt[0] == 1);
        check_free(wide_a, wide_b, exact, rank, initial);
        codls_mp_svd *svd = codls_mp_svd_new(wide_a, wide_b, NULL);
        codls_mp_matrix *x = codls_mp_svd_solve(svd, rank);
        CU_ASSERT(distance(x, exact) < tolerance);
        codls_mp_svd_free(svd);
        codls_mp_solution_free(s);
        codls_mp_free(x);
        codls_mp_free(exact);
        codls_mp_free(wide_a);
        codls_mp_free(wide_b);
    }
}

/* The (n + 1) x n matrix of first differences, and its transpose, have the singular values
 * 2 sin(k pi / (2 n + 2)). Its rows are shuffled, so that it is not bidiagonal already. */
static void known_spectra(void)
{
    for (int trial = 0; trial < 40; trial++) {
        const int n = 1 + trial / 2;
        const bool wide = trial % 2;
        codls_mp_matrix *a = codls_mp_new(n + !wide, n + wide, BITS);
        codls_mp_matrix *exact = codls_mp_new(n, 1, BITS);
        for (int k = 0; k < 2 * n; k++) {
            const int i = (k / 2 + k % 2) * 23 % (n + 1);
            mpfr_set_si(wide ? codls_mp_at(a, k / 2, i) : codls_mp_at(a, i, k / 2), k % 2 ? -1 : 1,
                        MPFR_RNDN);
            mpfr_ptr value = codls_mp_at(exact, k / 2, 0);
            mpfr_set_si(value, n - k / 2, MPFR_RNDN);
            mpfr_sinu(value, value, 4 * n + 4, MPFR_RNDN);
            mpfr_mul_2ui(value, value, 1, MPFR_RNDN);
        }
        codls_mp_svd *svd = codls_mp_svd_new(a, NULL, NULL);
        CU_ASSERT(distance(svd->sigma, exact) < ldexp(stable_bound(n, n) * n, 53 - BITS));
        codls_mp_svd_free(svd);
        codls_mp_free(a);
        codls_mp_free(exact);
    }
}

static void following(void)
{
    codls_mp_matrix *a = codls_mp_from_doubles(4, 3, example_a, 4, BITS);
    codls_mp_matrix *b = codls_mp_from_doubles(4, 2, example_b, 4, BITS);
    /* Columns 1 and 2 tie at the second step; column 3 is the longest at the first. */
    const struct {
        int jpvt[3], rank, initial;
        bool legitimate;
    } orders[] = {{{3, 2, 1}, 2, 0, true},  {{3, 1, 2}, 2, 0, true}, {{3, 1, 2}, 1, 0, true},
                  {{1, 3, 2}, 2, 0, false}, {{1, 3, 2}, 2, 1, true}, {{3, 1, 2}, 2, 1, false}};
    for (int i = 0; i < LENGTH(orders); i++) {
        codls_mp_solution *s = solve(a, b,
                                     (codls_mp_options){.initial = (int[]){orders[i].initial, 0, 0},
                                                        .follow_jpvt = orders[i].jpvt,
                                                        .follow_rank = orders[i].rank,
                                                        .follow_error = 1e-15});
        CU_ASSERT(same_bits(s->jpvt, orders[i].jpvt, sizeof orders[i].jpvt) &&
                  s->rank == orders[i].rank && s->own_rank == 2);
        CU_ASSERT((s->pivot_shortfall <= 1) == orders[i].legitimate);
        CU_ASSERT(i > 0 || fabs(mpfr_get_d(s->sval->entries, MPFR_RNDN) - 7.8659) +
                                   fabs(mpfr_get_d(s->sval->entries + 1, MPFR_RNDN) - 2.6698) <
                               1e-4);
        codls_mp_solution_free(s);
    }
    codls_mp_matrix *none = codls_mp_new(0, 2, BITS);
    CU_ASSERT_PTR_NULL(solve(a, b, (codls_mp_options){.follow_jpvt = (int[]){1, 1, 2}}));
    CU_ASSERT_PTR_NULL(
        solve(a, b, (codls_mp_options){.follow_jpvt = (int[]){1, 2, 3}, .follow_rank = 4}));
    CU_ASSERT_PTR_NULL(solve(a, b, (codls_mp_options){.free_elements = none}));
    CU_ASSERT_PTR_NULL(solve(a, none, (codls_mp_options){0}));
    codls_mp_free(none);
    codls_mp_free(a);
    codls_mp_free(b);
}

/* The range is that of the doubles, in which the squares of this data overflow. */
static void narrow_range(void)
{
    mpfr_set_emin(DBL_MIN_EXP);
    mpfr_set_emax(DBL_MAX_EXP);
    codls_mp_matrix *a = codls_mp_from_doubles(2, 1, VALUES(0x3p660, 0x4p660), 2, BITS);
    codls_mp_matrix *b = codls_mp_from_doubles(2, 1, VALUES(0x6p660, 0x8p660), 2, BITS);
    codls_mp_solution *s = solve(a, b, (codls_mp_options){0});
    codls_mp_svd *svd = codls_mp_svd_new(a, b, NULL);
    codls_mp_matrix *x = codls_mp_svd_solve(svd, 1), *r = codls_mp_residual(a, b, a);
    CU_ASSERT(mpfr_get_emin() == DBL_MIN_EXP && mpfr_get_emax() == DBL_MAX_EXP);
    CU_ASSERT(s->rank == 1 && mpfr_get_d(s->x->entries, MPFR_RNDN) == 2);
    CU_ASSERT(mpfr_get_d(svd->sigma->entries, MPFR_RNDN) == 0x5p660);
    CU_ASSERT(mpfr_get_d(x->entries, MPFR_RNDN) == 2 && mpfr_inf_p(r->entries));
    codls_mp_norm(x->entries, a->entries, 2);
    CU_ASSERT(mpfr_get_d(x->entries, MPFR_RNDN) == 0x5p660);
    mpfr_set_emin(MPFR_EMIN_DEFAULT);
    mpfr_set_emax(MPFR_EMAX_DEFAULT);
    codls_mp_solution_free(s);
    codls_mp_svd_free(svd);
    codls_mp_free(a);
    codls_mp_free(b);
    codls_mp_free(x);
    codls_mp_free(r);
}

CU_TestInfo twin_tests[] = {
    {"[R23 R24] a narrow range of exponents is widened, and restored", narrow_range},
    {"[R23 R24] exact rational answers", rational_answers},
    {"[R24] known spectra", known_spectra},
    {"[R23] following given pivots", following},
    CU_TEST_INFO_NULL};
