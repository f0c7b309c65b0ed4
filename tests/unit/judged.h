/* What the two suites of the bound share. */
#ifndef TESTS_JUDGED_H
#define TESTS_JUDGED_H

#include "../support/families.h"
#include "suites.h"

#include <command/base/util.h>

enum { MOST_COLUMNS = 100, MOST_SIDES = 2 };

/* An answer, and what the bound says of it. */
struct judged {
    int rank;
    int jpvt[MOST_COLUMNS];
    double x[MOST_COLUMNS * MOST_SIDES];
    double error[MOST_COLUMNS * MOST_SIDES];
    double sigma[2];
};

static inline struct judged solved(const struct problem *p, double rcond)
{
    const int m = p->a.rows, n = p->a.columns, nrhs = p->b.columns, ldb = max_int(m, n);
    struct grid a = grid_copy(&p->a, m, n), b = grid_copy(&p->b, ldb, nrhs);
    double sval[3], dwork[4 * MOST_COLUMNS + 1];
    struct judged s = {0};
    codls_mb02qd('L', 'N', m, n, nrhs, rcond < 0 ? ldb * DBL_EPSILON : rcond, 0, a.values, m,
                 b.values, ldb, NULL, s.jpvt, &s.rank, sval, dwork, LENGTH(dwork));
    for (int k = 0; k < n * nrhs; k++) {
        s.x[k] = *grid_at(&b, k % n, k / n);
    }
    return s;
}

static inline void judge(struct judged *s, const struct problem *p, double uncertainty,
                         const int *jpvt)
{
    CU_ASSERT_EQUAL(codls_bound(p->a.rows, p->a.columns, p->b.columns, p->a.values, p->b.values,
                                s->x, uncertainty, s->rank, jpvt, s->error, s->sigma),
                    0);
}

#endif
