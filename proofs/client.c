/* A caller whose proof shows that the precondition of codls_mb02qd can be met: with the arrays of
 * the specification's example, of exactly the documented sizes; and with no arrays at all when a
 * scalar is illegal. */
#include "../src/codls.h"

#include <stddef.h>

/*@ terminates \true;
    assigns \nothing;
    ensures accepted: \result >= 0 || \result == -8 || \result == -10;
*/
int client_example(void)
{
    double a[12] = {2, 3, 4, -1, 2, 3, 4, -1, -3, -1, -5, -2};
    double b[8] = {1, 0, 0, 0, 0, 0, 0, 1};
    double sval[3];
    double dwork[13];
    int jpvt[3];
    int rank;
    return codls_mb02qd('L', 'N', 4, 3, 2, 0x1p-52, 0.0, a, 4, b, 4, NULL, jpvt, &rank, sval, dwork,
                        13);
}

/*@ terminates \true;
    assigns \nothing;
    ensures refused: \result == -17;
*/
int client_without_arrays(void)
{
    return codls_mb02qd('L', 'N', 4, 3, 2, 0.0, 0.0, NULL, 4, NULL, 4, NULL, NULL, NULL, NULL, NULL,
                        12);
}
