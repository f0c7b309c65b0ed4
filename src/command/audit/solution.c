#include "solution.h"

#include <math.h>
#include <stdlib.h>

/* A loss of fit below this part of |b| is taken for rounding whatever the sizes of the columns. */
#define SLIGHT 0x1p-26L

struct subject subject_open(const struct trial *t, const struct grid *x)
{
    const struct reference *r = t->reference;
    struct subject s = {.x = grid_widen(x, r->a->bits)};
    codls_mp_matrix *residual = codls_mp_residual(r->a, r->b, s.x);
    s.residuals = allocate((size_t)x->columns, sizeof *s.residuals);
    for (int j = 0; j < x->columns; j++) {
        s.residuals[j] = column_norm(residual, j);
    }
    codls_mp_free(residual);
    s.backward_errors = backward_errors(r->a, r->svd, r->b, s.x);
    return s;
}

void subject_close(struct subject *s)
{
    codls_mp_free(s->x);
    free(s->residuals);
    free(s->backward_errors);
}

/* One right-hand side of a comparison. */
struct side {
    const struct trial *trial;
    const struct target *target;
    int j;
    struct aim aim;
    long double b_norm;
    long double x_norm;
    long double dropped; /* what truncation may have taken from A */
    bool any_solution;
};

/* sqrt(r^2 + e^2) - r: what an error e in A x adds to a least residual r. */
static long double added(long double r, long double e)
{
    return share(e * e, hypotl(r, e) + r);
}

/* The residual of X, less that of the target, over |b|. */
static struct reading read_fit(const struct side *s, long double residual)
{
    const struct trial *t = s->trial;
    const long double delta = stable_error(t->problem);
    const long double least = s->aim.residual;
    long double terms = s->b_norm;
    for (int i = 0; i < s->target->x->rows; i++) {
        terms += t->column_norms[i] * fabsl(value_at(s->target->x, i, s->j));
    }
    /* Errors in proportion to each column, as QR makes them, and those of subnormal numbers. */
    const long double by_columns = delta * terms +
                                   (t->rounding - delta * t->norm) * (1 + s->aim.norm) +
                                   t->norm * trial_underflow(t);
    const long double turn = fminl(1, delta * s->target->scaled_condition) * least;
    /* Errors in proportion to all of A, as the SVD makes them. They never excuse half of b,
     * unless free elements have made X as large as the user liked. */
    const long double tilt = s->target->rank > 0 ? fminl(1, t->dropped / s->target->sigma) : 0;
    const long double by_norm = fminl((t->dropped * s->aim.norm + tilt * least) / 4,
                                      s->target->source == FROM_TWIN ? INFINITY : s->b_norm / 2);
    const long double slight =
        s->any_solution ? SLIGHT * s->b_norm : fminl(by_norm, SLIGHT * s->b_norm);
    const long double by_cut =
        s->dropped > 0
            ? 2 * s->dropped * s->aim.norm + fminl(1, share(s->dropped, s->target->sigma)) * least
            : 0;

    const long double limit =
        s->aim.other_residual - least + added(least, turn) + by_columns + slight;
    const long double explained = limit + added(least, turn + by_norm) + by_cut;
    const long double unit = fmaxl(DBL_MIN, s->b_norm > 0 ? s->b_norm : terms);
    return (struct reading){fmaxl(0, residual - least) / unit, limit / unit, explained / unit};
}

/* The error of X, and the part of it that lies in the null space. */
struct errors {
    codls_mp_matrix *whole;
    codls_mp_matrix *null_part;
};

static struct errors errors_of(const struct trial *t, const struct subject *subject,
                               const struct target *target, bool any_solution)
{
    const codls_mp_matrix *x = subject->x;
    struct errors e = {.whole = difference_of(x, target->x)};
    if (target->rank == x->rows) {
        e.null_part = codls_mp_new(x->rows, x->columns, x->bits);
        return e;
    }
    codls_mp_matrix *basis = codls_mp_copy(t->reference->svd->v, x->rows, target->rank, x->bits);
    codls_mp_matrix *coordinates = transposed_product(basis, e.whole);
    e.null_part = codls_mp_residual(basis, e.whole, coordinates);
    codls_mp_free(basis);
    codls_mp_free(coordinates);
    if (any_solution) { /* the error is then the distance from the nearest solution */
        codls_mp_matrix *rest = difference_of(e.whole, e.null_part);
        codls_mp_free(e.whole);
        codls_mp_free(e.null_part);
        e = (struct errors){rest, codls_mp_new(x->rows, x->columns, x->bits)};
    }
    return e;
}

/* The error with the columns brought to one size; and in the file's units, if those are others. */
static long double scaled_error(const struct side *s, const codls_mp_matrix *error)
{
    const struct trial *t = s->trial;
    const codls_mp_matrix *x = s->target->x;
    const long double size = weighted_norm(x, s->j, t->column_norms);
    const long double unit = s->aim.zero || size == 0 ? fmaxl(s->b_norm, t->norm * DBL_MIN) : size;
    long double worst = share(weighted_norm(error, s->j, t->column_norms), unit);
    if (t->problem->exponents && !s->aim.zero) {
        long double *units = allocate((size_t)x->rows, sizeof *units);
        for (int i = 0; i < x->rows; i++) {
            units[i] = ldexpl(1, t->problem->exponents[i]);
        }
        worst = fmaxl(worst, weighted_norm(error, s->j, units) / weighted_norm(x, s->j, units));
        free(units);
    }
    return worst;
}

