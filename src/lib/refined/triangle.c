/* The triangle R, for which R'R is nearly A'W A. Two substitutions with it give a correction, so Q is
 * not needed. */

/* x = inv(R') x and x = inv(R) x, in the high parts. */
/*@ requires system: System(s) && Writable(x, ENTRY * s.rank);
    assigns x[0 .. ENTRY * s.rank - 1];
*/
static STEP void solve_lower(struct system s, double *x)
{
    /*@ COUNTS(k, s.rank, x[0 .. ENTRY * s.rank - 1]); */
    for (int k = 0; k < s.rank; k++) {
        const double *column = s.scratch.triangle + size_of(s.scratch.rank, k);
        double *entry = x + (long long)ENTRY * k;
        double sum[LANES];
        copy(sum, entry, LANES);
        /*@ COUNTS(i, k, sum[0 .. LANES - 1]); */
        for (long long i = 0; i < k; i++) {
            /*@ COUNTS(l, LANES, sum[0 .. LANES - 1]); */
            KEEP_LOOP
            for (int l = 0; l < LANES; l++) {
                sum[l] -= column[i] * x[ENTRY * i + l];
            }
        }
        const double diagonal = column[k];
        /*@ COUNTS(l, LANES, entry[0 .. LANES - 1]); */
        for (int l = 0; l < LANES; l++) {
            entry[l] = sum[l] / diagonal;
        }
    }
}

/*@ requires system: System(s) && Writable(x, ENTRY * s.rank);
    assigns x[0 .. ENTRY * s.rank - 1];
*/
static STEP void solve_upper(struct system s, double *x)
{
    /*@ loop invariant k < s.rank;
        loop assigns k, x[0 .. ENTRY * s.rank - 1];
        loop variant k;
    */
    for (int k = s.rank - 1; k >= 0; k--) {
        const double *column = s.scratch.triangle + size_of(s.scratch.rank, k);
        double *entry = x + (long long)ENTRY * k;
        double known[LANES];
        /*@ COUNTS(l, LANES, known[0 .. LANES - 1]); */
        for (int l = 0; l < LANES; l++) {
            known[l] = entry[l] / column[k];
        }
        copy(entry, known, LANES);
        /*@ COUNTS(i, k, x[0 .. ENTRY * s.rank - 1]); */
        for (long long i = 0; i < k; i++) {
            const double factor = column[i];
            /*@ COUNTS(l, LANES, x[0 .. ENTRY * s.rank - 1]); */
            KEEP_LOOP
            for (int l = 0; l < LANES; l++) {
                x[ENTRY * i + l] -= factor * known[l];
            }
        }
    }
}

/* clang-format off */
#define SUBSTITUTES \
    requires system: System(s) && Writable(norms, LANES); \
    assigns VECTORS(s.scratch), norms[0 .. LANES - 1]
/* clang-format on */

/*@ SUBSTITUTES; */
static STEP void substitute_both(struct system s, double *norms)
{
    solve_lower(s, s.scratch.g);
    find_norms(norms, s.scratch.g, s.rank);
    solve_upper(s, s.scratch.g);
    /*@ COUNTS(k, s.rank, VECTORS(s.scratch)); */
    for (long long k = 0; k < s.rank; k++) {
        double *entry = s.scratch.x + ENTRY * k;
        double step[LANES];
        copy(step, s.scratch.g + ENTRY * k, LANES);
        /*@ COUNTS(l, LANES, entry[0 .. ENTRY - 1]); */
        KEEP_LOOP
        for (int l = 0; l < LANES; l++) {
            triple_put(entry, l, triple_add(triple_at(entry, l), (struct triple){-step[l], 0, 0}));
        }
    }
}

/*@ SUBSTITUTES; */
FOR_AVX512 static inline void substitute_with_avx512(struct system s, double *norms)
{
    substitute_both(s, norms);
}

/*@ SUBSTITUTES; */
FOR_AVX2 static inline void substitute_with_avx2(struct system s, double *norms)
{
    substitute_both(s, norms);
}

/* x -= inv(R) z, where z = inv(R') g. `norms` receives |z| for each lane. */
/*@ SUBSTITUTES; */
static void correct(struct system s, double *norms)
{
    if (HAS_AVX512) {
        substitute_with_avx512(s, norms);
    } else if (HAS_AVX2) {
        substitute_with_avx2(s, norms);
    } else {
        substitute_both(s, norms);
    }
}

/* The solver's own estimate can be far too low, as on Kahan's matrix. So this takes a step of inverse
 * iteration from a different start in each lane, and doubles the best result. */
/*@ requires system: System(s);
    assigns VECTORS(s.scratch);
*/
static double estimate_inverse(struct system s)
{
    double before[LANES];
    double after[LANES];
    scatter(s.scratch.g, s.rank);
    clear(s.scratch.x, (long long)ENTRY * s.rank);
    correct(s, before);
    find_norms(after, s.scratch.x, s.rank);
    double most = 0;
    double zero = 0; /* unless a result is not finite */
    /*@ COUNTS(l, LANES, most, zero); */
    for (int l = 0; l < LANES; l++) {
        most = greater(most, after[l] / before[l]);
        zero += 0 * (after[l] / before[l]);
    }
    return is_zero(zero) ? 2 * most : INFINITE;
}
