/* codls_bound against the exact solution: it is never too low. */
#include "../support/arithmetic.h"
#include "../support/truth.h"
#include "judged.h"

#include <fenv.h>

/* Checks the errors against the truth for p, and returns whether the first is finite. */
static bool check_errors(const struct judged *s, const fmpq_mat_t truth, bool regular)
{
    for (int k = 0; k < truth->r * truth->c; k++) {
        CU_ASSERT(regular ? truth_is_within(fmpq_mat_entry(truth, k % truth->r, k / truth->r),
                                            s->x[k], s->error[k])
                          : s->error[k] == INFINITY);
    }
    return isfinite(s->error[0]);
}

/* Enough bits for the least singular value, with columns at both ends of the range. */
static codls_mp_svd *singular_values(const struct grid *a)
{
    return twin_svd(grid_widen(a, 2400), NULL);
}

static void check_sigma(const struct judged *s, const codls_mp_matrix *sigma)
{
    CU_ASSERT(s->rank > 0 ? mpfr_cmp_d(sigma->entries + s->rank - 1, s->sigma[0]) >= 0
                          : s->sigma[0] == 0);
    CU_ASSERT(s->sigma[0] >= 0 && s->sigma[1] >= 0);
    CU_ASSERT(s->rank == sigma->rows || mpfr_cmp_d(sigma->entries + s->rank, s->sigma[1]) <= 0);
}

static void scale_at_random(struct problem *p)
{
    const int style = random_int(0, 5), common = random_int(-1060, 1000);
    for (int j = 0; j < p->a.columns && style >= 3; j++) {
        const int exponent = style == 3   ? random_int(-1000, 960)
                             : style == 4 ? common
                                          : common + random_int(-9, 9);
        for (int i = 0; i < p->a.rows; i++) {
            *grid_at(&p->a, i, j) =
                fmax(-DBL_MAX, fmin(DBL_MAX, ldexp(*grid_at(&p->a, i, j), exponent)));
        }
    }
    const int exponent = style == 2 || style == 3 ? random_int(-1060, 960)
                         : style > 3              ? common - 40
                                                  : 0;
    for (size_t k = 0; k < grid_size(&p->b); k++) {
        p->b.values[k] = ldexp(p->b.values[k], exponent);
    }
}

static void spoil_at_random(struct judged *s, const struct problem *p)
{
    const double odd[] = {0, 1, -1e10, 1e60, 1e300, -DBL_MAX, 5e-324, INFINITY, NAN};
    const int count = p->a.columns * p->b.columns, style = random_int(0, 7);
    if (style == 0) {
        s->rank = random_int(0, min_int(p->a.rows, p->a.columns));
    } else if (style == 1) {
        s->x[random_int(0, count - 1)] = odd[random_int(0, LENGTH(odd) - 1)];
    }
    const double size = ldexp(1, -random_int(0, 50));
    for (int k = 0; k < count && style == 2; k++) {
        s->x[k] *= 1 + size * random_uniform();
    }
}

/* More columns than a strip of the long sums has. */
#define MANY 13

static void never_too_low(void)
{
    enum { TRIALS = 60 };
    const int modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    int calls = 0, finite = 0;
    for (int trial = 0; trial < TRIALS * FAMILIES; trial++) {
        SCRATCH;
        random_seed(3100 + trial);
        const int m = random_int(1, trial % 5 ? 9 : 40);
        const int n = trial / FAMILIES % 4 ? random_int(1, 7) : random_int(MANY, 20);
        struct problem p = family_problem(trial % FAMILIES, m, n, random_int(1, MOST_SIDES));
        scale_at_random(&p);
        struct judged s = solved(&p, p.rcond);
        spoil_at_random(&s, &p);
        fmpq_mat_t truth;
        const bool regular = truth_find(truth, &p.a, &p.b, s.rank, s.jpvt);
        codls_mp_svd *svd = singular_values(&p.a);
        for (int state = 0; state < 16; state++) {
            fesetround(modes[state % 4]);
            treat_subnormals(state / 4);
            judge(&s, &p, 0, s.jpvt);
            treat_subnormals(KEPT);
            fesetround(FE_TONEAREST);
            finite += check_errors(&s, truth, regular);
            check_sigma(&s, svd->sigma);
            calls++;
        }
        fmpq_mat_clear(truth);
    }
    printf("Of %d calls of the bound, %d gave a finite one.\n", calls, finite);
    CU_ASSERT(2 * finite > calls); /* or else little was tested */
}

