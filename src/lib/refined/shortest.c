/* The shortest X, in the caller's units, where the rank is below N.
 *
 * With A1 the independent columns and A2 the others, x fits best exactly when x1 + W x2 = t, where
 * W = pinv(A1) A2 and t = pinv(A1) b. Both are refined. The shortest x that meets those equations is then
 * a second problem for the same iteration. */

/* The shortest solutions of C' x = c, for the system of an n x k matrix C. Entry i of side j is
 * c[j k + i] 2^(of_sides[j] - of_rows[i]). */
static void solve_shortest(struct system *s, struct pairs c, const int *of_rows,
                           const int *of_sides, enum effort effort, struct answer a)
{
    memset(s->b, 0, s->m * sizeof(double));
    for (size_t j = 0; j < a.nrhs; j++) {
        int top = INT_MIN / 2;
        for (size_t i = 0; i < s->rank; i++) {
            const double value = c.high[j * s->rank + i];
            const int exponent = exponent_of(value) - of_rows[i] - s->exponents[i];
            top = value != 0 && exponent > top ? exponent : top;
        }
        for (size_t k = 0; k < s->rank; k++) {
            const size_t i = (size_t)s->columns[k];
            pair_put(s->c, k,
                     pair_scaled(pair_at(c, j * s->rank + i), -of_rows[i] - s->exponents[i] - top));
        }
        const double error = iterate(s, effort) / s->inverse;
        for (size_t i = 0; i < a.n; i++) {
            answer_put(a, j * a.n + i, settled(s->r, s->f.high, i, error), error,
                       top + of_sides[j]);
        }
    }
}

/* Factors C, and solves as above. Where its columns are dependent, the errors are infinite. */
static int factor_and_solve(struct pairs matrix, size_t k, struct pairs c, const int *of_rows,
                            const int *of_sides, enum effort effort, struct answer a)
{
    struct system s;
    const int info = system_open(&s, a.n, k, matrix, UNIT);
    for (size_t i = 0; i < a.n * a.nrhs; i++) {
        a.error[i] = INFINITY;
    }
    if (info == 0 && s.rank == k) {
        solve_shortest(&s, c, of_rows, of_sides, effort, a);
    }
    pool_free(&s.pool);
    return info;
}

/* If the rows of A are independent, A x = b are such equations already. That is far cheaper, but good only if the
 * columns are of like size. */
static int shortest_from_rows(const struct system *s, const double *b, struct answer a)
{
    struct pool pool = {0};
    double *transposed = pool_doubles(&pool, s->n, s->m);
    const struct pairs c = pool_pairs(&pool, s->m, a.nrhs);
    const int *zeros = pool_take(&pool, s->m + a.nrhs, 1, sizeof *zeros);
    int info = CODLS_NO_MEMORY;
    if (!pool.failed) {
        for (size_t j = 0; j < s->n; j++) {
            for (size_t i = 0; i < s->m; i++) {
                transposed[i * s->n + j] = column_of(s, j)[i];
            }
        }
        memcpy(c.high, b, s->m * a.nrhs * sizeof *b);
        info = factor_and_solve((struct pairs){transposed, NULL}, s->m, c, zeros, zeros, QUICK, a);
    }
    pool_free(&pool);
    return info;
}

/* [W t], for the scaled columns. Its rows are the unknowns unknowns[0 .. rank - 1], and its columns the other
 * unknowns and then the right-hand sides. Each has the exponent by which its column of A or B was scaled. */
struct tableau {
    size_t rank;
    size_t others;
    size_t width;
    struct pairs entries;
    int *unknowns;
    int *exponents;
};

static struct tableau tableau_new(struct pool *pool, const struct system *s, size_t nrhs)
{
    struct tableau t = {s->rank, s->n - s->rank, s->n - s->rank + nrhs, {NULL, NULL}, NULL, NULL};
    t.entries = pool_pairs(pool, t.rank, t.width);
    t.unknowns = pool_take(pool, s->n, 1, sizeof *t.unknowns);
    t.exponents = pool_take(pool, s->n + nrhs, 1, sizeof *t.exponents);
    return t;
}

/* Fills the tableau, and a second one whose entries are moved at random by far more than their errors. The
 * difference of the two solutions then bounds what those errors do. Returns whether all has converged. */
