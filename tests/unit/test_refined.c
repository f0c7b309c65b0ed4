/* codls_solve_refined against the exact solution of the same doubles. */
#include "../support/arithmetic.h"
#include "../support/families.h"
#include "suites.h"

#include <command/solve/answer.h>
#include <fenv.h>
#include <limits.h>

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
            SCRATCH;
            random_seed(2300 + 1000 * kind + trial);
            struct problem p = problem_of(kind);
            struct exact_answer exact;
            const struct answer a = answer_try_refined_sides(&p, p.b);
            exact_answer_find(&exact, &p, (struct budget){PATIENT_WORK, PATIENT_WORK}, NULL);
            CU_ASSERT_EQUAL(a.info, 0);
            const double digits = check(&p, &a, &exact);
            if (a.rank != exact.rank || digits < 15 || !isfinite(grid_norm(&a.errors))) {
                printf("%s, trial %d, %d x %d: rank %d of %d, %.1f digits, errors %Lg\n",
                       kind_names[kind], trial, p.a.rows, p.a.columns, a.rank, exact.rank, digits,
                       grid_norm(&a.errors));
                CU_FAIL("too few digits");
            }
            fewest = fmin(fewest, digits);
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

/* Whatever the conditioning, the estimate holds, or every one is infinite. */
static void hard_problems(void)
{
    int unconverged = 0;
    for (int trial = 0; trial < 40 * FAMILIES + 5000; trial++) {
        SCRATCH;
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
        const struct answer a = answer_try_refined_sides(&p, p.b);
        exact_answer_find(&exact, &p, (struct budget){PATIENT_WORK, PATIENT_WORK}, NULL);
        CU_ASSERT_EQUAL(a.info, 0);
        if (isinf(a.errors.values[0])) {
            for (size_t k = 0; k < grid_size(&a.x); k++) {
                CU_ASSERT(isfinite(a.x.values[k]) && isinf(a.errors.values[k]));
            }
            unconverged++;
        } else {
            CU_ASSERT(a.rank <= exact.rank);
            if (a.rank == exact.rank) {
                check(&p, &a, &exact);
            }
        }
    }
    CU_ASSERT(unconverged > 0);
}

