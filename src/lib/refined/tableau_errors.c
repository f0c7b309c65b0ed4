/* How far the exchanged tableau is from the true one, and what that does to X. The exchanges are not
 * trusted: each of their columns is put back into the given equations C = [I W t].
 *
 * Column j says that C(:,j) is a combination of C's columns for the unknowns of the rows. Let G be the
 * inverse of those; its columns stand in the exchanged tableau too. If the combination misses by s, then
 * column j is wrong by G s. */

/* The misses are summed in these parts of the scratch's x: a pair, and a bound on its error. */
enum { MISS_HIGH, MISS_LOW, MISS_ERROR, WRONG_BY };

/* Subtracts `factor` times column `place` of C from the miss. */
/*@ requires place: Tableau(t, s) && 0 <= place < Width(s.data);
    assigns VECTORS(s.scratch);
*/
static void subtract_column(struct tableau t, struct system s, int place, struct pair factor)
{
    const bool of_identity = place < s.rank;
    const int end = of_identity ? place + 1 : s.rank;
    const double error = of_identity ? 0 : t.errors[place - s.rank];
    /*@ COUNTS(i, end, VECTORS(s.scratch)); */
    for (int i = of_identity ? place : 0; i < end; i++) {
        double *miss = s.scratch.x + (long long)ENTRY * i;
        const struct pair entry =
            of_identity ? (struct pair){1, 0} : pair_at(t.given, i, place - s.rank);
        const struct pair sum =
            pair_less_product((struct pair){miss[MISS_HIGH], miss[MISS_LOW]}, factor, entry);
        /* The entry and this step have a few roundings of pairs between them. */
        const double rounding = 0x1p-102 * (fabs(factor.high * entry.high) + fabs(sum.high));
        miss[MISS_HIGH] = sum.high;
        miss[MISS_LOW] = sum.low;
        miss[MISS_ERROR] += rounding + fabs(factor.high) * error;
    }
}

/* Leaves a bound on each entry of s as its MISS_ERROR, and returns their sum. */
/*@ requires column: Placed(t, s) && 0 <= j < Columns(s);
    assigns VECTORS(s.scratch);
*/
static double find_miss(struct tableau t, struct system s, int j)
{
    clear(s.scratch.x, (long long)ENTRY * s.rank);
    subtract_column(t, s, place_of(t, s, s.rank + j), (struct pair){-1, 0});
    /*@ COUNTS(i, s.rank, VECTORS(s.scratch)); */
    for (int i = 0; i < s.rank; i++) {
        subtract_column(t, s, place_of(t, s, i), pair_at(t.exchanged, i, j));
    }
    double total = 0;
    /*@ COUNTS(i, s.rank, total, VECTORS(s.scratch)); */
    for (long long i = 0; i < s.rank; i++) {
        double *miss = s.scratch.x + ENTRY * i;
        miss[MISS_ERROR] += fabs(miss[MISS_HIGH]);
        total += miss[MISS_ERROR];
    }
    return total;
}

/* Sets each WRONG_BY to its entry of |G| (|s| + extra). */
/*@ requires tableau: Placed(t, s);
    assigns VECTORS(s.scratch);
*/
static void apply_inverse(struct tableau t, struct system s, double extra)
{
    double *x = s.scratch.x;
    /*@ COUNTS(k, s.data.n, VECTORS(s.scratch)); */
    for (int k = 0; k < s.data.n; k++) {
        const long long place = place_of(t, s, k);
        if (place >= s.rank) {
            continue;
        }
        const double miss = x[ENTRY * place + MISS_ERROR] + extra;
        if (k < s.rank) {
            x[(long long)ENTRY * k + WRONG_BY] += miss;
            continue;
        }
        /*@ COUNTS(i, s.rank, VECTORS(s.scratch)); */
        for (int i = 0; i < s.rank; i++) {
            x[(long long)ENTRY * i + WRONG_BY] +=
                miss * fabs(pair_at(t.exchanged, i, k - s.rank).high);
        }
    }
}

/* Let x be the shortest solution of the computed equations, whose errors are dW and dt in the caller's
 * units. Since [I W] has no singular value below 1, x is within |dt - dW x2| + |dW'x1| of the true one.
 * The doubts are the factors of that bound, with sums of sizes for norms. */
