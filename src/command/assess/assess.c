/* Puts the assessment together, and finds its warnings. */
#include "assessment.h"

#include <math.h>
#include <stdlib.h>

/* SVAL only estimates the singular values, so "close" is wider here than in the audit. */
#define CLOSE 10
/* Fewer correct digits than this draw a warning; or than the second, where the count is only a lower bound. */
#define FEW_DIGITS 10
#define FEW_BY_BOUND 7

#define warn(s, ...) strings_add(&(s)->warnings, formatted(__VA_ARGS__))

static void warn_of_method(struct assessment *s)
{
    const struct problem *p = s->problem;
    const struct answer *a = s->answer;
    if (p->a.columns == 0 && p->data.from_table) {
        warn(s, "The model has no columns, so nothing is fitted.");
    }
    if ((a->refined && p->svlmax > 0) ||
        ((a->refined || a->exact) && (p->free_elements.values || p->initial))) {
        warn(s, "%s does not use free elements, initial columns or SVLMAX.",
             a->exact ? "--exact" : "--refine");
    }
    if (a->refined && !isfinite(grid_norm(&a->errors))) {
        warn(s, "The refinement does not converge, since the columns are too nearly dependent: X "
                "is the unrefined solution.");
    }
    if (p->free_file && a->free_elements.values &&
        grid_size(&p->free_elements) > grid_size(&a->free_elements)) {
        warn(s, "%s: at rank %d only %zu of these %zu free elements are used.", p->free_file,
             a->rank, grid_size(&a->free_elements), grid_size(&p->free_elements));
    }
    if (s->request->standard_errors && !s->request->absolute_weights && p->a.rows == a->rank) {
        warn(s, "With as many independent columns as rows, there are no standard errors: nothing "
                "is left to estimate the noise.");
    }
}

static void warn_of_initial_columns(struct assessment *s)
{
    const struct answer *a = s->answer;
    if (!s->problem->initial || !a->sval.values || a->rank == problem_order(s->problem)) {
        return;
    }
    /* That run is in double precision, so it is set against the rank in double precision. */
    const int rank = a->x.precise ? max_int(a->rank, rank_of(s->problem)) : a->rank;
    struct problem unforced = *s->problem;
    unforced.initial = NULL;
    const int raised = rank_of(&unforced);
    if (raised > rank) {
        warn(s,
             "The initial columns cut the rank short at column %d: it is %d, and %d without them. "
             "Take dependent or tiny columns out of --initial-columns (or JPVT).",
             a->jpvt[a->rank], rank, raised);
    }
}

/* Returns whether the rounding in the file is what decides the rank. */
static bool warn_of_file_precision(struct assessment *s)
{
    static const char *const precisions[] = {
        [OF_DOUBLES] = "the precision of the file, which is that of a double",
        [OF_FLOATS] = "the precision of the file, which is that of float32",
        [OF_DECIMALS] = "the digits written, the precision of the file"};
    const struct problem *p = s->problem;
    const struct answer *a = s->answer;
    const int exact_rank = s->facts.exact.rank;
    /* An error can only matter if it comes near the smallest singular value, which SVAL(2) estimates. */
    const bool full = a->rank == problem_order(p);
    const bool comparable = a->sval.values && !p->exponents && !p->data.weights.values && full;
    struct rounded_rank found =
        rounded_rank_find(p, problem_order(p), true, comparable ? a->sval.values[1] / 16 : 0);
    /* With powers the two ranks cannot be compared, so only a rank without any cut is blamed. */
    const bool powers = p->data.degree > 1;
    const bool decides =
        found.order &&
        (powers ? full : found.rank <= a->rank && (exact_rank < 0 || found.rank < exact_rank));
    char *text = decides ? formatted("The columns are dependent within %s: %s",
                                     precisions[found.precision], found.equations)
                         : NULL;
    if (decides && (powers || found.rank < a->rank)) {
        append(&text, ". The data does not determine X, and its last rank is noise.");
        advise_on_dependence(&text, s, &found);
        warn(s, "%s", text);
    } else if (decides) {
        append(&text, " within rounding.");
        strings_add(&s->notes, text);
    }
    return decides;
}

