#include "cause.h"

#include <math.h>

/* Two answers are the same if they differ by this part of one of them, in norm. */
#define SAME 0.01L

static bool is_best_fit(const struct evidence *e)
{
    return finding_of(e->fit->reading) == WITHIN;
}

const char *best_fit_words(const struct evidence *e)
{
    return e->reference->by_threshold ? "fits as closely as the threshold asks"
           : e->fit->is_equal         ? "fits as well as any"
                                      : "fits within rounding of the best";
}

int digits_too_few(const struct evidence *e)
{
    const struct candidate *c = e->candidate;
    const struct problem *p = c->problem;
    const struct rounding rounding = rounding_of(c->written, 0, c->written->columns);
    const double digits = e->accuracy->in_norm;
    if (rounding.digits <= 1 || rounding.digits > DBL_DIG ||
        !(digits > 0 && digits < fmin(rounding.digits + 2, 14.6))) {
        return 0;
    }
    if (e->counted != c->x) { /* rounding moves the nearest solution too, so the norm has to do */
        return rounding.digits > 2 && digits >= rounding.digits - 1 ? rounding.digits : 0;
    }
    /* Every entry is the right one, but for its rounding in the file and a tenth of that from the solver. */
    const struct grid right = in_user_units(&e->reference->x, p);
    bool explained = true;
    for (size_t k = 0; k < grid_size(&right) && explained; k++) {
        const int i = (int)(k % (size_t)right.rows);
        const long double unit =
            entry_unit(p, i, (int)(k / (size_t)right.rows), e->reference->x.values[k]);
        explained =
            fabsl((long double)c->written->values[k] - right.values[k]) <=
            rounding_error(rounding, c->written->values[k]) +
                ldexpl(unit, p->exponents ? p->exponents[i] : 0) * powl(10, -rounding.digits);
    }
    return explained ? rounding.digits : 0;
}

/* Whether X is made of floats, as far as its digits show, and has about as many digits as those can. */
static bool looks_single(const struct evidence *e)
{
    const struct grid *written = e->candidate->written;
    const struct rounding rounding = rounding_of(written, 0, written->columns);
    bool single = e->accuracy->in_norm >= 2 && e->accuracy->in_norm < 9.6;
    bool is_short = true; /* as 0.5 is, which is a float only by chance */
    for (size_t k = 0; single && k < grid_size(written); k++) {
        const double x = written->values[k];
        single = fabs(x) <= FLT_MAX && fabs(x - (float)x) <= rounding_error(rounding, x);
        is_short = is_short && fmod(ldexp(frexp(x, &(int){0}), 16), 1) == 0;
    }
    return single && !is_short && (rounding.digits == 0 || rounding.digits > FLT_DIG);
}

/* The names of the unknowns that are 0 in all of X and not in the reference; null if none is, or all are. */
static const char *dropped_columns(const struct evidence *e)
{
    const struct grid *x = e->candidate->x;
    int *numbers = allocate((size_t)x->rows, sizeof *numbers);
    int count = 0;
    for (int i = 0; i < x->rows; i++) {
        bool is_zero = true;
        bool should_be = true;
        for (int j = 0; j < x->columns; j++) {
            is_zero = is_zero && *grid_at(x, i, j) == 0;
            should_be = should_be && *grid_at(&e->reference->x, i, j) == 0;
        }
        numbers[count] = i + 1;
        count += is_zero && !should_be;
    }
    return count > 0 && grid_norm(x) > 0
               ? grid_column_names(&e->candidate->problem->a, numbers, count, " and ")
               : NULL;
}

/* The rank at which the SVD's solution is X, and far nearer to it than the reference is; or -1. In the basis V, that
 * solution has the coordinates (U' b) / sigma up to its rank, and then none. */