/* Moves each entry to one end of its interval, or just inside it. */
static void move_to_a_corner(struct grid *g, double uncertainty)
{
    for (size_t k = 0; k < grid_size(g); k++) {
        const double moved =
            g->values[k] * (1 + (random_int(0, 1) ? uncertainty : -uncertainty) * (1 - 0x1p-10));
        g->values[k] = moved;
    }
}

static void uncertain_data(void)
{
    enum { TRIALS = 20, CORNERS = 6 };
    int finite = 0;
    for (int trial = 0; trial < TRIALS * FAMILIES; trial++) {
        SCRATCH;
        random_seed(31000 + trial);
        const int m = random_int(1, 6), n = trial / FAMILIES % 4 ? random_int(1, 4) : MANY;
        const double uncertainty = ldexp(1, -random_int(2, 38));
        struct problem p = family_problem(trial % FAMILIES, m, n, 1);
        struct judged s = solved(&p, p.rcond);
        judge(&s, &p, uncertainty, s.jpvt);
        finite += isfinite(s.error[0]);
        for (int corner = 0; corner < CORNERS; corner++) {
            struct grid a = grid_copy(&p.a, p.a.rows, n), b = grid_copy(&p.b, p.b.rows, 1);
            move_to_a_corner(&a, uncertainty);
            move_to_a_corner(&b, uncertainty);
            fmpq_mat_t truth;
            check_errors(&s, truth, truth_find(truth, &a, &b, s.rank, s.jpvt));
            codls_mp_svd *svd = singular_values(&a);
            check_sigma(&s, svd->sigma);
            fmpq_mat_clear(truth);
        }
    }
    CU_ASSERT(2 * finite > TRIALS * FAMILIES);

    /* The true x is at most 1.01 / 0.99. To first order, nothing is given away. */
    double error;
    codls_bound(1, 1, 1, VALUES(1), VALUES(1), VALUES(1), 0.01, 1, NULL, &error, NULL);
    CU_ASSERT(error >= 1.01 / 0.99 - 1 && error < 0.022);
}

/* The checker is handed helpers that are nearly right, and others that are nonsense. */
static void any_helper(void)
{
    enum { M = 7, LD = MANY + 2 };
    const double odd[] = {0, -1, 1e-200, 1e59, 1e300, NAN};
    int finite = 0;
    for (int trial = 0; trial < 400; trial++) {
        SCRATCH;
        random_seed(32000 + trial);
        const int n = trial % 4 < 2 ? 4 : MANY;
        struct problem p = family_problem(trial % 2 ? LOW_RANK : GAP, M, n, MOST_SIDES);
        struct judged s = solved(&p, p.rcond);
        double a[LD * MANY], b[LD * MOST_SIDES], x[LD * MOST_SIDES], error[LD * MOST_SIDES];
        double helper[2 * M * MANY] = {0}, dwork[CODLS_BOUND_WORKSPACE_SIZE(M, MANY)];
        int iwork[MANY];
        for (int k = 0; k < LD * n; k++) {
            const int i = k % LD, j = k / LD;
            a[k] = i < M ? *grid_at(&p.a, i, j) : NAN;
            if (j < MOST_SIDES) {
                b[k] = i < M ? *grid_at(&p.b, i, j) : NAN;
                x[k] = i < n ? s.x[j * n + i] * (1 + 1e-3 * random_uniform()) : NAN;
                error[k] = -7;
            }
        }
        CU_ASSERT_EQUAL(
            codls_bound_helper(M, n, a, LD, s.rank, s.jpvt, helper, dwork, LENGTH(dwork), iwork),
            0);
        const double size = ldexp(1, -random_int(1, 12));
        for (int k = 0; k < 2 * s.rank * n; k++) {
            helper[k] = k % s.rank > k / s.rank ? NAN : helper[k] * (1 + size * random_uniform());
        }
        helper[random_int(0, 2 * max_int(s.rank, 1) * n - 1)] *=
            trial % 3 ? 1 : odd[random_int(0, LENGTH(odd) - 1)];
        CU_ASSERT_EQUAL(codls_bound_work(M, n, MOST_SIDES, a, LD, b, LD, x, LD, 0, s.rank, s.jpvt,
                                         helper, error, s.sigma, dwork, LENGTH(dwork), iwork),
                        0);
        for (int k = 0; k < LD * MOST_SIDES; k++) {
            if (k % LD < n) {
                s.x[k / LD * n + k % LD] = x[k];
                s.error[k / LD * n + k % LD] = error[k];
            }
            CU_ASSERT(k % LD < n || error[k] == -7);
        }
        fmpq_mat_t truth;
        finite += check_errors(&s, truth, truth_find(truth, &p.a, &p.b, s.rank, s.jpvt));
        fmpq_mat_clear(truth);
    }
    CU_ASSERT(finite > 200);
}

