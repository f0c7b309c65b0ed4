/* Problems with exact answers, among them inputs that have broken other solvers. */
#include "../support/differences.h"
#include "../support/random.h"
#include "suites.h"

/* Runs the call, and holds X to `amplification` times the backward error, in the largest entry. */
static void expect(struct call *c, int rank, const double *x, double amplification)
{
    CU_ASSERT(call_run(c, codls_mb02qd));
    CU_ASSERT_EQUAL(c->info, 0);
    CU_ASSERT_EQUAL(c->rank, rank);
    // NOLINTBEGIN(clang-analyzer-core.CallAndMessage): it cannot see that x has n * nrhs entries
    for (int j = 0; j < c->nrhs; j++) {
        double size = 0;
        for (int i = 0; i < c->n; i++) {
            size = fmax(size, fabs(x[j * c->n + i]));
        }
        for (int i = 0; i < c->n; i++) {
            CU_ASSERT(fabs(X(*c, i, j) - x[j * c->n + i]) <=
                      amplification * stable_bound(c->m, c->n) * size);
        }
    }
    // NOLINTEND(clang-analyzer-core.CallAndMessage)
}

/* In both INIPER modes. `amplification` is about the condition number, or 0 for an exact X. */
static void solves(int m, int n, int nrhs, const double *a, const double *b, int rank,
                   const double *x, double amplification)
{
    for (int mode = 0; mode < 2; mode++) {
        struct call c = call_new(mode_pairs[mode], m, n, nrhs, a, b, mode);
        expect(&c, rank, x, amplification);
        call_free(&c);
    }
}

static void example(void)
{
    for (int mode = 0; mode < 2; mode++) {
        struct call c = call_new(mode ? "lp" : "LN", 4, 3, 2, example_a, example_b, 1);
        c.rcond = 2.3e-16;
        expect(&c, 2, example_x, 3);
        CU_ASSERT_DOUBLE_EQUAL(c.sval[0], 7.8659, 5e-5);
        CU_ASSERT_DOUBLE_EQUAL(c.sval[1], 2.6698, 5e-5);
        CU_ASSERT_DOUBLE_EQUAL(c.sval[2], 0, 5e-5);
        CU_ASSERT_EQUAL(c.dwork[0], 13);
        call_free(&c);
    }
}

static void deficient(void)
{
    double repeated[30];
    for (int i = 0; i < 10; i++) {
        repeated[i] = 1;
        repeated[10 + i] = repeated[20 + i] = i + 1;
    }
    solves(10, 3, 1, repeated, VALUES(1, 0, 0, 0, 0, 0, 1, 0, 0, 0), 2,
           VALUES(2. / 5, -1. / 55, -1. / 55), 20);
    solves(4, 3, 1, VALUES(1, 2, 1, 3, 2, 4, 1, 5, 3, 6, 1, 7), VALUES(1, 2, 3, 4), 2,
           VALUES(65. / 21, 37. / 42, -4. / 3), 20);
    solves(1, 4, 1, VALUES(1, 2, 3, 4), VALUES(1), 1, VALUES(1. / 30, 2. / 30, 3. / 30, 4. / 30),
           1);
    solves(4, 4, 1, VALUES(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 7e-16), VALUES(2, 3, 4, 5),
           3, VALUES(2, 3, 4, 0), 0);
}

/* With unit columns the condition number is 2e7, and Householder QR does not see column scales. */
static void timestamps(void)
{
    solves(4, 2, 1, VALUES(1, 1, 1, 1, 36996617, 36996621, 36996624, 36996627), VALUES(1, 2, 3, 4),
           2, VALUES(-813925507. / 73, 22. / 73), 2e7);
}

static void empty(void)
{
    solves(0, 4, 1, NULL, NULL, 0, VALUES(0, 0, 0, 0), 0);
    solves(1, 2, 1, VALUES(0, 0), VALUES(0), 0, VALUES(0, 0), 0);
    solves(0, 0, 3, NULL, NULL, 0, NULL, 0);
    solves(2, 0, 1, NULL, VALUES(3, 4), 0, NULL, 0);
    solves(4, 3, 0, example_a, NULL, 2, NULL, 0);
    struct call c = call_new("FP", 0, 3, 1, NULL, NULL, 0);
    c.jpvt[2] = 1;
    memcpy(c.y, VALUES(7, 8, 9), 3 * sizeof *c.y);
    expect(&c, 0, VALUES(9, 8, 7), 0);
    call_free(&c);
}

static void stale_pivots(void)
{
    struct call c = call_new("LN", 3, 2, 1, VALUES(0, 0, 0, 1, 2, 3), VALUES(2, 4, 6), 0);
    c.jpvt[0] = 1;
    c.jpvt[1] = -77;
    expect(&c, 1, VALUES(0, 2), 1);
    call_free(&c);
}

