/* A caller whose proof shows that the precondition of codls_mb02qd can be met: with the arrays of
 * the specification's example, of exactly the documented sizes; and with no arrays at all when a
 * scalar is illegal. In the proof of the values it derives the theorem for that example. */
#include "../../src/codls.h"

#include <stddef.h>

#define EXAMPLE_A \at(Mat(&a[0], 4, 3, 4), Given)
#define EXAMPLE_SIDE(j) Column(Mat(&b[0], 4, 2, 4), j)
#define EXAMPLE_OUTPUTS                                                                            \
    Outputs(4, 3, Mat(&a[0], 4, 3, 4), Order(&jpvt[0], 3), Vec(&dwork[1], 3),                      \
            Vec(&dwork[4], rank), rank, rank)

/*@ assigns \nothing;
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
    /*@ assert small: EXACTLY(\forall integer i; (0 <= i < 12 ==> -5 <= a[i] <= 5) && (0 <= i < 8 ==> -5 <= b[i] <= 5)); */
    /*@ assert finite: EXACTLY(FiniteMatrix(&a[0], 4, 3, 4) && FiniteMatrix(&b[0], 4, 2, 4)); */
    /*@ ghost Given: ; */
    const int info = codls_mb02qd('L', 'N', 4, 3, 2, 0x1p-52, 0.0, a, 4, b, 4, NULL, jpvt, &rank,
                                  sval, dwork, 13);
    /*@ assert legal: EXACTLY(info >= 0); */
    /*@ assert factors: EXACTLY(HasFactors(EXAMPLE_A, EXAMPLE_OUTPUTS)); */
    /*@ assert solution: EXACTLY(\forall integer j; 0 <= j < 2 ==>
          IsSolution(EXAMPLE_A, EXAMPLE_OUTPUTS, \at(EXAMPLE_SIDE(j), Given), Zeros(0), EXAMPLE_SIDE(j)));
    */
    /*@ assert pivots: EXACTLY(\forall integer k; 0 <= k <= rank && k < 3 ==> IsPivot(EXAMPLE_A, EXAMPLE_OUTPUTS, k)); */
    /*@ assert estimates: EXACTLY(HasEstimates(EXAMPLE_A, EXAMPLE_OUTPUTS, 0x1p-52, 0.0, sval[0], sval[1], sval[2])); */
    /*@ assert stable: ROUNDED(info >= 0 ==> HasStableFactors(EXAMPLE_A, EXAMPLE_OUTPUTS)); */
    return info;
}

/*@ assigns \nothing;
    ensures refused: \result == -17;
*/
int client_without_arrays(void)
{
    return codls_mb02qd('L', 'N', 4, 3, 2, 0.0, 0.0, NULL, 4, NULL, 4, NULL, NULL, NULL, NULL, NULL,
                        12);
}
