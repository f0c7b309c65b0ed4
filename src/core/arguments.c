#include "arguments.h"

int codls_workspace_size(int m, int n, int nrhs)
{
    const long long steps = smaller(m, n);
    const long long to_factor = steps + (3LL * n) + 1LL;
    const long long to_solve = (2LL * steps) + nrhs;
    const long long size = (to_factor > to_solve) ? to_factor : to_solve;
    return ((steps >= 0) && (nrhs >= 0) && (size <= INT_MAX)) ? (int)size : -1;
}

static bool is_letter(char letter, char upper, char lower)
{
    return (letter == upper) || (letter == lower);
}

static int first_illegal_scalar(char job, char iniper, int m, int n, int nrhs, double rcond,
                                double svlmax, int lda, int ldb, int ldwork)
{
    const int least_workspace = codls_workspace_size(m, n, nrhs);
    int position;
    if (!is_letter(job, 'L', 'l') && !is_letter(job, 'F', 'f')) {
        position = 1;
    } else if (!is_letter(iniper, 'P', 'p') && !is_letter(iniper, 'N', 'n')) {
        position = 2;
    } else if (m < 0) {
        position = 3;
    } else if (n < 0) {
        position = 4;
    } else if (nrhs < 0) {
        position = 5;
    } else if (!((rcond >= 0.0) && (rcond <= 1.0))) {
        position = 6;
    } else if (!is_finite(svlmax) || (svlmax < 0.0)) {
        position = 7;
    } else if (lda < larger(1, m)) {
        position = 9;
    } else if (ldb < larger(1, larger(m, n))) {
        position = 11;
    } else if ((least_workspace < 0) || (ldwork < least_workspace)) {
        position = 17;
    } else {
        position = 0;
    }
    return position;
}
