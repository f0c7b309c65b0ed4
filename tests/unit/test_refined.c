/* codls_solve_refined against the exact solution of the same doubles. */
#include "../support/families.h"
#include "suites.h"

#include <command/solve/answer.h>

enum kind {
    HUGE_RESIDUAL,
    WIDE_UNITS,
    YEARS,
    HEAVY_ROWS,
    DEPENDENT,
    WIDE,
    WIDE_DEPENDENT,
    ZERO_ENTRIES,
    KINDS
};

static const char *const kind_names[] = {"large residual, condition up to 1e11",
                                         "columns over 13 decades",
                                         "polynomials in years",
                                         "heavy rows",
                                         "exact dependences among columns of unlike size",
                                         "wide, with columns over 13 decades",
                                         "wide and dependent",
                                         "entries that are 0"};

static void scale_columns(struct grid *a, int most_bits)
{
    for (int j = 0; j < a->columns; j++) {
        const int exponent = random_int(0, most_bits);
        for (int i = 0; i < a->rows; i++) {
            grid_scale_entry(a, i, j, exponent);
        }
    }
}

/* Small integers, of which the columns past `rank` are each a combination of a few. */
static struct grid dependent_integers(int m, int n, int rank)
{
    struct grid a = grid_new(m, n, 0);
    for (int k = 0; k < m * rank; k++) {
        a.values[k] = random_int(-99, 99);
    }
    for (int j = rank; j < n; j++) {
        for (int term = random_int(1, 3); term > 0; term--) {
            const int other = random_int(0, rank - 1);
            const double factor = random_int(-3, 3) * (random_int(0, 3) ? 1 : 0x1p20);
            for (int i = 0; i < m; i++) {
                *grid_at(&a, i, j) += factor * *grid_at(&a, i, other);
            }
        }
    }
    for (int i = 0; i < m; i++) { /* so that some coefficients are thirds */
        *grid_at(&a, i, 0) *= 3;
    }
    return a;
}

static struct grid matrix_of(enum kind kind, int m, int n)
{
    if (kind == HUGE_RESIDUAL) {
        double sigma[40];
        const double decades = random_int(0, 11);
        for (int k = 0; k < n; k++) {
            sigma[k] = pow(10, -decades * k / (n - 1));
        }
        return with_spectrum(m, n, sigma);
    }
    const bool wide = kind == WIDE || kind == WIDE_DEPENDENT;
    struct grid a =
        kind == DEPENDENT || kind == WIDE_DEPENDENT || kind == ZERO_ENTRIES
            ? dependent_integers(wide ? n : m, wide ? m : n,
                                 kind == ZERO_ENTRIES ? n : random_int(1, n - 1))
            : gaussian_grid(wide ? n : m, wide            ? m
                                          : kind == YEARS ? random_int(2, min_int(n + 1, 5))
                                                          : n);
    for (int i = 0; i < m && kind == YEARS; i++) {
        for (int j = 0; j < a.columns; j++) {
            *grid_at(&a, i, j) = pow(1950 + 3 * i, j);
        }
    }
    const double weight = pow(10, random_int(4, 12));
    for (int k = random_int(1, n + 1); k > 0 && kind == HEAVY_ROWS; k--) {
        for (int j = 0; j < n; j++) {
            *grid_at(&a, m - k, j) *= weight;
        }
    }
    if (kind != YEARS && kind != HEAVY_ROWS && (kind == WIDE_UNITS || random_int(0, 3))) {
        scale_columns(&a, 43);
    }
    return a;
}

static struct problem problem_of(enum kind kind)
{
    const int n = random_int(2, random_int(0, 9) ? 8 : 24);
    struct problem p = {.a = matrix_of(kind, n + random_int(2, 16), n), .rcond = -1};
    p.b = right_sides(&p.a, random_int(1, 2), random_int(0, 2) ? 1 : 0);
    for (int i = 0; i < p.a.rows && kind == ZERO_ENTRIES; i++) {
        *grid_at(&p.b, i, 0) = 5 * *grid_at(&p.a, i, 0);
    }
    for (int i = 0; i < p.a.rows && kind != HEAVY_ROWS && p.b.columns > 1; i++) {
        *grid_at(&p.b, i, 1) = random_gaussian();
    }
    return p;
}

