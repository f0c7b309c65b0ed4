/* Times the answer with its proved bound beside LAPACK and Arb, and the bound of a given X. It prints two Markdown
 * tables; with an argument, it leaves out Arb. docs/speed.md gives the method. */
#include "../support/peers.h"
#include "../support/random.h"
#include "timing.h"

#include <arb_mat.h>
#include <codls.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

void openblas_set_num_threads(int threads);

enum { LEAST_ROUNDS = 7, MOST_ROUNDS = 301 };

struct shape {
    int m, n, rank;
};

/* b follows A, and the rest is room for the results. */
struct sample {
    struct shape shape;
    double *a, *b, *x, *bound, *copy, *dwork;
    int *ints;
    int ldwork;
};

/* A column past the rank is the sum of two others, so its entries are then integers. */
static struct sample sample_of(struct shape s)
{
    random_seed(1);
    const size_t size = (size_t)s.m * (s.n + 1);
    const int ldwork = 200 * (s.m + s.n) + 5000;
    double *a = calloc(2 * (size + s.n) + ldwork, sizeof *a);
    for (size_t k = 0; k < size; k++) {
        const size_t i = k % s.m, j = k / s.m;
        const bool is_free = j < (size_t)s.rank || j == (size_t)s.n;
        a[k] = s.rank == s.n ? random_gaussian()
               : is_free     ? random_int(-999, 999)
                             : a[i + s.m * (j % s.rank)] + a[i + s.m * ((j + 1) % s.rank)];
    }
    return (struct sample){.shape = s,
                           .a = a,
                           .b = a + size - s.m,
                           .x = a + size,
                           .bound = a + size + s.n,
                           .copy = a + size + 2 * (size_t)s.n,
                           .dwork = a + 2 * (size + s.n),
                           .ints = calloc(ldwork, sizeof(int)),
                           .ldwork = ldwork};
}

static void require(bool holds)
{
    if (!holds) {
        fputs("a solver failed\n", stderr);
        exit(EXIT_FAILURE);
    }
}

/* Those of the worst entry. */
static double proved_digits(const struct sample *s)
{
    double most = 1e-16;
    for (int i = 0; i < s->shape.n; i++) {
        most = fmax(most, s->bound[i] / fabs(s->x[i]));
    }
    return -log10(most);
}

static double time_fit(struct sample *s)
{
    const struct codls_problem problem = {
        .m = s->shape.m, .n = s->shape.n, .nrhs = 1, .a = s->a, .b = s->b};
    struct codls_solution solution = {.x = s->x, .bound = s->bound, .columns = s->ints};
    const double start = now();
    require(codls_fit(&problem, &solution) == 0 && solution.rank == s->shape.rank);
    return now() - start;
}

static double time_dgelsd(struct sample *s)
{
    const int m = s->shape.m, n = s->shape.n;
    double *b = s->copy + (size_t)m * n;
    memcpy(s->copy, s->a, sizeof(double) * m * (n + 1));
    int rank = 0, info = 0;
    const double start = now();
    dgelsd_(&m, &n, &(int){1}, s->copy, &m, b, &m, s->dwork, &(double){1e-11}, &rank, s->dwork + n,
            &(int){s->ldwork - n}, s->ints, &info);
    const double seconds = now() - start;
    require(info == 0 && rank == n && fabs(b[0] - s->x[0]) <= 1e-6 * fabs(s->x[0]));
    return seconds;
}

static double time_mb02qd(struct sample *s)
{
    const double start = now();
    require(codls_solve(s->shape.m, s->shape.n, 1, s->a, s->b, 1e-11, s->copy, NULL) == 0);
    return now() - start;
}

/* For the X and the columns of the last fit. */
static double time_bound(struct sample *s)
{
    const double start = now();
    require(codls_bound(s->shape.m, s->shape.n, 1, s->a, s->b, s->x, 0, s->shape.rank, s->ints,
                        s->bound, NULL) == 0);
    return now() - start;
}

struct medians {
    double first, second;
};

/* The two take turns for about a second. */
static struct medians take_turns(struct sample *s, double (*first)(struct sample *),
                                 double (*second)(struct sample *))
{
    double firsts[MOST_ROUNDS], seconds[MOST_ROUNDS];
    const double start = now();
    int rounds = 0;
    for (; rounds < LEAST_ROUNDS || (rounds < MOST_ROUNDS && now() - start < 1); rounds++) {
        firsts[rounds] = first(s);
        seconds[rounds] = second(s);
    }
    return (struct medians){median(firsts, rounds), median(seconds, rounds)};
}

