/* codls_solve: the refined solution, or for a given RCOND codls_mb02qd on copies. */
#include "copies.h"

/* Not proved: that this block holds the two arrays, the doubles first. */
/*@ requires task: Legal(t) && Inputs(t) && Result(t, x) && (rank == \null || \valid(rank));
    requires size: doubles == CopiesSize(t) <= MOST_DOUBLES;
    terminates \true;
    assigns x[0 .. Size(t.n, t.nrhs) - 1], *rank;
*/
static int solve_on_heap(struct task t, long long doubles, double *x, int *rank)
{
    double *block = calloc((size_t)(doubles + t.n), sizeof(double));
    const int info =
        block != NULL ? solve_copies(t, block, (int *)(block + doubles), x, rank) : CODLS_NO_MEMORY;
    free(block);
    return info;
}

/*@ requires arrays: 0 <= m && 0 <= n && 0 <= nrhs ==> Readable(a, Size(m, n)) && Readable(b, Size(m, nrhs)) &&
      Writable(x, Size(n, nrhs)) && (rank == \null || \valid(rank));
    assigns x[0 .. Size(n, nrhs) - 1], *rank;
*/
int codls_solve(int m, int n, int nrhs, const double *a, const double *b, double rcond, double *x,
                int *rank)
{
    if (rcond < 0) {
        return codls_solve_refined(m, n, nrhs, a, b, rcond, x, rank, NULL);
    }
    const struct task t = {.m = m, .n = n, .nrhs = nrhs, .a = a, .b = b, .rcond = rcond};
    const int info = check_sizes(t);
    return info != 0 ? info : solve_on_heap(t, copies_size(t), x, rank);
}
