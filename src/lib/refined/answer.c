/* X, with an estimate of the error of each of its columns. */
#include "iteration.c"

struct answer {
    int n;
    int nrhs;
    double *x; /* n x nrhs, in the caller's units */
    double
        *errors; /* in norm, before X is rounded; at full rank, in the units of the scaled system */
};

/*@ predicate Answer(struct answer a, struct data d) =
      a.n == d.n && a.nrhs == d.nrhs && Writable(a.x, Size(a.n, a.nrhs)) && Writable(a.errors, a.nrhs);
*/
#define ANSWER(a) (a).x[0..Size((a).n, (a).nrhs) - 1], (a).errors[0..(a).nrhs - 1]

/* An error of this part of an entry leaves it 15 digits, its own rounding included. */
#define SHARP 0x1p-51

/* Rank 0, or a column of zeros in A or B, makes an entry of X exactly 0. */
/*@ requires entry: System(s) && 0 <= i < s.data.n && 0 <= j < s.data.nrhs;
    assigns \nothing;
*/
static bool is_trivial(struct system s, int i, int j)
{
    const short *exponents = s.data.exponents;
    return s.rank == 0 || exponents[i] == ALL_ZERO || exponents[s.data.n + j] == ALL_ZERO;
}

/* The estimate for entry (i, j), without its rounding. */
/*@ requires entry: System(s) && Answer(a, s.data) && 0 <= i < a.n && 0 <= j < a.nrhs;
    assigns \nothing;
*/
static double entry_error(struct system s, struct answer a, int i, int j)
{
    const short *exponents = s.data.exponents;
    return is_trivial(s, i, j) ? 0
           : s.rank < a.n      ? a.errors[j] + 0x1p-1073
                               : ldexp(a.errors[j], exponents[a.n + j] - exponents[i]) + 0x1p-1073;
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
        /*@ COUNTS(i, a.n, within); */
        for (int i = 0; i < a.n && within; i++) {
            within = entry_error(s, a, i, j) <= part * fabs(x[i]);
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
