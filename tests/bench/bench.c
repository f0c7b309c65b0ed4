/* Times whole solves, interleaved in one process, and prints a Markdown table.
 * Usage: bench [FIRST_ROW [LAST_ROW]], bench refined, or bench brief TITLE. docs/speed.md gives the method. */
#include "../support/peers.h"
#include "../support/random.h"
#include "timing.h"

#include <codls.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int eigen_solve(int m, int n, int nrhs, double rcond, double *a, double *b, int ldb);
char *openblas_get_corename(void);
void openblas_set_num_threads(int threads);

enum columns { GAUSSIAN, GRADED, EQUAL_NORM };
static const char *const names[] = {"Gaussian", "graded", "equal-norm"};

enum solver {
    OURS_N,
    SLICOT_N,
    SLICOT_P,
    OURS_P,
    DGELSY,
    EIGEN,
    TWO_THREADS_N,
    TWO_THREADS_P,
    REFINED,
    DGELSD,
    SOLVERS
};
enum { MOST_ROUNDS = 2001, LEAST_ROUNDS = 5 };

struct row {
    int m, n, rank, nrhs;
    enum columns columns;
};

static const struct row rows[] = {
    {8, 6, 6, 1, GAUSSIAN},          {8, 6, 3, 1, GAUSSIAN},
    {8, 6, 6, 100, GAUSSIAN},        {20, 20, 20, 1, GAUSSIAN},
    {51, 37, 37, 1, GAUSSIAN},       {51, 37, 18, 100, GAUSSIAN},
    {100, 100, 100, 1, GAUSSIAN},    {200, 200, 200, 1, GAUSSIAN},
    {200, 200, 200, 100, GAUSSIAN},  {200, 200, 100, 1, GAUSSIAN},
    {200, 200, 200, 1, GRADED},      {200, 200, 200, 1, EQUAL_NORM},
    {503, 499, 499, 1, GAUSSIAN},    {503, 499, 250, 100, GAUSSIAN},
    {1000, 100, 100, 1, GAUSSIAN},   {10000, 50, 50, 1, GAUSSIAN},
    {10000, 50, 50, 100, GAUSSIAN},  {300, 900, 300, 1, GAUSSIAN},
    {300, 900, 300, 100, GAUSSIAN},  {300, 900, 20, 1, GAUSSIAN},
    {1000, 1000, 1000, 1, GAUSSIAN}, {1000, 1000, 1000, 100, GAUSSIAN},
    {1000, 1000, 500, 1, GAUSSIAN},  {1000, 1000, 20, 1, GAUSSIAN},
    {1000, 1000, 1000, 1, GRADED},   {1000, 1000, 1000, 1, EQUAL_NORM},
    {900, 900, 450, 1, GAUSSIAN},    {1200, 1200, 1200, 1, GAUSSIAN},
    {1500, 1500, 1500, 1, GAUSSIAN}, {2000, 2000, 2000, 1, GAUSSIAN},
    {2000, 2000, 1000, 1, GAUSSIAN},
};

/* Ten times each of M, N and the rank in turn, and then both M and N. */
static const struct row growth[] = {
    {1000, 1000, 20, 1, GAUSSIAN},  {10000, 1000, 20, 1, GAUSSIAN},  {1000, 10000, 20, 1, GAUSSIAN},
    {1000, 1000, 200, 1, GAUSSIAN}, {10000, 10000, 20, 1, GAUSSIAN},
};

static const struct row to_refine[] = {
    {100, 100, 100, 1, GAUSSIAN},   {200, 200, 200, 1, GAUSSIAN},   {1000, 100, 100, 1, GAUSSIAN},
    {10000, 100, 100, 1, GAUSSIAN}, {10000, 300, 300, 1, GAUSSIAN}, {1000, 1000, 1000, 1, GAUSSIAN},
    {1000, 1000, 1000, 1, GRADED},  {300, 900, 300, 1, GAUSSIAN},   {200, 200, 195, 1, GAUSSIAN},
    {200, 200, 100, 1, GAUSSIAN},   {500, 500, 20, 1, GAUSSIAN},    {500, 500, 250, 1, GAUSSIAN},
};

static const double rcond = 1e-11;

struct problem {
    struct row row;
    int ldb, ample;
    double *a, *b, *b_packed, *a_work, *b_work, *x, *dwork;
    int *jpvt;
};

static double *gaussian(int m, int n)
{
    double *x = calloc((size_t)m * n, sizeof *x);
    for (size_t i = 0; i < (size_t)m * n; i++) {
        x[i] = random_gaussian();
    }
    return x;
}

