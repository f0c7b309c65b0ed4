/* An X set against the right X at one rank. docs/audit.md derives the limits. */
#include "audit.h"

#include <math.h>
#include <stdlib.h>

struct candidate candidate_of(const struct tolerances *tol, const struct grid *x)
{
    const struct precise_runs *r = tol->runs;
    struct candidate s = {tol, .x = grid_widen(x, r->a->bits)};
    codls_mp_matrix *residual = twin_residual(r->a, r->b, s.x);
    s.residuals = allocate((size_t)x->columns, sizeof *s.residuals);
    for (int j = 0; j < x->columns; j++) {
        s.residuals[j] = column_norm(residual, j);
    }
    s.backward_errors = backward_errors(r->a, r->svd, r->b, s.x);
    return s;
}

/* One right-hand side of a comparison. */
struct side {
    const struct tolerances *tol;
    const struct expected *expected;
    int j;
    struct expected_side right;
    long double dropped; /* what truncation may have taken from A */
    bool any_solution;
    long double b_norm;
    long double x_norm;
};

/* The residual of X, less the least, over |b|. A stable solver may have moved A x by `moved`. */
static struct reading read_fit(const struct side *s, long double residual)
{
    const struct tolerances *tol = s->tol;
    const long double least = s->right.residual;
    const long double limit = FIT_ERROR * s->right.terms + tol->norm * tol->subnormal +
                              tol->underflow * (1 + s->right.norm);
    const long double size = tol->dropped + s->dropped;
    const long double moved = 2 * size * s->right.norm +
                              fminl(1, share(size, s->expected->sigma)) * least +
                              (s->any_solution ? 0x1p-26L * s->b_norm : 0);
    const long double unit = fmaxl(DBL_MIN, s->b_norm > 0 ? s->b_norm : s->right.terms);
    const long double most = s->expected->source == FROM_TWIN ? INFINITY : s->b_norm / 2;
    return (struct reading){fmaxl(0, residual - least) / unit, limit / unit,
                            (limit + fminl(moved, most)) / unit};
}

/* The error of X, and the part of it that lies in the null space. */
struct errors {
    codls_mp_matrix *whole;
    codls_mp_matrix *null_part;
};

static struct errors errors_of(const struct tolerances *tol, const codls_mp_matrix *x,
                               const codls_mp_matrix *right, int rank, bool any_solution)
{
    const struct errors plain = {difference_of(x, right), twin_new(x->rows, x->columns, x->bits)};
    if (rank == x->rows) {
        return plain;
    }
    const codls_mp_matrix *basis = twin_copy(tol->runs->svd->v, x->rows, rank, x->bits);
    codls_mp_matrix *null_part =
        twin_residual(basis, plain.whole, transposed_product(basis, plain.whole));
    /* If any solution will do, the error is the distance from the nearest. */
    return any_solution ? (struct errors){difference_of(plain.whole, null_part), plain.null_part}
                        : (struct errors){plain.whole, null_part};
}

static void read_errors(struct reading *readings, const struct side *s, const struct errors *e,
                        struct grid *relative)
{
    const struct tolerances *tol = s->tol;
    const struct expected *expected = s->expected;
    const long double size = tol->dropped + s->dropped;
    const long double gain = expected->rank > 0 ? amplification(expected->sigma, size) : 0;
    const long double bound =
        allowed_error(tol, s->j, size, gain, s->right.norm, s->right.residual) +
        (s->any_solution && s->b_norm > 0 ? gain * 0x1p-26L * s->b_norm : 0);
    /* A solution that is 0 has no digits. There the error is set against the size that b and A suggest. */
    const bool zero = s->right.norm <= s->right.noise;
    const long double unit =
        zero ? fmaxl(DBL_MIN, s->b_norm / (tol->norm > 0 ? tol->norm : 1)) : s->right.norm;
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
            (double)(error /
                     entry_unit(tol->problem, i, s->j, fabsl(right) > s->right.noise ? right : 0));
        if (readings[ENTRIES].value <= 1) { /* one entry decides, and each is costly */
            readings[ENTRIES].value =
                fmaxl(readings[ENTRIES].value, entry_excess(tol, expected, i, s->j, error));
        }
    }

    /* The row space of a stable solver is within the angle size * gain of the true one. With free
     * elements, the basis that they refer to turns as well. */
    const long double angle = expected->rank < expected->x->rows ? size * gain : 0;
    const long double astray =
        expected->source == FROM_TWIN || isinf(bound)
            ? bound
            : (angle + stable_error(tol->problem)) * (s->right.norm + bound) + tol->subnormal;
    readings[NULL_PART] = (struct reading){column_norm(e->null_part, s->j) / fmaxl(unit, s->x_norm),
                                           fminl(MOST_ERROR, astray / unit), astray / unit};
}

struct comparison compare(const struct candidate *candidate, int rank, bool any_solution)
{
    const struct tolerances *tol = candidate->tol;
    any_solution = any_solution && rank < candidate->x->rows;
    struct comparison c = {.expected = expected_at(tol, rank, any_solution),
                           .errors = grid_new(candidate->x->rows, candidate->x->columns, 0),
                           .finding = WITHIN,
                           .any_solution = any_solution};
    SCRATCH;
    const struct errors e = errors_of(tol, candidate->x, c.expected.x, rank, any_solution);
    /* A basic solution is longer than the shortest by up to the growth, and feels R22 that much more. */
    const long double dropped = c.expected.truncation * (any_solution ? 1 + tol->growth : 1);
    struct reading gravest = {0};
    for (int j = 0; j < candidate->x->columns; j++) {
        struct side s = {tol, &c.expected, j, c.expected.sides[j], dropped, any_solution, 0, 0};
        s.b_norm = column_norm(tol->runs->b, j);
        s.x_norm = column_norm(candidate->x, j);
        struct reading readings[ASPECTS];
        readings[FIT] = read_fit(&s, candidate->residuals[j]);
        read_errors(readings, &s, &e, &c.errors);
        readings[BACKWARD] =
            strictly(candidate->backward_errors[j], allowed_backward_error(tol, j, s.right.norm) +
                                                        share(c.expected.truncation, tol->norm));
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
    return c;
}

struct grid without_null_part(const struct candidate *candidate, const struct grid *right, int rank)
{
    const codls_mp_matrix *x = candidate->x;
    const struct errors e = errors_of(candidate->tol, x, grid_widen(right, x->bits), rank, false);
    return grid_of_precise(difference_of(x, e.null_part));
}

void judge_solution(struct measures *measures, const struct tolerances *tol,
                    const struct comparison *c)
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
           share(c->expected.truncation, tol->norm));
}
