/* R, and the rank at a threshold, from the core's QR factorization.
 *
 * The rounding errors of a long sum grow with its length, and fastest where rows repeat. They would pass for
 * singular values. So a tall matrix is first folded: each block of rows gives way to its own triangle, until one
 * block is left. That is the tall-skinny QR of Demmel, Grigori, Hoemmen and Langou. */

/* The scratch's matrix holds n columns of m rows, and `pivots` has an entry for each. */
/*@ predicate Gathered(struct scratch w, integer m, integer n, int *pivots) =
      Scratch(w) && 0 < m && 0 < n <= w.columns && Size(m, n) <= w.size && \valid(pivots + (0 .. n - 1));
*/
#define FACTORING(w, n, pivots) MATRIX(w), VECTORS(w), (pivots)[0..(n)-1]

/* Copies the first `count` columns of [A P, B], scaled and weighted, to the scratch's matrix. */
/*@ requires columns: System(s) && 0 <= count <= Width(s.data) && Size(s.data.m, count) <= s.scratch.size;
    assigns MATRIX(s.scratch);
*/
static void gather(struct system s, int count)
{
    const struct data d = s.data;
    /*@ COUNTS(k, count, MATRIX(s.scratch)); */
    for (int k = 0; k < count; k++) {
        const int j = column_in(d, k);
        double *column = s.scratch.matrix + size_of(d.m, k);
        copy_scaled(column, column_of(d, j), d.m, column_scale(d, j));
        /*@ COUNTS(i, d.m, column[0 .. d.m - 1]); */
        for (int i = 0; d.weights != NULL && i < d.m; i++) {
            column[i] *= sqrt(d.weights[i]);
        }
    }
}

/* Leaves the triangle of these rows in their place. Every column is flagged as an initial one, so none moves.
 * RCOND = 1 makes the rank 0, so the core leaves R as it is. */
/*@ requires rows: Gathered(w, m, n, pivots) && 0 <= top && 0 < rows && top + rows <= m;
    assigns FACTORING(w, n, pivots);
*/
static void triangularise_rows(struct scratch w, int m, int n, int top, int rows, int *pivots)
{
    int rank = 0;
    double sval[3];
    number_in_order(pivots, n);
    /*@ assert inside: 0 <= top + Extent(rows, n, m) <= Size(m, n); */
    (void)codls_mb02qd('L', 'P', rows, n, 0, 1, 0, w.matrix + top, m, NULL, larger(rows, n), NULL,
                       pivots, &rank, sval, w.r, codls_workspace_size(rows, n, 0));
}

/* Moves such a triangle up to row `to`, with zeros below its diagonal. */
/*@ requires matrix: Scratch(w) && 0 <= n && Size(m, n) <= w.size;
    requires rows: 0 <= to <= top && 0 <= rows && top + rows <= m;
    assigns MATRIX(w);
*/
static void move_triangle(struct scratch w, int m, int n, int top, int rows, int to)
{
    /*@ COUNTS(j, n, MATRIX(w)); */
    for (int j = 0; j < n; j++) {
        double *column = w.matrix + size_of(m, j);
        const int upper = smaller(rows, j + 1);
        copy(column + to, column + top, upper);
        clear(column + to + upper, rows - upper);
    }
}

/* The rows of a block: eight times those of its triangle, so that the later rounds cost a seventh of the first. */
/*@ assigns \nothing;
    ensures shrinks: 0 < \result && (n <= INT_MAX / 2 ==> n < \result);
*/
static int block_for(int n)
{
    return 8 * larger(8, smaller(n, INT_MAX / 8));
}

/* Folds the matrix, which keeps the dot products of its columns. Returns how many rows are left. */
/*@ requires matrix: Gathered(w, m, n, pivots);
    assigns FACTORING(w, n, pivots);
    ensures rows: \min(m, n) <= \result <= m;
*/
static int fold(struct scratch w, int m, int n, int *pivots)
{
    const int block = block_for(n);
    int rows = m;
    /*@ loop invariant \min(m, n) <= rows <= m;
        loop assigns rows, FACTORING(w, n, pivots);
        loop variant rows;
    */
    while (rows > block) {
        int left = 0;
        /*@ loop invariant top <= rows && (top == 0 ? left == 0 : n <= left < top);
            COUNTS(top, rows, left, FACTORING(w, n, pivots)); */
        for (int top = 0; top < rows;) {
            const int count = smaller(block, rows - top);
            triangularise_rows(w, m, n, top, count, pivots);
            move_triangle(w, m, n, top, smaller(count, n), left);
            left += smaller(count, n);
            top += count;
        }
        rows = left;
    }
    return rows;
}

/*@ requires array: Writable(x, count);
    assigns x[0 .. count - 1];
*/
static void multiply_by(double *x, int count, double factor)
{
    /*@ COUNTS(i, count, x[0 .. count - 1]); */
    for (int i = 0; i < count; i++) {
        x[i] *= factor;
    }
}

/* Each column is made shorter than the one before it by this part. That is above the error of the core's
 * norms, so of columns that are equally good the first is kept. */
#define HANDICAP 0x1p-24