/* Checks every entry and its estimate. Returns the fewest digits. */
static double check(const struct problem *p, const struct answer *a,
                    const struct exact_answer *exact)
{
    double fewest = 17;
    MPFR_DECL_INIT(error, 64);
    for (size_t k = 0; k < grid_size(&a->x); k++) {
        mpfr_sub_d(error, exact->x.precise->entries + k, a->x.values[k], MPFR_RNDN);
        const long double size = fabsl(mpfr_get_ld(error, MPFR_RNDN));
        CU_ASSERT(size <= a->errors.values[k]);
        const long double unit = exact->x.values[k] != 0
                                     ? fabs(exact->x.values[k])
                                     : grid_column_norm(&p->b, (int)k / a->x.rows) /
                                           grid_column_norm(&p->a, (int)k % a->x.rows);
        fewest = size > 0 ? fmin(fewest, -(double)log10l(size / unit)) : fewest;
    }
    return fewest;
}

static void families(void)
{
    enum { TRIALS = 150 };
    double fewest = 17;
    for (enum kind kind = 0; kind < KINDS; kind++) {
        for (int trial = 0; trial < TRIALS; trial++) {
            random_seed(2300 + 1000 * kind + trial);
            struct problem p = problem_of(kind);
            struct exact_answer exact;
            struct answer a;
            exact_answer_find(&exact, &p, FOR_AUDIT);
            CU_ASSERT_EQUAL(answer_try_refined(&a, &p), 0);
            const double digits = check(&p, &a, &exact);
            if (a.rank != exact.rank || digits < 14 || !isfinite(grid_norm(&a.errors))) {
                printf("%s, trial %d, %d x %d: rank %d of %d, %.1f digits, errors %Lg\n",
                       kind_names[kind], trial, p.a.rows, p.a.columns, a.rank, exact.rank, digits,
                       grid_norm(&a.errors));
                CU_FAIL("too few digits");
            }
            fewest = fmin(fewest, digits);
            answer_free(&a);
            exact_answer_free(&exact);
            problem_free(&p);
        }
    }
    printf("Of %d problems, the worst refined entry has %.0f correct digits.\n", KINDS * TRIALS,
           floor(fewest));
}

/* A wide matrix whose last row is the sum of the others, but for a rounding or two. */
static struct problem barely_independent(void)
{
    struct problem p = {.a = grid_new(3, 4, 0), .b = gaussian_grid(3, 1)};
    for (double *column = p.a.values; column < p.a.values + grid_size(&p.a); column += 3) {
        column[0] = random_int(1, 9);
        column[1] = random_int(1, 9);
        column[2] = column[0] + column[1] + random_int(0, 4) * 0x1p-49;
    }
    return p;
}

/* Whatever the conditioning, the estimate holds, or X is that of codls_solve. */
static void hard_problems(void)
{
    int unconverged = 0;
    for (int trial = 0; trial < 40 * FAMILIES + 5000; trial++) {
        random_seed(2400 + trial);
        const int m = random_int(1, 24);
        const bool barely = trial >= 40 * FAMILIES;
        struct problem p = barely ? barely_independent()
                                  : family_problem(trial % FAMILIES, m, random_int(1, 24), 1);
        p.rcond = trial % 2 && !barely ? -1 : 0;
        for (int k = 0; k < (int)grid_size(&p.a) && trial % 5 == 0; k++) {
            p.a.values[k] = ldexp(p.a.values[k], trial % 3 ? 700 : -700);
        }
        struct exact_answer exact;
        struct answer a, plain;
        exact_answer_find(&exact, &p, FOR_AUDIT);
        CU_ASSERT_EQUAL(answer_try_refined(&a, &p), 0);
        answer_try(&plain, &p);
        if (isinf(a.errors.values[0])) {
            CU_ASSERT(a.rank == plain.rank && grid_size(&a.x) > 0);
            for (size_t k = 0; k < grid_size(&a.x); k++) {
                CU_ASSERT(a.x.values[k] == plain.x.values[k] && isinf(a.errors.values[k]));
            }
            unconverged++;
        } else {
            CU_ASSERT(a.rank <= exact.rank);
            if (a.rank == exact.rank) {
                check(&p, &a, &exact);
            }
        }
        answer_free(&a);
        answer_free(&plain);
        exact_answer_free(&exact);
        problem_free(&p);
    }
    CU_ASSERT(unconverged > 0);
}

