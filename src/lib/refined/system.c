/* The system r + A x = b, A' r = c, with the factors that solve it in double precision. A is the independent
 * columns of a given matrix, each scaled by a power of two to a norm near 1.
 *
 * With c = 0, x minimises |A x - b| and r is its residual. With b = 0, r is the shortest solution of A' r = c. */

struct system {
    size_t m;
    size_t n;
    struct pairs given; /* m x n; without low parts if they are null */
    int *exponents;     /* column j is divided by 2^exponents[j] */
    size_t rank;
    int *columns; /* from 0; the first `rank` are those of A */
    int *rows;    /* from the heaviest, as the factors have them */
    double *factors;
    double *
        work; /* the solver's workspace, which has the scalar factors of Q from its second entry on */
    double inverse; /* an estimate, from above, of the norm of pinv(A) */

    double *b;
    struct pairs c;
    struct pairs x;
    struct pairs r;
    struct sums f; /* the residuals of the two equations, and then the corrections of r and x */
    double *g;
    double *sorted;
    struct pool pool;
};

static const double *column_of(const struct system *s, size_t j)
{
    return s->given.high + j * s->m;
}

/* The power of two by which to divide x for a norm in [1/2, 1). `copy` is scratch. */
static int norm_exponent(size_t m, const double *x, double *copy)
{
    const double norm = norm_of(m, x);
    if (norm > 0x1p-400 && norm < 0x1p400) {
        return exponent_of(norm);
    }
    const int rough = norm > 1 ? 700 : -700;
    for (size_t i = 0; i < m; i++) {
        copy[i] = ldexp(x[i], -rough);
    }
    return rough + exponent_of(norm_of(m, copy));
}

/* A counting sort by the binade of each row's largest entry. With the heavy rows first, the error of pivoted
 * QR in each row is in proportion to that row. */
static void sort_rows(struct system *s)
{
    enum { BINADES = 1076 };
    double *sizes = s->b;
    for (size_t j = 0; j < s->n; j++) {
        raise_sizes(s->m, sizes, column_of(s, j), scale_of(-s->exponents[j]));
    }
    int starts[BINADES + 1] = {0};
    for (size_t i = 0; i < s->m; i++) {
        sizes[i] = 1 - exponent_of(fmin(sizes[i], 1) + DBL_TRUE_MIN);
        starts[(int)sizes[i] + 1]++;
    }
    for (int depth = 0; depth < BINADES; depth++) {
        starts[depth + 1] += starts[depth];
    }
    for (size_t i = 0; i < s->m; i++) {
        s->rows[starts[(int)sizes[i]]++] = (int)i;
    }
}

/* Factors the first `count` of `columns`, and leaves them in the order of the pivots. If an entry is not
 * finite, the solver writes nothing, and the rank is 0. */
static void factor(struct system *s, size_t count, double rcond, int *jpvt)
{
    for (size_t k = 0; k < count; k++) {
        const double *column = column_of(s, (size_t)s->columns[k]);
        const struct scale scale = scale_of(-s->exponents[s->columns[k]]);
        for (size_t i = 0; i < s->m; i++) {
            s->factors[k * s->m + i] = scaled(column[s->rows[i]], scale);
        }
    }
    const int m = (int)s->m;
    const int n = (int)count;
    int rank = 0;
    double sval[3] = {0};
    for (int k = 0; k < n; k++) {
        jpvt[k] = k + 1;
    }
    (void)codls_mb02qd('L', 'N', m, n, 0, rcond, 0, s->factors, m, NULL, m > n ? m : n, NULL, jpvt,
                       &rank, sval, s->work, codls_workspace_size(m, n, 0));
    for (size_t k = 0; k < count; k++) {
        jpvt[k] = s->columns[jpvt[k] - 1];
    }
    memcpy(s->columns, jpvt, count * sizeof *jpvt);
    s->rank = (size_t)rank;
    s->inverse = 1 / sval[1];
}

/* x = inv(R) x, and x = inv(R') x. */
static void solve_upper(const struct system *s, double *x)
{
    for (size_t k = s->rank; k-- > 0;) {
        x[k] /= s->factors[k * s->m + k];
        subtract(k, x, x[k], s->factors + k * s->m);
    }
}

