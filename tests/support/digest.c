#include "digest.h"

#include "random.h"

#include <codls.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { MOST = 240, USUAL = 90, PROBLEMS = 120, ROOM = (MOST + 3) * MOST + 8 };
/* The bound is run on a corner of each problem, of up to this size. */
enum { BOUND_ROWS = 40, BOUND_COLUMNS = 12 };

static uint64_t hash;

static void absorb(const void *data, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        hash = (hash ^ ((const unsigned char *)data)[i]) * 0x100000001b3U; /* FNV-1a */
    }
}

static void fill(double *x, int count, double scale)
{
    for (int i = 0; i < count; i++) {
        x[i] = scale * random_uniform();
    }
}

/* The same corner with low parts, tolerances and points, which are made of its own numbers. X is improved. */
static void check_one(struct codls_problem p, int lda, int rank, int *jpvt, const double *helper,
                      double *dwork)
{
    enum { SIZE = BOUND_ROWS * BOUND_COLUMNS, POINTS = 2 };
    static double a[SIZE], low[SIZE], tolerance[SIZE], x[BOUND_COLUMNS],
        results[BOUND_COLUMNS + POINTS];
    for (int k = 0; k < p.m * p.n; k++) {
        a[k] = p.a[k / p.m * lda + k % p.m];
        low[k] = a[k] * 0x1p-54;
        tolerance[k] = a[k] * 0x1p-60;
    }
    memset(x, 0, sizeof x);
    p.at = p.a;
    p.points = POINTS;
    p.a = a;
    p.a_low = p.b_low = low;
    p.a_tolerance = p.b_tolerance = tolerance;
    struct codls_solution s = {.x = x,
                               .columns = jpvt,
                               .rank = rank,
                               .bound = results + POINTS,
                               .prediction_bound = results,
                               .improve = 1};
    int iwork[BOUND_COLUMNS];
    const int info =
        codls_check_work(&p, &s, helper, dwork, codls_bound_workspace_size(p.m, p.n), iwork);
    absorb(&info, sizeof info);
    absorb(x, sizeof x);
    absorb(results, sizeof results);
}

/* X is the start of the free elements, so it is no answer. A wrong rank is as good a case as the right one. */
static void bound_one(int m, int n, int nrhs, const double *a, int lda, const double *b, int ldb,
                      const double *x, int shift)
{
    static double helper[2 * BOUND_COLUMNS * BOUND_COLUMNS], error[2 * BOUND_COLUMNS];
    static _Alignas(64) double dwork[CODLS_BOUND_WORKSPACE_SIZE(BOUND_ROWS, BOUND_COLUMNS) + 8];
    const int most = m < n ? m : n;
    const int rank = random_int(0, 1) ? most : random_int(0, most);
    const int ldwork = codls_bound_workspace_size(m, n);
    int jpvt[BOUND_COLUMNS], iwork[BOUND_COLUMNS];
    for (int j = 0; j < n; j++) {
        jpvt[j] = n - j;
    }
    double sigma[2] = {0};
    int status[2] = {0};
    status[0] = codls_bound_helper(m, n, a, lda, rank, jpvt, helper, dwork + shift, ldwork, iwork);
    status[1] = codls_bound_work(m, n, nrhs, a, lda, b, ldb, x, n, 0x1p-45, rank, jpvt, helper,
                                 error, sigma, dwork + shift, ldwork, iwork);
    absorb(status, sizeof status);
    absorb(sigma, sizeof sigma);
    absorb(error, sizeof *error * n * nrhs);
    if (nrhs > 0 && m > 1 && random_int(0, 1)) {
        check_one(
            (struct codls_problem){.m = m, .n = n, .nrhs = 1, .a = a, .b = b, .per_entry = n % 2},
            lda, rank, jpvt, helper, dwork + shift);
    }
}

static void solve_one(int number, int shift)
{
    static _Alignas(64) double blocks[4][ROOM];
    static const double scales[] = {1, 1, 1, 0x1p1000, 0x1p-1040, 0x1p-500, 0x1p500};
    double *a = blocks[0] + shift;
    double *b = blocks[1] + 3 * shift % 8;
    double *y = blocks[2] + 5 * shift % 8;
    double *dwork = blocks[3] + 7 * shift % 8;
    const int m = random_int(1, number % 11 < 2 ? MOST : USUAL);
    const int n = random_int(1, number % 11 == 0 ? MOST : USUAL);
    const int nrhs = random_int(0, number % 5 ? 9 : 70);
    const int lda = m + random_int(0, 3);
    const int ldb = m > n ? m : n;
    fill(a, lda * n, scales[number % 7]);
    fill(b, ldb * nrhs, scales[number % 7]);
    fill(y, n * nrhs, 1);
    int jpvt[MOST];
    for (int j = 0; j < n; j++) {
        jpvt[j] = random_int(0, 9) == 0;
        if (number % 3 == 0 && j > n / 2) {
            memcpy(a + (size_t)j * lda, a + (size_t)random_int(0, j - 1) * lda, m * sizeof *a);
        }
    }
    bound_one(m < BOUND_ROWS ? m : BOUND_ROWS, n < BOUND_COLUMNS ? n : BOUND_COLUMNS,
              nrhs < 2 ? nrhs : 2, a, lda, b, ldb, y, shift);
    int status[2] = {0};
    double sval[3] = {0};
    status[0] =
        codls_mb02qd("LF"[number % 2], "NP"[number / 2 % 2], m, n, nrhs, 1e-9, 0, a, lda, b, ldb, y,
                     jpvt, &status[1], sval, dwork, codls_workspace_size(m, n, nrhs));
    absorb(status, sizeof status);
    absorb(sval, sizeof sval);
    absorb(jpvt, n * sizeof *jpvt);
    absorb(a, sizeof *a * lda * n);
    absorb(b, sizeof *b * ldb * nrhs);
    absorb(dwork, sizeof *dwork * (1 + (m < n ? m : n) + status[1]));
}

void print_digest(int shift)
{
    hash = 0xcbf29ce484222325U;
    random_seed(19);
    for (int number = 0; number < PROBLEMS; number++) {
        solve_one(number, shift);
    }
    printf("%08lx%08lx\n", (unsigned long)(hash >> 32U), (unsigned long)(hash & UINT32_MAX));
}
