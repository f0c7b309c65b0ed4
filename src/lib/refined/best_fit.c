/* The fit comes first. The shortest X is that for the dropped columns A2 projected on the kept ones, so it leaves
 * the residual of the basic solution plus F x2, where F is what the projection has taken from A2. F is only a
 * rounding of A2. But if A2 is much longer than a column that it depends on, x2 stands in for that column, and F x2
 * can be larger than b. */

/* A loss of fit counts if it is above this part of |b| + the sum of |a_j| |x_j|. That is the threshold of the rank. */
#define FEW_ROUNDINGS (32 * UNIT)

/* Whether no column is over 4 times as long as another. The shortest X is no longer than the basic one, so F x2 is
 * then only a few roundings of the basic solution's terms. */
/*@ requires data: Data(d);
    assigns \nothing;
*/
static bool are_of_one_size(struct data d)
{
    const int top = top_exponent(d);
    bool alike = true;
    /*@ COUNTS(j, d.n, alike); */
    for (int j = 0; j < d.n && alike; j++) {
        alike = d.exponents[j] >= top - 1;
    }
    return alike;
}

/* Copies column j of X, in the units of the scaled system. Returns the size of its terms, with that of b. */
/*@ requires side: Data(d) && Answer(a, d) && 0 <= j < a.nrhs && Writable(x, a.n);
    assigns x[0 .. a.n - 1];
*/
static double scale_side(struct data d, struct answer a, int j, double *x)
{
    const double *given = a.x + size_of(a.n, j);
    double terms = 1;
    /*@ COUNTS(i, a.n, terms, x[0 .. a.n - 1]); */
    for (int i = 0; i < a.n; i++) {
        x[i] = ldexp(given[i], d.exponents[i] - d.exponents[a.n + j]);
        terms += fabs(x[i]);
    }
    return terms;
}

/* Entry i of b - A x for side j, summed in pairs. */
/*@ requires entry: Data(d) && 0 <= i < d.m && 0 <= j < d.nrhs && Readable(x, d.n);
    assigns \nothing;
*/
static double residual_at(struct data d, int i, int j, const double *x)
{
    struct pair r = {scaled(column_of(d, d.n + j)[i], column_scale(d, d.n + j)), 0};
    /*@ COUNTS(k, d.n, r); */
    for (int k = 0; k < d.n; k++) {
        const double entry = scaled(column_of(d, k)[i], column_scale(d, k));
        r = pair_less_product(r, (struct pair){entry, 0}, (struct pair){x[k], 0});
    }
    return r.high;
}

/* The residual norm of x less that of y, for side j. It comes from the difference of their squares, which is
 * summed row by row and so does not cancel. */
/*@ requires side: Data(d) && 0 <= j < d.nrhs && Readable(x, d.n) && Readable(y, d.n);
    assigns \nothing;
*/
static double loss_of_fit(struct data d, int j, const double *x, const double *y)
{
    double difference = 0;
    double square = 0;
    /*@ COUNTS(i, d.m, difference, square); */
    for (int i = 0; i < d.m; i++) {
        const double weight = d.weights != NULL ? d.weights[i] : 1;
        const double of_x = residual_at(d, i, j, x);
        const double of_y = residual_at(d, i, j, y);
        difference += weight * (of_x - of_y) * (of_x + of_y);
        square += weight * of_y * of_y;
    }
    return difference / greater(DBL_MIN, sqrt(greater(0, square + difference)) + sqrt(square));
}

/* From the least to the gravest. Where the shortest X has the larger terms, merely rounding it loses fit. */
enum loss { NO_LOSS, BY_ROUNDING_X, BEYOND_THAT };

/* The gravest loss of w.best against w.trial in any side. */
/*@ requires workspace: Room(w);
    assigns VECTORS(w.scratch);
*/
static int gravest_loss(struct workspace w)
{
    double *shortest = w.scratch.r;
    double *basic = w.scratch.before;
    int gravest = NO_LOSS;
    /*@ COUNTS(j, w.data.nrhs, gravest, VECTORS(w.scratch)); */
    for (int j = 0; j < w.data.nrhs; j++) {
        const double of_shortest = FEW_ROUNDINGS * scale_side(w.data, w.best, j, shortest);
        const double of_basic = FEW_ROUNDINGS * scale_side(w.data, w.trial, j, basic);
        const double loss = loss_of_fit(w.data, j, shortest, basic);
        if (of_basic <= DBL_MAX && !(loss <= of_basic)) {
            gravest = larger(gravest, loss <= of_shortest ? BY_ROUNDING_X : BEYOND_THAT);
        }
    }
    return gravest;
}

/* Whether F is 0. In triples its noise is far below 2^-80, and a single rounding in A2 is far above that. */
/*@ requires system: System(kept);
    assigns VECTORS(kept.scratch);
*/
static bool dependence_is_exact(struct system kept)
{
    double total = 0;
    clear(kept.scratch.c, (long long)ENTRY * kept.rank);
    /*@ COUNTS(first, kept.data.n, total, VECTORS(kept.scratch)); */
    for (int first = kept.rank; first < kept.data.n; first += LANES) {
        struct pass p = {first, smaller(LANES, kept.data.n - first), BOTH, false, IN_TRIPLES};
        double sizes[LANES];
        guess(kept, p);
        iterate(kept, p, sizes);
        p.products = ONLY_R;
        add_residuals(kept, p, 0, kept.data.m, sizes);
        total += range_with_all(EMPTY_RANGE, sizes, LANES).sum;
    }
    return total <= 0x1p-80;
}

/* Puts the basic solution in the place of w.best if that fits worse, and returns the system that X then belongs
 * to. w.trial has a basic solution to fall back on. For an exact dependence the shortest X is the right answer, even
 * if rounding it loses fit. There the basic one only stands in for a failure, and so has infinite errors. */
/*@ requires workspace: Workspace(w, s) && 0 < s.rank;
    assigns WAYS(w);
    ensures workspace: Workspace(w, \result);
*/
static struct system keep_best_fit(struct workspace w, struct system s, bool can_refine)
{
    struct system kept = system_factor_kept(s, w.equations.order);
    kept.basic = true;
    const bool regular = can_refine && is_regular(kept);
    if (regular) {
        solve_unique(kept, w.trial);
    }
    const int loss = gravest_loss(w);
    const bool exact = loss != NO_LOSS && regular && dependence_is_exact(kept);
    if (loss == NO_LOSS || (exact && loss == BY_ROUNDING_X)) {
        return s;
    }
    answer_reset(w.best, INFINITE) /*@ ghost (w.data) */;
    copy(w.best.x, w.trial.x, size_of(w.data.n, w.data.nrhs));
    copy(w.best.errors, w.trial.errors, exact ? 0 : w.data.nrhs);
    return kept;
}
