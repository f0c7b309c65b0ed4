/* docs/audit.md derives the limits. */
#include "solution.h"

#include <math.h>

static struct expected expected_of(const struct tolerances *tol, const struct reference *shortest,
                                   bool any_solution)
{
    const struct precise_runs *r = tol->runs;
    struct expected e = {shortest->rank, .shortest = grid_widen(&shortest->x, r->a->bits)};
    e.is_moved = has_free_elements(tol->ours, e.rank) && !any_solution;
    e.x = e.is_moved ? r->twin->x : e.shortest;
    e.residual = twin_residual(r->a, r->b, e.shortest);
    e.noise = allocate((size_t)r->b->columns, sizeof *e.noise);
    for (int j = 0; j < r->b->columns && (e.is_moved || shortest->source != FROM_EXACT); j++) {
        e.noise[j] = 0x1p-64L *
                     (column_norm(e.x, j) + column_norm(r->b, j) / (tol->norm > 0 ? tol->norm : 1));
    }
    return e;
}

/* One right-hand side of a comparison. */
struct side {
    const struct tolerances *tol;
    const struct expected *expected;
    int j;
    long double dropped; /* what truncation may have taken from A */
    bool any_solution;
    long double b_norm;
    long double x_norm;
    long double right_norm;
};

/* The error of X, and the part of it that lies in the null space. */
struct errors {
    codls_mp_matrix *whole;
    codls_mp_matrix *null_part;
};

static struct errors errors_of(const struct tolerances *tol, const codls_mp_matrix *x,
                               const struct expected *expected, bool any_solution)
{
    codls_mp_matrix *whole = difference_of(x, expected->x);
    codls_mp_matrix *null_part = runs_null_part(tol->runs, whole, expected->rank);
    /* If any solution will do, the error is the distance from the nearest. */
    return any_solution ? (struct errors){difference_of(whole, null_part),
                                          twin_new(x->rows, x->columns, x->bits)}
                        : (struct errors){whole, null_part};
}

static void read_errors(struct reading *readings, const struct side *s, const struct errors *e,
                        struct grid *relative)
{
    const struct tolerances *tol = s->tol;
    const struct expected *expected = s->expected;
    const long double size = tol->dropped + s->dropped;
    const long double gain =
        expected->rank > 0 ? amplification(runs_sigma(tol->runs, expected->rank - 1), size) : 0;
    const long double bound =
        allowed_error(tol, s->j, size, gain, s->right_norm, column_norm(expected->residual, s->j)) +
        (s->any_solution && s->b_norm > 0 ? gain * 0x1p-26L * s->b_norm : 0);
    /* A solution that is 0 has no digits. There the error is set against the size that b and A suggest. */
    const bool zero = s->right_norm <= expected->noise[s->j];
    const long double unit =
        zero ? fmaxl(DBL_MIN, s->b_norm / (tol->norm > 0 ? tol->norm : 1)) : s->right_norm;
    readings[FORWARD] = (struct reading){column_norm(e->whole, s->j) / unit,
                                         fminl(MOST_ERROR, bound / unit), bound / unit};

    /* Normwise stability bounds no single unknown, so it explains any error in one. */
    const bool stable = finding_of(readings[FORWARD]) != BEYOND;
    const long double scaled = zero ? 0 : weighted_norm(expected->x, s->j, tol->column_norms);
    readings[SCALED] = (struct reading){weighted_norm(e->whole, s->j, tol->column_norms) /
                                            (scaled > 0 ? scaled : fmaxl(s->b_norm, DBL_MIN)),
                                        MOST_ERROR, stable ? INFINITY : 0};
    readings[ENTRIES] = (struct reading){0, 1, stable ? INFINITY : 0};
    for (int i = 0; i < expected->x->rows; i++) {
        const long double error = fabsl(value_at(e->whole, i, s->j));
        const long double right = value_at(expected->x, i, s->j);
        *grid_at(relative, i, s->j) =
            (double)(error / entry_unit(tol->problem, i, s->j,
                                        fabsl(right) > expected->noise[s->j] ? right : 0));
        if (readings[ENTRIES].value <= 1) { /* one entry decides, and each is costly */
            readings[ENTRIES].value =
                fmaxl(readings[ENTRIES].value, entry_excess(tol, expected, i, s->j, error));
        }
    }