/* Returns whether the answer has another rank than the data. */
static bool warn_of_rank(struct assessment *s)
{
    const struct facts *f = &s->facts;
    const struct exact_answer *exact = &f->exact;
    const int rank = s->answer->rank;
    if (rank == f->rank) {
        if (exact->rank < 0 && rank < problem_order(s->problem)) {
            warn(s, "The rank is below min(M,N). Whether the dependence is exact was not checked: "
                    "the problem is past the size for that.");
        }
        return false;
    }
    char *text = formatted("The data%s has rank %d, and this answer has rank %d%s.",
                           f->rank == exact->rank ? " as written" : "", f->rank, rank,
                           rank > f->rank ? ", because it takes rounding errors for data" : "");
    if (f->rank == exact->rank && rank < f->rank && grid_size(&exact->residual_norm) > 0 &&
        !s->problem->data.inverse) {
        append(&text, " At rank %d the residual norm%s is %.6Lg, against %.6Lg here.", f->rank,
               exact->x.columns > 1 ? " of all right-hand sides" : "",
               grid_norm(&exact->residual_norm), grid_norm(&s->answer->residual_norm));
    }
    advise_on_rank(&text, s);
    warn(s, "%s", text);
    return true;
}

static void warn_of_digits(struct assessment *s)
{
    const struct accuracy *accuracy = &s->accuracy;
    const bool bounded = s->reference.source == FROM_REFINED;
    const double wanted = bounded ? FEW_BY_BOUND : FEW_DIGITS;
    const double fewest = digits_shown(accuracy->fewest);
    if (fewest < wanted && !s->answer->x.precise) {
        const char *name = entry_name(s->problem, accuracy->worst);
        const char *has = bounded ? "may have" : "has";
        char *text = fewest < 1 ? formatted("%s %s no correct digit.", name, has)
                                : formatted("%s %s only %.1f correct digits.", name, has, fewest);
        advise_on_digits(&text, s, fmax(wanted, fewest + 1));
        warn(s, "%s", text);
    }
}

/* Which of SVAL, from 0, is near the threshold; or 0 if neither of the last two is. An exactly dependent
 * column leaves an estimate of a rounding or two, which is no news. */
static int close_estimate(const struct answer *a, const struct problem *p)
{
    const double *sval = a->sval.values;
    const double threshold = a->rcond * fmax(sval[0], p->svlmax);
    const double noise = ldexp(sval[0], 2 - (int)answer_bits(a));
    return a->rank > 0 && sval[1] < fmax(CLOSE * threshold, noise)                  ? 1
           : a->rank < problem_order(p) && sval[2] > fmax(threshold / CLOSE, noise) ? 2
                                                                                    : 0;
}

static void warn_of_gap(struct assessment *s)
{
    const struct problem *p = s->problem;
    const struct answer *a = s->answer;
    const int which = a->sval.values && a->rcond > 0 ? close_estimate(a, p) : 0;
    if (which == 0) {
        return;
    }
    const struct answer scaled = scaled_pivots(p);
    if (p->svlmax > 0 || a->x.precise || close_estimate(&scaled, p) || scaled.rank < a->rank) {
        warn(s,
             "The rank decision is close: the %s estimate is %.3g and the threshold %.3g. A "
             "slightly different RCOND would give another X.",
             which == 1 ? "last accepted" : "first refused", a->sval.values[which],
             threshold_at(a, p, a->rank + which - 1));
    } else if (scaled.rank == a->rank && s->accuracy.entries.values && s->warnings.count == 0) {
        strings_add(&s->notes,
                    "X is right. Only the units of the columns bring the rank near its threshold.");
    }
}

static void note_dependences(struct assessment *s)
{
    const struct exact_answer *exact = &s->facts.exact;
    const struct strings *list = &exact->dependences;
    char *text = NULL;
    for (size_t k = 0; k < list->count; k++) {
        append(&text, "%s%s", k ? "; " : "The dependence is exact: ", list->items[k]);
    }
    const int more = s->problem->a.columns - exact->rank - (int)list->count;
    if (text) {
        append(&text, more > 0 ? "; and %d more." : ".", more);
        strings_add(&s->notes, text);
    }
}

struct assessment assess(const struct request *request, const struct problem *p,
                         const struct answer *answer)
{
    struct assessment a = {request, p, answer,
                           .facts = facts_find(p, answer, request->command == AUDIT)};
    a.reference = reference_find(p, &a.facts, answer);
    a.accuracy = accuracy_of(p, &answer->x, answer_bits(answer), &a.reference);
    const bool ours = !p->solution.values; /* of an X from elsewhere, only the audit can speak */
    bool other_rank = false;
    warn_of_method(&a);
    warn_of_initial_columns(&a);
    if (!warn_of_file_precision(&a) && ours) {
        other_rank = warn_of_rank(&a);
        if (!other_rank) {
            warn_of_digits(&a);
        }
        if (request->command != AUDIT) { /* which has the true singular values */
            warn_of_gap(&a);
        }
    }
    note_dependences(&a);
    if (answer->rank < p->a.columns && ours) {
        a.open = unknowns_find_open(&a);
        a.uniqueness = other_rank && a.facts.rank == p->a.columns ? NULL : unknowns_describe(&a);
    }
    if (a.uniqueness) {
        strings_add(&a.notes, a.uniqueness);
    }
    return a;
}
