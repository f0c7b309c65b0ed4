#include "search.h"

#include "../matrix/written.h"

#include <math.h>
#include <stdlib.h>

/* The rank, from 1, whose solution by the SVD is nearest to X; or 0 if A is 0. In the basis V, that
 * solution has the coordinates (U' b) / sigma up to its rank, and then none. */
static int nearest_rank(const struct trial *t, const struct subject *subject)
{
    const struct reference *r = t->reference;
    const int most = reference_count_above(r, 0);
    codls_mp_matrix *coordinates = transposed_product(r->svd->v, subject->x);
    long double *squares = allocate((size_t)most + 1, sizeof *squares);
    for (int j = 0; j < coordinates->columns; j++) {
        const long double norm = column_norm(subject->x, j);
        long double kept = 0;
        long double rest = 0;
        for (int k = 0; k < most && norm > 0; k++) {
            kept = hypotl(kept, value_at(coordinates, k, j) -
                                    value_at(r->svd->utb, k, j) / reference_sigma(r, k));
            rest = hypotl(rest, value_at(coordinates, most - 1 - k, j));
            squares[k + 1] += (kept / norm) * (kept / norm);
            squares[most - 1 - k] += (rest / norm) * (rest / norm);
        }
    }
    int nearest = min_int(1, most);
    for (int rank = 2; rank <= most; rank++) {
        nearest = squares[rank] < squares[nearest] ? rank : nearest;
    }
    free(squares);
    codls_mp_free(coordinates);
    return nearest;
}

static bool is_better(const struct comparison *c, const struct comparison *other)
{
    return c->finding != other->finding
               ? c->finding == WITHIN || other->finding == BEYOND
               : c->finding != BEYOND && fmaxl(c->error, c->scaled_error) <
                                             fmaxl(other->error, other->scaled_error) / 2;
}

/* Keeps the better. Above the threshold any X is within the errors that the conditioning allows,
 * so there it must be right to count. */
static void try_rank(struct comparison *best, const struct trial *t, const struct subject *subject,
                     int rank, bool any_solution, bool must_be_right)
{
    struct comparison c = compare(t, subject, rank, any_solution);
    if (is_better(&c, best) && (!must_be_right || c.finding == WITHIN)) {
        const struct comparison worse = *best;
        *best = c;
        c = worse;
    }
    target_free(&c.target);
}

struct comparison search_ranks(const struct trial *t, const struct subject *subject,
                               const struct ranks *ranks, bool any_solution)
{
    const struct reference *r = t->reference;
    if (t->problem->free_elements.values && !any_solution) {
        return compare(t, subject, t->ours->rank, false); /* they belong to that rank */
    }
    struct comparison best = compare(t, subject, r->svd_rank, any_solution);
    const int nearest = nearest_rank(t, subject);
    if (nearest != r->svd_rank && nearest >= ranks->low &&
        (nearest <= ranks->high || ranks->higher)) {
        try_rank(&best, t, subject, nearest, any_solution, nearest > ranks->high);
    }
    if (ranks->higher && r->exact->rank > ranks->high && r->exact->rank != nearest &&
        r->exact->x.values) {
        try_rank(&best, t, subject, r->exact->rank, any_solution, true);
    }
    for (int rank = ranks->low; rank <= ranks->high && best.finding != WITHIN; rank++) {
        if (rank != r->svd_rank && rank != nearest) {
            try_rank(&best, t, subject, rank, any_solution, false);
        }
    }
    return best;
}

/* Whether every entry is the right one, but for its rounding in the file and a solver's own errors. */
static bool digits_explain(const struct trial *t, const struct subject *subject,
                           const struct target *target, const struct grid *written,
                           struct rounding rounding, long double own_error)
{
    codls_mp_matrix *error = difference_of(subject->x, target->x);
    bool explained = true;
    for (int j = 0; j < error->columns; j++) {
        const long double size = weighted_norm(target->x, j, t->column_norms);
        for (int i = 0; i < error->rows; i++) {
            const int exponent = t->problem->exponents ? t->problem->exponents[i] : 0;
            const long double by_file =
                ldexpl(rounding_error(rounding, *grid_at(written, i, j)), -exponent);
            const long double by_solver =
                own_error * fminl(target->aims[j].norm, size / t->column_norms[i]);
            explained =
                explained && fabsl(value_at(error, i, j)) <= by_file * (1 + 0x1p-20L) + by_solver;
        }
    }
    codls_mp_free(error);
    return explained;
}

/* Whether the rounding of the file explains X at that rank. */
static bool is_rounded_at(const struct trial *t, const struct subject *subject, int rank,
                          bool any_solution, const struct grid *written, struct rounding rounding)
{
    struct comparison c = compare(t, subject, rank, any_solution);
    const long double unit = powl(10, 1 - rounding.digits);
    /* The nearest solution is not at hand entry by entry, so there the norm has to do. */
    const bool explained =
        c.any_solution ? rounding.digits > 2 && c.error <= unit
                       : c.error < 1 && digits_explain(t, subject, &c.target, written, rounding,
                                                       fminl(c.promised, unit / 10));
    target_free(&c.target);
    return explained;
}

struct diagnosis diagnose(const struct trial *t, const struct subject *subject,
                          const struct comparison *c, const struct grid *written)
{
    const int exact_rank = t->reference->exact->rank;
    const struct rounding rounding = rounding_of(written, 0, written->columns);
    if (rounding.digits > 1 && rounding.digits <= DBL_DIG &&
        c->error > powl(10, -2 - rounding.digits) && c->error > 10 * DBL_EPSILON &&
        (is_rounded_at(t, subject, c->target.rank, c->any_solution, written, rounding) ||
         (t->problem->rcond < 0 && exact_rank > c->target.rank &&
          is_rounded_at(t, subject, exact_rank, c->any_solution, written, rounding)))) {
        return (struct diagnosis){FEW_DIGITS, rounding.digits};
    }
    struct diagnosis diagnosis = {NO_KNOWN_FLAW, 0};
    if (c->finding != BEYOND) {
        return diagnosis;
    }
    const int nearest = nearest_rank(t, subject);
    if (nearest != c->target.rank) {
        struct comparison other = compare(t, subject, nearest, c->any_solution);
        if (other.finding != BEYOND && other.error < MOST_ERROR * fminl(1, c->error)) {
            diagnosis = (struct diagnosis){OTHER_RANK, nearest};
        }
        target_free(&other.target);
    }
    if (diagnosis.flaw == NO_KNOWN_FLAW && !c->any_solution && c->target.rank < subject->x->rows) {
        struct comparison any = compare(t, subject, c->target.rank, true);
        diagnosis.flaw = any.finding == WITHIN ? NOT_SHORTEST : NO_KNOWN_FLAW;
        target_free(&any.target);
    }
    return diagnosis;
}