/* The third column is the sum of the first two. The noise of those is larger than the last column. */
static void choice_of_columns(void)
{
    const double big = 0x1p70;
    const double a[] = {big,     2 * big, 7 * big,  0, 3 * big, big, 5 * big, 0,
                        4 * big, 3 * big, 12 * big, 0, 0,       0,   0,       1};
    double error[4], sigma[2];
    CU_ASSERT_EQUAL(
        codls_bound(4, 4, 1, a, VALUES(0, 0, 0, 3), VALUES(0, 0, 0, 3), 0, 3, NULL, error, sigma),
        0);
    CU_ASSERT(isfinite(error[0]) && sigma[0] > 0.5 && sigma[0] <= 1);
    /* Rank 4 is false, and only `rank` entries of jpvt are read. */
    CU_ASSERT_EQUAL(
        codls_bound(4, 4, 1, a, VALUES(0, 0, 0, 3), VALUES(0, 0, 0, 3), 0, 4, NULL, error, sigma),
        0);
    CU_ASSERT(error[0] == INFINITY && error[3] == INFINITY && sigma[0] == 0 && sigma[1] == 0);
    CU_ASSERT_EQUAL(codls_bound(2, 3, 1, VALUES(1, 0, 1, 0, 0, 1), VALUES(2, 5), VALUES(1, 1, 5), 0,
                                2, (int[]){3, 2}, error, NULL),
                    0);
    CU_ASSERT(error[0] < 1e-13 && error[1] < 1e-13 && error[2] < 1e-13);
    codls_bound(2, 3, 1, VALUES(1, 0, 1, 0, 0, 1), VALUES(2, 5), VALUES(1, 1, 5), 0, 2, NULL, error,
                NULL);
    CU_ASSERT(error[0] < 1e-13 && error[1] < 1e-13 && error[2] < 1e-13);
    codls_bound(2, 3, 1, VALUES(1, 2, 1, 2, 2, 4), VALUES(2, 5), VALUES(1, 1, 5), 0, 2, NULL, error,
                NULL);
    CU_ASSERT(error[0] == INFINITY); /* no two of these columns are independent */
}

/* Exact scaling costs nothing: the bounds are those for data near 1, scaled. */
static void extreme_sizes(void)
{
    const double a[] = {3, 1, 2, 1, -1, 4}, b[] = {1, 2, 3}, x[] = {0.5, 0.4};
    const int exponents[][3] = {
        {900, 900, 900}, {-1000, -1000, -900}, {-1070, -1070, -1070}, {500, -500, 0}, {0, 0, 1000}};
    double plain[2], plain_sigma[2];
    codls_bound(3, 2, 1, a, b, x, 0, 2, NULL, plain, plain_sigma);
    for (int k = 0; k < LENGTH(exponents); k++) {
        const int *e = exponents[k];
        double a2[6], b2[3], error[2], sigma[2];
        for (int i = 0; i < 6; i++) {
            a2[i] = ldexp(a[i], e[i / 3]);
            b2[i % 3] = ldexp(b[i % 3], e[2]);
        }
        codls_bound(3, 2, 1, a2, b2, VALUES(ldexp(x[0], e[2] - e[0]), ldexp(x[1], e[2] - e[1])), 0,
                    2, NULL, error, sigma);
        CU_ASSERT(error[0] == ldexp(plain[0], e[2] - e[0]) &&
                  error[1] == ldexp(plain[1], e[2] - e[1]));
        CU_ASSERT(sigma[0] > 0 || e[0] < -1022);
    }
    /* A singular value, and an error, beyond the range of doubles. */
    double error[2], sigma[2];
    codls_bound(4, 1, 1, VALUES(DBL_MAX, DBL_MAX, DBL_MAX, DBL_MAX), VALUES(0, 0, 0, 0), VALUES(0),
                0, 1, NULL, error, sigma);
    CU_ASSERT(sigma[0] == DBL_MAX && error[0] > 0 && error[0] < 1e-300);
    codls_bound(1, 1, 1, VALUES(1e-300), VALUES(1e300), VALUES(1), 0, 1, NULL, error, sigma);
    CU_ASSERT_EQUAL(error[0], INFINITY);
}

