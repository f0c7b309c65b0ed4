/* The arguments of one call of MB02QD, each array in a block of exactly the documented size.
 * Whatever the routine must not read holds NaN, and is poisoned for AddressSanitizer (padding) or
 * undefined for Valgrind (padding, workspace and outputs). */
#ifndef TESTS_CALL_H
#define TESTS_CALL_H

#include "peers.h"

#include <stdbool.h>

struct call {
    char job, iniper;
    int m, n, nrhs;
    double rcond, svlmax;
    int lda, ldb, ldwork;
    size_t a_size, b_size;
    double *a, *b, *y, *dwork, *sval;
    int *jpvt;
    int rank, info;
};

#define A(call, i, j) ((call).a[(size_t)(j) * (call).lda + (i)])
#define X(call, i, j) ((call).b[(size_t)(j) * (call).ldb + (i)])
#define VALUES(...) ((const double[]){__VA_ARGS__})

/* `modes` is JOB and INIPER, such as "LN". a and b are packed by columns. RCOND is the command's
 * default, Y is 1, and no column is initial. */
struct call call_new(const char *modes, int m, int n, int nrhs, const double *a, const double *b,
                     int padding);
/* Runs it and sets info. Returns whether the padding kept its bits. */
bool call_run(struct call *call, mb02qd_function *routine);
void call_free(struct call *call);

/* The specification's example. */
extern const double example_a[12];
extern const double example_b[8];
extern const double example_x[6];

/* Gaussian entries; of the given rank, up to rounding. The caller frees it. */
double *random_matrix(int m, int n, int rank);

/* The backward error that docs/audit.md allows. */
double stable_bound(int m, int n);

#endif
