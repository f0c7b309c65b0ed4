/* Eva's driver. The inputs hold unknown bits; all else (padding, the rows of B past M, JPVT for
 * 'N', the workspace, the outputs) is left unset. Eva must show that nothing unset is read, and
 * that the documented outputs are set. ../scripts/eva.py supplies the sizes. */
#include "../../src/codls.h"

#ifndef ROWS
#define ROWS 3
#define COLUMNS 2
#define SIDES 1
#endif
#define LD (ROWS + COLUMNS + 1)

static volatile double any_double;
static volatile int any_int;

static void call(char job, char iniper)
{
    double a[LD * COLUMNS + 1];
    double b[LD * SIDES + 1];
    double y[COLUMNS * SIDES + 1];
    double dwork[3 * COLUMNS + ROWS + SIDES + 1];
    double sval[3];
    int jpvt[COLUMNS + 1];
    int rank;
    for (int k = 0; k < LD * COLUMNS; k++) {
        if (k % LD < ROWS) {
            a[k] = any_double;
        }
    }
    for (int k = 0; k < LD * SIDES; k++) {
        if (k % LD < ROWS) {
            b[k] = any_double;
        }
    }
    for (int k = 0; k < COLUMNS * SIDES && job == 'F'; k++) {
        y[k] = any_double;
    }
    for (int j = 0; j < COLUMNS && iniper == 'P'; j++) {
        jpvt[j] = any_int;
    }
    if (codls_mb02qd(job, iniper, ROWS, COLUMNS, SIDES, any_double, any_double, a, LD, b, LD, y,
                     jpvt, &rank, sval, dwork, codls_workspace_size(ROWS, COLUMNS, SIDES)) >= 0) {
        /*@ assert outputs_set: \initialized(&rank) && \initialized(&sval[0 .. 2]) &&
              \initialized(&jpvt[0 .. COLUMNS - 1]) && \initialized(&dwork[0 .. \min(ROWS, COLUMNS) + rank]);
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
