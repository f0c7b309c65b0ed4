/* The rank at which a given X is most nearly right, and what is wrong with it there. */
#include "audit.h"

#include <math.h>

/* The rank, from 1, whose solution by the SVD is nearest to X; or 0 if A is 0. In the basis V, that
 * solution has the coordinates (U' b) / sigma up to its rank, and then none. */
static int nearest_rank(const struct candidate *candidate)
{
    const struct precise_runs *r = candidate->tol->runs;
    const int most = runs_count_above(r, 0);
    SCRATCH;
    codls_mp_matrix *coordinates = transposed_product(r->svd->v, candidate->x);
    long double *squares = allocate((size_t)most + 1, sizeof *squares);
    for (int j = 0; j < coordinates->columns; j++) {
        const long double norm = column_norm(candidate->x, j);
        long double kept = 0;
        long double rest = 0;
        for (int k = 0; k < most && norm > 0; k++) {
            kept = hypotl(kept, value_at(coordinates, k, j) -
                                    value_at(r->svd->utb, k, j) / runs_sigma(r, k));
            rest = hypotl(rest, value_at(coordinates, most - 1 - k, j));
            squares[k + 1] += (kept / norm) * (kept / norm);
            squares[most - 1 - k] += (rest / norm) * (rest / norm);
        }
    }
    int nearest = min_int(1, most);
    for (int rank = 2; rank <= most; rank++) {
        nearest = squares[rank] < squares[nearest] ? rank : nearest;
    }
    return nearest;
}

static bool is_better(const struct comparison *c, const struct comparison *other)
{
    return c->finding != other->finding
               ? c->finding == WITHIN || other->finding == BEYOND
               : c->finding != BEYOND && c->scaled_error < other->scaled_error / 2;
}

/* Above the threshold any X is within the errors that the conditioning allows. So there it counts only if it is
 * right; or at the rank of the data, if it has two digits in norm or has gained half of what that rank can. */
static bool counts_at(const struct comparison *c, const struct comparison *best,
                      const struct candidate *candidate)
{
    const struct tolerances *tol = candidate->tol;
    const int j = c->worst_fit;
    const bool gains = candidate->x->columns > 0 &&
                       2 * candidate->residuals[j] <
                           c->expected.sides[j].residual + best->expected.sides[j].residual;
    return c->expected.rank <= tol->ranks.high || c->finding == WITHIN ||
           (c->expected.rank == tol->reference->rank && (c->scaled_error <= MOST_ERROR || gains));
}

/* Keeps the better. */
static void try_rank(struct comparison *best, const struct candidate *candidate, int rank)
{
    const size_t mark = memory_mark();
    const struct comparison c = compare(candidate, rank, candidate->any_solution);
    if ((is_better(&c, best) && counts_at(&c, best, candidate)) ||
        (c.finding == WITHIN && rank_is_settled(candidate->tol, rank) &&
         !rank_is_settled(candidate->tol, best->expected.rank))) {
        *best = c;
    } else {
        memory_rewind(&mark);
    }
}

struct comparison search_ranks(const struct candidate *candidate)
{
    const struct tolerances *tol = candidate->tol;
    const struct ranks *ranks = &tol->ranks;
    const bool foreign = candidate->foreign;
    /* Free elements belong to our rank. */
    const bool moved = tol->problem->free_elements.values && !candidate->any_solution;
    const bool fixed = moved || tol->reference->by_refinement;
    const int first = tol->reference->by_refinement ? tol->reference->rank
                      : foreign && !moved           ? tol->runs->svd_rank
                                                    : tol->ours->rank;
    struct comparison best = compare(candidate, first, candidate->any_solution);
    const int nearest = foreign && !fixed ? nearest_rank(candidate) : first;
    const int exact = tol->facts->exact.x.values && foreign ? tol->facts->exact.rank : first;
    const int of_data = foreign || ranks->doubt == CUT_BY_SCALE ? tol->reference->rank : first;
    const int others[] = {nearest, of_data, exact};
    for (int k = 0; k < 3 && !fixed; k++) {
        const int rank = others[k];
        const bool is_new = rank != first && (k == 0 || rank != others[k - 1]);
        if (is_new && (rank >= ranks->low || k == 1) && (rank <= ranks->high || ranks->higher)) {
            try_rank(&best, candidate, rank);
        }
    }
    for (int rank = ranks->low; foreign && !fixed && rank <= ranks->high && best.finding != WITHIN;
         rank++) {
        if (rank != first && rank != nearest) {
            try_rank(&best, candidate, rank);
        }
    }
    return best;
}

