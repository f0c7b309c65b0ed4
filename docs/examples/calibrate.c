/* cc calibrate.c $(pkg-config --cflags --libs codls) */
#include <codls.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* A pressure sensor is read at M known pressures, and p = c0 + c1 v + c2 v^2 is fitted. */
enum { M = 8, N = 3, ROOM = CODLS_BOUND_WORKSPACE_SIZE(M, N) };
static const double volts[M] = {0.5012, 1.0734, 1.6431, 2.2105, 2.7757, 3.3383, 3.8987, 4.4566};
static const double kilopascals[M] = {20, 50, 80, 110, 140, 170, 200, 230};

/* From the data sheets of the voltmeter and of the reference gauge. */
#define VOLT_TOLERANCE 0.001
#define PRESSURE_TOLERANCE 0.05
/* This relative error covers the rounding of the decimals, of the squares and of the tolerances. */
#define ROUNDING 0x1p-48

static double a[M * N], a_tolerance[M * N], b_tolerance[M];
static double factors[M * N], x[M], helper[2 * N * N], error[N];
static double solver_work[CODLS_WORKSPACE_SIZE(M, N, 1)], bound_work[ROOM];
static int jpvt[N], iwork[N];

/* How far the square of a voltage may be off. */
static double square_tolerance(double v)
{
    return (2 * fabs(v) + VOLT_TOLERANCE) * VOLT_TOLERANCE;
}

/* Fits the coefficients x, and makes the helper. The column of ones is exact, so its tolerances stay 0. */
static int calibrate(void)
{
    for (int i = 0; i < M; i++) {
        a[i] = 1;
        a[M + i] = volts[i];
        a[2 * M + i] = volts[i] * volts[i];
        a_tolerance[M + i] = VOLT_TOLERANCE;
        a_tolerance[2 * M + i] = square_tolerance(volts[i]);
        b_tolerance[i] = PRESSURE_TOLERANCE;
    }
    memcpy(factors, a, sizeof a); /* the solver overwrites A and b, and the checker needs them */
    memcpy(x, kilopascals, sizeof x);
    int rank = 0;
    double sval[3];
    return codls_mb02qd('L', 'N', M, N, 1, 1e-10, 0, factors, M, x, M, NULL, jpvt, &rank, sval,
                        solver_work, CODLS_WORKSPACE_SIZE(M, N, 1)) == 0 &&
           rank == N &&
           codls_bound_helper(M, N, a, M, N, jpvt, helper, bound_work, ROOM, iwork) == 0;
}

/* Bounds the error of each coefficient, and returns the bound for the curve at this row of A. */
static double check(const double row[N])
{
    double of_curve = INFINITY;
    const struct codls_problem problem = {.m = M,
                                          .n = N,
                                          .nrhs = 1,
                                          .a = a,
                                          .b = kilopascals,
                                          .uncertainty = ROUNDING,
                                          .a_tolerance = a_tolerance,
                                          .b_tolerance = b_tolerance,
                                          .per_entry = 1,
                                          .points = 1,
                                          .at = row};
    struct codls_solution solution = {
        .x = x, .columns = jpvt, .rank = N, .bound = error, .prediction_bound = &of_curve};
    return codls_check_work(&problem, &solution, helper, bound_work, ROOM, iwork) == 0 ? of_curve
                                                                                       : INFINITY;
}

/* Each bound grows by a unit of the last place. That covers the digits that are cut, and the few roundings below. */
static void show(const char *name, double value, double bound)
{
    printf("%-14s %8.3f +- %.3f\n", name, value, bound + 0.0011);
}

int main(void)
{
    if (!calibrate()) {
        return 1;
    }
    const double v = 4;
    const double of_curve = check((const double[N]){1, v, v * v});
    const double pressure = x[0] + x[1] * v + x[2] * v * v;
    /* A later reading has the voltmeter's tolerance too. */
    const double of_voltage =
        (fabs(x[1]) + error[1]) * VOLT_TOLERANCE + (fabs(x[2]) + error[2]) * square_tolerance(v);
    show("c0", x[0], error[0]);
    show("c1", x[1], error[1]);
    show("c2", x[2], error[2]);
    show("curve at 4 V", pressure, of_curve);
    show("reading of 4 V", pressure, of_curve + of_voltage);
    return 0;
}