static double *matrix(struct row r)
{
    double *a = gaussian(r.m, r.n);
    if (r.rank < r.m && r.rank < r.n) {
        double *left = gaussian(r.m, r.rank);
        double *right = gaussian(r.rank, r.n);
        dgemm_("N", "N", &r.m, &r.n, &r.rank, &(double){1}, left, &r.m, right, &r.rank,
               &(double){0}, a, &r.m, 1, 1);
        free(left);
        free(right);
    }
    for (int j = 0; j < r.n && r.columns != GAUSSIAN; j++) {
        double *column = a + (size_t)j * r.m;
        double square = 0;
        for (int i = 0; i < r.m; i++) {
            square += column[i] * column[i];
        }
        const double factor =
            r.columns == GRADED ? pow(10, 2 * random_uniform()) : 1 / sqrt(square);
        for (int i = 0; i < r.m; i++) {
            column[i] *= factor;
        }
    }
    return a;
}

static struct problem problem_make(struct row r)
{
    random_seed(1);
    struct problem p = {.row = r, .ldb = r.m > r.n ? r.m : r.n};
    p.ample = 200 * (p.ldb + r.nrhs) + 5000 +
              (r.m < r.n ? r.m * r.m : 0); /* enough for LAPACK's blocked code */
    p.a = matrix(r);
    p.b = gaussian(p.ldb, r.nrhs);
    p.b_packed = calloc((size_t)r.m * r.nrhs, sizeof(double));
    for (size_t j = 0; j < (size_t)r.nrhs; j++) {
        memcpy(p.b_packed + j * r.m, p.b + j * p.ldb, sizeof(double) * r.m);
    }
    p.a_work = calloc((size_t)r.m * r.n, sizeof(double));
    p.b_work = calloc((size_t)p.ldb * r.nrhs, sizeof(double));
    p.x = calloc((size_t)p.ldb * r.nrhs, sizeof(double));
    p.dwork = calloc(p.ample, sizeof(double));
    p.jpvt = calloc(p.ample, sizeof(int));
    return p;
}

static void problem_free(struct problem *p)
{
    void *blocks[] = {p->a, p->b, p->b_packed, p->a_work, p->b_work, p->x, p->dwork, p->jpvt};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) {
        free(blocks[i]);
    }
}

/* Every solver must find the planted rank and our X, to the 6 digits that the worst condition
 * number here leaves. */
static void check(struct problem *p, enum solver solver, int info, int rank)
{
    double size = 0;
    double error = 0;
    if (solver == OURS_N || solver == REFINED) {
        memcpy(p->x, p->b_work, sizeof(double) * p->ldb * p->row.nrhs);
    }
    for (int j = 0; j < p->row.nrhs; j++) {
        for (int i = j * p->ldb; i < j * p->ldb + p->row.n; i++) {
            size += fabs(p->x[i]);
            error += fabs(p->x[i] - p->b_work[i]);
        }
    }
    if (info != 0 || rank != p->row.rank || !(error <= 1e-6 * size)) {
        fprintf(stderr, "solver %d: INFO %d, rank %d, error %g\n", solver, info, rank,
                error / size);
        exit(EXIT_FAILURE);
    }
}

static double time_once(struct problem *p, enum solver solver)
{
    const struct row r = p->row;
    const char iniper =
        solver == OURS_P || solver == SLICOT_P || solver == TWO_THREADS_P ? 'P' : 'N';
    const int least = codls_workspace_size(r.m, r.n, r.nrhs);
    memcpy(p->a_work, p->a, sizeof(double) * r.m * r.n);
    memcpy(p->b_work, p->b, sizeof(double) * p->ldb * r.nrhs);
    memset(p->jpvt, 0, sizeof(int) * r.n);
    int rank = 0;
    int info = 0;
    double sval[3];
    const double start = now();
    if (solver == EIGEN) {
        rank = eigen_solve(r.m, r.n, r.nrhs, rcond, p->a_work, p->b_work, p->ldb);
    } else if (solver == REFINED) {
        info = codls_solve_refined(r.m, r.n, r.nrhs, p->a, p->b_packed, rcond, p->x, &rank, NULL);
    } else if (solver == DGELSD) {
        dgelsd_(&r.m, &r.n, &r.nrhs, p->a_work, &r.m, p->b_work, &p->ldb, p->dwork, &rcond, &rank,
                p->dwork + r.n, &(int){p->ample - r.n}, p->jpvt, &info);
    } else if (solver == DGELSY) {
        dgelsy_(&r.m, &r.n, &r.nrhs, p->a_work, &r.m, p->b_work, &p->ldb, p->jpvt, &rcond, &rank,
                p->dwork, &p->ample, &info);
    } else {
        const bool ours = solver == OURS_N || solver == OURS_P;
        info = (ours ? codls_mb02qd : slicot_mb02qd)(
            'L', iniper, r.m, r.n, r.nrhs, rcond, 0, p->a_work, r.m, p->b_work, p->ldb, NULL,
            p->jpvt, &rank, sval, p->dwork, ours ? least : p->ample);
    }
    const double seconds = now() - start;
    for (size_t j = 0; j < (size_t)r.nrhs && solver == REFINED; j++) {
        memcpy(p->b_work + j * p->ldb, p->x + j * r.n, sizeof(double) * r.n);
    }
    check(p, solver, info, rank);
    return seconds;
}

