/* codls_fit: the rank of the data, the kept columns, weights, and the fit that comes first. */
#include "../support/families.h"
#include "suites.h"

#include <command/solve/answer.h>
#include <fenv.h>

enum { MOST = 40 };

struct fit {
    int info;
    struct codls_solution is;
    double x[MOST];
    double error[MOST];
    int columns[MOST];
};

static struct fit fit_of(struct codls_problem p)
{
    struct fit f = {0};
    f.is = (struct codls_solution){.x = f.x, .error = f.error, .columns = f.columns};
    f.info = codls_fit(&p, &f.is);
    return f;
}

#define FIT(rows, columns, ...)                                                                    \
    fit_of((struct codls_problem){.m = (rows), .n = (columns), .nrhs = 1, __VA_ARGS__})

static bool is_near(double x, double right, int roundings)
{
    return fabs(x - right) <= roundings * DBL_EPSILON * fabs(right);
}

static void easy_call(void)
{
    double x[2];
    int rank = 0;
    const double *a = VALUES(1, 1, 1, 200000000, 200000001, 200000002), *b = VALUES(7, 9, 11);
    CU_ASSERT(codls_solve(3, 2, 1, a, b, -1, x, &rank) == 0 && rank == 2);
    CU_ASSERT(x[0] == -399999993 && x[1] == 2);
    CU_ASSERT(codls_solve(3, 2, 1, a, b, 3 * DBL_EPSILON, x, &rank) == 0 && rank == 1);
    const struct fit cut = FIT(3, 2, .a = a, .b = b, .rcond = 1e-6);
    CU_ASSERT(cut.is.rank == 1 && cut.is.rcond == 1e-6 && cut.columns[0] == 1);
    CU_ASSERT(FIT(3, 2, .a = a, .b = b).is.rcond == 0x1p-48);
}

/* Sparse integers in any units, with the rows repeated. */
static void units_and_repeats(void)
{
    for (int trial = 0; trial < 1500; trial++) {
        SCRATCH;
        random_seed(6000 + trial);
        const int m = random_int(1, trial % 9 ? 7 : 24), n = random_int(1, trial % 9 ? 7 : 24);
        const int repeats = trial % 25 ? random_int(1, 2) : 300, density = random_int(2, 10);
        const struct problem p = {.a = grid_new(m, n, 0), .b = grid_new(m, 0, 0)};
        for (int k = 0; k < m * n; k++) {
            const bool copied = trial % 3 == 0 && k >= m * (n - 1) && n > 1;
            p.a.values[k] =
                copied ? 3 * p.a.values[k % m] : random_int(1, 99) * (random_int(1, 10) <= density);
        }
        struct exact_answer exact;
        exact_answer_find(&exact, &p, (struct budget){PATIENT_WORK, 0}, NULL);
        const struct grid a = grid_new(m * repeats, n, 0), b = gaussian_grid(m * repeats, 1);
        double units[2 * MOST] = {0};
        for (int k = 0; k < m + n; k++) {
            units[k] = power(10, random_int(-40, 40));
        }
        for (int k = 0; k < a.rows * n; k++) {
            const int i = k % m, j = k / a.rows;
            a.values[k] = *grid_at(&p.a, i, j) * units[i] * units[m + j];
        }
        const struct fit f = FIT(a.rows, n, .a = a.values, .b = b.values);
        const struct problem kept = {.a = grid_columns(&p.a, f.columns, f.is.rank), .b = p.b};
        struct exact_answer of_kept;
        exact_answer_find(&of_kept, &kept, (struct budget){PATIENT_WORK, 0}, NULL);
        if (f.info != 0 || f.is.rank != exact.rank || of_kept.rank != exact.rank) {
            printf("trial %d, %d x %d: rank %d of %d\n", trial, m, n, f.is.rank, exact.rank);
            CU_FAIL("another rank, or kept columns that are dependent");
        }
        CU_ASSERT(grid_column_norm(&p.a, 0) == 0 || f.columns[0] == 1);
    }
}

/* The rounding errors of long sums of equal terms must not pass for a singular value. */
static void many_equal_rows(void)
{
    enum { M = 200000 };
    const struct grid a = grid_new(M, 4, 0), b = gaussian_grid(M, 1);
    for (int i = 0; i < M; i++) {
        const double third = i % 2 ? 0.3 : 0.9;
        const double row[] = {0.1, 0.7, third, third + 0.1};
        for (int j = 0; j < 4; j++) {
            *grid_at(&a, i, j) = row[j];
        }
    }
    const struct fit f = FIT(M, 4, .a = a.values, .b = b.values);
    CU_ASSERT(f.info == 0 && f.is.rank == 2 && !f.is.basic && f.error[0] < 1e-15);
}

