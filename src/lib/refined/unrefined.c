/* X at the rank that has been decided, by the core alone. It needs no special arithmetic, and copes with rows of
 * any weight: with the heaviest rows first, pivoted QR errs in each row only in proportion to that row, as Cox and
 * Higham showed.
 *
 * With A1 the independent columns, one call gives [W t] = pinv(A1) [A2 B]. The basic solution is t, and the shortest
 * is that of x1 + W x2 = t. */

/*@ requires rows: 0 <= width && 0 <= i < m && 0 <= k < m && Writable(a, Size(m, width));
    assigns a[0 .. Size(m, width) - 1];
*/
static void swap_rows(double *a, int m, int width, int i, int k)
{
    /*@ COUNTS(j, width, a[0 .. Size(m, width) - 1]); */
    for (int j = 0; j < width; j++) {
        double *column = a + size_of(m, j);
        const double kept = column[i];
        column[i] = column[k];
        column[k] = kept;
    }
}

/* Puts the heaviest rows of the independent columns on top. The order of the rows below the triangle plays no part. */
/*@ requires system: System(s) && Size(s.data.m, Width(s.data)) <= s.scratch.size && Writable(sizes, s.data.m);
    assigns MATRIX(s.scratch), sizes[0 .. s.data.m - 1];
*/
static void lift_heavy_rows(struct system s, double *sizes)
{
    const int m = s.data.m;
    clear(sizes, m);
    /*@ COUNTS(k, s.rank, sizes[0 .. m - 1]); */
    for (int k = 0; k < s.rank; k++) {
        const double *column = s.scratch.matrix + size_of(m, k);
        /*@ COUNTS(i, m, sizes[0 .. m - 1]); */
        for (int i = 0; i < m; i++) {
            sizes[i] = greater(fabs(column[i]), sizes[i]);
        }
    }
    /*@ COUNTS(k, s.rank, MATRIX(s.scratch), sizes[0 .. m - 1]); */
    for (int k = 0; k < s.rank; k++) {
        int heaviest = k;
        /*@ loop invariant 0 <= heaviest < m;
            COUNTS(i, m, heaviest); */
        for (int i = k; i < m; i++) {
            heaviest = sizes[i] > sizes[heaviest] ? i : heaviest;
        }
        swap_rows(s.scratch.matrix, m, s.data.n + s.data.nrhs, k, heaviest);
        sizes[heaviest] = sizes[k];
    }
}

/* Where the last `others` columns start. */
/*@ requires natural: 0 <= m && 0 <= first && 0 <= others;
    assigns \nothing;
    ensures start: \result == Size(m, first) && \result + Size(m, others) == Size(m, first + others);
*/
static long long start_of_others(int m, int first) /*@ ghost (int others) */
{
    return size_of(m, first);
}

/*@ predicate Unrefined(struct system s, struct spare spare, int *pivots) =
      System(s) && 0 < s.rank && Spare(spare, s.data, s.scratch) && Beside(pivots, s.data);
*/

/* Leaves [W t], for the scaled columns, in the place of [A2 B] in the scratch's matrix. */
/*@ requires system: Unrefined(s, spare, pivots);
    assigns MATRIX(s.scratch), SPARE(spare, s.data), pivots[0 .. s.data.n - 1];
    ensures system: System(s);
*/
static void find_coefficients(struct system s, struct spare spare, int *pivots)
{
    const int m = s.data.m;
    const int others = s.data.n + s.data.nrhs - s.rank;
    int rank = 0;
    double sval[3];
    gather(s, s.data.n + s.data.nrhs);
    lift_heavy_rows(s, spare.rows);
    const long long start = start_of_others(m, s.rank) /*@ ghost (others) */;
    /*@ assert kept: 0 <= Extent(m, s.rank, m) <= start; */
    /*@ assert others: 0 <= Extent(m, others, m) <= Size(m, others); */
    (void)codls_mb02qd('L', 'N', m, s.rank, others, 0, 0, s.scratch.matrix, m,
                       s.scratch.matrix + start, m, NULL, pivots, &rank, sval, spare.dwork,
                       codls_workspace_size(m, s.rank, others));
}

