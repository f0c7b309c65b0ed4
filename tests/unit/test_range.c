/* Problems whose numbers span the range of a double. Each entry of X is held to its own size, which
 * a scaling to a common size would not survive. RCOND is 0 throughout. */
#include "suites.h"

#include <command/matrix/grid.h>

#define TINIEST DBL_TRUE_MIN

struct example {
    int m, n, rank;
    double a[9], b[3], x[3];
    double y[2];
};

/* With its rows brought to one size, each A has a condition number below 8. */
static void solve_examples(const struct example *examples, int count)
{
    for (int k = 0; k < 2 * count; k++) {
        const struct example *e = &examples[k / 2];
        struct call c = call_new(k % 2 ? "FP" : "FN", e->m, e->n, 1, e->a, e->b, 1);
        c.rcond = 0;
        memcpy(c.y, e->y, (e->n - e->rank) * sizeof *c.y);
        CU_ASSERT(call_run(&c, codls_mb02qd) && c.info == 0 && c.rank == e->rank);
        for (int i = 0; i < e->n; i++) {
            CU_ASSERT(fabs(X(c, i, 0) - e->x[i]) <= 8 * stable_bound(e->m, e->n) * fabs(e->x[i]));
        }
        call_free(&c);
    }
}

static void far_apart(void)
{
    const struct example examples[] = {
        /* In a reflector. */
        {2, 2, 2, {1e150, 1e-150, 1e150, 2e-150}, {2e150, 3e-150}, .x = {1, 1}},
        {2, 2, 2, {0x1p500, 0x1p-500, 0x1p500, 0x1p-499}, {0x1p501, 0x3p-500}, .x = {1, 1}},
        {2, 2, 2, {0x1p900, 0x1p-100, 0x1p900, 0x1p-99}, {0x1p901, 0x3p-100}, .x = {1, 1}},
        {2, 2, 2, {0x1p-20, 0x1p-1020, 0x1p-20, 0x1p-1019}, {0x1p-19, 0x3p-1020}, .x = {1, 1}},
        /* In A. */
        {2, 2, 2, {1e308, 0, 0, 1e-308}, {1e308, 1e-308}, .x = {1, 1}},
        {2, 2, 2, {0x1p1023, 0, 0, TINIEST}, {0x1p900, TINIEST}, .x = {0x1p-123, 1}},
        {2, 2, 2, {0x1p1000, 0, 0, 0x1p-1000}, {1, 1}, .x = {0x1p-1000, 0x1p1000}},
        /* In b. */
        {2, 2, 2, {1, 0, 0, 1}, {0x1p1020, 0x1p-1020}, .x = {0x1p1020, 0x1p-1020}},
        {2, 2, 2, {1, 0, 0, 1}, {1.79e308, TINIEST}, .x = {1.79e308, TINIEST}},
        /* In a product on the way to X. */
        {2, 1, 1, {0x1p1018, 0x1p-7}, {0, 0x1p1018}, .x = {0x1p-1025}},
        {3,
         3,
         3,
         {1, 0, 0, 0, 1, 0, 0, 0x1p-1040, 0.5},
         {0x1p1000, 0, 0x1p-21},
         .x = {0x1p1000, -0x1p-1060, 0x1p-20}},
        /* In X, which is too long for a double, but which no Z turns. */
        {3,
         3,
         3,
         {0x1p-9, 0, 0, 0, 0x1p-9, 0, 0, 0, 0x1p-9},
         {0x1.cp1014, 0x1.cp1014, TINIEST},
         .x = {0x1.cp1023, 0x1.cp1023, 0x1p-1065}},
        /* In products that overflow, though X does not. */
        {2, 2, 2, {0x1p900, 0, 0x1p899, 0x1p700}, {0, 0x1p900}, .x = {-0x1p199, 0x1p200}},
        /* In Y. */
        {1, 3, 1, {1, 0, 0}, {1}, {1, 0x1p1023, TINIEST}, {0x1p1023, TINIEST}},
    };
    solve_examples(examples, LENGTH(examples));
}

