/* The fifth assignment, solved. */

/* The place of the first of the largest among x[0] to x[n - 1]. There is at least one. */
/*@ requires 0 < n && \valid_read(x + (0 .. n - 1));
    assigns \nothing;
    ensures 0 <= \result < n;
    ensures \forall integer k; 0 <= k < n ==> x[k] <= x[\result];
    ensures \forall integer k; 0 <= k < \result ==> x[k] < x[\result];
*/
int first_largest(const int *x, int n)
{
    int best = 0;
    /*@ loop invariant 0 <= best < i <= n;
        loop invariant \forall integer k; 0 <= k < i ==> x[k] <= x[best];
        loop invariant \forall integer k; 0 <= k < best ==> x[k] < x[best];
        loop assigns i, best;
        loop variant n - i;
    */
    for (int i = 1; i < n; i++) {
        if (x[i] > x[best]) {
            best = i;
        }
    }
    return best;
}
