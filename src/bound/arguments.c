/* The checks of the checker's arguments. */

int codls_bound_workspace_size(int m, int n)
{
    long long size = -1;
    if ((m >= 0) && (n >= 0) && (n <= (INT_MAX / 4))) {
        const long long to_check = 2LL * size_of(m, smaller(m, n) + 3);
        const long long to_help = (2LL * size_of(m, n)) + (4LL * n) + 1LL;
        size = (to_check > to_help) ? to_check : to_help;
    }
    return (size <= INT_MAX) ? (int)size : -1;
}

/* Whether ldwork is at least the public size, which is enough for the checker at any rank. */
/*@ requires sizes: 0 <= rank <= m && rank <= n;
    assigns \nothing;
    ensures size: \result != 0 <==> BOUND_WORKSPACE(m, n) <= ldwork;
    ensures enough: \result != 0 ==> CHECKER_WORKSPACE(m, n, rank) <= ldwork && n <= INT_MAX / 4;
*/
static bool has_workspace(int m, int n, int ldwork) /*@ ghost (int rank) */
{
    const int least = codls_bound_workspace_size(m, n);
    /*@ assert square: rank * rank <= rank * m <= \min(m, n) * m && rank * \min(m, BLOCK) <= rank * m; */
    /*@ assert linear: 0 < m && 0 < n ==> m + n - 1 <= n * m && m <= \min(m, n) * m && (1 < n ==> 2 * m + n - 2 <= n * m); */
    return (least >= 0) && (ldwork >= least);
}

/* The position of the first illegal scalar among the arguments of codls_bound_work, or 0. */
/*@ assigns \nothing;
    ensures legal: \result == 0 <==> BoundSizes(m, n, nrhs, lda, ldb, ldx, rank, ldwork) && \le_double((double)0.0, uncertainty);
    ensures position: 0 <= \result;
    ensures enough: \result == 0 ==> CHECKER_WORKSPACE(m, n, rank) <= ldwork && n <= INT_MAX / 4;
*/
static int first_illegal(int m, int n, int nrhs, int lda, int ldb, int ldx, double uncertainty,
                         int rank, int ldwork)
{
    int position;
    if (m < 0) {
        position = 1;
    } else if (n < 0) {
        position = 2;
    } else if (nrhs < 0) {
        position = 3;
    } else if (lda < larger(1, m)) {
        position = 5;
    } else if (ldb < larger(1, m)) {
        position = 7;
    } else if (ldx < larger(1, n)) {
        position = 9;
    } else if (!(0.0 <= uncertainty)) {
        position = 10;
    } else if ((rank < 0) || (rank > smaller(m, n))) {
        position = 11;
    } else if (!has_workspace(m, n, ldwork) /*@ ghost (rank) */) {
        position = 17;
    } else {
        position = 0;
    }
    return position;
}

/* The same for codls_check_work, as its result. */
/*@ assigns \nothing;
    ensures legal: \result == 0 <==> CheckSizes(p, rank, ldwork) && \le_double((double)0.0, p.uncertainty);
    ensures negative: \result <= 0;
*/
static int first_fault(struct codls_problem p, int rank, int ldwork)
{
    int info = claim_fault(p, rank);
    if ((info == 0) && (p.weights != NULL)) {
        info = CODLS_ILLEGAL_WEIGHT;
    }
    if ((info == 0) && (ldwork < checker_workspace(p.m, p.n, rank))) {
        info = -17;
    }
    return info;
}

/* Each column notes its place, so that a second mention of it shows. */
/*@ requires arrays: 0 <= n && \valid_read(jpvt + (0 .. n - 1)) && \valid(place + (0 .. n - 1)) &&
      \separated(jpvt + (0 .. n - 1), place + (0 .. n - 1));
    assigns place[0 .. n - 1];
    ensures exact: \result != 0 <==> \old(Permutation(jpvt, n));
    ensures still: \result != 0 ==> Permutation(jpvt, n);
*/
static bool is_permutation(const int *jpvt, int n, int *place)
{
    /*@ loop invariant 0 <= i <= n;
        loop invariant clear: \forall integer c; 0 <= c < i ==> place[c] == -1;
        loop assigns i, place[0 .. n - 1];
        loop variant n - i;
    */
    for (int i = 0; i < n; i++) {
        place[i] = -1;
    }
    int k = 0;
    /*@ loop invariant 0 <= k <= n;
        loop invariant noted: \forall integer l; 0 <= l < k ==> 1 <= \at(jpvt[l], Pre) <= n && place[\at(jpvt[l], Pre) - 1] == l;
        loop invariant notes: \forall integer c; 0 <= c < n && 0 <= place[c] ==> place[c] < k && jpvt[place[c]] == c + 1;
        loop assigns k, place[0 .. n - 1];
        loop variant n - k;
    */
    while ((k < n) && (jpvt[k] >= 1) && (jpvt[k] <= n) && (place[jpvt[k] - 1] < 0)) {
        place[jpvt[k] - 1] = k;
        k++;
    }
    /*@ assert kept: \forall integer l; 0 <= l < n ==> jpvt[l] == \at(jpvt[l], Pre); */
    /*@ assert found: \forall integer l; 0 <= l < k ==> 1 <= jpvt[l] <= n && place[jpvt[l] - 1] == l; */
    return k == n;
}
