/* The careful way to the shortest X, for columns of very unlike size or a large condition number.
 *
 * With A1 the independent columns and A2 the others, x fits best exactly when x1 + W x2 = t, where
 * W = pinv(A1) A2 and t = pinv(A1) b. Both are refined. Then unknowns change sides until W is moderate in
 * the caller's units, so that the equations are well conditioned in those. */

/* Both matrices are [W t] for the scaled columns: a row for each independent column, and a column for
 * each further place of [A P, B]. */
struct tableau {
    struct pairs given;     /* as refined */
    struct pairs exchanged; /* row or column k stands for the place places[k] */
    int *places;            /* from 1; one for each unknown, the rows' first */
    double *errors;         /* of the columns of `given`, in norm */
    double *doubts; /* what the errors can do: for each unknown times its size, and for each side */
};

/*@ logic integer Columns(struct system s) = Width(s.data) - s.rank;

    predicate TableauRoom(struct tableau t, struct data d) =
      t.given.rows == t.exchanged.rows == \min(d.m, d.n) && t.given.columns == t.exchanged.columns == Width(d) &&
      Pairs(t.given, 0, 0) && Pairs(t.exchanged, 0, 0) && Writable(t.errors, Width(d)) && Writable(t.doubts, Width(d)) &&
      \valid(t.places + (0 .. d.n - 1)) && \separated(t.places + (0 .. d.n - 1), d.order + (0 .. d.n - 1));

    predicate Tableau(struct tableau t, struct system s) = System(s) && 0 < s.rank < s.data.n && TableauRoom(t, s.data);
    predicate Placed(struct tableau t, struct system s) = Tableau(t, s) && Numbers(t.places, s.data.n);
*/
#define REFINED(t) PAIRS((t).given), PAIRS((t).exchanged), (t).errors[0..(t).given.columns - 1]
#define PLACES(t, s) (t).places[0..(s).data.n - 1]
#define DOUBTS(t) (t).doubts[0..(t).given.columns - 1]

/* An entry is settled, because an unknown that has no part in a dependence must have none here: its
 * units may be 1e30 times smaller. */
/*@ requires tableau: Tableau(t, s);
    assigns VECTORS(s.scratch), REFINED(t);
*/
static void tableau_fill(struct tableau t, struct system s, enum precision precision)
{
    const int columns = s.data.n + s.data.nrhs - s.rank;
    clear(s.scratch.c, (long long)ENTRY * s.rank);
    /*@ COUNTS(j, columns, VECTORS(s.scratch), REFINED(t)); */
    for (int j = 0; j < columns; j += LANES) {
        const struct pass p = {s.rank + j, smaller(LANES, columns - j), BOTH, false, precision};
        double errors[LANES];
        guess(s, p);
        iterate(s, p, errors);
        /*@ COUNTS(l, p.sides, REFINED(t)); */
        for (int l = 0; l < p.sides; l++) {
            /*@ COUNTS(i, s.rank, REFINED(t)); */
            for (int i = 0; i < s.rank; i++) {
                const struct pair value = settled(s, p, i, l, errors[l]);
                pair_put(t.given, i, j + l, value);
                pair_put(t.exchanged, i, j + l, value);
            }
            t.errors[j + l] = 2 * errors[l];
        }
    }
}

/* The place in [A P, B] of row k, or of column k - rank. */
/*@ requires tableau: Placed(t, s) && 0 <= k < Width(s.data);
    assigns \nothing;
    ensures place: k < s.data.n ? 0 <= \result < s.data.n : \result == k;
*/
static int place_of(struct tableau t, struct system s, int k)
{
    return k < s.data.n ? t.places[k] - 1 : k;
}

/* The exponent that takes entry (i, j) to the caller's units. */
/*@ requires entry: Placed(t, s) && 0 <= i < s.rank && 0 <= j < Columns(s);
    assigns \nothing;
    ensures range: -65535 <= \result <= 65535;
*/
static int shift_of(struct tableau t, struct system s, int i, int j)
{
    return s.data.exponents[column_in(s.data, place_of(t, s, s.rank + j))] -
           s.data.exponents[column_in(s.data, place_of(t, s, i))];
}