/* Brings the columns to norm 1, and leaves their old norms in the scratch's `before`. */
/*@ requires matrix: Scratch(w) && 0 <= n <= w.columns && Size(m, n) <= w.size && 0 <= rows <= m;
    assigns MATRIX(w), VECTORS(w);
*/
static void normalise(struct scratch w, int m, int n, int rows)
{
    /*@ COUNTS(j, n, MATRIX(w), VECTORS(w)); */
    for (int j = 0; j < n; j++) {
        double *column = w.matrix + size_of(m, j);
        const double norm = sqrt(sizes_of(column, rows, (struct scale){1, 1}).square);
        const double divisor = greater(DBL_MIN, norm * (1 + HANDICAP * j));
        multiply_by(column, rows, 1 / divisor);
        w.before[j] = divisor;
    }
}

struct decision {
    int rank;
    double refused; /* the least singular value with the next column, over the largest */
};

/* Factors the first rows of the matrix with pivoting. The rank is 0 if an entry is not finite. */
/*@ requires matrix: Gathered(w, m, n, pivots) && 0 < rows <= m && Numbers(pivots, n);
    assigns FACTORING(w, n, pivots);
    ensures rank: 0 <= \result.rank <= \min(m, n);
    ensures numbers: Numbers(pivots, n);
*/
static struct decision factor_rows(struct scratch w, int m, int n, int rows, double rcond,
                                   int *pivots)
{
    int rank = 0;
    double sval[3];
    fill(sval, 3, 1);
    /*@ assert inside: 0 <= Extent(rows, n, m) <= Size(m, n); */
    (void)codls_mb02qd('L', 'N', rows, n, 0, rcond, 0, w.matrix, m, NULL, larger(rows, n), NULL,
                       pivots, &rank, sval, w.r, codls_workspace_size(rows, n, 0));
    return (struct decision){rank, sval[2] / greater(sval[0], DBL_MIN)};
}

/* The rank and the pivots of the scratch's matrix. */
/*@ requires matrix: Gathered(w, m, n, pivots);
    assigns FACTORING(w, n, pivots);
    ensures rank: 0 <= \result.rank <= \min(m, n);
    ensures numbers: Numbers(pivots, n);
*/
static struct decision decide(struct scratch w, int m, int n, double rcond, int *pivots)
{
    const int rows = fold(w, m, n, pivots);
    normalise(w, m, n, rows);
    number_in_order(pivots, n);
    return factor_rows(w, m, n, rows, rcond, pivots);
}

/* Takes R from the factors, and puts the panels in their place. The rate is the backward error of the
 * factorization, generously counted, times the condition number. */
/*@ requires system: System(s);
    assigns SCRATCH(s.scratch);
    ensures system: Alike(\result, s) && \result.rank == s.rank;
*/
static struct system take_triangle(struct system s)
{
    /*@ COUNTS(k, s.rank, TRIANGLE(s.scratch)); */
    for (int k = 0; k < s.rank; k++) {
        copy(s.scratch.triangle + size_of(s.scratch.rank, k),
             s.scratch.matrix + size_of(s.data.m, k), k + 1);
    }
    pack(s);
    s.inverse = estimate_inverse(s);
    /* No sum is longer than a block, and there are far fewer than 16 rounds of folding. */
    const double terms = s.data.m < 16.0 * block_for(s.rank) ? s.data.m : 16.0 * block_for(s.rank);
    s.rate = (32 * (double)s.rank + terms) * UNIT * s.inverse;
    return s;
}

/* Gives a system the rank that has just been decided. The core leaves R only if it keeps every column,
 * and the system is then ready to solve. */
/*@ requires system: System(s) && 0 <= rank <= \min(s.data.m, s.data.n);
    assigns SCRATCH(s.scratch);
    ensures system: Alike(\result, s) && System(\result);
*/
static struct system system_decided(struct system s, int rank)
{
    s.rank = rank;
    if (rank < s.data.n) {
        return s;
    }
    /*@ COUNTS(k, rank, MATRIX(s.scratch)); */
    for (int k = 0; k < rank; k++) {
        multiply_by(s.scratch.matrix + size_of(s.data.m, k), k + 1,
                    s.scratch.before[column_in(s.data, k)]);
    }
    return take_triangle(s);
}

/* Decides the rank and the order of a system as it was measured. */
/*@ requires system: System(s);
    assigns SCRATCH(s.scratch), NUMBERS(s.data);
    ensures system: Alike(\result, s) && System(\result);
*/
static struct system system_factor(struct system s, double rcond)
{
    gather(s, s.data.n);
    return system_decided(s, decide(s.scratch, s.data.m, s.data.n, rcond, s.data.order).rank);
}

/*@ predicate Beside(int *pivots, struct data d) =
      \valid(pivots + (0 .. d.n - 1)) && \separated(pivots + (0 .. d.n - 1), d.order + (0 .. d.n - 1));
*/

/* Finds R for the independent columns as they stand. */
/*@ requires system: System(s) && 0 < s.rank && Beside(pivots, s.data);
    assigns SCRATCH(s.scratch), pivots[0 .. s.data.n - 1];
    ensures system: Alike(\result, s) && \result.rank == s.rank && System(\result);
*/
static struct system system_factor_kept(struct system s, int *pivots)
{
    const int m = s.data.m;
    gather(s, s.rank);
    const int rows = fold(s.scratch, m, s.rank, pivots);
    triangularise_rows(s.scratch, m, s.rank, 0, rows, pivots);
    return take_triangle(s);
}