/* Entry i of the column of [I W t] in that place, in the caller's units. */
/*@ requires entry: System(s) && Size(s.data.m, Width(s.data)) <= s.scratch.size && 0 <= i < s.rank && 0 <= place < Width(s.data);
    assigns \nothing;
*/
static double coefficient_at(struct system s, int i, int place)
{
    const struct data d = s.data;
    if (place < s.rank) {
        return place == i ? 1 : 0;
    }
    return ldexp(s.scratch.matrix[size_of(d.m, place) + i],
                 d.exponents[column_in(d, place)] - d.exponents[column_in(d, i)]);
}

/* X is t: in the rows of its unknowns if `basic`, and otherwise in its first rows. */
/*@ requires answer: System(s) && Size(s.data.m, Width(s.data)) <= s.scratch.size && Answer(a, s.data);
    assigns ANSWER(a);
*/
static void take_sides(struct system s, bool basic, struct answer a)
{
    answer_reset(a, INFINITE) /*@ ghost (s.data) */;
    /*@ COUNTS(j, a.nrhs, ANSWER(a)); */
    for (int j = 0; j < a.nrhs; j++) {
        double *x = a.x + size_of(a.n, j);
        /*@ COUNTS(i, s.rank, x[0 .. a.n - 1]); */
        for (int i = 0; i < s.rank; i++) {
            x[basic ? column_in(s.data, i) : i] = coefficient_at(s, i, a.n + j);
        }
    }
}

/*@ predicate Apart(struct answer a, struct spare spare, struct data d) =
      \separated(a.x + (0 .. Size(a.n, a.nrhs) - 1), spare.rows + (0 .. SpareSize(d.m, d.n, d.nrhs) - 1));
*/

/* The shortest solution of x1 + W x2 = t. Returns whether it is within the range of a double. */
/*@ requires system: Unrefined(s, spare, pivots) && Answer(a, s.data) && Apart(a, spare, s.data);
    assigns ANSWER(a), SPARE(spare, s.data), pivots[0 .. s.data.n - 1];
    ensures system: System(s);
*/
static bool take_shortest_unrefined(struct system s, struct spare spare, int *pivots,
                                    struct answer a)
{
    const int ld = smaller(s.data.m, a.n);
    int rank = 0;
    double sval[3];
    take_sides(s, false, a);
    /*@ COUNTS(k, a.n, SPARE(spare, s.data)); */
    for (int k = 0; k < a.n; k++) {
        double *column = spare.equations + size_of(ld, column_in(s.data, k));
        /*@ COUNTS(i, s.rank, column[0 .. ld - 1]); */
        for (int i = 0; i < s.rank; i++) {
            column[i] = coefficient_at(s, i, k);
        }
    }
    /*@ assert equations: 0 <= Extent(s.rank, a.n, ld) <= Size(ld, a.n); */
    /*@ assert x: 0 <= Extent(a.n, a.nrhs, a.n) <= Size(a.n, a.nrhs); */
    return codls_mb02qd('L', 'N', s.rank, a.n, a.nrhs, 0, 0, spare.equations, ld, a.x, a.n, NULL,
                        pivots, &rank, sval, spare.dwork,
                        codls_workspace_size(s.rank, a.n, a.nrhs)) == 0;
}

/* Gives w.best the shortest solution and w.trial the basic one, with infinite errors. A shortest solution that
 * leaves the range of a double is infinite throughout. */
/*@ requires workspace: Workspace(w, s) && 0 < s.rank && Spare(spare, w.data, w.scratch) && Apart(w.best, spare, w.data);
    assigns WAYS(w), SPARE(spare, w.data);
    ensures system: System(s);
*/
static void solve_unrefined(struct workspace w, struct spare spare, struct system s)
{
    find_coefficients(s, spare, w.equations.order);
    take_sides(s, true, w.trial);
    if (s.rank == w.data.n) {
        take_sides(s, true, w.best);
    } else if (!take_shortest_unrefined(s, spare, w.equations.order, w.best)) {
        fill(w.best.x, size_of(w.data.n, w.data.nrhs), INFINITE);
    }
}