static void lifted(void)
{
    const struct example examples[] = {
        /* If A were lifted without X, x(2) would be rounded as a subnormal number. */
        {2, 2, 2, {0x1p-451, 0, 0, 0x3p-453}, {1, TINIEST}, .x = {0x1p451, 0x1p-621 / 3}},
        /* Without a lift, so would Q' b be. */
        {3, 2, 2, {1, 0, 0, 0, 0x3p-700, 0x4p-700}, {0, TINIEST, 0}, .x = {0, 0x3p-374 / 25}},
        /* X is 2 (-0.6, 0.8) of the tiniest number, rounded once. */
        {1, 2, 1, {4, 3}, {0}, {-TINIEST, 2 * TINIEST}, {2 * TINIEST}},
        /* If X were lifted with b, it would overflow. */
        {2, 2, 2, {1, 0, 0, TINIEST}, {0, 0x1p-451}, .x = {0, 0x1p623}},
        /* So would the products of T11 and X. */
        {2, 2, 2, {0x1p1000, 0, 0x1p999, 0x1p-500}, {0, 0x1p-500}, .x = {-0.5, 1}},
    };
    solve_examples(examples, LENGTH(examples));
}

static void too_long(void)
{
    const double big = 0x1.cp1023;
    const struct example examples[] = {
        /* The norms of A, of b and of X overflow in turn. An entry 2^-1064 outlasts the scaling. */
        {3,
         3,
         3,
         {big, 0, 0, 0, big, 0, 0, 0, 0x1p-1064},
         {big / 2, 0, 0x1p-1064},
         .x = {0.5, 0, 1}},
        {3,
         3,
         3,
         {1, 0, 0, 0, 1, 0, 0, 0, 1},
         {DBL_MAX, DBL_MAX, 0x1p-1064},
         .x = {DBL_MAX, DBL_MAX, 0x1p-1064}},
        {2, 3, 2, {0.5, 0, 0.5, 0, 0, 0.25}, {big, 0x1p-1066}, .x = {big, big, 0x1p-1064}},
    };
    solve_examples(examples, LENGTH(examples));
}

enum { MOST_ROWS = 20, MOST_COLUMNS = 30, SIDES = 5 };

static double norm(const double *x, int count)
{
    return (double)grid_column_norm(&(struct grid){count, 1, (double *)x}, 0);
}

/* Random numbers of norm 0.99. Row 0 has most of it, so the columns lean one way, and a reflector
 * meets weights above the largest double once that norm is 0.99 * 2^1024. */
static void fill_block(double *x, int m, int n)
{
    const int heavy = random_int(1, 3);
    for (int k = 0; k < m * n; k++) {
        x[k] = random_gaussian() * (k % m == 0 && (k / m < heavy || k / m == n - 1) ? 64 : 1);
    }
    const double factor = 0.99 / norm(x, m * n);
    for (int k = 0; k < m * n; k++) {
        x[k] *= factor;
    }
}

/* |pinv(H)| in the Frobenius norm. */
static double inverse_norm(const double *h, int m, int n)
{
    double identity[MOST_ROWS * MOST_ROWS] = {0};
    double inverse[MOST_COLUMNS * MOST_ROWS];
    for (int i = 0; i < m; i++) {
        identity[i * m + i] = 1;
    }
    CU_ASSERT_EQUAL(codls_solve(m, n, m, h, identity, 0, inverse, NULL), 0);
    return norm(inverse, n * m);
}

/* A is 2^1024 H, m x n and of rank m, beside one equation in numbers from the other end of the range.
 * Each right-hand side is 2^1024 g or 2^512 g. */
