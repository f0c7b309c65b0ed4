/* The helper [S W U] of the checker, made with the core. It is proved safe. Its values need no proof, since the
 * checker assumes nothing of them. */
#include "inverse.h"

/* Puts A P into `to`. It fails if jpvt names a column that does not exist. */
/*@ requires arrays: 0 < m <= lda && 0 <= n && Readable(a, Extent(m, n, lda)) && \valid_read(jpvt + (0 .. n - 1)) && Writable(to, Size(m, n));
    assigns to[0 .. Size(m, n) - 1];
*/
static bool gather_columns(int m, int n, const double *a, int lda, const int *jpvt, double *to)
{
    int k = 0;
    /*@ loop invariant 0 <= k <= n;
        loop assigns k, to[0 .. Size(m, n) - 1];
        loop variant n - k;
    */
    while ((k < n) && (jpvt[k] >= 1) && (jpvt[k] <= n)) {
        copy(&to[size_of(m, k)], &a[size_of(lda, jpvt[k] - 1)], m);
        k++;
    }
    return k == n;
}

/* Where A2 starts in A P. */
/*@ requires sizes: 0 < m && 0 <= rank <= n;
    assigns \nothing;
    ensures start: \result == Size(m, rank) && \result + Size(m, n - rank) == Size(m, n);
*/
static long long start_of_dropped(int m, int rank) /*@ ghost (int n) */
{
    return size_of(m, rank);
}

/* Factors A1, with every column in its place, and solves for A2. That leaves R11 and W in `ap`. */
/*@ requires sizes: 0 < rank <= m && rank <= n && 4 * n + 1 <= INT_MAX;
    requires arrays: Writable(ap, Size(m, n) + 4 * n + 1) && \valid(iwork + (0 .. n - 1));
    assigns ap[0 .. Size(m, n) + 4 * n], iwork[0 .. n - 1];
*/
static bool factor_kept(int m, int n, int rank, double *ap, int *iwork)
{
    /*@ loop invariant 0 <= k <= n;
        loop assigns k, iwork[0 .. n - 1];
        loop variant n - k;
    */
    for (int k = 0; k < n; k++) {
        iwork[k] = 1;
    }
    double sval[3];
    int found = 0;
    double *dropped = &ap[start_of_dropped(m, rank) /*@ ghost (n) */];
    const int info = codls_mb02qd('L', 'P', m, rank, n - rank, 0.0, 0.0, ap, m, dropped, m, NULL,
                                  iwork, &found, sval, &ap[size_of(m, n)], (4 * n) + 1);
    return (info == 0) && (found == rank);
}

/*@ requires sizes: 0 < rank <= m && rank <= n && Readable(ap, Size(m, n)) && Writable(helper, Size(rank, 2 * n));
    assigns helper[0 .. Size(rank, 2 * n) - 1];
*/
static void fill_helper(int m, int n, int rank, const double *ap, double *helper)
{
    /*@ loop invariant 0 <= j <= n;
        loop assigns j, helper[0 .. Size(rank, 2 * n) - 1];
        loop variant n - j;
    */
    for (int j = 0; j < n; j++) {
        double *column = &helper[size_of(rank, j)];
        if (j < rank) {
            invert_column(ap, m, j, column) /*@ ghost (n) */;
        } else {
            copy(column, &ap[size_of(m, j)], rank);
        }
    }
}

/* The core factors [I W] as [T 0] Z with an orthogonal Z. U is inv(T), so U'U is the inverse of I + W W'. After factor_kept no
 * entry of iwork is 0, so no column moves. If the core fails, U only makes poor corrections. */
/*@ requires sizes: 0 < rank <= m && rank <= n && 4 * n + 1 <= INT_MAX && Writable(helper, Size(rank, 2 * n));
    requires arrays: Writable(ap, Size(m, n) + 4 * n + 1) && \valid(iwork + (0 .. n - 1));
    assigns helper[0 .. Size(rank, 2 * n) - 1], ap[0 .. Size(m, n) + 4 * n], iwork[0 .. n - 1];
*/
static void fill_u(int m, int n, int rank, double *ap, int *iwork, double *helper)
{
    /*@ COUNTS(j, rank, ap[0 .. Size(m, n) - 1]); */
    for (int j = 0; j < rank; j++) {
        double *column = &ap[size_of(m, j)];
        fill(column, rank, 0.0);
        column[j] = 1.0;
    }
    double sval[3];
    int found = 0;
    (void)codls_mb02qd('L', 'P', rank, n, 0, 0.0, 0.0, ap, m, NULL, n, NULL, iwork, &found, sval,
                       &ap[size_of(m, n)], (4 * n) + 1);
    /*@ COUNTS(j, rank, helper[0 .. Size(rank, 2 * n) - 1]); */
    for (int j = 0; j < rank; j++) {
        invert_column(ap, m, j, &helper[size_of(rank, n + j)]) /*@ ghost (n) */;
    }
}

int codls_bound_helper(int m, int n, const double *a, int lda, int rank, const int *jpvt,
                       double *helper, double *dwork, int ldwork, int *iwork)
{
    const int least_workspace = codls_bound_workspace_size(m, n);
    int position = 0;
    if ((m < 0) || (n < 0)) {
        position = (m < 0) ? 1 : 2;
    } else if (lda < larger(1, m)) {
        position = 4;
    } else if ((rank < 0) || (rank > smaller(m, n))) {
        position = 5;
    } else if ((least_workspace < 0) || (ldwork < least_workspace)) {
        position = 9;
    } else if (rank == 0) {
        /* The helper is empty. */
    } else if (!gather_columns(m, n, a, lda, jpvt, dwork)) {
        position = 6;
    } else {
        /* If the kept columns are singular, or not finite, these zeros make the checker refuse. */
        fill(helper, size_of(rank, 2 * n), 0.0);
        if (factor_kept(m, n, rank, dwork, iwork)) {
            fill_helper(m, n, rank, dwork, helper);
            if (rank < n) {
                fill_u(m, n, rank, dwork, iwork, helper);
            }
        }
    }
    return -position;
}
