/* An X set against the right X at one rank. docs/audit.md derives the limits. */
#include "steps.h"

#include <math.h>
#include <stdlib.h>

struct subject subject_open(const struct scales *t, const struct grid *x)
{
    const struct precise_runs *r = t->runs;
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
    const struct scales *scales;
    const struct target *target;
    int j;
    struct target_side right;
    long double b_norm;
    long double x_norm;
    long double dropped; /* what truncation may have taken from A */
    bool any_solution;
};

/* The residual of X, less that of the target, over |b|. A stable solver may have moved A x by `moved`. */
static struct reading read_fit(const struct side *s, long double residual)
{
    const struct scales *t = s->scales;
    const long double least = s->right.residual;
    const long double limit = FIT_ERROR * s->right.terms + t->norm * scales_underflow(t) +
                              t->underflow * (1 + s->right.norm);
    const long double size = t->dropped + s->dropped;
    const long double moved = 2 * size * s->right.norm +
                              fminl(1, share(size, s->target->sigma)) * least +
                              (s->any_solution ? 0x1p-26L * s->b_norm : 0);
    const long double unit = fmaxl(DBL_MIN, s->b_norm > 0 ? s->b_norm : s->right.terms);
    const long double most = s->target->source == FROM_TWIN ? INFINITY : s->b_norm / 2;
    return (struct reading){fmaxl(0, residual - least) / unit, limit / unit,
                            (limit + fminl(moved, most)) / unit};
}

/* The error of X, and the part of it that lies in the null space. */
struct errors {
    codls_mp_matrix *whole;
    codls_mp_matrix *null_part;
};

