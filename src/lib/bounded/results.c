/* The checker's results, in the caller's units and columns. */

/* Takes column j of an improved X back. It fails, and writes nothing, if that is not exact. */
/*@ requires side: Claim(c) && Replicas(r, c.problem) && c.improved != \null && 0 <= j < c.problem.nrhs && Readable(x, r.a.columns);
    assigns c.improved[0 .. Size(c.problem.n, c.problem.nrhs) - 1];
*/
static bool give_x(struct claim c, struct replicas r, int j, const double *x)
{
    const struct codls_problem p = c.problem;
    const int shift = r.shifts[(long long)p.n + j];
    bool exact = true;
    /*@ COUNTS(k, r.a.columns, exact); */
    for (int k = 0; k < r.a.columns && exact; k++) {
        exact = fabs(x[k]) <= DBL_MAX &&
                (shift == r.shifts[k] || scales_exactly(x[k], shift - r.shifts[k]));
    }
    /*@ COUNTS(k, p.n, c.improved[0 .. Size(p.n, p.nrhs) - 1]); */
    for (int k = 0; k < p.n && exact; k++) {
        const double entry = k < r.a.columns ? x[k] : 0;
        const int exponent = k < r.a.columns ? shift - r.shifts[k] : 0;
        c.improved[size_of(p.n, j) + source_column(r, p, k)] =
            exponent == 0 ? entry : ldexp(entry, exponent);
    }
    return exact;
}

/* Column j of the bounds of X. Returns whether X is 0 in each column that a basic solution drops, as that is. */
/*@ requires side: Claim(c) && Replicas(r, c.problem) && 0 <= j < c.problem.nrhs && Readable(bounds, r.a.columns);
    assigns c.bound[0 .. Size(c.problem.n, c.problem.nrhs) - 1];
*/
static bool give_bounds(struct claim c, struct replicas r, int j, const double *bounds, bool hold)
{
    const struct codls_problem p = c.problem;
    const int shift = r.shifts[(long long)p.n + j];
    bool zeros = true;
    /*@ COUNTS(k, p.n, zeros, c.bound[0 .. Size(p.n, p.nrhs) - 1]); */
    for (int k = 0; k < p.n; k++) {
        const long long place = size_of(p.n, j) + source_column(r, p, k);
        const double size = fabs(c.x[place]);
        if (k < r.a.columns) {
            c.bound[place] = hold ? scaled_above(bounds[k], shift - r.shifts[k]) : INFINITE;
        } else {
            c.bound[place] = size <= DBL_MAX ? size : INFINITE;
            zeros = zeros && size <= 0;
        }
    }
    return zeros;
}

/* `found` has X, its bounds and those of the predictions, for the copies. */
/*@ requires claim: Claim(c) && Replicas(r, c.problem);
    requires found: \let size = 2 * Size(r.a.columns, c.problem.nrhs) + Size(c.problem.points, c.problem.nrhs); size < MOST_DOUBLES && Readable(found, size);
    assigns c.improved[0 .. Size(c.problem.n, c.problem.nrhs) - 1], c.bound[0 .. Size(c.problem.n, c.problem.nrhs) - 1],
      c.predicted[0 .. Size(c.problem.points, c.problem.nrhs) - 1];
*/
static void give_sides(struct claim c, struct replicas r, const double *found)
{
    const struct codls_problem p = c.problem;
    const long long size = size_of(r.a.columns, p.nrhs);
    /*@ COUNTS(j, p.nrhs, c.improved[0 .. Size(p.n, p.nrhs) - 1], c.bound[0 .. Size(p.n, p.nrhs) - 1], c.predicted[0 .. Size(p.points, p.nrhs) - 1]); */
    for (int j = 0; j < p.nrhs; j++) {
        const double *x = found + size_of(r.a.columns, j);
        const bool hold = c.improved == NULL || give_x(c, r, j, x);
        const bool zeros = give_bounds(c, r, j, x + size, hold);
        const long long start = size_of(p.points, j);
        /*@ COUNTS(i, p.points, c.predicted[0 .. Size(p.points, p.nrhs) - 1]); */
        for (int i = 0; i < p.points; i++) {
            const double bound =
                scaled_above(found[2 * size + start + i], r.shifts[(long long)p.n + j]);
            c.predicted[start + i] = hold && zeros ? bound : INFINITE;
        }
    }
}

/* Unlike shifts come only at full rank, where nothing is dropped. Of what a basic solution drops, nothing is known. */
/*@ requires claim: Claim(c) && Replicas(r, c.problem) && c.sigma != \null && NO_EXPONENT <= of_weights <= BEYOND_RANGE;
    assigns c.sigma[0 .. 1];
*/
static void give_sigma(struct claim c, struct replicas r, struct singular_values found,
                       int of_weights)
{
    short shift = 0;
    /*@ COUNTS(j, r.a.columns, shift); */
    for (int j = 0; j < r.a.columns; j++) {
        if (j == 0 || r.shifts[j] < shift) {
            shift = r.shifts[j];
        }
    }
    const bool is_unknown = c.basic && c.rank < smaller(c.problem.m, c.problem.n);
    c.sigma[0] = scaled_below(found.least, shift + of_weights);
    c.sigma[1] = is_unknown ? INFINITE : scaled_above(found.most, shift + of_weights);
}
