/* How many digits the checker proves of the refined X, and how near it is to the error of a worse one. */
#include "judged.h"

enum shape { TALL, WIDE, DEFICIENT, SHAPES };

/* Orthonormal columns that favour no direction. Those of with_spectrum stay near the axes, which grades its matrices. */
static struct grid random_basis(int rows, int columns)
{
    struct grid q = gaussian_grid(rows, columns);
    for (int j = 0; j < columns; j++) {
        for (int k = 0; k < 2 * j; k++) { /* Gram and Schmidt's method, twice over */
            double dot = 0;
            for (int i = 0; i < rows; i++) {
                dot += *grid_at(&q, i, k % j) * *grid_at(&q, i, j);
            }
            for (int i = 0; i < rows; i++) {
                *grid_at(&q, i, j) -= dot * *grid_at(&q, i, k % j);
            }
        }
        const double norm = (double)grid_column_norm(&q, j);
        for (int i = 0; i < rows; i++) {
            *grid_at(&q, i, j) /= norm;
        }
    }
    return q;
}

/* A random b, and for half of the tall ones, columns in units over 12 decades. The deficient ones are well conditioned. */
static struct problem conditioned(enum shape shape, int most_rank, double decades)
{
    const int rank = random_int(1, most_rank), other = random_int(min_int(rank + 1, 100), 100);
    const int m = shape == WIDE ? rank : other;
    const int n =
        shape == TALL ? rank : random_int(min_int(rank + 1, 100), min_int(2 * rank + 2, 100));
    struct problem p = {.a = grid_new(m, n, 0), .b = gaussian_grid(m, 1)};
    struct grid left = random_basis(m, rank), right = random_basis(n, rank);
    for (int k = 0; k < rank; k++) {
        const double sigma = power(10, -decades * k / fmax(rank - 1, 1));
        for (int place = 0; place < m * n; place++) {
            p.a.values[place] +=
                *grid_at(&left, place % m, k) * sigma * *grid_at(&right, place / m, k);
        }
    }
    const bool has_units = shape == TALL && random_int(0, 1);
    for (int j = 0; j < n && has_units; j++) {
        const int exponent = random_int(-20, 20);
        for (int i = 0; i < m; i++) {
            grid_scale_entry(&p.a, i, j, exponent);
        }
    }
    return p;
}

/* Those of the worst entry of the refined X. */
static double proved_digits(const struct problem *p, struct judged *s)
{
    const struct codls_problem problem = {
        .m = p->a.rows, .n = p->a.columns, .nrhs = 1, .a = p->a.values, .b = p->b.values};
    struct codls_solution solution = {.x = s->x, .columns = s->jpvt, .bound = s->error};
    CU_ASSERT(codls_fit(&problem, &solution) == 0 && !solution.basic);
    s->rank = solution.rank;
    double most = 1e-16;
    for (int i = 0; i < p->a.columns; i++) {
        most = fmax(most, s->error[i] / fabs(s->x[i]));
    }
    return -log10(most);
}

/* Spoils x from its third to its twelfth digit, and returns the most by which a bound exceeds its error, as a part of that.
 * The refined X and its bounds stand in for the true solution. */
static double most_excess(const struct problem *p, const struct judged *refined)
{
    struct judged s = *refined;
    const double part = power(10, -random_int(2, 11));
    for (int i = 0; i < p->a.columns; i++) {
        s.x[i] *= 1 + part * copysign(1 + fabs(random_uniform()), random_uniform());
    }
    judge(&s, p, 0, s.jpvt);
    double most = 0;
    for (int i = 0; i < p->a.columns; i++) {
        const double distance = fabs(s.x[i] - refined->x[i]);
        CU_ASSERT(s.error[i] >= distance * (1 - 0x1p-50) - refined->error[i]);
        most = fmax(most, s.error[i] / fmax(distance - refined->error[i], 0) - 1);
    }
    return most;
}

static int ascending(const void *x, const void *y)
{
    return (*(const double *)x > *(const double *)y) - (*(const double *)x < *(const double *)y);
}

enum { TRIALS = 40 };

/* Prints the median and the least of the proved digits, and the share with 14 or more. */
static void check_cell(enum shape shape, int most_rank, double decades, int seed)
{
    const int trials = most_rank > 30 ? TRIALS / 2 : TRIALS;
    double digits[TRIALS];
    int sharp = 0;
    for (int trial = 0; trial < trials; trial++) {
        SCRATCH;
        random_seed(seed + trial);
        struct problem p = conditioned(shape, most_rank, decades);
        struct judged s = {0};
        digits[trial] = proved_digits(&p, &s);
        sharp += digits[trial] >= 14;
        const double excess = digits[trial] >= 14 ? most_excess(&p, &s) : 0;
        if (!(excess <= 0.01)) {
            printf("with seed %d a bound exceeds its error by %g of it\n", seed + trial, excess);
            CU_FAIL("a bound is over 1% above its error");
        }
    }
    qsort(digits, trials, sizeof *digits, ascending);
    printf(" %.1f, %.1f, %d%% |", digits[trials / 2], digits[0], 100 * sharp / trials);
    CU_ASSERT(decades > 10 ? isfinite(digits[0]) : 10 * sharp >= 9 * trials);
}

static void sharp(void)
{
    const char *const names[SHAPES] = {"tall", "wide", "deficient"};
    const struct {
        enum shape shape;
        int decades;
    } rows[] = {{TALL, 6},  {TALL, 10}, {TALL, 13},    {WIDE, 6},
                {WIDE, 10}, {WIDE, 13}, {DEFICIENT, 3}};
    const int ranks[] = {10, 99};
    puts("| shape | condition | rank up to 10 | rank up to 99 |\n|---|--:|--:|--:|");
    for (int k = 0; k < LENGTH(rows); k++) {
        printf("| %s | 1e%d |", names[rows[k].shape], rows[k].decades);
        for (int size = 0; size < LENGTH(ranks); size++) {
            check_cell(rows[k].shape, ranks[size], rows[k].decades, 33000 + 1000 * k + 100 * size);
        }
        puts("");
    }
}

CU_TestInfo sharpness_tests[] = {
    {"[R51] nine in ten refined solutions have 14 proved digits, and a worse X has its error to 1%",
     sharp},
    CU_TEST_INFO_NULL};