/*@ requires tableau: Placed(t, s);
    assigns VECTORS(s.scratch), DOUBTS(t);
*/
static void find_doubts(struct tableau t, struct system s)
{
    const struct data d = s.data;
    /* G itself is only as good as its own columns, which miss by `of_inverse` in all. While that is
     * below 1/2, it adds at most twice as much of s to each entry. */
    double of_inverse = 0;
    /*@ COUNTS(j, d.n - s.rank, of_inverse, VECTORS(s.scratch)); */
    for (int j = 0; j < d.n - s.rank; j++) {
        of_inverse += place_of(t, s, s.rank + j) < s.rank ? find_miss(t, s, j) : 0;
    }
    const double growth = of_inverse < 0.5 ? 2 * of_inverse : INFINITE;
    clear(t.doubts, (long long)d.n + d.nrhs);
    /*@ COUNTS(j, Columns(s), VECTORS(s.scratch), DOUBTS(t)); */
    for (int j = 0; j < d.n + d.nrhs - s.rank; j++) {
        const int column = column_in(d, place_of(t, s, s.rank + j));
        apply_inverse(t, s, growth * find_miss(t, s, j));
        /*@ COUNTS(i, s.rank, DOUBTS(t)); */
        for (int i = 0; i < s.rank; i++) {
            const double wrong_by =
                ldexp(s.scratch.x[(long long)ENTRY * i + WRONG_BY], shift_of(t, s, i, j)) +
                0x1p-1074;
            t.doubts[column] += wrong_by;
            t.doubts[column_in(d, place_of(t, s, i))] += column < d.n ? wrong_by : 0;
        }
    }
}

/* The sum of the sizes of the solution with x2 = 0. The shortest one is no longer. */
/*@ requires side: Tableau(t, s) && 0 <= j < s.data.nrhs;
    assigns \nothing;
*/
static double basic_length(struct tableau t, struct system s, int j)
{
    const struct data d = s.data;
    const int column = d.n - s.rank + j;
    double length = 0;
    /*@ COUNTS(i, s.rank, length); */
    for (int i = 0; i < s.rank; i++) {
        length += ldexp(fabs(pair_at(t.given, i, column).high) * (1 + 0x1p-50) + t.errors[column],
                        d.exponents[d.n + j] - d.exponents[column_in(d, i)]);
    }
    return length;
}

/* Where the doubts swamp X, it is still no further from the truth than their two lengths together. */
/*@ requires answer: Tableau(t, s) && Answer(a, s.data);
    assigns ANSWER(a);
*/
static void add_doubts(struct tableau t, struct system s, struct answer a)
{
    /*@ COUNTS(j, a.nrhs, ANSWER(a)); */
    for (int j = 0; j < a.nrhs; j++) {
        const double *x = a.x + size_of(a.n, j);
        double error = a.errors[j] + t.doubts[a.n + j];
        double lengths = a.errors[j] + basic_length(t, s, j);
        /*@ COUNTS(i, a.n, error, lengths); */
        for (int i = 0; i < a.n; i++) {
            error += t.doubts[i] * (fabs(x[i]) + a.errors[j]);
            lengths += fabs(x[i]);
        }
        a.errors[j] = (error < lengths ? error : lengths) * (1 + 0x1p-20); /* for these roundings */
    }
}

/* The places and the equations' order take turns in one array. */
/*@ requires deficient: Deficient(s, e, a) && Tableau(t, s) && t.places == e.order;
    assigns SCRATCH(s.scratch), FILLED(e), FACTORED(e), ANSWER(a), REFINED(t), DOUBTS(t);
    ensures system: System(s);
*/
static void shortest_from_tableau(struct system s, struct equations e, struct tableau t,
                                  enum precision precision, struct answer a)
{
    const struct system kept = system_factor_kept(s, t.places);
    if (!is_regular(kept)) {
        answer_reset(a, INFINITE) /*@ ghost (s.data) */;
        return;
    }
    tableau_fill(t, kept, precision);
    balance(t, s);
    find_doubts(t, s);
    tableau_to_equations(t, s, e);
    (void)solve_equations(s, e, true, 0, a);
    add_doubts(t, s, a);
}
