/* How far codls_bound is above the true error of our own X. */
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

/* A condition of up to 1e12, and for half of the tall ones, columns in units over 12 decades. */
static struct problem conditioned(enum shape shape, int most_rank)
{
    const int rank = random_int(1, most_rank), other = random_int(min_int(rank + 1, 100), 100);
    const int m = shape == WIDE ? rank : other;
    const int n =
        shape == TALL ? rank : random_int(min_int(rank + 1, 100), min_int(2 * rank + 2, 100));
    const double decades = random_int(0, 12);
    struct problem p = {.a = grid_new(m, n, 0), .rcond = shape == TALL ? 0 : 1e-14};
    struct grid left = random_basis(m, rank), right = random_basis(n, rank);
    for (int k = 0; k < rank; k++) {
        const double sigma = power(10, -decades * k / fmax(rank - 1, 1));
        for (int place = 0; place < m * n; place++) {
            p.a.values[place] +=
                *grid_at(&left, place % m, k) * sigma * *grid_at(&right, place / m, k);
        }
    }
    p.b = right_sides(&p.a, 1, random_int(0, 1) ? 0 : power(10, -decades - random_int(0, 3)));
    const bool has_units = shape == TALL && random_int(0, 1);
    for (int j = 0; j < n && has_units; j++) {
        const int exponent = random_int(-20, 20);
        for (int i = 0; i < m; i++) {
            grid_scale_entry(&p.a, i, j, exponent);
        }
    }
    return p;
}

/* log10 of the norm of the bounds over that of the errors, which count as at least one rounding. */
static double digits_lost(const struct problem *p)
{
    enum { BITS = 320 };
    struct judged s = solved(p, p->rcond);
    judge(&s, p, 0, s.jpvt);
    MPFR_DECL_INIT(number, BITS);
    mpfr_set_zero(number, 1);
    codls_mp_matrix *a = grid_widen(&p->a, BITS);
    codls_mp_matrix *b = grid_widen(&p->b, BITS);
    codls_mp_solution *truth = twin_solve(
        a, b, (codls_mp_options){.rcond = number, .follow_jpvt = s.jpvt, .follow_rank = s.rank});
    double size = 0, error = 0, bound = 0;
    for (int i = 0; i < p->a.columns; i++) {
        mpfr_sub_d(number, truth->x->entries + i, s.x[i], MPFR_RNDN);
        CU_ASSERT(fabs(mpfr_get_d(number, MPFR_RNDA)) <= s.error[i]);
        size = hypot(size, s.x[i]);
        error = hypot(error, mpfr_get_d(number, MPFR_RNDN));
        bound = hypot(bound, s.error[i]);
    }
    return log10(bound / fmax(error, 0x1p-53 * size));
}

static int ascending(const void *x, const void *y)
{
    return (*(const double *)x > *(const double *)y) - (*(const double *)x < *(const double *)y);
}

static void useful(void)
{
    enum { TRIALS = 100 };
    const int ranks[] = {5, 10, 30, 99};
    int excess[SHAPES] = {0}, small = 0; /* by how much nine in ten is exceeded */
    puts("| rank up to | tall | wide | deficient |\n|--:|--:|--:|--:|");
    for (int cell = 0; cell < SHAPES * LENGTH(ranks); cell++) {
        const int shape = cell % SHAPES, most_rank = ranks[cell / SHAPES];
        const int trials = most_rank > 30 ? TRIALS / 4 : TRIALS;
        double lost[TRIALS];
        int within = 0;
        for (int trial = 0; trial < trials; trial++) {
            SCRATCH;
            random_seed(33000 + 1000 * (shape * LENGTH(ranks) + cell / SHAPES) + trial);
            struct problem p = conditioned(shape, most_rank);
            lost[trial] = digits_lost(&p);
            within += lost[trial] <= 3;
        }
        qsort(lost, trials, sizeof *lost, ascending);
        if (shape == TALL) {
            printf("| %d |", most_rank);
        }
        printf(" %.1f, %d%% |%s", lost[trials / 2], 100 * within / trials,
               shape == DEFICIENT ? "\n" : "");
        CU_ASSERT(isfinite(lost[trials - 1]));
        excess[shape] += 10 * within - 9 * trials;
        small += most_rank == 10 ? 10 * within - 9 * trials : 0;
    }
    CU_ASSERT(excess[TALL] >= 0 && excess[WIDE] >= 0 && excess[DEFICIENT] >= 0 && small >= 0);
}

CU_TestInfo sharpness_tests[] = {
    {"[R51] the bound is within 3 digits on nine in ten of the problems of each shape", useful},
    CU_TEST_INFO_NULL};
