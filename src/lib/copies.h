/* codls_mb02qd on copies of A and B, in a workspace that the caller provides. */
#ifndef CODLS_LIB_COPIES_H
#define CODLS_LIB_COPIES_H

#include "platform.h"

/* The arguments of an easy call, but for its outputs. */
struct task {
    int m;
    int n;
    int nrhs;
    const double *a;
    const double *b;
    const double *weights; /* or null */
    double rcond;          /* negative for the rank of the data */
};

/*@ predicate Legal(struct task t) =
      0 <= t.m && 0 <= t.n && 0 <= t.nrhs && LeastWorkspace(t.m, t.n, t.nrhs) <= INT_MAX;

    // What the caller owes. A result has the shape of X.
    predicate Inputs(struct task t) =
      Readable(t.a, Size(t.m, t.n)) && Readable(t.b, Size(t.m, t.nrhs)) && (t.weights == \null || Readable(t.weights, t.m));
    predicate Result(struct task t, double *x) = Writable(x, Size(t.n, t.nrhs));

    // The doubles that solve_copies needs: for A, for B and X, and the solver's own.
    logic integer Lda(struct task t) = \max(1, t.m);
    logic integer Ldb(struct task t) = \max(Lda(t), t.n);
    logic integer CopiesSize(struct task t) =
      Size(Lda(t), t.n) + Size(Ldb(t), t.nrhs) + LeastWorkspace(t.m, t.n, t.nrhs);
*/

/* 0, or the INFO for sizes that are illegal or beyond any memory. */
/*@ assigns \nothing;
    ensures info: t.m < 0 ? \result == -3 : t.n < 0 ? \result == -4 : t.nrhs < 0 ? \result == -5 :
      \result == 0 || \result == CODLS_NO_MEMORY;
    ensures legal: \result == 0 ==> Legal(t) && CopiesSize(t) <= MOST_DOUBLES;
*/
static int check_sizes(struct task t)
{
    if (t.m < 0 || t.n < 0 || t.nrhs < 0) {
        return t.m < 0 ? -3 : t.n < 0 ? -4 : -5;
    }
    const int lda = larger(1, t.m);
    const int ldwork = codls_workspace_size(t.m, t.n, t.nrhs);
    const long long size = size_of(lda, t.n) + size_of(larger(lda, t.n), t.nrhs);
    return ldwork >= 0 && size <= MOST_DOUBLES - ldwork ? 0 : CODLS_NO_MEMORY;
}

/*@ requires legal: Legal(t) && CopiesSize(t) <= MOST_DOUBLES;
    assigns \nothing;
    ensures size: \result == CopiesSize(t);
*/
static long long copies_size(struct task t)
{
    const int lda = larger(1, t.m);
    return size_of(lda, t.n) + size_of(larger(lda, t.n), t.nrhs) +
           codls_workspace_size(t.m, t.n, t.nrhs);
}

/*@ requires shapes: 0 <= rows <= from_ld && rows <= to_ld && 0 <= columns;
    requires arrays: Readable(from, Size(from_ld, columns)) && Writable(to, Size(to_ld, columns));
    assigns to[0 .. Size(to_ld, columns) - 1];
*/
static void copy_rows(int rows, int columns, const double *from, int from_ld, double *to, int to_ld)
{
    /*@ loop invariant 0 <= j <= columns;
        loop assigns j, to[0 .. Size(to_ld, columns) - 1];
        loop variant columns - j;
    */
    for (int j = 0; j < columns && rows > 0; j++) {
        copy(to + size_of(to_ld, j), from + size_of(from_ld, j), rows);
    }
}

/* Returns the solver's INFO, and writes x and *rank only if that is 0. It knows nothing of weights. */
/*@ requires task: Legal(t) && Inputs(t) && Result(t, x) && (rank == \null || \valid(rank));
    requires workspace: Writable(work, CopiesSize(t)) && \valid(jpvt + (0 .. t.n - 1));
    assigns work[0 .. CopiesSize(t) - 1], jpvt[0 .. t.n - 1], x[0 .. Size(t.n, t.nrhs) - 1], *rank;
*/
static int solve_copies(struct task t, double *work, int *jpvt, double *x, int *rank)
{
    const int lda = larger(1, t.m);
    const int ldb = larger(lda, t.n);
    double *a = work;
    double *b = a + size_of(lda, t.n);
    double *dwork = b + size_of(ldb, t.nrhs);
    copy_rows(t.m, t.n, t.a, t.m, a, lda);
    copy_rows(t.m, t.nrhs, t.b, t.m, b, ldb);
    double sval[3];
    int found = 0;
    const int info =
        codls_mb02qd('L', 'N', t.m, t.n, t.nrhs, t.rcond, 0, a, lda, b, ldb, NULL, jpvt, &found,
                     sval, dwork, codls_workspace_size(t.m, t.n, t.nrhs));
    if (info == 0) {
        copy_rows(t.n, t.nrhs, b, ldb, x, t.n);
    }
    if (info == 0 && rank != NULL) {
        *rank = found;
    }
    return info;
}

#endif