static void truncation(void)
{
    /* The second step is refused: 'N' leaves the rest as it is, and 'P' makes it triangular. */
    const double a[] = {100, 0, 0, 0, 3, 4, 0, 1, 2};
    for (int mode = 0; mode < 2; mode++) {
        struct call c = call_new(mode_pairs[mode], 3, 3, 1, a, VALUES(100, 1, 1), 0);
        c.rcond = 0.1;
        expect(&c, 1, VALUES(1, 0, 0), 0);
        CU_ASSERT_EQUAL(A(c, 1, 1), mode ? -5 : 3);
        CU_ASSERT_EQUAL(c.dwork[2], mode ? 1.6 : 0);
        CU_ASSERT(mode || (A(c, 2, 1) == 4 && A(c, 1, 2) == 1 && A(c, 2, 2) == 2));
        CU_ASSERT_EQUAL(c.sval[2], 5);
        call_free(&c);
    }
}

static void boundaries(void)
{
    /* diag(4, 1): RCOND, SVLMAX and the rank. The first test is strict, the second is not. */
    const double limits[][3] = {{0.25, 0, 1},  {0x1.fffffffffffffp-3, 0, 2},
                                {0.125, 8, 2}, {0.125, 8.001, 1},
                                {1, 0, 0},     {0, 1e308, 2}};
    for (int i = 0; i < 2 * LENGTH(limits); i++) {
        struct call c = call_new(mode_pairs[i % 2], 2, 2, 0, VALUES(4, 0, 0, 1), NULL, 0);
        c.rcond = limits[i / 2][0];
        c.svlmax = limits[i / 2][1];
        expect(&c, (int)limits[i / 2][2], NULL, 0);
        call_free(&c);
    }
}

/* Equal columns stay equal however their updates are deferred, so the first of them wins. The
 * copies stand beyond the reach of the swaps, which could otherwise reorder a pair. */
static void copies_lose(int m, int half, bool whole_numbers)
{
    double *a = random_matrix(m, 2 * half, m);
    for (int i = 0; i < m * half; i++) {
        a[i] = whole_numbers ? (a[i] > 0) : a[i];
        a[i + m * half] = a[i];
    }
    struct call c = call_new("LN", m, 2 * half, 0, a, NULL, 0);
    expect(&c, half, NULL, 0);
    for (int k = 0; k < half; k++) {
        CU_ASSERT(c.jpvt[k] <= half);
    }
    call_free(&c);
    free(a);
}

static void ties(void)
{
    struct call c = call_new("LN", 2, 3, 0, VALUES(1, 0, 3, 4, 5, 0), NULL, 0);
    expect(&c, 2, NULL, 0);
    CU_ASSERT_EQUAL(c.jpvt[0], 2);
    call_free(&c);

    random_seed(4);
    copies_lose(150, 100, false);
    copies_lose(4001, 41, false); /* too large to be caught up in one piece */
    for (int half = 3; half < 30; half++) {
        copies_lose(60, half, half % 2);
    }
}

static void extreme_scales(void)
{
    struct call c =
        call_new("LN", 2, 2, 1, VALUES(0x1p1023, 0, 0, 0x1p1023), VALUES(0x1p1023, 0x1p-27), 0);
    expect(&c, 2, VALUES(1, 0x1p-1050), 0);
    call_free(&c);
    /* Each right-hand side has its own scale. */
    solves(2, 1, 2, VALUES(3e-10, 4e-10), VALUES(3e295, 4e295, 3 * 0x1p-1074, 4 * 0x1p-1074), 1,
           VALUES(1e305, 0x1p-1074 / 1e-10), 1e4);
    solves(2, 1, 1, VALUES(3 * 0x1p-1074, 4 * 0x1p-1074), VALUES(6 * 0x1p-1074, 8 * 0x1p-1074), 1,
           VALUES(2), 1);
    /* X is representable, though its norm, which is the entry of inv(T11) Q1' B, is not. */
    solves(1, 2, 1, VALUES(0.5, 0.5), VALUES(1.7e308), 1, VALUES(1.7e308, 1.7e308), 1);
    /* Pivoting over the whole exponent range, past a column of zeros. */
    c = call_new("LN", 4, 4, 1, VALUES(0, 0, 0, 0x1p-990, 0, 0, 0, 0, 0, 1, 0, 0, 0x1p990, 0, 0, 0),
                 VALUES(0x1p990, 2, 0, 0x1p-989), 0);
    c.rcond = 0;
    expect(&c, 3, VALUES(2, 0, 2, 1), 1);
    call_free(&c);
}