static void solve_beside(const char *modes, int m, int n)
{
    double h[MOST_ROWS * MOST_COLUMNS];
    double g[MOST_ROWS * SIDES];
    double x[MOST_COLUMNS * SIDES];
    double a[(MOST_ROWS + 1) * (MOST_COLUMNS + 1)] = {0};
    double b[(MOST_ROWS + 1) * SIDES];
    int exponent[SIDES];
    fill_block(h, m, n);
    for (int k = 0; k < m * n; k++) {
        a[k / m * (m + 1) + k % m] = ldexp(h[k], 1024);
    }
    a[n * (m + 1) + m] = 3 * TINIEST;
    for (int j = 0; j < SIDES; j++) {
        exponent[j] = random_int(0, 1) ? 1024 : 512;
        fill_block(&g[(size_t)j * m], m, 1);
        for (int i = 0; i < m; i++) {
            b[j * (m + 1) + i] = ldexp(g[j * m + i], exponent[j]);
        }
        b[j * (m + 1) + m] = 3 * (j + 1) * TINIEST;
    }
    struct call c = call_new(modes, m + 1, n + 1, SIDES, a, b, 1);
    c.rcond = 0;
    /* Short initial columns leave the long ones waiting for many reflectors. */
    for (int j = 3; c.iniper == 'P' && j < m && j < n - 1; j++) {
        c.jpvt[j] = 1;
    }
    CU_ASSERT(call_run(&c, codls_mb02qd) && c.info == 0 && c.rank == m + 1);

    /* At full row rank, a backward error e moves X by at most 3 e cond(H), and both solutions have one. */
    CU_ASSERT_EQUAL(codls_solve(m, n, SIDES, h, g, 0, x, NULL), 0);
    const double tolerance = 6 * stable_bound(m, n) * inverse_norm(h, m, n);
    for (int j = 0; j < SIDES; j++) {
        const double *expected = &x[(size_t)j * n];
        for (int i = 0; i < n; i++) {
            CU_ASSERT(fabs(ldexp(X(c, i, j), 1024 - exponent[j]) - expected[i]) <=
                      tolerance * norm(expected, n));
        }
        CU_ASSERT(fabs(X(c, n, j) - (j + 1)) <= stable_bound(1, 1) * (j + 1));
    }
    call_free(&c);
}

static void both_ends(void)
{
    random_seed(14);
    for (int trial = 0; trial < 200; trial++) {
        const int m = random_int(1, trial % 4 < 2 ? 3 : MOST_ROWS);
        solve_beside(mode_pairs[trial % 2], m, random_int(m, m + MOST_COLUMNS - MOST_ROWS));
    }
}

/* Each right-hand side is a multiple of the example's first, and ordinary ones lie between extreme ones. */
static void mixed_sides(void)
{
    const int exponents[] = {0, 0, 1018, -1000, 0, 0, 0, -600, 0, 975};
    double b[4 * LENGTH(exponents)];
    for (int k = 0; k < LENGTH(b); k++) {
        b[k] = ldexp(example_b[k % 4], exponents[k / 4]);
    }
    struct call c = call_new("LN", 4, 3, LENGTH(exponents), example_a, b, 1);
    CU_ASSERT(call_run(&c, codls_mb02qd) && c.info == 0 && c.rank == 2);
    for (int k = 0; k < 3 * c.nrhs; k++) {
        CU_ASSERT_DOUBLE_EQUAL(ldexp(X(c, k % 3, k / 3), -exponents[k / 3]), example_x[k % 3],
                               stable_bound(4, 3));
    }
    /* The residual's row comes back in the caller's scale too. */
    for (int j = 1; j < c.nrhs; j++) {
        CU_ASSERT_DOUBLE_EQUAL(ldexp(X(c, 3, j), -exponents[j]), X(c, 3, 0),
                               2 * stable_bound(4, 3) * norm(example_b, 4));
    }
    call_free(&c);
}

CU_TestInfo range_tests[] = {
    {"[R14] no scaling flushes an entry that X needs", far_apart},
    {"[R14] lifting tiny data neither flushes nor overflows", lifted},
    {"[R14] norms that overflow", too_long},
    {"[R14] random problems at the top of the range, beside an equation at the bottom", both_ends},
    {"[R14] ordinary and extreme right-hand sides together", mixed_sides},
    CU_TEST_INFO_NULL};