/* The last row holds the line to the point (4, 9). With its row first, QR has a row-wise backward error of a few
 * roundings, and the rest of the problem has a condition number below 10. */
static void heavy_rows(void)
{
    const double *a = VALUES(1, 1, 1, 1, 1, 2, 3, 4, 1, 2, 3, 4), *b = VALUES(3, 5, 8, 9);
    const double weights[] = {1e20, 1e32, 1e100, 1e308};
    for (int k = 0; k < LENGTH(weights); k++) {
        const double *w = VALUES(1, 1, 1, weights[k]);
        const struct fit line = FIT(4, 2, .a = a, .b = b, .weights = w);
        CU_ASSERT(line.is.rank == 2 && is_near(line.x[0], 9.0 / 7, 40) &&
                  is_near(line.x[1], 27.0 / 14, 40));
        const struct fit twice = FIT(4, 3, .a = a, .b = b, .weights = w);
        CU_ASSERT(twice.is.rank == 2 && is_near(twice.x[1] + twice.x[2], 27.0 / 14, 40));
    }
}

static void weights(void)
{
    const double *a = VALUES(1, 1, 1, 1, 1000000, 1000001, 1000002, 5), *b = VALUES(1, 3, 2, 1e300);
    const double scales[] = {1, 0x1p-1070, 0x1p1020};
    for (int k = 0; k < LENGTH(scales); k++) {
        const double s = scales[k];
        const struct fit f = FIT(4, 2, .a = a, .b = b, .weights = VALUES(2 * s, 3 * s, 5 * s, 0));
        CU_ASSERT(f.info == 0 && f.x[0] == -16999894.0 / 61 && f.x[1] == 17.0 / 61);
    }
    CU_ASSERT_EQUAL(FIT(4, 2, .a = a, .b = b, .weights = VALUES(0, 0, 0, 0)).is.rank, 0);
    const double illegal[] = {-1, NAN, INFINITY};
    for (int k = 0; k < LENGTH(illegal); k++) {
        CU_ASSERT_EQUAL(FIT(4, 2, .a = a, .b = b, .weights = VALUES(1, illegal[k], 1, 1)).info,
                        CODLS_ILLEGAL_WEIGHT);
    }
    CU_ASSERT_PTR_NOT_NULL(strstr(codls_info_text(CODLS_ILLEGAL_WEIGHT), "weight"));
    CU_ASSERT_EQUAL(FIT(2, 1, .a = VALUES(1, NAN), .b = b, .weights = VALUES(1, 0)).info, -8);
    /* The rows times their roots span more than the doubles do. */
    const struct fit wide = FIT(2, 1, .a = VALUES(1e300, 1e-300), .b = VALUES(2e300, 1e-300),
                                .weights = VALUES(1e300, 1e-300));
    CU_ASSERT(wide.info == 0 && is_near(wide.x[0], 2, 8) && isinf(wide.error[0]));
}

static const double rounded_twins[] = {1e17,      1e17, 1e17, 1e17, 1e17, 1e17 + 16,
                                       1e17 + 64, 1e17, 0,    1,    0,    0};

static void fit_comes_first(void)
{
    const double *b = VALUES(0, 1, 0, 0);
    const struct fit f = FIT(4, 3, .a = rounded_twins, .b = b);
    CU_ASSERT(f.is.rank == 2 && f.is.basic && f.x[0] == 0 && f.x[1] == 0 && f.x[2] == 1);
    CU_ASSERT(f.columns[2] == 2 && f.error[1] == 0 && f.error[2] < DBL_EPSILON);
    CU_ASSERT(FIT(4, 3, .a = rounded_twins, .b = b, .weights = VALUES(1, 2, 3, 4)).is.basic);
    CU_ASSERT(!FIT(4, 3, .a = rounded_twins, .b = b, .rcond = 1e-10).is.basic);
    /* Start, end and duration: the dependence is exact, so the shortest X stands, though rounding it loses fit. */
    const double *times = VALUES(17e8, 17e8 + 70, 17e8 + 200, 17e8 + 310, 17e8 + 5, 17e8 + 77,
                                 17e8 + 202, 17e8 + 319, 5, 7, 2, 9);
    const struct fit exact = FIT(4, 3, .a = times, .b = VALUES(5, 7, 2, 9));
    CU_ASSERT(!exact.is.basic && exact.x[0] == -1.0 / 3 && exact.x[2] == 2.0 / 3);
}