/* Arb has no least squares, so it gets the normal equations; or a square system as it is. Returns the proved digits. */
static double solve_with_arb(const arb_mat_t a, const arb_mat_t b, long bits)
{
    arb_mat_t transposed, gram, side, x;
    arb_mat_init(transposed, a->c, a->r);
    arb_mat_init(gram, a->c, a->c);
    arb_mat_init(side, a->c, 1);
    arb_mat_init(x, a->c, 1);
    if (a->r > a->c) {
        arb_mat_transpose(transposed, a);
        arb_mat_mul(gram, transposed, a, bits);
        arb_mat_mul(side, transposed, b, bits);
    }
    long least = a->r > a->c ? arb_mat_solve(x, gram, side, bits) : arb_mat_solve(x, a, b, bits);
    least *= bits;
    for (long i = 0; i < a->c; i++) {
        least = FLINT_MIN(least, arb_rel_accuracy_bits(arb_mat_entry(x, i, 0)));
    }
    arb_mat_clear(transposed);
    arb_mat_clear(gram);
    arb_mat_clear(side);
    arb_mat_clear(x);
    return (double)least * log10(2);
}

/* The time of one solve, at the least multiple of 16 bits from 64 on that proves so many digits. */
static double time_arb(const struct sample *s, double digits, long *bits)
{
    arb_mat_t a, b;
    arb_mat_init(a, s->shape.m, s->shape.n);
    arb_mat_init(b, s->shape.m, 1);
    for (int i = 0; i < s->shape.m; i++) {
        for (int j = 0; j < s->shape.n; j++) {
            arb_set_d(arb_mat_entry(a, i, j), s->a[(size_t)j * s->shape.m + i]);
        }
        arb_set_d(arb_mat_entry(b, i, 0), s->b[i]);
    }
    double start = now();
    for (*bits = 64; solve_with_arb(a, b, *bits) < digits; *bits += 16) {
        start = now();
    }
    const double seconds = now() - start;
    arb_mat_clear(a);
    arb_mat_clear(b);
    return seconds;
}

static void compare_with_peers(bool with_arb)
{
    const struct shape shapes[] = {{100, 100, 100},   {300, 300, 300}, {1000, 20, 20},
                                   {1000, 100, 100},  {10000, 20, 20}, {10000, 50, 50},
                                   {10000, 100, 100}, {100000, 20, 20}};
    const size_t count = sizeof shapes / sizeof *shapes;
    double logarithms = 0;
    puts("| M x N | ours, ms | proved digits | DGELSD | Arb | Arb's bits "
         "|\n|---|--:|--:|--:|--:|--:|");
    for (size_t k = 0; k < count; k++) {
        struct sample s = sample_of(shapes[k]);
        const struct medians t = take_turns(&s, time_fit, time_dgelsd);
        long bits = 0;
        const double arb = with_arb ? time_arb(&s, proved_digits(&s), &bits) : 0;
        printf("| %d x %d | %.3g | %.1f | **%.2f** | %.0f | %ld |\n", s.shape.m, s.shape.n,
               1e3 * t.first, proved_digits(&s), t.second / t.first, arb / t.first, bits);
        logarithms += log(t.second / t.first);
        free(s.a);
        free(s.ints);
    }
    printf("\nThe geometric mean of the ratios to DGELSD is %.2f.\n\n",
           exp(logarithms / (double)count));
}

static void compare_with_solve(void)
{
    const struct shape shapes[] = {{8, 6, 6},        {8, 6, 3},       {100, 100, 100},
                                   {1000, 100, 100}, {50, 100, 50},   {200, 200, 100},
                                   {500, 500, 20},   {1000, 100, 50}, {1000, 10, 9}};
    puts("| M x N | rank | solve, ms | bound, ms | ratio | proved digits "
         "|\n|---|--:|--:|--:|--:|--:|");
    for (size_t k = 0; k < sizeof shapes / sizeof *shapes; k++) {
        struct sample s = sample_of(shapes[k]);
        (void)time_fit(&s);
        const struct medians t = take_turns(&s, time_mb02qd, time_bound);
        printf("| %d x %d | %d | %.3g | %.3g | **%.1f** | %.1f |\n", s.shape.m, s.shape.n,
               s.shape.rank, 1e3 * t.first, 1e3 * t.second, t.second / t.first, proved_digits(&s));
        free(s.a);
        free(s.ints);
    }
}

int main(int argc, char **argv)
{
    (void)argv;
    openblas_set_num_threads(1);
    compare_with_peers(argc == 1);
    compare_with_solve();
    return EXIT_SUCCESS;
}
