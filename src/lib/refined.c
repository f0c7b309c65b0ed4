/* codls_solve_refined: the proved factorization, and then iterative refinement. docs/method.md describes it.
 * Like the core it is one translation unit, so that it exports one name.
 *
 * The estimate of the error adds three things: what the last correction can have left, what the rounding of the
 * residuals can do, and the rounding of X itself. Below full rank, shortest.c adds a fourth. */
#include "../codls.h"

#include <float.h>
#include <limits.h>
#include <stdint.h>
#include <string.h>

/* clang-format off */
#include "refined/kernels.c"
#include "refined/pool.c"
#include "refined/system.c"
#include "refined/iteration.c"
#include "refined/shortest.c"
/* clang-format on */

/* Whether every entry is right but for a few roundings. */
static bool is_sharp(struct answer a, size_t first, size_t end)
{
    bool sharp = true;
    for (size_t i = first * a.n; i < end * a.n; i++) {
        sharp &= a.error[i] <= 0x1p-50 * fabs(a.x[i]);
    }
    return sharp;
}

static bool all_finite(const double *x, size_t count)
{
    bool finite = true;
    for (size_t i = 0; i < count; i++) {
        finite &= fabs(x[i]) <= DBL_MAX;
    }
    return finite;
}

static void solve_unique(struct system *s, const double *b, size_t j, enum effort effort,
                         struct answer a)
{
    const int exponent = load_column(s, b + j * s->m);
    const double error = iterate(s, effort);
    for (size_t k = 0; k < s->rank; k++) {
        const size_t i = (size_t)s->columns[k];
        answer_put(a, j * a.n + i, settled(s->x, s->g, k, error), error,
                   exponent - s->exponents[i]);
    }
}

/* Each way is tried only if the cheaper ones before it have left digits in doubt. */
static int refine(struct system *s, const double *b, struct answer a)
{
    if (s->rank == s->n) {
        for (size_t j = 0; j < a.nrhs; j++) {
            solve_unique(s, b, j, QUICK, a);
            if (!is_sharp(a, j, j + 1)) {
                solve_unique(s, b, j, THOROUGH, a);
            }
        }
        return 0;
    }
    int info =
        s->rank == s->m ? shortest_from_rows(s, b, a) : shortest_from_tableau(s, b, false, a);
    if (info == 0 && !is_sharp(a, 0, a.nrhs)) {
        info = shortest_from_tableau(s, b, true, a);
    }
    return info;
}

/* For legal sizes. X and its errors start as zeros, which they are at rank 0. */
static int solve(size_t m, const double *a, const double *b, double rcond, struct answer answer,
                 int *rank)
{
    struct system s;
    int info = system_open(&s, m, answer.n, (struct pairs){(double *)a, NULL}, rcond);
    *rank = (int)s.rank;
    bool converged = true;
    if (info == 0 && s.rank > 0) {
        converged = is_regular(&s);
        info = converged ? refine(&s, b, answer) : 0;
    }
    pool_free(&s.pool);
    const size_t count = answer.n * answer.nrhs;
    if (info == 0 && !all_finite(answer.x, count)) {
        return 1;
    }
    if (info == 0 && !(converged && all_finite(answer.error, count))) {
        info = codls_solve((int)m, (int)answer.n, (int)answer.nrhs, a, b, rcond, answer.x, rank);
        for (size_t i = 0; i < count; i++) {
            answer.error[i] = INFINITY;
        }
    }
    return info;
}

int codls_solve_refined(int m, int n, int nrhs, const double *a, const double *b, double rcond,
                        double *x, int *rank, double *error)
{
    const int order = m > n ? m : n;
    const bool legal = codls_workspace_size(m, n, nrhs) >= 0 && rcond <= 1 &&
                       all_finite(a, (size_t)m * (size_t)n) &&
                       all_finite(b, (size_t)m * (size_t)nrhs);
    if (!legal) {
        return codls_solve(m, n, nrhs, a, b, rcond, x, rank); /* which names the fault */
    }
    struct pool pool = {0};
    const struct pairs room = pool_pairs(&pool, (size_t)n, (size_t)nrhs);
    const struct answer answer = {(size_t)n, (size_t)nrhs, room.high, room.low};
    int found = 0;
    const int info =
        pool.failed ? CODLS_NO_MEMORY
        : m > 0 && n > 0
            ? solve((size_t)m, a, b, rcond < 0 ? order * DBL_EPSILON : rcond, answer, &found)
            : 0;
    for (size_t i = 0; i < answer.n * answer.nrhs && info == 0; i++) {
        x[i] = answer.x[i];
        if (error) {
            error[i] = answer.error[i];
        }
    }
    if (info == 0 && rank) {
        *rank = found;
    }
    pool_free(&pool);
    return info;
}
