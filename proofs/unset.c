/* Eva's driver. The inputs hold unknown bits; all else (padding, the rows of B past M, JPVT for
 * 'N', the workspace, the outputs) is left unset. Eva must show that nothing unset is read, and
 * that the documented outputs are set. proofs/eva.py supplies the sizes. */
#include "../src/codls.h"

#ifndef M
#define M 3
#define N 2
#define NRHS 1
#endif
#define LD (M + N + 1)

static volatile double any_double;
static volatile int any_int;

static void call(char job, char iniper)
{
    double a[LD * N + 1];
    double b[LD * NRHS + 1];
    double y[N * NRHS + 1];
    double dwork[3 * N + M + NRHS + 1];
    double sval[3];
    int jpvt[N + 1];
    int rank;
    for (int k = 0; k < LD * N; k++) {
        if (k % LD < M) {
            a[k] = any_double;
        }
    }
    for (int k = 0; k < LD * NRHS; k++) {
        if (k % LD < M) {
            b[k] = any_double;
        }
    }
    for (int k = 0; k < N * NRHS && job == 'F'; k++) {
        y[k] = any_double;
    }
    for (int j = 0; j < N && iniper == 'P'; j++) {
        jpvt[j] = any_int;
    }
    if (codls_mb02qd(job, iniper, M, N, NRHS, any_double, any_double, a, LD, b, LD, y, jpvt, &rank,
                     sval, dwork, codls_workspace_size(M, N, NRHS)) >= 0) {
        /*@ assert outputs_set: \initialized(&rank) && \initialized(&sval[0 .. 2]) &&
              \initialized(&jpvt[0 .. N - 1]) && \initialized(&dwork[0 .. \min(M, N) + rank]);
        */
    }
}

int main(void)
{
    call('L', 'N');
    call('L', 'P');
    call('F', 'N');
    call('F', 'P');
    return 0;
}
