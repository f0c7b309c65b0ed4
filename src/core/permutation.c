#include "permutation.h"

static void permutation_swap(struct matrix a, int *jpvt, int j, int k)
{
    const int kept = jpvt[j];
    jpvt[j] = jpvt[k];
    jpvt[k] = kept;
    matrix_swap_columns(a, j, k);
}

static int permutation_start(struct matrix a, int *jpvt, bool flagged)
{
    int count = 0;
    /*@ loop invariant 0 <= count <= j <= a.columns;
        loop invariant Kept{Pre, Here}(a);
        loop invariant Permutation(jpvt, j);
        loop invariant \forall integer i; j <= i < a.columns ==> jpvt[i] == \at(jpvt[i], Pre);
        loop invariant flagged != 0 ==> FlaggedFirst{Pre, Here}(jpvt, count, j);
        loop assigns j, count, a.at[0 .. Span(a) - 1], jpvt[0 .. a.columns - 1];
        loop variant a.columns - j;
    */
    for (int j = 0; j < a.columns; j++) {
        const bool initial = flagged && (jpvt[j] != 0);
        jpvt[j] = j + 1;
        if (initial) {
            if (count < j) {
                permutation_swap(a, jpvt, count, j);
            }
            count++;
        }
    }
    return count;
}

static void permutation_apply(int n, const int *jpvt, double *x, double *scratch)
{
    vector_copy(n, x, scratch);
    /*@ loop invariant 0 <= i <= n;
        loop assigns i, x[0 .. n - 1];
        loop variant n - i;
    */
    for (int i = 0; i < n; i++) {
        x[jpvt[i] - 1] = scratch[i];
    }
}
