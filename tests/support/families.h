/* Seeded test matrices of known character. */
#ifndef TESTS_FAMILIES_H
#define TESTS_FAMILIES_H

#include <command/matrix/grid.h>
#include <command/problem/problem.h>

enum family {
    GAP,
    NO_GAP,
    LOW_RANK,
    GRADED_ROWS,
    GRADED_COLUMNS,
    HILBERT,
    VANDERMONDE,
    KAHAN,
    LAUCHLI,
    LARGE_RESIDUAL,
    SPARSE,
    SCALED_COLUMNS,
    NOISY_LOW_RANK,
    FAMILIES
};

extern const char *const family_names[FAMILIES];

/* Rounded once, so that a seed gives the same problem on every machine. */
double power(double base, double exponent);

/* A problem with JOB = 'L' and INIPER = 'N'. Kahan's and Lauchli's matrices choose their own m. */
struct problem family_problem(enum family family, int m, int n, int nrhs);

/* U diag(sigma) V' for random orthogonal U and V, rounded to doubles. */
struct grid with_spectrum(int m, int n, const double *sigma);
/* Kahan's matrix with cosine c. Its columns shrink a little, so that pivoting leaves them be. */
struct grid kahan_matrix(int n, double c);
struct grid gaussian_grid(int m, int n);
/* B = A X for a Gaussian X, plus `noise` times Gaussian numbers. */
struct grid right_sides(const struct grid *a, int nrhs, double noise);

#endif