/* Whether X is made of floats, as far as its digits show, and is as good as a stable solver would make it in those. */
static bool is_single(const struct comparison *c, const struct grid *written,
                      struct rounding rounding)
{
    bool single = c->readings[BACKWARD].value <= 0x1p29L * c->readings[BACKWARD].limit &&
                  c->error <= fminl(MOST_ERROR, 0x1p29L * c->promised) && c->error > 0x1p-32L;
    for (size_t k = 0; single && k < grid_size(written); k++) {
        const double x = written->values[k];
        single = fabs(x) <= FLT_MAX && fabs(x - (float)x) <= rounding_error(rounding, x);
    }
    return single;
}

/* Whether every entry is the right one at that rank, but for its rounding in the file and a tenth
 * of that from the solver. Rounding moves the nearest solution too, so there the norm has to do. */
static bool is_rounded_at(const struct candidate *candidate, int rank, bool any_solution,
                          const struct grid *written, struct rounding rounding)
{
    const struct problem *p = candidate->tol->problem;
    SCRATCH;
    const struct comparison c = compare(candidate, rank, any_solution);
    const long double unit = powl(10, 1 - rounding.digits);
    bool explained = c.any_solution ? rounding.digits > 2 && c.error <= unit : c.error < 1;
    for (int j = 0; j < written->columns && !c.any_solution; j++) {
        for (int i = 0; i < written->rows; i++) {
            const long double size = ldexpl(entry_unit(p, i, j, value_at(c.expected.x, i, j)),
                                            p->exponents ? p->exponents[i] : 0);
            explained = explained && (*grid_at(&c.errors, i, j) - unit / 10) * size <=
                                         rounding_error(rounding, *grid_at(written, i, j));
        }
    }
    return explained;
}

struct diagnosis diagnose(const struct candidate *candidate, const struct comparison *c,
                          const struct grid *written)
{
    const int data_rank = candidate->tol->reference->rank;
    const struct rounding rounding = rounding_of(written, 0, written->columns);
    if (rounding.digits > 1 && rounding.digits <= DBL_DIG &&
        c->error > powl(10, -2 - rounding.digits) && c->error > 10 * DBL_EPSILON &&
        (is_rounded_at(candidate, c->expected.rank, c->any_solution, written, rounding) ||
         (data_rank > c->expected.rank &&
          is_rounded_at(candidate, data_rank, c->any_solution, written, rounding)))) {
        return (struct diagnosis){SHORT_DIGITS, rounding.digits};
    }
    if (c->finding != WITHIN && is_single(c, written, rounding)) {
        return (struct diagnosis){SINGLE_PRECISION, 0};
    }
    if (c->finding != BEYOND) {
        return (struct diagnosis){NO_KNOWN_FLAW, 0};
    }
    const int nearest = nearest_rank(candidate);
    if (nearest != c->expected.rank) {
        struct comparison other = compare(candidate, nearest, c->any_solution);
        if (other.finding != BEYOND && other.error < MOST_ERROR * fminl(1, c->error)) {
            return (struct diagnosis){OTHER_RANK, nearest};
        }
    }
    const bool fits = !c->any_solution && c->expected.rank < candidate->x->rows &&
                      compare(candidate, c->expected.rank, true).finding == WITHIN;
    return (struct diagnosis){fits ? NOT_SHORTEST : NO_KNOWN_FLAW, 0};
}