/* A step of Gauss and Jordan: the unknowns of row p and of column q change sides. */
/*@ requires pivot: Pairs(a, rows, columns) && 0 <= p < rows && 0 <= q < columns;
    assigns PAIRS(a);
*/
static void exchange(struct pairs a, int rows, int columns, int p, int q)
{
    const struct pair zero = {0, 0};
    const struct pair pivot = pair_at(a, p, q);
    /*@ COUNTS(j, columns, PAIRS(a)); */
    for (int j = 0; j < columns; j++) {
        const struct pair factor = pair_divide(pair_at(a, p, j), pivot);
        /*@ COUNTS(i, rows, PAIRS(a)); */
        for (int i = 0; i < rows && j != q; i++) {
            const struct pair old = pair_at(a, i, j);
            const struct pair rest = pair_less_product(old, factor, pair_at(a, i, q));
            /* Only rounding is left, so it stands for 0. */
            const bool cancelled = fabs(rest.high) < 0x1p-98 * fabs(old.high);
            pair_put(a, i, j, i == p ? factor : cancelled ? zero : rest);
        }
    }
    const struct pair negated = {-pivot.high, -pivot.low};
    /*@ COUNTS(i, rows, PAIRS(a)); */
    for (int i = 0; i < rows; i++) {
        pair_put(a, i, q, pair_divide(i == p ? (struct pair){-1, 0} : pair_at(a, i, q), negated));
    }
}

/* Exchanges on the largest entry of W in the caller's units, if that is above 2^10. A lower limit would
 * cost more exchanges, and a higher one digits. Returns whether it did. */
/*@ requires tableau: Placed(t, s);
    assigns PAIRS(t.exchanged), PLACES(t, s);
    ensures tableau: Placed(t, s);
*/
static bool balance_once(struct tableau t, struct system s)
{
    int most = 10;
    int p = -1;
    int q = 0;
    /*@ loop invariant p < s.rank && 0 <= q < s.data.n - s.rank;
        COUNTS(j, s.data.n - s.rank, most, p, q); */
    for (int j = 0; j < s.data.n - s.rank; j++) {
        /*@ loop invariant p < s.rank && 0 <= q < s.data.n - s.rank;
            COUNTS(i, s.rank, most, p, q); */
        for (int i = 0; i < s.rank; i++) {
            const double value = pair_at(t.exchanged, i, j).high;
            const int size = exponent_of(value) + shift_of(t, s, i, j);
            if (!is_zero(value) && size > most) {
                most = size;
                p = i;
                q = j;
            }
        }
    }
    if (p >= 0) {
        exchange(t.exchanged, s.rank, s.data.n + s.data.nrhs - s.rank, p, q);
        const int kept = t.places[p];
        t.places[p] = t.places[s.rank + q];
        t.places[s.rank + q] = kept;
    }
    return p >= 0;
}

/* Each exchange multiplies a determinant by 2^9 or more, so a row seldom needs two. If the limit is ever
 * met, the equations are only conditioned worse, which their estimate shows. */
/*@ requires tableau: Tableau(t, s);
    assigns PAIRS(t.exchanged), PLACES(t, s);
    ensures tableau: Placed(t, s);
*/
static void balance(struct tableau t, struct system s)
{
    number_in_order(t.places, s.data.n);
    /*@ loop invariant Placed(t, s);
        COUNTS(count, 4 * s.rank, PAIRS(t.exchanged), PLACES(t, s)); */
    for (int count = 0; count < 4 * s.rank;) {
        count = balance_once(t, s) ? count + 1 : 4 * s.rank;
    }
}

/* M = [I W]' in the caller's units, and c = t. */
/*@ requires tableau: Placed(t, s) && Equations(e, s.data, s.scratch);
    assigns FILLED(e);
*/
static void tableau_to_equations(struct tableau t, struct system s, struct equations e)
{
    const struct data d = s.data;
    /*@ COUNTS(i, s.rank, FILLED(e)); */
    for (int i = 0; i < s.rank; i++) {
        /*@ COUNTS(k, d.n, PAIRS(e.matrix)); */
        for (int k = 0; k < d.n; k++) {
            const int j = k - s.rank;
            pair_put(e.matrix, column_in(d, place_of(t, s, k)), i,
                     j < 0 ? (struct pair){k == i ? 1 : 0, 0}
                           : pair_shifted(pair_at(t.exchanged, i, j), shift_of(t, s, i, j)));
        }
        /*@ COUNTS(j, d.nrhs, FILLED(e)); */
        for (int j = 0; j < d.nrhs; j++) {
            pair_put(e.sides, i, j, pair_at(t.exchanged, i, d.n - s.rank + j));
            e.shifts[s.rank + j] = d.exponents[d.n + j];
        }
        e.shifts[i] = d.exponents[column_in(d, place_of(t, s, i))];
    }
}