/* Each of these is within the checker's range, and something that it works out is not. */
static void out_of_range(void)
{
    const double big = 0x1p199;
    const struct {
        double a[4], b[2], x[2], helper[8], uncertainty;
        int rank;
    } cases[] = {{{big, 0, 0, 1}, {0, 0}, {0, 0}, {big, 0, 0, 1}, 0, 2},       /* Q */
                 {{big, 0, 0, 1}, {0, 0}, {big, 0}, {1 / big, 0, 0, 1}, 0, 2}, /* r */
                 {{big, 0, 0, 1}, {0, 0}, {0, 0}, {1 / big, big}, 0, 1},       /* A1 W */
                 {{1, 1, 0, 0}, {2 * big, 2 * big}, {0, 0}, {0.7, 0}, 0, 1},   /* d */
                 {{1, 1, 0, 0}, {0, 0}, {0, 0}, {0.7, 2 * big}, 0, 1},         /* Q'(A1 W - A2) */
                 {{0.5 / big, 0, 0.5 / big, 0.5 / big},
                  {0, 0},
                  {0, 0},
                  {2 * big, 0, -2 * big, 2 * big},
                  0,
                  2}, /* |S| */
                 {{1, 0, 0, 1}, {0, 0}, {0, 0}, {1, 0, 0, 1}, 1.5, 2},
                 {{1, 0, 0, 1}, {0, 0}, {0, 0}, {1, 0, 0, 1}, INFINITY, 2},
                 {{1, 0, 0, 1}, {NAN, 0}, {0, 0}, {1, 0, 0, 1}, 0, 2},
                 {{1, 0, NAN, 1}, {0, 0}, {0, 0}, {1, 0, 0, 1}, 0, 2},
                 {{big, 0, big, 0}, {0, 0}, {big, -big}, {1 / big, 1}, 0, 1}}; /* a radius */
    for (int k = 0; k < LENGTH(cases); k++) {
        double error[2], sigma[2], dwork[20];
        feclearexcept(FE_OVERFLOW);
        CU_ASSERT_EQUAL(codls_bound_work(2, 2, 1, cases[k].a, 2, cases[k].b, 2, cases[k].x, 2,
                                         cases[k].uncertainty, cases[k].rank, (int[]){1, 2},
                                         cases[k].helper, error, sigma, dwork, LENGTH(dwork),
                                         (int[2]){0}),
                        0);
        CU_ASSERT(error[0] == INFINITY && !fetestexcept(FE_OVERFLOW));
    }
}

