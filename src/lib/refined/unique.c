/* X for the independent columns alone: at full column rank, or the basic solution. */

/* Takes the x of a pass into the answer. An entry that is set to 0 may double its error. */
/*@ requires pass: Pass(s, p) && p.keeps_r == 0 && s.data.n <= p.first;
    requires arrays: Answer(a, s.data) && Readable(errors, LANES);
    assigns ANSWER(a);
*/
static void take_unique(struct system s, struct pass p, const double *errors, struct answer a)
{
    /*@ COUNTS(l, p.sides, ANSWER(a)); */
    for (int l = 0; l < p.sides; l++) {
        const int side = p.first + l;
        double *x = a.x + size_of(a.n, side - a.n);
        clear(x, a.n);
        /*@ COUNTS(k, s.rank, x[0 .. a.n - 1]); */
        for (int k = 0; k < s.rank; k++) {
            const int i = column_in(s.data, k);
            x[i] = ldexp(settled(s, p, k, l, errors[l]).high,
                         s.data.exponents[side] - s.data.exponents[i]);
        }
        a.errors[side - a.n] = 2 * errors[l];
    }
}

/* A block of right-hand sides goes on in triples only if pairs have left a digit in doubt. */
/*@ requires system: System(s) && Answer(a, s.data);
    assigns VECTORS(s.scratch), ANSWER(a);
*/
static void solve_unique(struct system s, struct answer a)
{
    clear(s.scratch.c, (long long)ENTRY * s.rank);
    /*@ COUNTS(j, a.nrhs, VECTORS(s.scratch), ANSWER(a)); */
    for (int j = 0; j < a.nrhs; j += LANES) {
        const int sides = smaller(LANES, a.nrhs - j);
        const struct pass quick = {a.n + j, sides, BOTH, false, IN_PAIRS};
        const struct pass thorough = {a.n + j, sides, BOTH, false, IN_TRIPLES};
        double errors[LANES];
        guess(s, quick);
        iterate(s, quick, errors);
        take_unique(s, quick, errors, a);
        if (!is_within(s, a, j, j + sides, SHARP)) {
            iterate(s, thorough, errors);
            take_unique(s, thorough, errors, a);
        }
    }
}
