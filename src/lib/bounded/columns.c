/* The order of the columns for the checker, with the kept ones first. */

/* Completes the first `count` entries of jpvt to a permutation. It fails unless they are distinct columns. */
/*@ requires arrays: 0 <= count <= n && \valid_read(jpvt + (0 .. count - 1)) && \valid(order + (0 .. n - 1)) && \valid(taken + (0 .. n - 1));
    assigns order[0 .. n - 1], taken[0 .. n - 1];
*/
static bool complete_order(int n, int count, const int *jpvt, int *order, int *taken)
{
    /*@ COUNTS(j, n, taken[0 .. n - 1]); */
    for (int j = 0; j < n; j++) {
        taken[j] = 0;
    }
    /*@ COUNTS(k, count, order[0 .. n - 1], taken[0 .. n - 1]); */
    for (int k = 0; k < count; k++) {
        const int column = jpvt[k];
        if (column < 1 || column > n || taken[column - 1] != 0) {
            return false;
        }
        taken[column - 1] = 1;
        order[k] = column;
    }
    int place = count;
    /*@ loop invariant 0 <= place;
        COUNTS(j, n, place, order[0 .. n - 1]); */
    for (int j = 0; j < n && place < n; j++) {
        if (taken[j] == 0) {
            order[place++] = j + 1;
        }
    }
    return true;
}

/* Orders the columns by a pivoted QR factorization, after bringing them to one size if `balanced`. If A is
 * not finite, the order stays as it is. */
/*@ requires sizes: 0 < m && 0 < n && 4 * n + 1 <= INT_MAX;
    requires arrays: Readable(a, Size(m, n)) && Writable(dwork, Size(m, n) + 4 * n + 1) && \valid(order + (0 .. n - 1));
    assigns dwork[0 .. Size(m, n) + 4 * n], order[0 .. n - 1];
*/
static void choose_order(int m, int n, const double *a, bool balanced, double *dwork, int *order)
{
    /*@ COUNTS(j, n, dwork[0 .. Size(m, n) - 1]); */
    for (int j = 0; j < n; j++) {
        const long long start = size_of(m, j);
        (void)copy_shifted(dwork + start, a + start, m,
                           balanced ? -largest_exponent(a + start, m) : 0);
    }
    double sval[3];
    int found = 0;
    (void)codls_mb02qd('L', 'N', m, n, 0, 0, 0, dwork, m, NULL, larger(m, n), NULL, order, &found,
                       sval, dwork + size_of(m, n), 4 * n + 1);
}
