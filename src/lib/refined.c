/* codls_solve_refined. Like the core it is one translation unit, so that it exports one name. */
#include "refined/call.c"

/*@ requires arrays: 0 <= m && 0 <= n && 0 <= nrhs ==> Readable(a, Size(m, n)) && Readable(b, Size(m, nrhs)) &&
      Writable(x, Size(n, nrhs)) && (rank == \null || \valid(rank)) && (error == \null || Writable(error, Size(n, nrhs)));
    assigns x[0 .. Size(n, nrhs) - 1], *rank, error[0 .. Size(n, nrhs) - 1];
*/
int codls_solve_refined(int m, int n, int nrhs, const double *a, const double *b, double rcond,
                        double *x, int *rank, double *error)
{
    return refine((struct task){m, n, nrhs, a, b, rcond}, NULL, (struct results){x, rank, error});
}
