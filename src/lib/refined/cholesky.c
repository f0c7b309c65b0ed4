/* R for a tall matrix, by Cholesky's factorization of A'W A. That takes a third of the time of QR, but it
 * squares the condition number, and cannot decide a rank. So it serves only if the columns turn out to be
 * far from dependent. */

/* Adds the upper triangle of A'W A, for those rows, to the scratch's triangle. */
/*@ requires rows: System(s) && s.rank == s.data.n && 0 <= top <= end <= s.data.m;
    assigns VECTORS(s.scratch), TRIANGLE(s.scratch);
*/
static void add_squares(struct system s, int top, int end)
{
    /*@ COUNTS(first, s.rank, VECTORS(s.scratch), TRIANGLE(s.scratch)); */
    for (int first = 0; first < s.rank; first += LANES) {
        const struct pass p = {first, smaller(LANES, s.rank - first), ONLY_G, false, IN_DOUBLES};
        find_products(s, first + p.sides, p, top, end);
        /*@ COUNTS(l, p.sides, TRIANGLE(s.scratch)); */
        for (int l = 0; l < p.sides; l++) {
            double *column = s.scratch.triangle + size_of(s.scratch.rank, first + l);
            /*@ COUNTS(i, first + p.sides, TRIANGLE(s.scratch)); */
            for (long long i = 0; i < first + p.sides; i++) {
                column[i] -= s.scratch.g[ENTRY * i + l];
            }
        }
    }
}

/* Turns the triangle into R, a row at a time. A pivot that is not positive leaves a 0 on the diagonal. */
/*@ requires system: System(s);
    assigns VECTORS(s.scratch), TRIANGLE(s.scratch);
*/
static void cholesky(struct system s)
{
    double *row = s.scratch.x;
    /*@ COUNTS(k, s.rank, VECTORS(s.scratch), TRIANGLE(s.scratch)); */
    for (int k = 0; k < s.rank; k++) {
        const double pivot = sqrt(greater(s.scratch.triangle[size_of(s.scratch.rank, k) + k], 0));
        /*@ loop invariant k <= j;
            COUNTS(j, s.rank, VECTORS(s.scratch), TRIANGLE(s.scratch)); */
        for (int j = k; j < s.rank; j++) {
            double *column = s.scratch.triangle + size_of(s.scratch.rank, j);
            const double entry = j > k ? column[k] / pivot : pivot;
            row[j] = column[k] = entry;
            /*@ COUNTS(i, j + 1, TRIANGLE(s.scratch)); */
            for (int i = k + 1; i <= j; i++) {
                column[i] -= entry * row[i];
            }
        }
    }
}

/* For a system as it was measured. If its rank is then not full, it is still as it was. */
/*@ requires system: System(s);
    assigns SCRATCH(s.scratch);
    ensures system: Alike(\result, s) && System(\result);
*/
static struct system system_try_cholesky(struct system s, double rcond)
{
    const int n = s.data.n;
    if (n <= TILE || s.data.m / 8 < n) { /* there would be little to gain */
        return s;
    }
    struct system t = s;
    t.rank = n;
    pack(t);
    clear(s.scratch.triangle, size_of(s.scratch.rank, s.scratch.rank));
    /*@ loop invariant top <= s.data.m;
        COUNTS(top, s.data.m, VECTORS(s.scratch), TRIANGLE(s.scratch)); */
    for (int top = 0; top < s.data.m; top = chunk_end(s.data, top)) {
        add_squares(t, top, chunk_end(s.data, top));
    }
    cholesky(t);
    t.inverse = estimate_inverse(t);
    /* An entry of A'W A errs by one rounding for each term of a tile, each tile and each step above. */
    t.rate =
        ((double)TILE + (double)s.data.m / (double)TILE + n) * n * UNIT * t.inverse * t.inverse;
    /* The largest singular value is at most sqrt(n), so QR would keep every column too. */
    return t.rate < 0x1p-16 && sqrt(n) * t.inverse * rcond < 1 ? t : s;
}