/* The median times of solvers first to last, which take turns for two seconds or LEAST_ROUNDS. */
static void time_solvers(struct problem *p, int first, int last, double *medians)
{
    static double times[SOLVERS][MOST_ROUNDS];
    const double start = now();
    int rounds = 0;
    for (; rounds < LEAST_ROUNDS || (rounds < MOST_ROUNDS && now() - start < 2); rounds++) {
        for (int s = first; s <= last; s++) {
            times[s][rounds] = time_once(p, s);
        }
    }
    for (int s = first; s <= last; s++) {
        medians[s] = median(times[s], rounds);
    }
}

static double operations(struct row row)
{
    const double m = row.m;
    const double n = row.n;
    const double r = row.rank;
    return 4 * m * n * r - 2 * (m + n) * r * r + 4 * r * r * r / 3 + 2 * r * r * (n - r) +
           row.nrhs * (4 * m * r - r * r + 4 * r * (n - r));
}

/* Independent multiplications and additions in registers: the most that code without FMA gets. The
 * vectors must be the processor's own, or the compiler would keep them in memory. */
#if defined(__AVX512F__)
#define VECTOR_BYTES 64
#elif defined(__AVX__)
#define VECTOR_BYTES 32
#else
#define VECTOR_BYTES 16
#endif

__attribute__((noinline)) static double peak_rate(void)
{
    typedef double lanes __attribute__((vector_size(VECTOR_BYTES)));
    enum { CHAINS = 14, ROUNDS = 200000 };
    double best = 0;
    for (int trial = 0; trial < 400; trial++) {
        lanes x[CHAINS];
        const lanes factor = (lanes){0} + (1 + 0x1p-40 * random_uniform());
        for (int k = 0; k < CHAINS; k++) {
            x[k] = (lanes){0} + random_uniform();
        }
        const double start = now();
        for (int i = 0; i < ROUNDS; i++) {
#pragma GCC unroll 7
            for (int k = 0; k < CHAINS; k += 2) {
                x[k] *= factor;
                x[k + 1] += factor;
            }
        }
        best =
            fmax(best, (double)ROUNDS * CHAINS * VECTOR_BYTES / sizeof(double) / (now() - start));
        for (int k = 0; k < CHAINS; k++) {
            volatile lanes used = x[k];
            (void)used;
        }
    }
    return best;
}

static void print_table(int first, int last)
{
    const double peak = peak_rate();
    double logs[3] = {0};
    double worst = INFINITY;
    printf("Peak without FMA: %.0f Gflop/s. Times in ms; ratios are a peer's time over ours "
           "('N').\n\n",
           peak / 1e9);
    puts("| M x N | rank | NRHS | columns | ours 'N' | ours 'P' | SLICOT 'N' | SLICOT 'P' | faster "
         "SLICOT | DGELSY | Eigen | SLICOT, 2 threads | share of peak |");
    puts("|---|--:|--:|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    for (int i = first; i <= last; i++) {
        const struct row r = rows[i];
        struct problem p = problem_make(r);
        double t[SOLVERS];
        time_solvers(&p, OURS_N, EIGEN, t);
        openblas_set_num_threads(2);
        time_solvers(&p, TWO_THREADS_N, TWO_THREADS_P, t);
        openblas_set_num_threads(1);
        usleep(200000); /* the second thread spins for a while before it sleeps */
        const double ours = t[OURS_N];
        const double ratio[3] = {fmin(t[SLICOT_N], t[SLICOT_P]) / ours, t[DGELSY] / ours,
                                 t[EIGEN] / ours};
        printf("| %d x %d | %d | %d | %s | %.4g | %.4g | %.4g | %.4g | **%.2f** | %.2f | %.2f | "
               "%.2f | %.0f%% |\n",
               r.m, r.n, r.rank, r.nrhs, names[r.columns], 1e3 * ours, 1e3 * t[OURS_P],
               1e3 * t[SLICOT_N], 1e3 * t[SLICOT_P], ratio[0], ratio[1], ratio[2],
               fmin(t[TWO_THREADS_N], t[TWO_THREADS_P]) / ours, 100 * operations(r) / ours / peak);
        fflush(stdout);
        for (int k = 0; k < 3; k++) {
            logs[k] += log(ratio[k]) / (last - first + 1);
        }
        worst = fmin(worst, ratio[0]);
        problem_free(&p);
    }
    printf("\nGeometric means: SLICOT %.2f (least %.2f), DGELSY %.2f, Eigen %.2f.\n", exp(logs[0]),
           worst, exp(logs[1]), exp(logs[2]));
}