static int rank_of_x(const struct evidence *e)
{
    const struct precise_runs *r = e->runs;
    SCRATCH;
    const codls_mp_matrix *x = grid_widen(e->candidate->x, r->a->bits);
    const codls_mp_matrix *coordinates = transposed_product(r->svd->v, x);
    const int most = runs_count_above(r, 0);
    /* Each further rank replaces one coordinate's own square by that of its error. */
    long double gain = 0;
    long double best_gain = 0;
    int nearest = 0;
    for (int k = 0; k < most; k++) {
        for (int j = 0; j < x->columns; j++) {
            const long double right = value_at(r->svd->utb, k, j) / runs_sigma(r, k);
            gain += right * (2 * value_at(coordinates, k, j) - right);
        }
        nearest = gain > best_gain ? k + 1 : nearest;
        best_gain = fmaxl(best_gain, gain);
    }
    const long double distance = frobenius_norm(difference_of(x, runs_solve(r, nearest)));
    const long double error =
        frobenius_norm(difference_of(x, grid_widen(&e->reference->x, x->bits)));
    return nearest > 0 && distance <= SAME * fminl(frobenius_norm(x), error) ? nearest : -1;
}

static struct cause other_rank(const struct evidence *e)
{
    const struct reference *r = e->reference;
    const int rank = e->candidate->is_mb02qd ? e->own_rank : e->runs ? rank_of_x(e) : -1;
    if (rank < 0 || rank == r->rank) {
        return (struct cause){0};
    }
    return (struct cause){
        "other_rank",
        formatted("%s %s %d, where %s %d.", e->candidate->is_mb02qd ? "MB02QD" : "Its solver",
                  rank < r->rank ? "cut the rank to" : "kept rank", rank,
                  r->by_threshold ? "the given threshold sets" : "the data has rank", r->rank)};
}

static bool is_longer(const struct evidence *e, long double factor)
{
    const struct candidate *c = e->candidate;
    bool longer = false;
    for (int j = 0; j < c->x->columns; j++) {
        longer =
            longer || grid_column_norm(c->x, j) > factor * grid_column_norm(&e->reference->x, j);
    }
    return longer && is_best_fit(e) && !c->any_solution && e->reference->rank < c->x->rows;
}

bool is_plainly_longer(const struct evidence *e)
{
    return e->passes_as_any && is_longer(e, 1 + SAME);
}

static struct cause not_shortest(const struct evidence *e)
{
    const bool is_moved = e->reference->source == FROM_TWIN;
    /* That X passes as any solution shows that even a slight excess lies in the null space. */
    const bool found = is_moved ? e->passes_as_any : is_longer(e, e->passes_as_any ? 1 : 1 + SAME);
    if (!found) {
        return (struct cause){0};
    }
    return (struct cause){"not_least_norm",
                          formatted("X %s, but %s.%s", best_fit_words(e),
                                    is_moved ? "has other free elements" : "is not of least norm",
                                    e->passes_as_any ? " With --any-solution it is right." : "")};
}

static struct cause of_precision(const struct evidence *e)
{
    const int digits = digits_too_few(e);
    if (digits > 0) {
        return (struct cause){
            "too_few_digits",
            formatted(
                "X is written with only %d digits, and that explains its error. Write it with 17.",
                digits)};
    }
    if (e->candidate->is_single && e->accuracy->fewest >= 6) {
        return (struct cause){"single_precision",
                              "X is as right as float32 can be, and that is not enough."};
    }
    if (!e->candidate->is_single && looks_single(e)) {
        return (struct cause){
            "single_precision",
            "X has the precision of float32. It came as doubles, and so is judged as doubles."};
    }
    return (struct cause){0};
}

static struct cause left_out(const struct evidence *e)
{
    const char *names = is_best_fit(e) || e->candidate->is_mb02qd ? NULL : dropped_columns(e);
    return (struct cause){
        .sentence =
            names ? formatted("X is 0 for %s, as if its solver had left that out.", names) : NULL};
}

struct cause cause_of(const struct evidence *e)
{
    /* The first of these that finds something. */
    struct cause (*const finders[])(const struct evidence *) = {left_out, other_rank, of_precision,
                                                                not_shortest};
    struct cause cause = {0};
    for (size_t k = 0; k < sizeof finders / sizeof *finders && !cause.sentence; k++) {
        cause = finders[k](e);
    }
    if (!cause.sentence) {
        const double fitted = e->fit->fitted_digits;
        cause.sentence =
            formatted(fitted >= e->accuracy->fewest + 2
                          ? "The fitted values have %.1f correct digits, so X errs where the fit "
                            "hardly shows it, as along columns that are nearly dependent."
                          : "The fitted values have only %.1f correct digits, so the "
                            "conditioning does not explain the error.",
                      digits_shown(fitted));
    }
    return cause;
}