    /* The row space of a stable solver is within the angle size * gain of the true one. With free
     * elements, the basis that they refer to turns as well. */
    const long double angle = expected->rank < expected->x->rows ? size * gain : 0;
    const long double astray =
        expected->is_moved || isinf(bound)
            ? bound
            : (angle + tol->error) * (s->right_norm + bound) + tol->subnormal;
    readings[NULL_PART] = (struct reading){column_norm(e->null_part, s->j) / fmaxl(unit, s->x_norm),
                                           fminl(MOST_ERROR, astray / unit), astray / unit};
}

struct comparison compare(const struct candidate *candidate, const struct tolerances *tol,
                          const struct reference *shortest)
{
    const struct precise_runs *r = tol->runs;
    const bool any_solution = candidate->any_solution && shortest->rank < candidate->x->rows;
    const long double truncation = allowed_truncation(tol, shortest);
    struct comparison c = {.expected = expected_of(tol, shortest, any_solution),
                           .errors = grid_new(candidate->x->rows, candidate->x->columns, 0),
                           .any_solution = any_solution};
    SCRATCH;
    const codls_mp_matrix *x = grid_widen(candidate->x, r->a->bits);
    const long double *backward = backward_errors(r->a, r->svd, r->b, x);
    const struct errors e = errors_of(tol, x, &c.expected, any_solution);
    struct reading gravest = {0};
    /* MB02QD's backward error is held to the part of A that it has dropped itself. */
    c.truncation = candidate->is_mb02qd ? fmaxl(truncation, tol->truncation) : truncation;
    for (int j = 0; j < x->columns; j++) {
        /* A basic solution is longer than the shortest by up to the growth, and feels R22 that much more. */
        const struct side s = {.tol = tol,
                               .expected = &c.expected,
                               .j = j,
                               .dropped = truncation * (any_solution ? 1 + tol->growth : 1),
                               .any_solution = any_solution,
                               .b_norm = column_norm(r->b, j),
                               .x_norm = column_norm(x, j),
                               .right_norm = column_norm(c.expected.x, j)};
        struct reading readings[ASPECTS];
        read_errors(readings, &s, &e, &c.errors);
        readings[BACKWARD] = strictly(backward[j], allowed_backward_error(tol, j, s.right_norm) +
                                                       share(c.truncation, tol->norm));
        for (enum aspect k = 0; k < ASPECTS; k++) {
            c.readings[k] = is_worse(readings[k], c.readings[k]) ? readings[k] : c.readings[k];
            gravest = is_worse(readings[k], gravest) ? readings[k] : gravest;
        }
        c.promised = fmaxl(c.promised, readings[FORWARD].explained);
    }
    c.finding = finding_of(gravest);
    return c;
}

void judge_solution(struct measures *measures, const struct tolerances *tol,
                    const struct comparison *c, const struct fit *fit)
{
    record(measures, "entries", "error of the worst entry", c->readings[ENTRIES],
           "Over 1%% of that entry, or over what a few roundings of the data could do to it if "
           "that is more.");
    record(measures, "fit", "loss of fit", fit->reading,
           "The residual norm of X less that of the reference, over |b|.");
    record(measures, "forward_error", "error of X", c->readings[FORWARD],
           isfinite(c->promised)
               ? "In norm, against the %ssolution at rank %d. The conditioning allows %.2Lg."
               : "In norm, against the %ssolution at rank %d. The conditioning allows any error.",
           c->any_solution ? "nearest " : "", c->expected.rank, c->promised);
    record(measures, "scaled_error", "scaled error of X", c->readings[SCALED],
           "The same, with the columns of A brought to one size.");
    record(measures, "null_space", "null-space part of X", c->readings[NULL_PART],
           "The null space has dimension %d. %s", c->expected.x->rows - c->expected.rank,
           c->any_solution ? "X may have any part in it."
                           : "An error there does not show in the fit.");
    record(measures, "backward_error", "backward error", c->readings[BACKWARD],
           "X solves exactly a problem about this near, relative to |A|. Of the limit, %.2Lg is "
           "for truncation, the dropping of R22, and the rest for rounding.",
           share(c->truncation, tol->norm));
}