static bool tableau_fill(struct tableau both[2], struct system *s, const double *b,
                         enum effort effort)
{
    const struct tableau t = both[0];
    bool converged = true;
    for (size_t k = 0; k < s->n; k++) {
        t.unknowns[k] = s->columns[k];
        t.exponents[k] = s->exponents[s->columns[k]];
    }
    for (size_t j = 0; j < t.width && converged; j++) {
        t.exponents[t.rank + j] =
            load_column(s, j < t.others ? column_of(s, (size_t)s->columns[t.rank + j])
                                        : b + (j - t.others) * s->m);
        const double error = iterate(s, effort);
        converged = error < INFINITY;
        for (size_t i = 0, place = j * t.rank; i < t.rank; i++, place++) {
            /* An unknown that has no part in a dependence must have none here: its units may be 1e30 times smaller. */
            const struct pair value = settled(s->x, s->g, i, error);
            const double move =
                0x1p12 * scattered(place) * (error + UNIT * UNIT * fabs(value.high));
            pair_put(t.entries, place, value);
            pair_put(both[1].entries, place, pair_add(value, (struct pair){move, 0}));
        }
    }
    memcpy(both[1].unknowns, t.unknowns, s->n * sizeof(int));
    memcpy(both[1].exponents, t.exponents, (t.rank + t.width) * sizeof(int));
    return converged;
}

static void swap(int *list, size_t i, size_t k)
{
    const int kept = list[i];
    list[i] = list[k];
    list[k] = kept;
}

/* A step of Gauss and Jordan: the unknowns of row p and of column q change places. */
static void exchange(struct tableau t, size_t p, size_t q)
{
    const struct pair pivot = pair_at(t.entries, q * t.rank + p);
    for (size_t j = 0; j < t.width; j++) {
        const struct pair factor = pair_divide(pair_at(t.entries, j * t.rank + p), pivot);
        for (size_t i = 0; i < t.rank && j != q; i++) {
            const struct pair old = pair_at(t.entries, j * t.rank + i);
            const struct pair rest = pair_add(
                old, pair_negated(pair_multiply(factor, pair_at(t.entries, q * t.rank + i))));
            const bool cancelled = fabs(rest.high) < 0x1p-98 * fabs(old.high);
            pair_put(t.entries, j * t.rank + i,
                     i == p      ? factor
                     : cancelled ? (struct pair){0, 0}
                                 : rest);
        }
    }
    for (size_t i = 0; i < t.rank; i++) {
        const struct pair top =
            i == p ? (struct pair){1, 0} : pair_negated(pair_at(t.entries, q * t.rank + i));
        pair_put(t.entries, q * t.rank + i, pair_divide(top, pivot));
    }
    swap(t.unknowns, p, t.rank + q);
    swap(t.exponents, p, t.rank + q);
}

/* Exchanges unknowns until no entry of W is large in the caller's units, so that [I W] is well conditioned
 * in those. Each exchange multiplies a determinant by more than 2^9, so they come to an end. */
static void balance(struct tableau t)
{
    for (;;) {
        int most = 10;
        size_t best = SIZE_MAX;
        for (size_t place = 0; place < t.rank * t.others; place++) {
            const double value = t.entries.high[place];
            const int size = exponent_of(value) + t.exponents[t.rank + place / t.rank] -
                             t.exponents[place % t.rank];
            if (value != 0 && size > most) {
                most = size;
                best = place;
            }
        }
        if (best == SIZE_MAX) {
            return;
        }
        exchange(t, best % t.rank, best / t.rank);
    }
}

/* `matrix` has room for [I W]', which is n x rank. */
static int tableau_solve(struct tableau t, struct pairs matrix, enum effort effort, struct answer a)
{
    balance(t);
    for (size_t i = 0; i < t.rank; i++) {
        for (size_t k = 0; k < a.n; k++) {
            pair_put(matrix, i * a.n + (size_t)t.unknowns[k],
                     k < t.rank ? (struct pair){k == i, 0}
                                : pair_scaled(pair_at(t.entries, (k - t.rank) * t.rank + i),
                                              t.exponents[k] - t.exponents[i]));
        }
    }
    const struct pairs c = {t.entries.high + t.others * t.rank, t.entries.low + t.others * t.rank};
    return factor_and_solve(matrix, t.rank, c, t.exponents, t.exponents + a.n, effort, a);
}

static int shortest_from_tableau(struct system *s, const double *b, bool thorough, struct answer a)
{
    struct pool pool = {0};
    struct tableau both[2];
    both[0] = tableau_new(&pool, s, a.nrhs);
    both[1] = tableau_new(&pool, s, a.nrhs);
    const struct pairs matrix = pool_pairs(&pool, a.n, s->rank);
    const struct pairs room = pool_pairs(&pool, a.n, a.nrhs);
    const struct answer answers[2] = {a, {a.n, a.nrhs, room.high, room.low}};
    int info = pool.failed ? CODLS_NO_MEMORY : 0;
    const bool filled = info == 0 && tableau_fill(both, s, b, thorough ? THOROUGH : FULL);
    for (int k = 0; k < 2 && filled && info == 0; k++) {
        info = tableau_solve(both[k], matrix, thorough ? THOROUGH : QUICK, answers[k]);
    }
    for (size_t i = 0; i < a.n * a.nrhs; i++) {
        a.error[i] =
            filled ? a.error[i] + fabs(a.x[i] - answers[1].x[i]) + answers[1].error[i] : INFINITY;
    }
    pool_free(&pool);
    return info;
}