/* The same below full rank. All but the first three columns, and entries of X, are 0. */
static void out_of_range_when_wide(void)
{
    const double most = 0x1p200, big = 0x1p100;
    const struct {
        double a[2 * MANY], b[2], x[3], uncertainty;
        int rank;
    } cases[] = {{{0.6, 0.6, 0.6, -0.6}, {0}, {0.68 * most, 0.68 * most}, 0, 2},    /* y */
                 {{most}, {0}, {1}, 1, 0},                                          /* a radius */
                 {{3 * big, big, 3 * big, 1.00000001 * big}, {0}, {0, most}, 0, 2}, /* f1 */
                 {{1, 0, big}, {0}, {most / 8}, 0, 1},                              /* f2 */
                 {{big}, {0}, {most}, 0, 1},                                        /* r */
                 {{1, 1}, {most, most}, {0}, 0, 1},                                 /* d */
                 {{1, 1}, {2 * most, 0}, {0}, 0, 1}};
    for (int k = 0; k < LENGTH(cases); k++) {
        SCRATCH;
        struct grid a = grid_new(2, MANY, 0), b = grid_new(2, 1, 0);
        struct judged s = {.rank = cases[k].rank};
        memcpy(a.values, cases[k].a, sizeof cases[k].a);
        memcpy(b.values, cases[k].b, sizeof cases[k].b);
        memcpy(s.x, cases[k].x, sizeof cases[k].x);
        for (int j = 0; j < MANY; j++) {
            s.jpvt[j] = j + 1;
        }
        double helper[4 * MANY], dwork[CODLS_BOUND_WORKSPACE_SIZE(2, MANY)];
        int iwork[MANY];
        codls_bound_helper(2, MANY, a.values, 2, s.rank, s.jpvt, helper, dwork, LENGTH(dwork),
                           iwork);
        feclearexcept(FE_OVERFLOW);
        CU_ASSERT_EQUAL(codls_bound_work(2, MANY, 1, a.values, 2, b.values, 2, s.x, MANY,
                                         cases[k].uncertainty, s.rank, s.jpvt, helper, s.error,
                                         s.sigma, dwork, LENGTH(dwork), iwork),
                        0);
        CU_ASSERT_FALSE(fetestexcept(FE_OVERFLOW));
        fmpq_mat_t truth;
        check_errors(&s, truth, truth_find(truth, &a, &b, s.rank, s.jpvt));
        fmpq_mat_clear(truth);
    }
}

static void empty_shapes(void)
{
    double error[2] = {7, 7}, sigma[2];
    CU_ASSERT_EQUAL(codls_bound(0, 2, 1, NULL, NULL, VALUES(3, 4), 0, 0, NULL, error, sigma), 0);
    CU_ASSERT(error[0] >= 3 && error[1] >= 4 && error[1] < 5.001 && sigma[0] == 0 && sigma[1] == 0);
    CU_ASSERT_EQUAL(codls_bound(2, 0, 1, NULL, VALUES(3, 4), NULL, 0, 0, NULL, NULL, sigma), 0);
    CU_ASSERT_EQUAL(codls_bound(2, 1, 0, VALUES(3, 4), NULL, NULL, 0, 1, NULL, NULL, sigma), 0);
    CU_ASSERT(sigma[0] <= 5 && sigma[0] > 4.999 && sigma[1] == 0);
    CU_ASSERT_EQUAL(codls_bound(2, 1, 0, VALUES(3, 4), NULL, NULL, 0, 0, NULL, NULL, sigma), 0);
    CU_ASSERT(sigma[0] == 0 && sigma[1] >= 5 && sigma[1] < 5.001);
}