static void solve_lower(const struct system *s, double *x)
{
    for (size_t k = 0; k < s->rank; k++) {
        double known = 0;
        add_dot(k, s->factors + k * s->m, x, &known);
        x[k] = (x[k] - known) / s->factors[k * s->m + k];
    }
}

static void reflect(const struct system *s, size_t k, double *x)
{
    const double *v = s->factors + k * s->m + k + 1;
    double w = x[k];
    add_dot(s->m - k - 1, v, x + k + 1, &w);
    w *= s->work[1 + k];
    x[k] -= w;
    subtract(s->m - k - 1, x + k + 1, w, v);
}

/* A number between 1 and 2 in size that has nothing to do with any problem. */
static double scattered(size_t k)
{
    uint64_t bits = ((uint64_t)k + 1) * 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 29U) * 0xbf58476d1ce4e5b9U;
    const double uniform = (double)(bits >> 11U) * 0x1p-52 - 1;
    return uniform + copysign(1, uniform);
}

/* The solver's own estimate can be far too low, as on Kahan's matrix. A step of inverse iteration mends that. */
static void estimate_inverse(struct system *s)
{
    for (size_t k = 0; k < s->rank; k++) {
        s->g[k] = scattered(k);
    }
    solve_lower(s, s->g);
    const double before = norm_of(s->rank, s->g);
    solve_upper(s, s->g);
    s->inverse = 2 * fmax(s->inverse, norm_of(s->rank, s->g) / before);
}

/* For m and n above 0. Returns 0 or CODLS_NO_MEMORY. The caller frees the pool in any case. */
static int system_open(struct system *s, size_t m, size_t n, struct pairs given, double rcond)
{
    const size_t order = m < n ? m : n;
    *s = (struct system){.m = m, .n = n, .given = given};
    struct pool *pool = &s->pool;
    int *jpvt = pool_take(pool, n, 1, sizeof *jpvt);
    s->exponents = pool_take(pool, n, 1, sizeof *s->exponents);
    s->columns = pool_take(pool, n, 1, sizeof *s->columns);
    s->rows = pool_take(pool, m, 1, sizeof *s->rows);
    s->factors = pool_doubles(pool, m, n);
    s->work = pool_doubles(pool, n, 4);
    s->b = pool_doubles(pool, m, 1);
    s->c = pool_pairs(pool, order, 1);
    s->x = pool_pairs(pool, order, 1);
    s->r = pool_pairs(pool, m, 1);
    const struct pairs upper = pool_pairs(pool, m, 1);
    s->f = (struct sums){upper.high, upper.low, pool_doubles(pool, m, 1)};
    s->g = pool_doubles(pool, order, 1);
    s->sorted = pool_doubles(pool, m, 1);
    if (pool->failed) {
        return CODLS_NO_MEMORY;
    }
    for (size_t j = 0; j < n; j++) {
        s->columns[j] = (int)j;
        s->exponents[j] = norm_exponent(m, column_of(s, j), s->sorted);
    }
    sort_rows(s);
    factor(s, n, rcond, jpvt);
    /* Below full rank the solver turns R11 into T11, so the independent columns are factored again. */
    for (size_t count = n; s->rank < count;) {
        count = s->rank;
        factor(s, count, 0, jpvt);
    }
    estimate_inverse(s);
    return 0;
}

/* Solves the system for the right-hand sides f.high and g, which become r and x. */
static void system_solve(struct system *s)
{
    double *y = s->sorted;
    for (size_t i = 0; i < s->m; i++) {
        y[i] = s->f.high[s->rows[i]];
    }
    for (size_t k = 0; k < s->rank; k++) {
        reflect(s, k, y);
    }
    solve_lower(s, s->g);
    for (size_t k = 0; k < s->rank; k++) {
        const double top = s->g[k];
        s->g[k] = y[k] - top;
        y[k] = top;
    }
    solve_upper(s, s->g);
    for (size_t k = s->rank; k-- > 0;) {
        reflect(s, k, y);
    }
    for (size_t i = 0; i < s->m; i++) {
        s->f.high[s->rows[i]] = y[i];
    }
}
