/* Measures each call of the library on a Cortex-M: the stack that it writes to, and where doubles are computed
 * in software, the operations. The linker's --wrap puts these functions in between. */
#include <codls.h>
#include <stdint.h>
#include <stdio.h>

enum { PAINTED_WORDS = 2048 };
#define PAINT 0xA5C35A3CU

static unsigned long operations;
static int depth;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the names that --wrap asks for

#ifdef COUNT_OPERATIONS
/* These take their operands in integer registers. */
#define COUNTED(name)                                                                              \
    uint64_t __real_##name(uint64_t x, uint64_t y);                                                \
    uint64_t __wrap_##name(uint64_t x, uint64_t y)                                                 \
    {                                                                                              \
        operations++;                                                                              \
        return __real_##name(x, y);                                                                \
    }
COUNTED(__aeabi_dadd)
COUNTED(__aeabi_dsub)
COUNTED(__aeabi_dmul)
COUNTED(__aeabi_ddiv)

double __real_sqrt(double x);
double __wrap_sqrt(double x)
{
    const unsigned long before = operations;
    const double root = __real_sqrt(x);
    operations = before + 1;
    return root;
}
#endif

/* Not a function, which would have a frame of its own in the painted part. The helper calls the solver, and that
 * call is a part of the helper's. */
#define METERED(name, nrhs, rank, ...)                                                             \
    if (depth > 0) {                                                                               \
        return __real_##name(__VA_ARGS__);                                                         \
    }                                                                                              \
    volatile uint32_t *top = NULL;                                                                 \
    __asm__ volatile("mov %0, sp" : "=r"(top));                                                    \
    for (int k = 1; k <= PAINTED_WORDS; k++) {                                                     \
        top[-k] = PAINT;                                                                           \
    }                                                                                              \
    operations = 0;                                                                                \
    depth++;                                                                                       \
    const int info = __real_##name(__VA_ARGS__);                                                   \
    depth--;                                                                                       \
    int used = PAINTED_WORDS;                                                                      \
    while (used > 0 && top[-used] == PAINT) {                                                      \
        used--;                                                                                    \
    }                                                                                              \
    if (info >= 0) {                                                                               \
        printf("call " #name " %d %d %d %d %lu %d\n", m, n, nrhs, rank, operations, 4 * used);     \
    }                                                                                              \
    return info

__typeof__(codls_mb02qd) __real_codls_mb02qd;
int __wrap_codls_mb02qd(char job, char iniper, int m, int n, int nrhs, double rcond, double svlmax,
                        double *a, int lda, double *b, int ldb, const double *y, int *jpvt,
                        int *rank, double sval[3], double *dwork, int ldwork)
{
    METERED(codls_mb02qd, nrhs, *rank, job, iniper, m, n, nrhs, rcond, svlmax, a, lda, b, ldb, y,
            jpvt, rank, sval, dwork, ldwork);
}

__typeof__(codls_bound_helper) __real_codls_bound_helper;
int __wrap_codls_bound_helper(int m, int n, const double *a, int lda, int rank, const int *jpvt,
                              double *helper, double *dwork, int ldwork, int *iwork)
{
    METERED(codls_bound_helper, 0, rank, m, n, a, lda, rank, jpvt, helper, dwork, ldwork, iwork);
}

__typeof__(codls_bound_work) __real_codls_bound_work;
int __wrap_codls_bound_work(int m, int n, int nrhs, const double *a, int lda, const double *b,
                            int ldb, const double *x, int ldx, double uncertainty, int rank,
                            const int *jpvt, const double *helper, double *error, double sigma[2],
                            double *dwork, int ldwork, int *iwork)
{
    METERED(codls_bound_work, nrhs, rank, m, n, nrhs, a, lda, b, ldb, x, ldx, uncertainty, rank,
            jpvt, helper, error, sigma, dwork, ldwork, iwork);
}

__typeof__(codls_check_work) __real_codls_check_work;
int __wrap_codls_check_work(const struct codls_problem *problem, struct codls_solution *solution,
                            const double *helper, double *dwork, int ldwork, int *iwork)
{
    const int m = problem->m;
    const int n = problem->n;
    METERED(codls_check_work, problem->nrhs, solution->rank, problem, solution, helper, dwork,
            ldwork, iwork);
}

// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