static void illegal_arguments(void)
{
    const double a[] = {1, 0, 0, 1};
    const struct {
        int m, n, nrhs, lda, ldb, ldx;
        double uncertainty;
        int rank, jpvt[2], ldwork;
        int easy, work, helper;
    } cases[] = {{-1, 2, 1, 2, 2, 2, 0, 2, {1, 2}, 20, -1, -1, -1},
                 {2, -1, 1, 2, 2, 2, 0, 2, {1, 2}, 20, -2, -2, -2},
                 {2, 2, -1, 2, 2, 2, 0, 2, {1, 2}, 20, -3, -3, 0},
                 {2, 2, 1, 1, 2, 2, 0, 2, {1, 2}, 20, 0, -5, -4},
                 {2, 2, 1, 2, 1, 2, 0, 2, {1, 2}, 20, 0, -7, 0},
                 {2, 2, 1, 2, 2, 1, 0, 2, {1, 2}, 20, 0, -9, 0},
                 {2, 2, 1, 2, 2, 2, -1, 2, {1, 2}, 20, -7, -10, 0},
                 {2, 2, 1, 2, 2, 2, NAN, 2, {1, 2}, 20, -7, -10, 0},
                 {2, 2, 1, 2, 2, 2, 0, -1, {1, 2}, 20, -8, -11, -5},
                 {2, 2, 1, 2, 2, 2, 0, 3, {1, 2}, 20, -8, -11, -5},
                 {2, 2, 1, 2, 2, 2, 0, 2, {0, 2}, 20, -9, -12, -6},
                 {2, 2, 1, 2, 2, 2, 0, 2, {1, 3}, 20, -9, -12, -6},
                 {2, 2, 1, 2, 2, 2, 0, 2, {2, 2}, 20, -9, -12, 0},
                 {2, 2, 1, 2, 2, 2, 0, 2, {1, 2}, 19, 0, -17, -9},
                 {1 << 16,
                  1 << 16,
                  1,
                  1 << 16,
                  1 << 16,
                  1 << 16,
                  0,
                  2,
                  {1, 2},
                  INT_MAX,
                  CODLS_NO_MEMORY,
                  -17,
                  -9}};
    for (int k = 0; k < LENGTH(cases); k++) {
        const __typeof__(cases[0]) c = cases[k];
        double easy[4] = {7, 7, 7, 7}, work[4] = {7, 7, 7, 7}, helper[8], dwork[20];
        int iwork[2];
        CU_ASSERT_EQUAL(
            codls_bound(c.m, c.n, c.nrhs, a, a, a, c.uncertainty, c.rank, c.jpvt, easy, easy + 2),
            c.easy);
        CU_ASSERT_EQUAL(codls_bound_work(c.m, c.n, c.nrhs, a, c.lda, a, c.ldb, a, c.ldx,
                                         c.uncertainty, c.rank, c.jpvt, a, work, work + 2, dwork,
                                         c.ldwork, iwork),
                        c.work);
        CU_ASSERT_EQUAL(
            codls_bound_helper(c.m, c.n, a, c.lda, c.rank, c.jpvt, helper, dwork, c.ldwork, iwork),
            c.helper);
        CU_ASSERT(same_bits(work, VALUES(7, 7, 7, 7), sizeof work) &&
                  (c.easy == 0 || same_bits(easy, work, sizeof work)));
    }
    const int huge[][3] = {{1 << 29, 0, INT_MAX}, {0, 1 << 28, INT_MAX}, {0, 1 << 24, INT_MAX}};
    for (int k = 0; k < LENGTH(huge); k++) {
        CU_ASSERT_EQUAL(codls_bound(huge[k][0] / 2, huge[k][1], huge[k][2], NULL, NULL, NULL, 0, 0,
                                    NULL, NULL, NULL),
                        CODLS_NO_MEMORY);
    }
    allocations_left = 0;
    CU_ASSERT_EQUAL(codls_bound(2, 2, 0, a, NULL, NULL, 0, 2, NULL, NULL, NULL), CODLS_NO_MEMORY);
}

static void workspace_sizes(void)
{
    for (int k = 0; k < 1000; k++) {
        const int m = k % 10, n = k / 10 % 10, nrhs = 4 * (k / 100);
        CU_ASSERT_EQUAL(CODLS_WORKSPACE_SIZE(m, n, nrhs), codls_workspace_size(m, n, nrhs));
        CU_ASSERT_EQUAL(CODLS_BOUND_WORKSPACE_SIZE(m, n), codls_bound_workspace_size(m, n));
    }
    CU_ASSERT_EQUAL(codls_bound_workspace_size(INT_MAX, INT_MAX), -1);
    CU_ASSERT_EQUAL(codls_bound_workspace_size(INT_MAX, INT_MAX / 4), -1);
    CU_ASSERT_EQUAL(codls_bound_workspace_size(0, INT_MAX / 4), INT_MAX - 2);
}

CU_TestInfo bound_tests[] = {
    {"[R48 R49 R50] no bound is too low, in any rounding mode and with subnormals flushed",
     never_too_low},
    {"[R48 R49] the bound holds at the corners of the uncertainty", uncertain_data},
    {"[R48] nothing is assumed of the helper, or of the padding", any_helper},
    {"[R50] the bound chooses the columns", choice_of_columns},
    {"[R50] the bound scales extreme data exactly", extreme_sizes},
    {"[R48] out of range the bound is infinite, and nothing overflows", out_of_range},
    {"[R48] nothing overflows below full rank", out_of_range_when_wide},
    {"[R48 R49] the bound on empty shapes", empty_shapes},
    {"[R52] illegal arguments of the bound", illegal_arguments},
    {"[R13 R52] the sizes as constant expressions", workspace_sizes},
    CU_TEST_INFO_NULL};
