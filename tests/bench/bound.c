/* Times codls_bound beside codls_solve, and prints a Markdown table. */
#include "../support/random.h"
#include "timing.h"

#include <codls.h>
#include <math.h>
#include <stdio.h>

enum { ROUNDS = 301 };

static void time_row(int m, int n, int rank)
{
    random_seed(1);
    double *a = calloc((size_t)(m + 2) * (n + 1), sizeof *a);
    double *b = a + (size_t)m * n, *x = b + m, *error = x + n;
    int *jpvt = calloc(n, sizeof *jpvt);
    for (int k = 0; k < m * (n + 1); k++) { /* a column past the rank is the sum of two others */
        const int j = k / m;
        a[k] = j < rank || j == n ? random_int(-999, 999)
                                  : a[k % m + m * (j % rank)] + a[k % m + m * ((j + 1) % rank)];
        jpvt[j % n] = j % n + 1;
    }
    double solving[ROUNDS], bounding[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        int found = 0;
        const double start = now();
        int info = codls_solve(m, n, 1, a, b, 1e-11, x, &found);
        const double between = now();
        info |= codls_bound(m, n, 1, a, b, x, 0, rank, jpvt, error, NULL);
        bounding[round] = now() - between;
        solving[round] = between - start;
        if (info != 0 || found != rank || !(error[0] < 1e-6)) {
            exit(EXIT_FAILURE);
        }
    }
    const double solve = median(solving, ROUNDS), bound = median(bounding, ROUNDS);
    printf("| %d x %d | %d | %.3g | %.3g | **%.1f** |\n", m, n, rank, 1e3 * solve, 1e3 * bound,
           bound / solve);
    free(a);
    free(jpvt);
}

int main(void)
{
    const int rows[][3] = {{8, 6, 6},      {8, 6, 3},       {20, 20, 20},    {51, 37, 37},
                           {100, 10, 10},  {100, 100, 100}, {200, 200, 100}, {50, 100, 50},
                           {1000, 10, 10}, {1000, 100, 100}};
    puts("\n| M x N | rank | solve, ms | bound, ms | ratio |\n|---|--:|--:|--:|--:|");
    for (size_t k = 0; k < sizeof rows / sizeof *rows; k++) {
        time_row(rows[k][0], rows[k][1], rows[k][2]);
    }
    return EXIT_SUCCESS;
}
