/* cc calibrate.c $(pkg-config --cflags --libs codls) */
#include <codls.h>
#include <stdio.h>
#include <string.h>

/* A pressure sensor is read at M known pressures, and p = c0 + c1 v + c2 v^2 is fitted. */
enum { M = 8, N = 3 };
static const double volts[M] = {0.5012, 1.0734, 1.6431, 2.2105, 2.7757, 3.3383, 3.8987, 4.4566};
static const double kilopascals[M] = {20, 50, 80, 110, 140, 170, 200, 230};

/* Each number may be off by 0.001%, and so its square by a little over twice that. The rest
 * covers the rounding of the decimals and of the squares. */
#define UNCERTAINTY 2.001e-5

static double a[M * N], factors[M * N], x[M], helper[2 * N * N], error[N];
static double solver_work[CODLS_WORKSPACE_SIZE(M, N, 1)];
static double bound_work[CODLS_BOUND_WORKSPACE_SIZE(M, N)];
static int jpvt[N], iwork[N];

int main(void)
{
    for (int i = 0; i < M; i++) {
        a[i] = 1;
        a[M + i] = volts[i];
        a[2 * M + i] = volts[i] * volts[i];
    }
    memcpy(factors, a, sizeof a); /* the solver overwrites A and b, and the bound needs them */
    memcpy(x, kilopascals, sizeof x);

    const int room = CODLS_BOUND_WORKSPACE_SIZE(M, N);
    int rank = 0;
    double sval[3], sigma[2];
    if (codls_mb02qd('L', 'N', M, N, 1, 1e-10, 0, factors, M, x, M, NULL, jpvt, &rank, sval,
                     solver_work, CODLS_WORKSPACE_SIZE(M, N, 1)) != 0 ||
        rank != N ||
        codls_bound_helper(M, N, a, M, rank, jpvt, helper, bound_work, room, iwork) != 0 ||
        codls_bound_work(M, N, 1, a, M, kilopascals, M, x, M, UNCERTAINTY, rank, jpvt, helper,
                         error, sigma, bound_work, room, iwork) != 0) {
        return 1;
    }
    for (int k = 0; k < N; k++) {
        printf("c%d = %8.4f +- %.4f\n", k, x[k], error[k] + 1e-4); /* for the digits that are cut */
    }
    return 0;
}