static void overflow(void)
{
    struct call calls[] = {call_new("LN", 1, 1, 1, VALUES(1e-300), VALUES(1e300), 0),
                           call_new("LN", 2, 1, 0, VALUES(1.7e308, 1.7e308), NULL, 0),
                           call_new("LN", 1, 2, 0, VALUES(1.7e308, 1.7e308), NULL, 0),
                           call_new("FN", 1, 2, 1, VALUES(1, 1), VALUES(1), 0),
                           call_new("FN", 1, 2, 1, VALUES(1, 1), VALUES(1), 0)};
    calls[3].y[0] = NAN;
    calls[4].y[0] = INFINITY;
    for (int i = 0; i < LENGTH(calls); i++) {
        CU_ASSERT(call_run(&calls[i], codls_mb02qd));
        CU_ASSERT_EQUAL(calls[i].info, 1);
        call_free(&calls[i]);
    }
}

static void original_faults(void)
{
    for (int i = 0; i < difference_count; i++) {
        char text[OBSERVATION];
        difference_observe(&differences[i], codls_mb02qd, text);
        CU_assertImplementation(strcmp(text, differences[i].right) == 0, __LINE__, text,
                                differences[i].input, "", CU_FALSE);
    }
}

static void easy_call(void)
{
    double x[6] = {0};
    int rank = -1;
    CU_ASSERT_EQUAL(codls_solve(4, 3, 2, example_a, example_b, -1, x, &rank),
                    0); /* read-only inputs */
    CU_ASSERT_EQUAL(rank, 2);
    for (int i = 0; i < 6; i++) {
        CU_ASSERT_DOUBLE_EQUAL(x[i], example_x[i], stable_bound(4, 3));
    }
    CU_ASSERT_EQUAL(codls_solve(0, 2, 1, NULL, NULL, 0.5, x, NULL), 0);
    CU_ASSERT(x[0] == 0 && x[1] == 0);
    CU_ASSERT_EQUAL(codls_solve(1, 1, 1, VALUES(1e-300), VALUES(1e300), 0, x, &rank), 1);
    CU_ASSERT_EQUAL(codls_solve(1, 1, 1, VALUES(1), VALUES(1), NAN, x, &rank), -6);
    CU_ASSERT_EQUAL(codls_solve(1, -1, 1, NULL, NULL, 0, x, &rank), -4);
    CU_ASSERT_EQUAL(codls_solve(1, 1, -1, NULL, NULL, 0, x, &rank), -5);
    CU_ASSERT_EQUAL(codls_solve(1, 0, 1, NULL, VALUES(1), 0, NULL, NULL), 0);
    CU_ASSERT_EQUAL(codls_solve(1, 715827882, 1, NULL, NULL, 0, x, &rank), CODLS_NO_MEMORY);
    CU_ASSERT(x[0] == 0 && rank == 2);
    const char *const subjects[] = {"memory", "finite", "success", "JOB",   "INIPER",
                                    "M ",     "N ",     "NRHS",    "RCOND", "SVLMAX",
                                    "A ",     "LDA",    "B ",      "LDB",   "not a value"};
    for (int i = 0; i < LENGTH(subjects); i++) {
        CU_ASSERT_PTR_NOT_NULL(strstr(codls_info_text(2 - i), subjects[i]));
    }
    CU_ASSERT_PTR_NOT_NULL(strstr(codls_info_text(-17), "LDWORK"));
}

/* The tuned build has other kernels for long columns. Sums of small integers make B exactly. */
static void long_columns(void)
{
    enum { M = 400, N = 40, NRHS = 7 };
    static double a[M * N];
    static double x[N * NRHS];
    random_seed(13);
    for (int trial = 0; trial < 12; trial++) {
        const int n = random_int(15, N);
        const int nrhs = 1 + trial % NRHS;
        double b[M * NRHS] = {0};
        for (int k = 0; k < M * n; k++) {
            a[k] = random_int(-9, 9);
        }
        for (int k = 0; k < n * nrhs; k++) {
            x[k] = random_int(1, 9);
            for (int i = 0; i < M; i++) {
                b[k / n * M + i] += a[k % n * M + i] * x[k];
            }
        }
        /* So tall a random matrix has a condition number near (1 + 0.32) / (1 - 0.32). */
        solves(M, n, nrhs, a, b, n, x, 2);
    }
}

CU_TestInfo cases_tests[] = {
    {"[R1 R6 R7 R13] the specification's example", example},
    {"[R1 R6] deficient problems with exact answers", deficient},
    {"[R1 R6] timestamps as a predictor", timestamps},
    {"[R2 R10] empty and zero problems", empty},
    {"[R5] stale JPVT is not read", stale_pivots},
    {"[R3 R5 R7] 'N' stops and 'P' goes on", truncation},
    {"[R6] the rank test at equality", boundaries},
    {"[R4] the first of equal columns wins", ties},
    {"[R14] extreme scales", extreme_scales},
    {"[R1] long columns", long_columns},
    {"[R15] results that are not finite", overflow},
    {"[R2 R6 R7 R8 R9 R10 R11 R12 R14 R18] where the original goes wrong", original_faults},
    {"[R22] the easy call and the texts", easy_call},
    CU_TEST_INFO_NULL};