static struct errors errors_of(const struct scales *t, const struct subject *subject,
                               const struct target *target, bool any_solution)
{
    const codls_mp_matrix *x = subject->x;
    struct errors e = {.whole = difference_of(x, target->x)};
    if (target->rank == x->rows) {
        e.null_part = codls_mp_new(x->rows, x->columns, x->bits);
        return e;
    }
    codls_mp_matrix *basis = codls_mp_copy(t->runs->svd->v, x->rows, target->rank, x->bits);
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

static void read_errors(struct reading *readings, const struct side *s, const struct errors *e,
                        struct grid *relative)
{
    const struct scales *t = s->scales;
    const struct target *target = s->target;
    const long double size = t->dropped + s->dropped;
    const long double gain = target->rank > 0 ? amplification(target->sigma, size) : 0;
    const long double bound =
        scales_error_bound(t, s->j, size, gain, s->right.norm, s->right.residual) +
        (s->any_solution && s->b_norm > 0 ? gain * 0x1p-26L * s->b_norm : 0);
    /* A solution that is 0 has no digits. There the error is set against the size that b and A suggest. */
    const bool zero = s->right.norm <= s->right.noise;
    const long double unit =
        zero ? fmaxl(DBL_MIN, s->b_norm / (t->norm > 0 ? t->norm : 1)) : s->right.norm;
    readings[FORWARD] = (struct reading){column_norm(e->whole, s->j) / unit,
                                         fminl(MOST_ERROR, bound / unit), bound / unit};

    /* Normwise stability bounds no single unknown, so it explains any error in one. */
    const bool stable = finding_of(readings[FORWARD]) != BEYOND;
    const long double scaled = zero ? 0 : weighted_norm(target->x, s->j, t->column_norms);
    readings[SCALED] = (struct reading){weighted_norm(e->whole, s->j, t->column_norms) /
                                            (scaled > 0 ? scaled : fmaxl(s->b_norm, DBL_MIN)),
                                        MOST_ERROR, stable ? INFINITY : 0};
    readings[ENTRIES] = (struct reading){0, 1, stable ? INFINITY : 0};
    for (int i = 0; i < target->x->rows; i++) {
        const long double error = fabsl(value_at(e->whole, i, s->j));
        const long double right = value_at(target->x, i, s->j);
        *grid_at(relative, i, s->j) =
            (double)(error /
                     entry_unit(t->problem, i, s->j, fabsl(right) > s->right.noise ? right : 0));
        if (readings[ENTRIES].value <= 1) { /* one entry decides, and each is costly */
            readings[ENTRIES].value =
                fmaxl(readings[ENTRIES].value, entry_excess(t, target, i, s->j, error));
        }
    }

    /* The row space of a stable solver is within the angle size * gain of the true one. With free
     * elements, the basis that they refer to turns as well. */
    const long double angle = target->rank < target->x->rows ? size * gain : 0;
    const long double astray =
        target->source == FROM_TWIN || isinf(bound)
            ? bound
            : (angle + stable_error(t->problem)) * (s->right.norm + bound) + scales_underflow(t);
    readings[NULL_PART] = (struct reading){column_norm(e->null_part, s->j) / fmaxl(unit, s->x_norm),
                                           fminl(MOST_ERROR, astray / unit), astray / unit};
}

struct comparison compare(const struct scales *t, const struct subject *subject, int rank,
                          bool any_solution)
{
    any_solution = any_solution && rank < subject->x->rows;
    struct comparison c = {.target = target_at(t, rank, any_solution),
                           .errors = grid_new(subject->x->rows, subject->x->columns, 0),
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
                               c.target.sides[j],
                               column_norm(t->runs->b, j),
                               column_norm(subject->x, j),
                               dropped,
                               any_solution};
        struct reading readings[ASPECTS];
        readings[FIT] = read_fit(&s, subject->residuals[j]);
        read_errors(readings, &s, &e, &c.errors);
        readings[BACKWARD] =
            strictly(subject->backward_errors[j], scales_backward_bound(t, j, s.right.norm) +
                                                      share(c.target.truncation, t->norm));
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

struct grid without_null_part(const struct scales *t, const struct subject *subject,
                              const struct grid *right, int rank)
{
    struct target target = {.rank = rank,
                            .x = right->precise ? codls_mp_copy(right->precise, right->rows,
                                                                right->columns, subject->x->bits)
                                                : grid_widen(right, subject->x->bits)};
    const struct errors e = errors_of(t, subject, &target, false);
    codls_mp_matrix *rest = difference_of(subject->x, e.null_part);
    const struct grid result = grid_of_precise(rest);
    codls_mp_free(rest);
    codls_mp_free(e.whole);
    codls_mp_free(e.null_part);
    target_free(&target);
    return result;
}

void comparison_free(struct comparison *c)
{
    target_free(&c->target);
    grid_free(&c->errors);
}

void judge_solution(struct measures *measures, const struct scales *t, const struct comparison *c)
{
    record(measures, "entries", "error of the worst entry", c->readings[ENTRIES],
           "Over 1%% of that entry, or over what a few roundings of the data could do to it if "
           "that is more.");
    record(measures, "fit", "loss of fit", c->readings[FIT],
           "The residual norm of X less that of the reference, over |b|.");
    record(measures, "forward_error", "error of X", c->readings[FORWARD],
           isfinite(c->promised)
               ? "In norm, against the %ssolution at rank %d. The conditioning allows %.2Lg."
               : "In norm, against the %ssolution at rank %d. The conditioning allows any error.",
           c->any_solution ? "nearest " : "", c->target.rank, c->promised);
    record(measures, "scaled_error", "scaled error of X", c->readings[SCALED],
           "The same, with the columns of A brought to one size.");
    record(measures, "null_space", "null-space part of X", c->readings[NULL_PART],
           "The null space has dimension %d. %s", c->target.x->rows - c->target.rank,
           c->any_solution ? "X may have any part in it."
                           : "An error there does not show in the fit.");
    record(
        measures, "backward_error", "backward error", c->readings[BACKWARD],
        "X solves exactly a problem about this near, relative to |A|. Of the limit, %.2Lg is for "
        "truncation, the dropping of R22, and the rest for rounding.",
        share(c->target.truncation, t->norm));
}