static void read_errors(struct reading *readings, const struct side *s, const struct errors *e)
{
    const struct trial *t = s->trial;
    const struct target *target = s->target;
    const long double size = t->dropped + s->dropped;
    const long double gain = target->rank > 0 ? amplification(target->sigma, size) : 0;
    const long double bound = trial_error_bound(t, s->j, size, gain, s->aim.norm, s->aim.residual) +
                              (s->any_solution && s->b_norm > 0 ? gain * SLIGHT * s->b_norm : 0);
    /* A solution that is 0 has no digits. There the error is set against the size that b and A suggest. */
    const long double unit =
        s->aim.zero ? fmaxl(DBL_MIN, s->b_norm / (t->norm > 0 ? t->norm : 1)) : s->aim.norm;
    const long double most = s->aim.zero ? SLIGHT : MOST_ERROR;
    readings[FORWARD] = (struct reading){column_norm(e->whole, s->j) / unit,
                                         fminl(most, bound / unit), bound / unit};
    /* Normwise stability bounds no single unknown, so it explains any scaled error. */
    const bool stable = finding_of(readings[FORWARD]) != BEYOND;
    readings[SCALED] = (struct reading){scaled_error(s, e->whole), most, stable ? INFINITY : most};

    /* The row space of a stable solver is within the angle size * gain of the true one. With free
     * elements, the basis that they refer to turns as well. */
    const long double angle = target->rank < target->x->rows ? size * gain : 0;
    const long double astray =
        target->source == FROM_TWIN || isinf(bound)
            ? bound
            : (angle + stable_error(t->problem)) * (s->aim.norm + bound) + trial_underflow(t);
    readings[NULL_PART] = (struct reading){column_norm(e->null_part, s->j) / fmaxl(unit, s->x_norm),
                                           fminl(most, astray / unit), astray / unit};
}

struct comparison compare(const struct trial *t, const struct subject *subject, int rank,
                          bool any_solution)
{
    any_solution = any_solution && rank < subject->x->rows;
    struct comparison c = {.target = target_at(t, rank, any_solution),
                           .finding = WITHIN,
                           .any_solution = any_solution};
    const struct errors e = errors_of(t, subject, &c.target, any_solution);
    /* A basic solution is longer than the shortest by up to the growth, and feels R22 that much more. */
    const long double dropped = c.target.truncation * (any_solution ? 1 + t->growth : 1);
    struct reading gravest = {0};
    for (int j = 0; j < subject->x->columns; j++) {
        const struct side s = {t,
                               &c.target,
                               j,
                               c.target.aims[j],
                               column_norm(t->reference->b, j),
                               column_norm(subject->x, j),
                               dropped,
                               any_solution};
        struct reading readings[ASPECTS];
        readings[FIT] = read_fit(&s, subject->residuals[j]);
        read_errors(readings, &s, &e);
        readings[BACKWARD] =
            strictly(subject->backward_errors[j],
                     trial_backward_bound(t, j, s.aim.norm) + share(c.target.truncation, t->norm));
        for (enum aspect k = 0; k < ASPECTS; k++) {
            if (is_worse(readings[k], c.readings[k])) {
                c.readings[k] = readings[k];
                c.worst_fit = k == FIT ? j : c.worst_fit;
            }
            gravest = is_worse(readings[k], gravest) ? readings[k] : gravest;
        }
        c.error = fmaxl(c.error, readings[FORWARD].value);
        c.scaled_error = fmaxl(c.scaled_error, readings[SCALED].value);
        c.promised = fmaxl(c.promised, readings[FORWARD].explained);
    }
    c.finding = finding_of(gravest);
    codls_mp_free(e.whole);
    codls_mp_free(e.null_part);
    return c;
}

void judge_solution(struct measures *measures, const struct trial *t, const struct subject *subject,
                    const struct comparison *c)
{
    const bool empty = subject->x->columns == 0;
    record(measures, "fit", "loss of fit", c->readings[FIT],
           "The residual norm is %.6Lg, and that of the reference is %.6Lg. The value is the "
           "excess, over |b|.",
           empty ? 0 : subject->residuals[c->worst_fit],
           empty ? 0 : c->target.aims[c->worst_fit].residual);
    record(measures, "forward_error", "error of X", c->readings[FORWARD],
           "X has %.1f correct digits, in norm%s; the conditioning promises %.1f.",
           digits_of(c->error), c->any_solution ? ", against the nearest solution" : "",
           digits_of(c->promised));
    record(measures, "scaled_error", "scaled error of X", c->readings[SCALED],
           "With the columns of A brought to one size, so that each unknown counts by its part in "
           "the fit, X has %.1f correct digits.",
           digits_of(c->scaled_error));
    record(measures, "null_space", "null-space part of X", c->readings[NULL_PART],
           c->any_solution
               ? "The null space has dimension %d. With --any-solution, X may have any part in it."
               : "The part of the error that lies in the null space, of dimension %d, and so does "
                 "not show in the fit.",
           subject->x->rows - c->target.rank);
    record(
        measures, "backward_error", "backward error", c->readings[BACKWARD],
        "X solves exactly a problem about this near, relative to |A|. Of the limit, %.2Lg is for "
        "truncation, the dropping of R22, and the rest for rounding.",
        share(c->target.truncation, t->norm));
}