static void edges(void)
{
    const double *one = VALUES(1);
    CU_ASSERT_EQUAL(FIT(1, 1, .a = one, .b = one, .rcond = -1).info, -6);
    CU_ASSERT_EQUAL(FIT(1, 1, .a = one, .b = one, .rcond = 2).info, -6);
    CU_ASSERT_EQUAL(FIT(-1, 1, .a = one, .b = one).info, -3);
    const struct fit empty = FIT(0, 2, .weights = one);
    CU_ASSERT(empty.info == 0 && empty.is.rank == 0 && empty.columns[0] + empty.columns[1] == 3);
    const struct fit all_cut = FIT(1, 1, .a = one, .b = one, .rcond = 1);
    CU_ASSERT(all_cut.is.rank == 0 && all_cut.x[0] == 0 && all_cut.error[0] == 0);
    const struct fit wide = FIT(1, 3, .a = VALUES(0, 3, 4), .b = one);
    CU_ASSERT(wide.is.rank == 1 && wide.columns[0] == 2 && wide.x[1] == 0.12);
}

/* How often fma has rounded twice, as newlib's does on a Cortex-M4F; negative while it is fused. */
long unfused_calls = -1;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the names that the linker's --wrap asks for
double __real_fma(double x, double y, double z);
double __wrap_fma(double x, double y, double z)
{
    if (unfused_calls < 0) {
        return __real_fma(x, y, z);
    }
    unfused_calls++;
    return x * y + z;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

/* The condition numbers are 5e8, below 10, and 1. */
static void check_unrefined(void)
{
    const struct fit line =
        FIT(3, 2, .a = VALUES(1, 1, 1, 200000000, 200000001, 200000002), .b = VALUES(7, 9, 11));
    CU_ASSERT(line.is.rank == 2 && isinf(line.error[1]) && fabs(line.x[1] - 2) < 1e-5);
    const struct fit shortest =
        FIT(4, 3, .a = VALUES(2, 3, 4, -1, 2, 3, 4, -1, -3, -1, -5, -2), .b = VALUES(1, 0, 0, 0));
    CU_ASSERT(shortest.is.rank == 2 && !shortest.is.basic && isinf(shortest.error[0]));
    CU_ASSERT(fabs(shortest.x[1] + 1.0 / 294) < 1e-14 && fabs(shortest.x[2] + 24.0 / 294) < 1e-14);
    const struct fit basic = FIT(4, 3, .a = rounded_twins, .b = VALUES(0, 1, 0, 0));
    CU_ASSERT(basic.is.basic && is_near(basic.x[2], 1, 16) && isinf(basic.error[2]));
    const struct fit none = FIT(1, 1, .a = VALUES(0), .b = VALUES(1));
    CU_ASSERT(none.info == 0 && none.is.rank == 0 && none.x[0] == 0 && isinf(none.error[0]));
}

static void other_arithmetic(void)
{
    fesetround(FE_UPWARD);
    check_unrefined();
    fesetround(FE_TONEAREST);
    unfused_calls = 0;
    (void)FIT(1, 1, .a = VALUES(3), .b = VALUES(1));
    if (unfused_calls > 0) { /* or else fma is an instruction here, which is fused */
        check_unrefined();
    }
    unfused_calls = -1;
}

CU_TestInfo fit_tests[] = {
    {"[R22 R60] a negative RCOND gives the right answer, and any other MB02QD's", easy_call},
    {"[R60] the rank depends neither on units nor on repeats", units_and_repeats},
    {"[R60] many equal rows do not raise the rank", many_equal_rows},
    {"[R60] a row of any weight keeps the rank and the digits", heavy_rows},
    {"[R42] weights of any size are taken as they are", weights},
    {"[R60] the basic solution stands in where the shortest fits worse", fit_comes_first},
    {"[R42] codls_fit with illegal, empty and wide arguments", edges},
    {"[R42 R60] without a fused fma the errors are infinite, at the right rank", other_arithmetic},
    CU_TEST_INFO_NULL};