static void edges(void)
{
    double x[4] = {7, 7, 7, 7}, error[4] = {7, 7, 7, 7};
    int rank = 7;
    const double one[] = {1, 1}, bad[] = {1, NAN}, zeros[] = {0, 0};
    CU_ASSERT_EQUAL(codls_solve_refined(-1, 1, 1, one, one, -1, x, &rank, error), -3);
    CU_ASSERT_EQUAL(codls_solve_refined(2, 1, 1, one, one, NAN, x, &rank, error), -6);
    CU_ASSERT_EQUAL(codls_solve_refined(2, 1, 1, bad, one, -1, x, &rank, error), -8);
    CU_ASSERT_EQUAL(codls_solve_refined(2, 1, 1, one, bad, -1, x, &rank, error), -10);
    CU_ASSERT_EQUAL(
        codls_solve_refined(1, 1, 1, VALUES(1e-300), VALUES(1e300), -1, x, &rank, error), 1);
    CU_ASSERT_EQUAL(
        codls_solve_refined(1, 2, 1, VALUES(1e-300, 1e-300), VALUES(1e300), -1, x, &rank, error),
        1);
    CU_ASSERT(x[0] == 7 && rank == 7 && error[0] == 7);
    CU_ASSERT(codls_solve_refined(2, 0, 1, NULL, one, -1, NULL, &rank, NULL) == 0 && rank == 0);
    CU_ASSERT(codls_solve_refined(2, 1, 0, one, NULL, -1, NULL, &rank, NULL) == 0 && rank == 1);
    CU_ASSERT(codls_solve_refined(0, 2, 1, NULL, NULL, -1, x, NULL, error) == 0 && x[1] == 0 &&
              error[1] == 0);
    CU_ASSERT(codls_solve_refined(2, 1, 1, zeros, one, -1, x, &rank, NULL) == 0 && rank == 0 &&
              x[0] == 0);
    CU_ASSERT(codls_solve_refined(1, 2, 1, one, zeros, -1, x, &rank, error) == 0 && x[0] == 0 &&
              error[0] == 0);
    CU_ASSERT(codls_solve_refined(2, 2, 1, VALUES(DBL_MAX, 0, 0, 1), VALUES(DBL_MAX, 1e200), -1, x,
                                  &rank, error) == 0 &&
              rank == 2 && x[0] == 1 && x[1] == 1e200);
    CU_ASSERT(codls_solve_refined(1, 1, 1, VALUES(5e-324), VALUES(15e-324), -1, x, &rank, error) ==
                  0 &&
              x[0] == 3);
}

/* The equations for the shortest X overflow on the way. The sanitizers watch the memory. */
static void overflow_within(void)
{
    double x[3], error[3];
    const double a[] = {0, 0, 1e-290, 3e-250, 0, -1e140, 0, 1e-170, 1, -1e120, 0, 0};
    CU_ASSERT_EQUAL(codls_solve_refined(4, 3, 1, a, VALUES(0, 0, 0, 1), -1, x, NULL, error), 0);
    CU_ASSERT(fabs(x[0] - 1 / 3e-250) <= error[0]);
}

static int allocations_left = -1;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the names that the linker's --wrap asks for
void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size)
{
    return allocations_left >= 0 && allocations_left-- == 0 ? NULL : __real_calloc(count, size);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

/* Each allocation fails in turn, on each path. The sanitizer finds any leak. */
static void no_memory(void)
{
    const double *const matrices[] = {VALUES(1, 2, 3, 5, 0, 0), VALUES(1, 2, 3, 5, 0, 0),
                                      VALUES(1, 2, 3, 6, 0, 0), VALUES(0.1, 0.7, 0.3, 2.1, 0, 0)};
    for (int path = 0; path < LENGTH(matrices); path++) {
        const int n = path == 1 ? 3 : 2;
        int info = CODLS_NO_MEMORY, failures = 0;
        for (; info == CODLS_NO_MEMORY; failures++) {
            double x[3] = {7, 7, 7}, error[3] = {7, 7, 7};
            int rank = 7;
            allocations_left = failures;
            info = codls_solve_refined(2, n, 1, matrices[path], VALUES(1, 3), path == 3 ? 0 : -1, x,
                                       &rank, error);
            CU_ASSERT(info == 0 ? allocations_left >= 0
                                : x[0] == 7 && x[1] == 7 && error[0] == 7 && rank == 7);
            allocations_left = -1;
        }
        CU_ASSERT(info == 0 && failures > 10);
    }
    for (int k = 0; k < 4; k++) {
        double x = 7;
        allocations_left = k;
        CU_ASSERT(codls_solve(1, 1, 1, VALUES(1), VALUES(1), 0, &x, NULL) == CODLS_NO_MEMORY &&
                  x == 7);
    }
}

CU_TestInfo refined_tests[] = {
    {"[R42] every entry has 14 digits, and an estimate that is never too low", families},
    {"[R42] on hard problems the estimate holds, or it is infinite and X is unrefined",
     hard_problems},
    {"[R42] illegal, empty and extreme arguments", edges},
    {"[R42] an overflow on the way does no harm", overflow_within},
    {"[R22 R42] a failed allocation writes nothing", no_memory},
    CU_TEST_INFO_NULL};
