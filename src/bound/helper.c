/* The helper [S W Z'] of the checker, made with the core. It is proved safe. Its values need no proof, since the
 * checker assumes nothing of them. */
#include "arrays.h"

/* Column j of inv(R), into the first j + 1 entries of s. */
/*@ requires triangle: 0 <= j < columns && j < ld && Readable(r, Size(ld, columns)) && Writable(s, j + 1);
    assigns s[0 .. j];
*/
static void invert_column(const double *restrict r, int ld, int j,
                          double *restrict s) /*@ ghost (int columns) */
{
    fill(s, j, 0.0);
    s[j] = 1.0;
    /*@ loop invariant -1 <= k <= j;
        loop assigns k, s[0 .. j];
        loop variant k;
    */
    for (int k = j; k >= 0; k--) {
        const double *column = &r[size_of(ld, k)];
        const double unknown = s[k] / column[k];
        s[k] = unknown;
        /*@ loop invariant 0 <= i <= k;
            loop assigns i, s[0 .. j];
            loop variant k - i;
        */
        for (int i = 0; i < k; i++) {
            s[i] -= unknown * column[i];
        }
    }
}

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

/* Makes [I W] of `ap`, and puts S at the top of z, which has n rows. */
/*@ requires sizes: 0 < rank <= m && rank <= n && Readable(helper, Size(rank, 2 * n));
    requires arrays: Writable(ap, Size(m, n)) && Writable(z, Size(n, m));
    assigns ap[0 .. Size(m, n) - 1], z[0 .. Size(n, m) - 1];
*/
static void pose_z(int m, int n, int rank, const double *helper, double *ap, double *z)
{
    /*@ loop invariant 0 <= j <= rank;
        loop assigns j, ap[0 .. Size(m, n) - 1], z[0 .. Size(n, m) - 1];
        loop variant rank - j;
    */
    for (int j = 0; j < rank; j++) {
        double *column = &ap[size_of(m, j)];
        fill(column, rank, 0.0);
        column[j] = 1.0;
        copy(&z[size_of(n, j)], &helper[size_of(rank, j)], rank);
    }
}

/* Z is the shortest solution of [I W] Z = S. After factor_kept, no entry of iwork is 0, so no column moves.
 * If the solver fails, the checker finds a large flaw in what it leaves. */
/*@ requires sizes: 0 < rank <= m && rank <= n && 4 * n + 1 <= INT_MAX && Writable(helper, Size(rank, 2 * n));
    requires arrays: Writable(ap, 2 * Size(m, n) + 4 * n + 1) && \valid(iwork + (0 .. n - 1));
    assigns helper[0 .. Size(rank, 2 * n) - 1], ap[0 .. 2 * Size(m, n) + 4 * n], iwork[0 .. n - 1];
*/
static void fill_z(int m, int n, int rank, double *ap, int *iwork, double *helper)
{
    const long long size = size_of(m, n);
    double *z = &ap[size];
    double sval[3];
    int found = 0;
    pose_z(m, n, rank, helper, ap, z);
    (void)codls_mb02qd('L', 'P', rank, n, rank, 0.0, 0.0, ap, m, z, n, NULL, iwork, &found, sval,
                       &z[size], (4 * n) + 1);
    /*@ loop invariant 0 <= k <= n;
        loop assigns k, helper[0 .. Size(rank, 2 * n) - 1];
        loop variant n - k;
    */
    for (int k = 0; k < n; k++) {
        double *row = &helper[size_of(rank, n + k)];
        /*@ loop invariant 0 <= j <= rank;
            loop assigns j, row[0 .. rank - 1];
            loop variant rank - j;
        */
        for (int j = 0; j < rank; j++) {
            row[j] = z[size_of(n, j) + k];
        }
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
            if (needs_z(n, rank)) {
                fill_z(m, n, rank, dwork, iwork, helper);
            }
        }
    }
    return -position;
}
