/* Bjorck's iteration: x and r are corrected together, from residuals in extended precision. Correcting x alone
 * would stall where the residual is large. */

/* How far to go. QUICK and FULL have residuals of twice the precision of a double, and THOROUGH of three times.
 * QUICK stops when x is good for one double, and the others when nothing more is to be gained. */
enum effort { QUICK, FULL, THOROUGH };

enum { MOST_STALLS = 3 };

/* Puts b - r - A x into f.high, and c - A' r into g. */
static void find_residuals(struct system *s, bool thorough)
{
    for (size_t i = 0; i < s->m; i++) {
        s->f.high[i] = s->b[i];
        s->f.middle[i] = s->f.low[i] = 0;
    }
    add_multiple(s->m, s->f, s->r.high, scale_of(0), (struct pair){-1, 0}, thorough);
    add_multiple(s->m, s->f, s->r.low, scale_of(0), (struct pair){-1, 0}, thorough);
    for (size_t k = 0; k < s->rank; k++) {
        const size_t j = (size_t)s->columns[k];
        const struct scale scale = scale_of(-s->exponents[j]);
        double parts[3][SPREAD] = {{-s->c.high[k]}, {-s->c.low[k]}};
        const struct sums g = {parts[0], parts[1], parts[2]};
        const double *const halves[] = {s->given.high, s->given.low, NULL};
        for (const double *const *half = halves; *half; half++) {
            add_multiple(s->m, s->f, *half + j * s->m, scale, pair_negated(pair_at(s->x, k)),
                         thorough);
            add_products(s->m, g, *half + j * s->m, scale, s->r, thorough);
        }
        fold(g);
        s->g[k] = -total_of(g, 0);
    }
    for (size_t i = 0; i < s->m; i++) {
        s->f.high[i] = total_of(s->f, i);
    }
}

static void correct(struct pairs x, const double *correction, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        pair_put(x, i, pair_add(pair_at(x, i), (struct pair){correction[i], 0}));
    }
}

/* What the rounding of the residuals leaves in x. An error in f is multiplied by pinv(A), and one in g twice. */
static double noise_of(const struct system *s, double x_norm, double r_norm, bool thorough)
{
    const double unit = 4 * UNIT * UNIT * (thorough ? UNIT : 1);
    const double root = sqrt((double)s->rank);
    const double in_f = unit * ((double)s->rank + 4) * (r_norm + root * x_norm);
    const double in_g = unit * ((double)s->m / SPREAD + 8) * root * r_norm;
    return s->inverse * (in_f + s->inverse * in_g);
}

/* Solves the system for its b and c. Returns a bound on the error of x, beyond its rounding to pairs; that of r is
 * smaller by the factor `inverse`. It is infinite if the iteration has not converged. */
static double iterate(struct system *s, enum effort effort)
{
    /* A step leaves at most this part of its correction as the error. Where the condition number gives no such
     * bound, the corrections that are seen to fall do. */
    const double rate = fmin(16, 32 * ((double)s->rank + sqrt((double)s->m)) * UNIT * s->inverse);
    memset(s->x.high, 0, s->rank * sizeof(double));
    memset(s->x.low, 0, s->rank * sizeof(double));
    memset(s->r.high, 0, s->m * sizeof(double));
    memset(s->r.low, 0, s->m * sizeof(double));
    memcpy(s->f.high, s->b, s->m * sizeof(double));
    memcpy(s->g, s->c.high, s->rank * sizeof(double));
    double least = INFINITY;
    for (int stalls = 0;;) { /* each pass is a stall, or nears the goal by a fixed factor */
        system_solve(s);
        correct(s->x, s->g, s->rank);
        correct(s->r, s->f.high, s->m);
        const double x_norm = norm_of(s->rank, s->x.high);
        const double r_norm = norm_of(s->m, s->r.high);
        const double size = x_norm + s->inverse * r_norm;
        const double change = norm_of(s->rank, s->g) + s->inverse * norm_of(s->m, s->f.high);
        const double noise = noise_of(s, x_norm, r_norm, effort == THOROUGH);
        const double goal =
            noise + (effort == QUICK ? 0x1p-68 * x_norm : 0) + rate * 0x1p-102 * size;
        stalls += !(change < 0.7 * least);
        least = fmin(least, change);
        if (rate * change <= goal || stalls >= MOST_STALLS) {
            return rate * change <= 0x1p-50 * size ? rate * change + noise : INFINITY;
        }
        find_residuals(s, effort == THOROUGH);
    }
}

/* Sets b to a column, scaled, and c to 0. Returns the power of two by which b was divided. */
static int load_column(struct system *s, const double *column)
{
    const int exponent = norm_exponent(s->m, column, s->b);
    const struct scale scale = scale_of(-exponent);
    for (size_t i = 0; i < s->m; i++) {
        s->b[i] = scaled(column[i], scale);
    }
    memset(s->c.high, 0, s->rank * sizeof(double));
    memset(s->c.low, 0, s->rank * sizeof(double));
    return exponent;
}

/* If the columns are in truth dependent, the iteration still converges for a b that they can fit, to one solution
 * of many. It cannot for a c at random. */
static bool is_regular(struct system *s)
{
    if (s->inverse < 0x1p32) {
        return true;
    }
    memset(s->b, 0, s->m * sizeof(double));
    for (size_t k = 0; k < s->rank; k++) {
        pair_put(s->c, k, (struct pair){scattered(k), 0});
    }
    return iterate(s, THOROUGH) < INFINITY;
}

/* X and its errors, both n x nrhs, in the caller's units. */
struct answer {
    size_t n;
    size_t nrhs;
    double *x;
    double *error;
};

/* An entry of x or r; or 0, if it is within the error and its last correction was no smaller than itself. A tiny
 * entry that is real does not move so. */
static struct pair settled(struct pairs x, const double *correction, size_t i, double error)
{
    return fabs(x.high[i]) > fmin(error, 4 * fabs(correction[i])) ? pair_at(x, i)
                                                                  : (struct pair){0, 0};
}

/* Sets an entry to a settled value times 2^exponent, rounded. */
static void answer_put(struct answer a, size_t place, struct pair value, double error, int exponent)
{
    const double bound = 2 * error + fabs(value.low) + 0x1p-60 * fabs(value.high);
    a.x[place] = error < INFINITY ? ldexp(value.high, exponent) : 0;
    a.error[place] = ldexp(bound, exponent) + (bound > 0) * DBL_TRUE_MIN;
}