/* Only the ratios to SLICOT's faster mode, as a row for the table of builds. */
static void print_brief(const char *build)
{
    const size_t count = sizeof rows / sizeof *rows;
    double logs = 0;
    double worst = INFINITY;
    for (size_t i = 0; i < count; i++) {
        struct problem p = problem_make(rows[i]);
        double t[SOLVERS];
        time_solvers(&p, OURS_N, SLICOT_P, t);
        const double ratio = fmin(t[SLICOT_N], t[SLICOT_P]) / t[OURS_N];
        logs += log(ratio) / (double)count;
        worst = fmin(worst, ratio);
        problem_free(&p);
    }
    printf("| %s | %.2f | %.2f |\n", build, exp(logs), worst);
}

static void print_growth(void)
{
    puts("\n| M x N | rank | ours 'N', ms | ns per M N RANK |\n|---|--:|--:|--:|");
    for (size_t i = 0; i < sizeof growth / sizeof *growth; i++) {
        const struct row r = growth[i];
        struct problem p = problem_make(r);
        double t[SOLVERS];
        time_solvers(&p, OURS_N, OURS_N, t);
        printf("| %d x %d | %d | %.4g | %.2f |\n", r.m, r.n, r.rank, 1e3 * t[OURS_N],
               1e9 * t[OURS_N] / r.m / r.n / r.rank);
        problem_free(&p);
    }
}

static double refined_ratio(struct row r, double *milliseconds)
{
    struct problem p = problem_make(r);
    double t[SOLVERS];
    time_solvers(&p, REFINED, DGELSD, t);
    problem_free(&p);
    *milliseconds = 1e3 * t[REFINED];
    return t[DGELSD] / t[REFINED];
}

/* Its own problems with 1 and with 100 right-hand sides, and then the worst of the solver's. */
static void print_refined(void)
{
    puts("\n| M x N | rank | columns | refined, ms | DGELSD | with 100 sides, ms | DGELSD |\n"
         "|---|--:|---|--:|--:|--:|--:|");
    double ms = 0;
    for (size_t i = 0; i < sizeof to_refine / sizeof *to_refine; i++) {
        struct row r = to_refine[i];
        printf("| %d x %d | %d | %s |", r.m, r.n, r.rank, names[r.columns]);
        for (; r.nrhs <= 100; r.nrhs *= 100) {
            const double ratio = refined_ratio(r, &ms);
            printf(" %.4g | %.2f |", ms, ratio);
        }
        puts("");
        fflush(stdout);
    }
    puts("\n| M x N | rank | NRHS | columns | refined, ms | DGELSD |\n|---|--:|--:|---|--:|--:|");
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        const struct row r = rows[i];
        const double ratio = refined_ratio(r, &ms);
        printf("| %d x %d | %d | %d | %s | %.4g | %.2f |\n", r.m, r.n, r.rank, r.nrhs,
               names[r.columns], ms, ratio);
        fflush(stdout);
    }
}

int main(int argc, char **argv)
{
    const int final = (int)(sizeof rows / sizeof *rows) - 1;
    const int first = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 0;
    const int last = argc > 2 ? (int)strtol(argv[2], NULL, 10) : argc > 1 ? first : final;
    if (first < 0 || first > last || last > final) {
        fprintf(stderr, "usage: bench [FIRST_ROW [LAST_ROW]], with rows from 0 to %d\n", final);
        return EXIT_FAILURE;
    }
    /* OpenBLAS falls back to its SSE3 kernels on a processor newer than itself. Beating those
     * would prove nothing, so start again with the best that this processor can run. */
    printf("OpenBLAS core: %s.\n", openblas_get_corename());
    if (strcmp(openblas_get_corename(), "Prescott") == 0 && !getenv("OPENBLAS_CORETYPE") &&
        __builtin_cpu_supports("avx2")) {
        puts("That is its fallback for an unknown processor; choosing for it.");
        fflush(stdout);
        setenv("OPENBLAS_CORETYPE", __builtin_cpu_supports("avx512vl") ? "SkylakeX" : "Haswell", 1);
        execv(argv[0], argv);
        perror(argv[0]);
        return EXIT_FAILURE;
    }
    openblas_set_num_threads(1);
    if (argc > 2 && strcmp(argv[1], "brief") == 0) {
        print_brief(argv[2]);
        return EXIT_SUCCESS;
    }
    const bool only_refined = argc > 1 && strcmp(argv[1], "refined") == 0;
    if (!only_refined) {
        print_table(first, last);
    }
    if (argc == 1) {
        print_growth();
    }
    if (argc == 1 || only_refined) {
        print_refined();
    }
    return EXIT_SUCCESS;
}
