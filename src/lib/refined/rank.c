/* The rank of the data: the rank that remains if each entry of A may move by a few roundings.
 *
 * Scale the rows and the columns in any way. Such a change of the entries is then still small against the
 * largest singular value, so each singular value above the threshold stays. A poor scaling can only find too low a
 * rank, by blaming a light row for the rounding of a heavy one. So the rank is the higher of two: with the rows as
 * they are, and with the rows balanced. */

/* What only the rarer ways need: a number for each row, room for min(m, n) equations in n unknowns, and the core's
 * workspace for those or for [A B]. They are one array, in that order. */
struct spare {
    double *rows;
    double *equations;
    double *dwork;
};

/*@ logic integer SpareSize(integer m, integer n, integer nrhs) = m + Size(\min(m, n), n) + 4 * n + nrhs + 1;

    predicate Spare(struct spare x, struct data d, struct scratch w) =
      Writable(x.rows, SpareSize(d.m, d.n, d.nrhs)) && x.equations == x.rows + d.m &&
      x.dwork == x.equations + Size(\min(d.m, d.n), d.n) && Size(d.m, Width(d)) <= w.size &&
      \separated(x.rows + (0 .. SpareSize(d.m, d.n, d.nrhs) - 1), w.matrix + (0 .. w.size - 1));
*/
#define SPARE(x, d) (x).rows[0..SpareSize((d).m, (d).n, (d).nrhs) - 1]

/* RCOND, or if that is negative the threshold for the rank of the data: 32 roundings, which covers numbers that were
 * written with 15 digits. Beyond 16 columns it grows as the rounding errors of a sum over a row do. */
/*@ assigns \nothing; */
static double threshold_for(int n, double rcond)
{
    return rcond < 0 ? 8 * UNIT * sqrt(larger(n, 16)) : rcond;
}

/* Whether most entries of every row and every column are of their column's usual size, within a factor of 16.
 * Balancing would change little of such a matrix. */
/*@ requires system: System(s) && Writable(votes, s.data.m);
    assigns votes[0 .. s.data.m - 1];
*/
static bool is_even(struct system s, double *votes)
{
    const struct data d = s.data;
    const double usual = 1 / (16 * sqrt(d.m));
    bool even = true;
    clear(votes, d.m);
    /*@ COUNTS(j, d.n, even, votes[0 .. d.m - 1]); */
    for (int j = 0; j < d.n && even; j++) {
        const double *column = column_of(d, j);
        const struct scale scale = column_scale(d, j);
        double total = 0;
        /*@ COUNTS(i, d.m, total, votes[0 .. d.m - 1]); */
        for (int i = 0; i < d.m; i++) {
            const double vote = copysign(1, fabs(scaled(column[i], scale)) - usual);
            votes[i] += vote;
            total += vote;
        }
        even = total > 0;
    }
    /*@ COUNTS(i, d.m, even); */
    for (int i = 0; i < d.m && even; i++) {
        even = votes[i] > 0;
    }
    return even;
}

/* The rank and the pivots of A with its rows and columns balanced. */
/*@ requires system: System(s) && Beside(pivots, s.data);
    assigns FACTORING(s.scratch, s.data.n, pivots);
    ensures rank: 0 <= \result <= \min(s.data.m, s.data.n) && Numbers(pivots, s.data.n) && System(s);
*/
static int balanced_rank(struct system s, double threshold, int *pivots)
{
    const struct data d = s.data;
    /*@ COUNTS(j, d.n, MATRIX(s.scratch)); */
    for (int j = 0; j < d.n; j++) {
        copy(s.scratch.matrix + size_of(d.m, j), column_of(d, j), d.m);
    }
    balance_lines(s.scratch.matrix, d.m, d.n);
    return decide(s.scratch, d.m, d.n, threshold, pivots).rank;
}

/*@ requires orders: Data(d) && Beside(pivots, d) && Numbers(pivots, d.n);
    assigns NUMBERS(d);
    ensures numbers: Numbers(d.order, d.n);
*/
static void take_order(struct data d, const int *pivots)
{
    /*@ loop invariant Numbers(pivots, d.n) && \forall integer i; 0 <= i < k ==> 1 <= d.order[i] <= d.n;
        COUNTS(k, d.n, NUMBERS(d)); */
    for (int k = 0; k < d.n; k++) {
        d.order[k] = pivots[k];
    }
}

/* As system_factor, for the rank of the data. */
/*@ requires system: System(s) && Spare(spare, s.data, s.scratch) && Beside(pivots, s.data);
    assigns SCRATCH(s.scratch), NUMBERS(s.data), SPARE(spare, s.data), pivots[0 .. s.data.n - 1];
    ensures system: Alike(\result, s) && System(\result);
*/
static struct system system_of_data(struct system s, struct spare spare, int *pivots)
{
    const struct data d = s.data;
    const double threshold = threshold_for(d.n, -1);
    gather(s, d.n);
    const struct decision first = decide(s.scratch, d.m, d.n, threshold, d.order);
    s = system_decided(s, first.rank);
    if (s.rank == smaller(d.m, d.n) || (4 * first.refused < threshold && is_even(s, spare.rows))) {
        return s;
    }
    const int rank = balanced_rank(s, threshold, pivots);
    if (rank <= s.rank) {
        return s;
    }
    take_order(d, pivots);
    s.rank = rank;
    return rank == d.n ? system_factor_kept(s, pivots) : s;
}
