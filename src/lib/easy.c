/* codls_solve: codls_mb02qd on copies. */
#include "../codls.h"

#include <float.h>
#include <stdlib.h>

static double *new_matrix(int rows, int columns)
{
    return calloc(columns > 0 ? (size_t)columns : 1, (size_t)rows * sizeof(double));
}

static void copy_rows(int rows, int columns, const double *from, int from_ld, double *to, int to_ld)
{
    for (size_t j = 0; j < (size_t)columns; j++) {
        for (size_t i = 0; i < (size_t)rows; i++) {
            to[j * (size_t)to_ld + i] = from[j * (size_t)from_ld + i];
        }
    }
}

int codls_solve(int m, int n, int nrhs, const double *a, const double *b, double rcond, double *x,
                int *rank)
{
    const int ldwork = codls_workspace_size(m, n, nrhs);
    if (ldwork < 0) {
        return m < 0 ? -3 : n < 0 ? -4 : nrhs < 0 ? -5 : CODLS_NO_MEMORY;
    }
    const int lda = m > 1 ? m : 1;
    const int ldb = n > lda ? n : lda;
    double *a_copy = new_matrix(lda, n);
    double *b_copy = new_matrix(ldb, nrhs);
    double *dwork = new_matrix(ldwork, 1);
    int *jpvt = calloc((size_t)n + 1, sizeof *jpvt);
    int info = CODLS_NO_MEMORY;
    if (a_copy && b_copy && dwork && jpvt) {
        double sval[3];
        int found = 0;
        copy_rows(m, n, a, m, a_copy, lda);
        copy_rows(m, nrhs, b, m, b_copy, ldb);
        info = codls_mb02qd('L', 'N', m, n, nrhs, rcond < 0 ? ldb * DBL_EPSILON : rcond, 0, a_copy,
                            lda, b_copy, ldb, NULL, jpvt, &found, sval, dwork, ldwork);
        if (info == 0) {
            copy_rows(n, nrhs, b_copy, ldb, x, n);
        }
        if (info == 0 && rank) {
            *rank = found;
        }
    }
    free(a_copy);
    free(b_copy);
    free(dwork);
    free(jpvt);
    return info;
}
