/* The triangle R, for which R'R is nearly A'W A. Two substitutions with it give a correction, so Q is
 * not needed. */
#include "residuals.c"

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

/* Copies the first `count` columns, scaled and weighted, to where they are factored. */
/*@ requires columns: System(s) && 0 <= count <= s.data.n;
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

/* Factors the first `count` columns, and returns their rank, or 0 if an entry is not finite.
 * The solver leaves R only if it keeps them all. */
/*@ requires columns: System(s) && 0 <= count <= s.data.n && \valid(jpvt + (0 .. count - 1));
    assigns MATRIX(s.scratch), VECTORS(s.scratch), jpvt[0 .. count - 1];
    ensures rank: 0 <= \result <= \min(s.data.m, count);
    ensures numbers: \old(Numbers(jpvt, count)) ==> Numbers(jpvt, count);
*/
static int factor(struct system s, int count, char iniper, double rcond, int *jpvt)
{
    const int m = s.data.m;
    int rank = 0;
    double sval[3];
    gather(s, count);
    (void)codls_mb02qd('L', iniper, m, count, 0, rcond, 0, s.scratch.matrix, m, NULL,
                       larger(m, count), NULL, jpvt, &rank, sval, s.scratch.r,
                       codls_workspace_size(m, count, 0));
    return rank;
}

/* Takes R from the factors, if they have it, and puts the panels in their place. The rate is the backward error of the
 * factorization, generously counted, times the condition number. */
/*@ requires system: System(s);
    assigns SCRATCH(s.scratch);
    ensures system: Alike(\result, s) && \result.rank == s.rank;
*/
static struct system take_triangle(struct system s, bool is_there)
{
    if (!is_there) {
        return s;
    }
    /*@ COUNTS(k, s.rank, TRIANGLE(s.scratch)); */
    for (int k = 0; k < s.rank; k++) {
        copy(s.scratch.triangle + size_of(s.scratch.rank, k),
             s.scratch.matrix + size_of(s.data.m, k), k + 1);
    }
    pack(s);
    s.inverse = estimate_inverse(s);
    s.rate = (32 * (double)s.rank + s.data.m) * UNIT * s.inverse;
    return s;
}

/* Decides the rank and the order of a system as it was measured. At full rank it is then ready to solve. */
/*@ requires system: System(s);
    assigns SCRATCH(s.scratch), NUMBERS(s.data);
    ensures system: Alike(\result, s) && System(\result);
*/
static struct system system_factor(struct system s, double rcond)
{
    s.rank = factor(s, s.data.n, 'N', rcond, s.data.order);
    return take_triangle(s, s.rank == s.data.n);
}

/* Below full rank, finds R for the independent columns as they stand. */
/*@ requires system: System(s) && \valid(flags + (0 .. s.data.n - 1)) &&
      \separated(flags + (0 .. s.data.n - 1), s.data.order + (0 .. s.data.n - 1));
    assigns SCRATCH(s.scratch), flags[0 .. s.data.n - 1];
    ensures system: Alike(\result, s) && \result.rank == s.rank && System(\result);
*/
static struct system system_factor_kept(struct system s, int *flags)
{
    /*@ COUNTS(k, s.rank, flags[0 .. s.data.n - 1]); */
    for (int k = 0; k < s.rank; k++) {
        flags[k] = 1;
    }
    return take_triangle(s, factor(s, s.rank, 'P', 0, flags) == s.rank);
}
