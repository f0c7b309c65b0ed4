/* Illegal arguments give their INFO and change no byte. */
#include "suites.h"

#include <limits.h>

void mb02qd_(const char *, const char *, const int *, const int *, const int *, const double *,
             const double *, double *, const int *, double *, const int *, const double *, int *,
             int *, double *, double *, const int *, int *, size_t, size_t);

/* Every array that the routine could write, in one block without gaps. */
struct arrays {
    double a[400], b[20], y[20], sval[3], dwork[81];
    int jpvt[21], rank;
};

static const struct call legal = {'F', 'P', 4, 3, 2, 0.1, 0, .lda = 4, .ldb = 4, .ldwork = 13};

static struct arrays filled(void)
{
    struct arrays arrays;
    memset(&arrays, 0x3f, sizeof arrays);
    return arrays;
}

/* Through the Fortran entry, which passes everything on. */
static void refuses(struct call c, struct arrays before, int expected)
{
    struct arrays z = before;
    int info = 99;
    mb02qd_(&c.job, &c.iniper, &c.m, &c.n, &c.nrhs, &c.rcond, &c.svlmax, z.a, &c.lda, z.b, &c.ldb,
            z.y, z.jpvt, &z.rank, z.sval, z.dwork, &c.ldwork, &info, 1, 1);
    CU_ASSERT_EQUAL(info, expected);
    CU_ASSERT(same_bits(&z, &before, sizeof z) == (expected < 0));
}

#define REFUSES(field, value, expected)                                                            \
    do {                                                                                           \
        struct call changed = legal;                                                               \
        changed.field = (value);                                                                   \
        refuses(changed, filled(), expected);                                                      \
    } while (0)

static void each_scalar(void)
{
    REFUSES(job, 'f', 0);
    REFUSES(job, 'X', -1);
    REFUSES(job, 0, -1);
    REFUSES(iniper, 'n', 0);
    REFUSES(iniper, 'L', -2);
    REFUSES(m, -1, -3);
    REFUSES(n, INT_MIN, -4);
    REFUSES(nrhs, -1, -5);
    REFUSES(rcond, -DBL_TRUE_MIN, -6);
    REFUSES(rcond, 1 + DBL_EPSILON, -6);
    REFUSES(rcond, NAN, -6);
    REFUSES(svlmax, -1, -7);
    REFUSES(svlmax, -INFINITY, -7);
    REFUSES(svlmax, DBL_MAX, 0);
    REFUSES(lda, 3, -9);
    REFUSES(ldb, 3, -11);
    REFUSES(n, 5, -11);
    REFUSES(ldwork, 12, -17);
    REFUSES(nrhs, 8, -17);
}

static void order(void)
{
    struct arrays z = filled();
    z.a[11] = NAN;
    z.b[7] = -INFINITY;
    struct call c = {'?', '?', -1, -1, -1, 2, -1, .lda = 0};
#define THEN(field, expected) c.field = legal.field, refuses(c, z, expected)
    refuses(c, z, -1);
    THEN(job, -2);
    THEN(iniper, -3);
    THEN(m, -4);
    THEN(n, -5);
    THEN(nrhs, -6);
    THEN(rcond, -7);
    THEN(svlmax, -9);
    THEN(lda, -11);
    THEN(ldb, -17);
    THEN(ldwork, -8);
    z.a[11] = 1;
    refuses(c, z, -10);
}

static void one_nan(void)
{
    const struct call c = {'L', 'N', 20, 20, 1, 0.1, 0, .lda = 20, .ldb = 20, .ldwork = 81};
    for (int k = 0; k < 20; k++) {
        struct arrays z = filled();
        for (int i = 0; i < 400; i++) {
            z.a[i] = i == 21 * k ? NAN : (double)(i % 21 == 0);
        }
        refuses(c, z, -8);
    }
}

static void workspace(void)
{
    CU_ASSERT_EQUAL(codls_workspace_size(4, 3, 2), 13);
    CU_ASSERT_EQUAL(codls_workspace_size(4, 3, 100), 106);
    CU_ASSERT_EQUAL(codls_workspace_size(0, 0, 0), 1);
    CU_ASSERT_EQUAL(codls_workspace_size(0, 715827882, 0), INT_MAX);
    CU_ASSERT_EQUAL(codls_workspace_size(1, 715827882, 0), -1);
    CU_ASSERT_EQUAL(codls_workspace_size(1, 1, INT_MAX), -1);
    CU_ASSERT_EQUAL(codls_workspace_size(1, 1, -1), -1);
    CU_ASSERT_EQUAL(codls_mb02qd('L', 'N', 1, 715827882, 1, 0, 0, NULL, 1, NULL, 715827882, NULL,
                                 NULL, NULL, NULL, NULL, INT_MAX),
                    -17);
}

CU_TestInfo arguments_tests[] = {
    {"[R11 R13 R21] each illegal scalar", each_scalar},
    {"[R11 R12 R21] the first illegal argument is the one reported", order},
    {"[R12] one NaN anywhere on the diagonal", one_nan},
    {"[R13] the workspace bound does not overflow", workspace},
    CU_TEST_INFO_NULL};
