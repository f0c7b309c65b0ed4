#include "call.h"

#include "random.h"

#include <codls.h>
#include <math.h>
#include <sanitizer/asan_interface.h>
#include <stdlib.h>
#include <string.h>
#include <valgrind/memcheck.h>

const double example_a[12] = {2, 3, 4, -1, 2, 3, 4, -1, -3, -1, -5, -2};
const double example_b[8] = {1, 0, 0, 0, 0, 0, 0, 1};
const double example_x[6] = {-1. / 294, -1. / 294, -24. / 294, -31. / 294, -31. / 294, -58. / 294};

static double *unset(size_t count)
{
    double *x = count ? malloc(count * sizeof *x) : NULL;
    for (size_t i = 0; i < count; i++) {
        x[i] = NAN;
    }
    VALGRIND_MAKE_MEM_UNDEFINED(x, count * sizeof *x);
    return x;
}

static size_t extent(int rows, int columns, int ld)
{
    return rows && columns ? (size_t)(columns - 1) * ld + rows : 0;
}

static double *spread(const double *from, int m, int columns, int ld, size_t size)
{
    double *x = unset(size);
    for (int j = 0; j < columns && m > 0 && x; j++) {
        memcpy(x + (size_t)j * ld, from + (size_t)j * m, m * sizeof *x);
    }
    return x;
}

struct call call_new(const char *modes, int m, int n, int nrhs, const double *a, const double *b,
                     int padding)
{
    const int rows = m > n ? m : n;
    struct call c = {modes[0],
                     modes[1],
                     m,
                     n,
                     nrhs,
                     .rcond = rows * 0x1p-52,
                     .lda = (m ? m : 1) + padding,
                     .ldb = (rows ? rows : 1) + padding,
                     .ldwork = codls_workspace_size(m, n, nrhs),
                     .rank = -1};
    c.a_size = extent(m, n, c.lda);
    c.b_size = extent(rows, nrhs, c.ldb);
    c.a = spread(a, m, n, c.lda, c.a_size);
    c.b = spread(b, m, nrhs, c.ldb, c.b_size);
    c.dwork = unset(c.ldwork);
    c.sval = unset(3);
    c.jpvt = n ? calloc(n, sizeof *c.jpvt) : NULL;
    if (c.iniper == 'N') {
        VALGRIND_MAKE_MEM_UNDEFINED(c.jpvt, n * sizeof *c.jpvt);
    }
    const size_t free_elements = c.job == 'F' ? (size_t)n * nrhs : 0;
    c.y = unset(free_elements);
    for (size_t i = 0; i < free_elements; i++) {
        c.y[i] = 1;
    }
    return c;
}

/* Poisons the padding, or lifts the poison and compares it with the NaN put there. */
static bool guard(double *x, size_t size, int rows, int ld, bool poison)
{
    bool kept = true;
    for (size_t i = 0; i < size; i++) {
        if ((int)(i % ld) >= rows && poison) {
            ASAN_POISON_MEMORY_REGION(x + i, sizeof *x);
            VALGRIND_MAKE_MEM_NOACCESS(x + i, sizeof *x);
        } else if ((int)(i % ld) >= rows) {
            ASAN_UNPOISON_MEMORY_REGION(x + i, sizeof *x);
            VALGRIND_MAKE_MEM_DEFINED(x + i, sizeof *x);
            kept = kept && isnan(x[i]);
        }
    }
    return kept;
}

bool call_run(struct call *c, mb02qd_function *routine)
{
    const int rows = c->m > c->n ? c->m : c->n;
    guard(c->a, c->a_size, c->m, c->lda, true);
    guard(c->b, c->b_size, rows, c->ldb, true);
    c->info = routine(c->job, c->iniper, c->m, c->n, c->nrhs, c->rcond, c->svlmax, c->a, c->lda,
                      c->b, c->ldb, c->y, c->jpvt, &c->rank, c->sval, c->dwork, c->ldwork);
    const bool a_kept = guard(c->a, c->a_size, c->m, c->lda, false);
    return guard(c->b, c->b_size, rows, c->ldb, false) && a_kept;
}

void call_free(struct call *c)
{
    void *blocks[] = {c->a, c->b, c->y, c->dwork, c->sval, c->jpvt};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) {
        free(blocks[i]);
    }
}

double *random_matrix(int m, int n, int rank)
{
    const size_t size = (size_t)m * n;
    double *a = calloc(size + 1, sizeof *a);
    const bool full = rank >= m || rank >= n;
    for (size_t i = 0; i < size && full; i++) {
        a[i] = random_gaussian();
    }
    double *left = calloc(m + 1, sizeof *left);
    for (int k = 0; k < rank && !full; k++) {
        for (int i = 0; i < m; i++) {
            left[i] = random_gaussian();
        }
        for (int j = 0; j < n; j++) {
            const double right = random_gaussian();
            for (int i = 0; i < m; i++) {
                a[(size_t)j * m + i] += left[i] * right;
            }
        }
    }
    free(left);
    return a;
}

double stable_bound(int m, int n)
{
    return 4.0 * (m + n + 32) * 0x1p-53;
}
