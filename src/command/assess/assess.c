/* Puts the assessment together, and finds its warnings. */
#include "assessment.h"

#include <math.h>
#include <stdlib.h>

/* SVAL only estimates the singular values, so "close" is wider here than in the audit. */
#define CLOSE 10

#define warn(s, ...) strings_add(&(s)->warnings, formatted(__VA_ARGS__))

static void warn_of_method(struct assessment *s)
{
    const struct problem *p = s->problem;
    const struct answer *a = s->answer;
    if (p->a.columns == 0 && p->data.from_table) {
        warn(s, "The model has no columns, so nothing is fitted.");
    }
    if ((is_right_answer(a) && p->svlmax > 0) ||
        ((is_right_answer(a) || a->exact) && (p->free_elements.values || p->initial))) {
        warn(s, "%s does not use the file's free elements, initial columns or SVLMAX.",
             a->exact ? "--exact" : "--refine");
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
    const int *initial = s->problem->initial;
    if (initial && !a->exact && !is_right_answer(a) && a->rank < s->reference.rank &&
        initial[a->jpvt[a->rank] - 1]) {
        warn(s,
             "The initial columns cut the rank short at column %d: it is %d, and should be %d. "
             "Take dependent or tiny columns out of --initial-columns (or JPVT).",
             a->jpvt[a->rank], a->rank, s->reference.rank);
    }
}

/* The exact rank of the intercept and the predictors, without their powers; or a bound on it. */
static int linear_rank(const struct exact_answer *exact, const struct problem *p)
{
    return exact->rank < 0
               ? p->a.columns
               : exact_rank_of_first(exact, p->data.intercept + p->data.predictors.columns);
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
    const struct facts *f = &s->facts;
    const int exact_rank = f->exact.rank;
    if (f->refined && f->refined->rank < f->rank && p->data.degree <= 1) {
        return false; /* the search is in doubles, which do not hold this rank */
    }
    /* An error can only matter if it comes near the smallest singular value, which SVAL(2) estimates. */
    const bool full = a->rank == problem_order(p);
    const bool comparable = a->sval.values && !p->exponents && !p->data.weights.values && full;
    struct rounded_rank found = rounded_rank_find(p, comparable ? a->sval.values[1] / 16 : 0);
    if (found.precision == OF_DOUBLES && f->refined && !f->kept) {
        return false; /* the rank of the data allows for that much, and weighs the rows with more care */
    }
    /* With powers the two ranks cannot be compared, so only a rank without any cut is blamed. */
    const bool powers = p->data.degree > 1;
    const bool decides = found.order && (powers ? full && found.rank < linear_rank(&f->exact, p)
                                                : found.rank <= a->rank &&
                                                      (exact_rank < 0 || found.rank < exact_rank));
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
    advise_right_answer(&text, s, formatted("rank %d", f->rank));
    warn(s, "%s", text);
    return true;
}

static void warn_of_digits(struct assessment *s)
{
    const struct accuracy *accuracy = &s->accuracy;
    const struct reference *r = &s->reference;
    const bool bounded = r->source == FROM_CHECKER && !is_sharp(&r->x, &r->errors);
    const double fewest = digits_shown(accuracy->fewest);
    if (fewest < FEW_DIGITS && !s->answer->x.precise) {
        const char *name = entry_name(s->problem, accuracy->worst);
        const char *has = bounded ? "may have" : "has";
        char *text = fewest < 1 ? formatted("%s %s no correct digit.", name, has)
                                : formatted("%s %s only %.1f correct digits.", name, has, fewest);
        if (s->reference.rank == s->facts.rank) {
            advise_right_answer(&text, s, "the right answer");
        }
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
    const int which =
        a->sval.values && a->rcond > 0 && !is_right_answer(a) ? close_estimate(a, p) : 0;
    /* Without a given threshold, a rank that is the data's leaves no choice. */
    if (which > 0 && (s->reference.by_threshold || a->twin)) {
        warn(s,
             "The rank decision is close: the %s estimate is %.3g and the threshold %.3g. A "
             "slightly different RCOND would give another X.",
             which == 1 ? "last accepted" : "first refused", a->sval.values[which],
             threshold_at(a, p, a->rank + which - 1));
    }
}

/* If the exact solution is known, the residual norm that is shown is its. Where its terms cancel, the doubles of X leave a
 * larger one. This warns from 1% more, unless it is still a millionth of b. */
static void warn_of_rounding_x(struct assessment *s)
{
    const struct problem *p = s->problem;
    const struct answer *a = s->answer;
    for (int j = 0; s->exact_x.values && j < a->x.columns; j++) {
        const long double harmless =
            1.01L * a->residual_norm.values[j] + 1e-6L * grid_column_norm(&p->b, j);
        const bool may_harm =
            a->residual_norm.values[j] + DBL_EPSILON * terms_of(p, &a->x, j) > harmless;
        const long double norm =
            may_harm ? norm_of_list(written_residual(p, &a->x, j), p->a.rows) : 0;
        if (norm > harmless) {
            warn(
                s,
                "The terms of the fit cancel so far that rounding X to doubles raises the residual "
                "norm from %.3g to %.3Lg. To compute with X, centre the predictors, or take the "
                "fractions of --exact.",
                a->residual_norm.values[j], norm);
            return;
        }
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
                         struct answer *answer)
{
    const enum effort effort = request->command != AUDIT ? QUICKLY
                               : request->digits >= 0    ? AS_NEEDED
                                                         : PATIENTLY;
    struct assessment a = {request, p, answer, .facts = facts_find(p, answer, effort)};
    assess_digits(&a);
    take_exact_if_short(&a, answer);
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
    if (ours) {
        warn_of_rounding_x(&a);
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
