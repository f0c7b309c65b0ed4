/* The fifth assignment. Write a contract and the annotations of the loop, and leave the code as it is. */

/* The place of the first of the largest among x[0] to x[n - 1]. There is at least one. */
int first_largest(const int *x, int n)
{
    int best = 0;
    for (int i = 1; i < n; i++) {
        if (x[i] > x[best]) {
            best = i;
        }
    }
    return best;
}
