/* X, with an estimate of the error of each of its columns. */

struct answer {
    int n;
    int nrhs;
    double *x; /* n x nrhs, in the caller's units */
    /* In norm, before X is rounded. Unless X is a shortest one of many, they are in the units of the scaled system. */
    double *errors;
};

/*@ predicate Answer(struct answer a, struct data d) =
      a.n == d.n && a.nrhs == d.nrhs && Writable(a.x, Size(a.n, a.nrhs)) && Writable(a.errors, a.nrhs);
*/
#define ANSWER(a) (a).x[0..Size((a).n, (a).nrhs) - 1], (a).errors[0..(a).nrhs - 1]

/* An error of this part of an entry leaves it 15 digits, its own rounding included. */
#define SHARP 0x1p-51

/* The estimate for side j and the unknown in place k, without its rounding. Rank 0, a column of zeros in A or
 * B, and a column that a basic solution drops make an entry exactly 0. */
/*@ requires entry: System(s) && Answer(a, s.data) && 0 <= k < a.n && 0 <= j < a.nrhs;
    assigns \nothing;
*/
static double entry_error(struct system s, struct answer a, int k, int j)
{
    const int of_column = s.data.exponents[column_in(s.data, k)];
    const int of_side = s.data.exponents[a.n + j];
    const bool is_shortest = s.rank < a.n && !s.basic;
    if (of_column == ALL_ZERO || of_side == ALL_ZERO || (k >= s.rank && !is_shortest) ||
        s.rank == 0) {
        return 0;
    }
    return ldexp(a.errors[j], is_shortest ? 0 : of_side - of_column) + 0x1p-1073;
}

/*@ requires answer: Data(d) && Answer(a, d);
    assigns \nothing;
*/
static bool has_converged(struct answer a) /*@ ghost (struct data d) */
{
    bool converged = true;
    /*@ COUNTS(j, a.nrhs, converged); */
    for (int j = 0; j < a.nrhs && converged; j++) {
        converged = a.errors[j] <= DBL_MAX;
    }
    return converged;
}

/* Whether no entry in columns `first` to end - 1 has an error above `part` of itself. */
/*@ requires columns: System(s) && Answer(a, s.data) && 0 <= first && end <= a.nrhs;
    assigns \nothing;
*/
static bool is_within(struct system s, struct answer a, int first, int end, double part)
{
    bool within = true;
    /*@ COUNTS(j, end, within); */
    for (int j = first; j < end && within; j++) {
        const double *x = a.x + size_of(a.n, j);
        within = a.errors[j] <= DBL_MAX;
        /*@ COUNTS(k, a.n, within); */
        for (int k = 0; k < a.n && within; k++) {
            within = entry_error(s, a, k, j) <= part * fabs(x[column_in(s.data, k)]);
        }
    }
    return within;
}

/* No answer yet: X is 0, with that error. */
/*@ requires answer: Data(d) && Answer(a, d);
    assigns ANSWER(a);
*/
static void answer_reset(struct answer a, double error) /*@ ghost (struct data d) */
{
    clear(a.x, size_of(a.n, a.nrhs));
    fill(a.errors, a.nrhs, error);
}

/* Takes each column of `trial` that has the smaller error. */
/*@ requires answers: Data(d) && Answer(best, d) && Answer(trial, d);
    assigns ANSWER(best);
*/
static void answer_improve(struct answer best, struct answer trial) /*@ ghost (struct data d) */
{
    /*@ COUNTS(j, best.nrhs, ANSWER(best)); */
    for (int j = 0; j < best.nrhs; j++) {
        if (trial.errors[j] < best.errors[j]) {
            const long long start = size_of(best.n, j);
            copy(best.x + start, trial.x + start, best.n);
            best.errors[j] = trial.errors[j];
        }
    }
}