static void edges(void)
{
    double x[4] = {7, 7, 7, 7}, error[4] = {7, 7, 7, 7};
    int rank = 7;
    const double one[] = {1, 1}, bad[] = {1, NAN}, zeros[] = {0, 0};
    CU_ASSERT_EQUAL(codls_solve_refined(-1, 1, 1, one, one, -1, x, &rank, error), -3);
    CU_ASSERT_EQUAL(codls_solve_refined(1, -1, 1, one, one, -1, x, &rank, error), -4);
    CU_ASSERT_EQUAL(codls_solve_refined(1, 1, -1, one, one, -1, x, &rank, error), -5);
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

static double sparse_entry(double density, int decades)
{
    const int grain = random_int(0, 1) ? 1 : 10; /* equal powers of ten make entries cancel */
    const double size = pow(10, grain * random_int(-decades / grain, decades / grain));
    return random_uniform() < 2 * density - 1 ? random_int(1, 3) * copysign(size, random_uniform())
                                              : 0;
}

/* Of any shape, and at times with a row or a column repeated. */
static struct problem sparse_problem(int decades)
{
    const int most = random_int(0, 19) ? 6 : 14;
    const int m = random_int(1, most), n = random_int(1, most);
    const double density = 0.65 + 0.35 * random_uniform();
    struct problem p = {.a = grid_new(m, n, 0), .b = grid_new(m, random_int(1, 2), 0)};
    for (size_t k = 0; k < grid_size(&p.a); k++) {
        p.a.values[k] = sparse_entry(density, decades);
    }
    for (size_t k = 0; k < grid_size(&p.b); k++) {
        p.b.values[k] = sparse_entry(density, decades);
    }
    const int repeated = random_int(0, 5), exponent = random_int(-20, 20);
    for (int i = 0; i < m && repeated == 0; i++) {
        *grid_at(&p.a, i, n - 1) = ldexp(*grid_at(&p.a, i, 0), exponent);
    }
    for (int j = 0; j < n && repeated == 1; j++) {
        *grid_at(&p.a, m - 1, j) = *grid_at(&p.a, 0, j);
    }
    p.rcond = random_int(0, 4) ? -1 : 0;
    return p;
}

/* A lower rank is another problem, with no exact solution to compare with. */
static void sparse_and_graded(void)
{
    const int ranges[] = {20, 100, 300};
    const char *wanted = getenv("CODLS_TRIALS");
    const int trials = wanted ? (int)strtol(wanted, NULL, 10) : 1000;
    for (int range = 0; range < LENGTH(ranges); range++) {
        int compared = 0;
        for (int trial = 0; trial < trials; trial++) {
            SCRATCH;
            random_seed(2900 + 3 * trial + range);
            struct problem p = sparse_problem(ranges[range]);
            const struct answer a = answer_try_refined_sides(&p, p.b);
            if (a.info == 0 && isfinite(a.errors.values[0])) {
                struct exact_answer exact;
                exact_answer_find(&exact, &p, (struct budget){PATIENT_WORK, PATIENT_WORK}, NULL);
                CU_ASSERT(a.rank <= exact.rank);
                if (a.rank == exact.rank) {
                    check(&p, &a, &exact);
                    compared++;
                }
            }
        }
        CU_ASSERT(compared > trials / 3); /* estimates that are all infinite would pass too */
    }
}

/* Each has an entry of X that hangs on entries of A far below the rest of their columns. */
static void known_entries(void)
{
    const struct {
        int m, n;
        const double *a, *b;
        long place;
        double value;
        bool is_reached; /* or only within the error */
    } cases[] = {
        {4, 3, VALUES(0, 0, 1e-290, 3e-250, 0, -1e140, 0, 1e-170, 1, -1e120, 0, 0),
         VALUES(0, 0, 0, 1), 0, 1 / 3e-250, true},
        {2, 4, VALUES(0, 3e40, 0, 1e-20, 1e-40, -1e50, 1e-30, 0), VALUES(1e-50, 1), 3, 1e-20, true},
        {2, 3, VALUES(3e20, 3e-30, 0, -1e-50, 1e20, -1e-30), VALUES(1, 1e-10), 0, 1e20 / 6, true},
        {3, 5,
         VALUES(1e20, 3e10, 1e30, 2e-10, 0, 2e40, 0, 1e-20, 0, 3e-40, 0, 2e40, 1e-50, 0, 1e10),
         VALUES(3e20, 3e20, 1), 0, 9473684210.68, false},
        {2, 3, VALUES(1e-300, 0, 0, 2e280, 1e110, -1e210), VALUES(1e210, 2e100), 1, 5e29, true},
        {2, 3, VALUES(1e-300, 0, 0, 2e280, 1e110, -1e210), VALUES(1e210, 2e100), 2, 1e100, true},
        {2, 3, VALUES(1e-300, 0, 0, 2e280, 1e110, -1e210), VALUES(1e210, 2e100), 0, 1e-310, false},
        {3, 2, VALUES(1, 0, 0, 0, 1, 0), VALUES(1, 1e-60, 1), 1, 1e-60, true}};
    for (int k = 0; k < LENGTH(cases); k++) {
        double x[5], error[5];
        CU_ASSERT_EQUAL(codls_solve_refined(cases[k].m, cases[k].n, 1, cases[k].a, cases[k].b,
                                            5 * DBL_EPSILON, x, NULL, error),
                        0);
        const long i = cases[k].place;
        CU_ASSERT(isfinite(error[i]));
        /* The values are those of the decimals, which a few roundings part from the doubles. */
        CU_ASSERT(fabs(x[i] - cases[k].value) <=
                  (cases[k].is_reached ? 8 * DBL_EPSILON * cases[k].value : error[i]));
    }
}

/* Large enough for Cholesky's way, the normal equations, several tiles and several blocks of sides. */
static void larger_problems(void)
{
    const struct {
        int m, n, rank, nrhs, decades;
    } shapes[] = {{600, 35, 35, 9, 0}, {300, 35, 35, 1, 6}, {300, 35, 34, 1, 0},
                  {70, 60, 35, 10, 0}, {35, 70, 35, 9, 0},  {50, 70, 20, 2, 6},
                  {130, 110, 75, 1, 0}};
    for (int k = 0; k < LENGTH(shapes); k++) {
        random_seed(2950 + k);
        struct problem p = {.a = dependent_integers(shapes[k].m, shapes[k].n, shapes[k].rank),
                            .b = gaussian_grid(shapes[k].m, shapes[k].nrhs),
                            .rcond = -1};
        for (int j = 1; j < p.a.columns; j++) { /* each column comes near the first */
            const double factor = j < shapes[k].rank ? floor(pow(10, shapes[k].decades)) - 1 : 0;
            const int exponent =
                j < shapes[k].rank ? 0 : -ilogbl(grid_column_norm(&p.a, j) / 1e3 + 1);
            for (int i = 0; i < p.a.rows; i++) {
                *grid_at(&p.a, i, j) =
                    ldexp(*grid_at(&p.a, i, j) + factor * *grid_at(&p.a, i, 0), exponent);
            }
        }
        struct exact_answer exact;
        const struct answer a = answer_try_refined_sides(&p, p.b);
        exact_answer_find(&exact, &p, (struct budget){PATIENT_WORK, PATIENT_WORK}, NULL);
        CU_ASSERT(a.info == 0 && a.rank == exact.rank && a.rank == shapes[k].rank);
        CU_ASSERT(check(&p, &a, &exact) >= 15 && isfinite(grid_norm(&a.errors)));
    }
}

/* The last column repeats the first, so an X of ones is the shortest for b = A X. */
static void one_of_many_dropped(void)
{
    enum { M = 259, N = 259 };
    static double a[M * N];
    double b[M] = {0}, x[N], error[N];
    for (int j = 0; j < N; j++) {
        for (int i = 0; i < M; i++) {
            b[i] += a[j * M + i] = 1 + (i == j % (N - 1));
        }
    }
    int rank = 0;
    CU_ASSERT(codls_solve_refined(M, N, 1, a, b, -1, x, &rank, error) == 0 && rank == N - 1);
    for (int i = 0; i < N; i++) {
        CU_ASSERT(x[i] == 1 && error[i] < 2 * DBL_EPSILON);
    }
}

/* Cholesky's way must not keep columns that RCOND drops. */
static void tall_with_a_threshold(void)
{
    random_seed(2960);
    struct grid a = gaussian_grid(400, 40);
    int rank = 0;
    CU_ASSERT(codls_solve_refined(400, 40, 0, a.values, NULL, 0.9, NULL, &rank, NULL) == 0 &&
              rank < 40);
}

/* The solver takes these rows for independent, though their condition number is beyond 1e20. */
static void kahan_as_rows(void)
{
    enum { M = 90 };
    struct grid kahan = kahan_matrix(M, 0.5);
    struct problem p = {.a = grid_new(M, M + 1, 0), .b = gaussian_grid(M, 1), .rcond = -1};
    for (int i = 0; i < M; i++) {
        for (int j = 0; j < M; j++) {
            *grid_at(&p.a, i, j) = 0.75 * *grid_at(&kahan, j, i);
        }
    }
    const struct answer a = answer_try_refined_sides(&p, p.b);
    CU_ASSERT_EQUAL(a.info, 0);
    CU_ASSERT(a.rank < M || isinf(a.errors.values[0]));
}

static bool has_infinite_error(double a, double b)
{
    double x = 0, error = 0;
    return codls_solve_refined(1, 1, 1, &a, &b, -1, &x, NULL, &error) != 0 || error > DBL_MAX;
}

static void other_arithmetic(void)
{
    const int modes[] = {FE_TOWARDZERO, FE_UPWARD, FE_DOWNWARD};
    for (int k = 0; k < LENGTH(modes); k++) {
        fesetround(modes[k]);
        const bool refused = has_infinite_error(1e-300, 1e300) && has_infinite_error(3, 1);
        fesetround(FE_TONEAREST);
        CU_ASSERT(refused);
    }
    for (enum subnormals mode = FLUSHED; mode <= FLUSHED_AND_READ_AS_ZERO; mode++) {
        const bool refused = !treat_subnormals(mode) || has_infinite_error(1e-307, 2e-316);
        treat_subnormals(KEPT);
        CU_ASSERT(refused);
    }
    CU_ASSERT(!has_infinite_error(3, 1) && !has_infinite_error(1e-307, 2e-316));
}

int allocations_left = -1;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the names that the linker's --wrap asks for
void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size)
{
    return allocations_left >= 0 && allocations_left-- == 0 ? NULL : __real_calloc(count, size);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static void no_memory(void)
{
    double x = 7, error = 7;
    int rank = 7;
    allocations_left = 0;
    CU_ASSERT_EQUAL(codls_solve_refined(1, 1, 1, VALUES(1), VALUES(1), 0, &x, &rank, &error),
                    CODLS_NO_MEMORY);
    allocations_left = 0;
    CU_ASSERT_EQUAL(codls_solve(1, 1, 1, VALUES(1), VALUES(1), 0, &x, &rank), CODLS_NO_MEMORY);
    /* These workspaces are refused unasked, and no array is read. */
    const int sizes[][3] = {
        {INT_MAX, 1 << 28, 1}, {1, INT_MAX, 1}, {1, 1, INT_MAX - 8}, {1 << 27, 1 << 27, 1}};
    for (int k = 0; k < LENGTH(sizes); k++) {
        CU_ASSERT_EQUAL(codls_solve_refined(sizes[k][0], sizes[k][1], sizes[k][2], NULL, NULL, 0,
                                            &x, &rank, &error),
                        CODLS_NO_MEMORY);
    }
    CU_ASSERT(x == 7 && error == 7 && rank == 7);
}

static void one_allocation(void)
{
    double x[3];
    const double *a = VALUES(0.1, 0.7, 0.3, 2.1, 0, 1e-30);
    allocations_left = 2;
    CU_ASSERT_EQUAL(codls_solve_refined(2, 3, 1, a, VALUES(1, 3), 0, x, NULL, NULL), 0);
    CU_ASSERT_EQUAL(codls_solve(2, 3, 1, a, VALUES(1, 3), 0, x, NULL), 0);
    CU_ASSERT_EQUAL(allocations_left, 0);
    allocations_left = -1;
}

CU_TestInfo refined_tests[] = {
    {"[R42] every entry has 15 digits, and an estimate that is never too low", families},
    {"[R42] on hard problems the estimate holds, or it is infinite and X is unrefined",
     hard_problems},
    {"[R42] illegal, empty and extreme arguments", edges},
    {"[R42] no estimate is too low on sparse matrices with entries up to 1e+-300",
     sparse_and_graded},
    {"[R42] entries that hang on tiny parts of A are right, or within their error", known_entries},
    {"[R42] larger problems have 15 digits, by each way to X", larger_problems},
    {"[R42] one of many columns is dropped", one_of_many_dropped},
    {"[R42] a large RCOND cuts the rank of a tall matrix", tall_with_a_threshold},
    {"[R42] rows that only seem independent are not trusted", kahan_as_rows},
    {"[R42] in other rounding modes, and without subnormals, the error is infinite",
     other_arithmetic},
    {"[R22 R42] each easy call allocates once", one_allocation},
    {"[R22 R42] a failed allocation writes nothing", no_memory},
    CU_TEST_INFO_NULL};
