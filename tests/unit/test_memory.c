/* Seeded calls on arrays of exactly the documented size. These are also run under the sanitizers
 * and under Valgrind, which see what the assertions cannot. */
#include "suites.h"

#include <sanitizer/asan_interface.h>

/* `make check` does not need Valgrind. */
#if __has_include(<valgrind/memcheck.h>)
#include <valgrind/memcheck.h>
#else
#define VALGRIND_MAKE_MEM_NOACCESS(start, size)
#endif

static bool is_permutation(const int *jpvt, int n)
{
    int found = 0;
    for (int column = 1; column <= n; column++) {
        int i = 0;
        while (i < n && jpvt[i] != column) {
            i++;
        }
        found += i < n;
    }
    return found == n;
}

/* Two calls that differ in padding and in the workspace, its size too, must give the same bits. The second
 * may not touch the free elements that the rank leaves unused. */
static void compare_two(const char *modes, int m, int n, int nrhs, const double *a, const double *b)
{
    struct call c = call_new(modes, m, n, nrhs, a, b, 0);
    struct call d = call_new(modes, m, n, nrhs, a, b, random_int(1, 3));
    for (int j = 0; j < n && modes[1] == 'P'; j++) {
        c.jpvt[j] = d.jpvt[j] = random_int(0, n % 3) == 1;
    }
    d.ldwork += m % 2 * 1000;
    d.dwork = realloc(d.dwork, d.ldwork * sizeof *d.dwork);
    memset(d.dwork, 0x40, d.ldwork * sizeof *d.dwork);
    CU_ASSERT(call_run(&c, codls_mb02qd));
    const size_t used = (size_t)(n - c.rank) * nrhs;
    if (d.y) {
        ASAN_POISON_MEMORY_REGION(d.y + used, sizeof *d.y * c.rank * nrhs);
        VALGRIND_MAKE_MEM_NOACCESS(d.y + used, sizeof *d.y * c.rank * nrhs);
    }
    CU_ASSERT(call_run(&d, codls_mb02qd));
    CU_ASSERT(c.info == 0 && d.info == 0 && c.rank == d.rank && is_permutation(c.jpvt, n));
    CU_ASSERT(same_bits(c.sval, d.sval, 3 * sizeof *a) && same_bits(c.jpvt, d.jpvt, n * sizeof n));
    CU_ASSERT(same_bits(c.dwork, d.dwork, (1 + (m < n ? m : n) + c.rank) * sizeof *a));
    for (int j = 0; j < n && m > 0; j++) {
        CU_ASSERT(same_bits(&A(c, 0, j), &A(d, 0, j), m * sizeof *a));
    }
    for (int j = 0; j < nrhs && m + n > 0; j++) {
        CU_ASSERT(same_bits(&X(c, 0, j), &X(d, 0, j), (m > n ? m : n) * sizeof *a));
    }
    for (size_t i = 0; i < used && d.y; i++) {
        CU_ASSERT_EQUAL(d.y[i], 1);
    }
    call_free(&c);
    call_free(&d);
}

static void exact_sizes(void)
{
    random_seed(16);
    for (int trial = 0; trial < 1200; trial++) {
        const int most = trial % 13 == 0 ? 110 : 12;
        const int m = random_int(0, most);
        const int n = random_int(0, most);
        const int nrhs = random_int(0, trial % 17 == 0 ? 140 : 6);
        double *a = random_matrix(m, n, random_int(0, most));
        double *b = random_matrix(m, nrhs, m);
        compare_two(mode_pairs[trial % 4], m, n, nrhs, a, b);
        free(a);
        free(b);
    }
}

/* Entries of every magnitude at once: the result may overflow, but must say so. */
static void wild_entries(void)
{
    random_seed(15);
    for (int trial = 0; trial < 2000; trial++) {
        double values[2][64];
        for (int i = 0; i < 128; i++) {
            values[i / 64][i % 64] =
                ldexp(random_uniform(), random_int(-1100, 1024)) * random_int(0, 1);
        }
        const int m = random_int(1, 8);
        struct call c = call_new(mode_pairs[trial % 4], m, random_int(1, 8), random_int(1, 8),
                                 values[0], values[1], 1);
        c.rcond = trial % 3 ? 0 : 1e-200;
        CU_ASSERT(call_run(&c, codls_mb02qd));
        CU_ASSERT((c.info == 0 || c.info == 1) && is_permutation(c.jpvt, c.n));
        for (int k = 0; k < c.n * c.nrhs && c.info == 0; k++) {
            CU_ASSERT(isfinite(X(c, k % c.n, k / c.n)));
        }
        call_free(&c);
    }
}

CU_TestInfo memory_tests[] = {
    {"[R2 R10 R13 R16 R17 R18 R19] exact sizes, poisoned padding and workspace", exact_sizes},
    {"[R4 R15 R16] entries of every magnitude", wild_entries},
    CU_TEST_INFO_NULL};
