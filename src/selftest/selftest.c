#include "selftest.h"

#include "../codls.h"
#include "cases.h"

#include <stddef.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

union number {
    double value;
    uint64_t bits;
};

/* One step of FNV-1a, on a whole word. It is one-to-one, so a change of any one output changes the hash. */
static uint64_t absorb(uint64_t hash, uint64_t word)
{
    const uint64_t mixed = (hash ^ word) * UINT64_C(0x100000001b3);
    return mixed ^ (mixed >> 32U);
}

/* Processors differ in the bits of a NaN, so all count as one. No floating-point operation is used here. */
static uint64_t absorb_doubles(uint64_t hash, const double *x, int count)
{
    const uint64_t infinity = UINT64_C(0x7ff) << 52U;
    uint64_t result = hash;
    for (int i = 0; i < count; i++) {
        const union number number = {x[i]};
        result =
            absorb(result, ((number.bits << 1U) > (infinity << 1U)) ? UINT64_MAX : number.bits);
    }
    return result;
}

static struct outcome run_case(const struct test_case *given)
{
    struct test_case c = *given;
    const double y[MOST_ROWS * MOST_SIDES] = {c.y, -c.y, 1.0, c.y, 2.0, -3.0};
    double sval[3] = {0.0, 0.0, 0.0};
    double dwork[MOST_WORK] = {0.0};
    struct outcome found = {0, 0, 0U};
    found.info = codls_mb02qd(c.modes[0], c.modes[1], c.m, c.n, c.nrhs, c.rcond, c.svlmax, c.a,
                              MOST_ROWS - c.short_lda, c.b, MOST_ROWS - c.short_ldb, y, c.jpvt,
                              &found.rank, sval, dwork, MOST_WORK - c.short_ldwork);
    for (int j = 0; j < MOST_ROWS; j++) {
        found.hash = absorb(found.hash, (uint64_t)c.jpvt[j]);
    }
    const int factors = (found.info < 0) ? 0 : (1 + ((c.m < c.n) ? c.m : c.n) + found.rank);
    found.hash = absorb_doubles(found.hash, c.a, COUNT(c.a));
    found.hash = absorb_doubles(found.hash, c.b, COUNT(c.b));
    found.hash = absorb_doubles(found.hash, sval, COUNT(sval));
    found.hash = absorb_doubles(found.hash, dwork, factors);
    return found;
}

#ifndef CODLS_NO_BOUND

/* The columns are 1, t and t^2, for t = 0 to 16: enough rows for the checker's lanes. */
static struct outcome run_bound(int rank)
{
    enum { M = 17, N = 3 };
    static const double x[N] = {0x1.8p-1, -0x1.4p-3, 0x1.cp-7};
    static const int jpvt[N] = {3, 1, 2};
    double a[M * N];
    double b[M];
    for (int t = 0; t < M; t++) {
        a[t] = 1.0;
        a[M + t] = (double)t;
        a[(2 * M) + t] = (double)(t * t);
        b[t] = (double)((t * t) % 7);
    }
    double helper[2 * N * N];
    double error[N] = {0.0};
    double sigma[2] = {0.0};
    double dwork[CODLS_BOUND_WORKSPACE_SIZE(M, N)];
    int iwork[N];
    struct outcome found = {0, rank, 0U};
    found.info = codls_bound_helper(M, N, a, M, rank, jpvt, helper, dwork, COUNT(dwork), iwork);
    found.info += codls_bound_work(M, N, 1, a, M, b, M, x, N, 0x1p-40, rank, jpvt, helper, error,
                                   sigma, dwork, COUNT(dwork), iwork);
    found.hash = absorb_doubles(absorb_doubles(0U, error, N), sigma, 2);
    return found;
}

#endif

static int differs(struct outcome found, struct outcome known)
{
    return (found.info != known.info) || (found.rank != known.rank) || (found.hash != known.hash);
}

int codls_self_test(void)
{
    for (int k = 0; k < COUNT(cases); k++) {
        if (differs(run_case(&cases[k]), cases[k].known) != 0) {
            return k + 1;
        }
    }
#ifndef CODLS_NO_BOUND
    for (int k = 0; k < COUNT(bound_cases); k++) {
        if (differs(run_bound(bound_cases[k].rank), bound_cases[k]) != 0) {
            return COUNT(cases) + k + 1;
        }
    }
#endif
    return 0;
}
