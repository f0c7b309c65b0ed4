#include "advice.h"

#include "near.h"
#include "unknowns.h"

#include <math.h>
#include <stdlib.h>

/* SVAL only estimates the singular values, so "close" is wider here than in the audit. */
#define CLOSE 10
/* Fewer correct digits than this draw a warning. */
#define FEW_DIGITS 10

static int most_rank(const struct problem *p)
{
    return min_int(p->a.rows, p->a.columns);
}

static double fewest(const struct grid *digits)
{
    return grid_size(digits) > 0 ? digits->values[digits_worst(digits)] : INFINITY;
}

/* The fewest correct digits of another answer, against the exact solution or else by its own estimate. */
static double digits_of_trial(const struct result *r, const struct answer *trial)
{
    const bool exact = r->exact.x.values && r->exact.rank == trial->rank;
    struct grid digits = digits_against(&r->problem, &trial->x, exact ? &r->exact.x : &trial->x,
                                        exact ? NULL : &trial->errors);
    const double least = fewest(&digits);
    grid_free(&digits);
    return least;
}

static void add_exact(char **text, const struct result *r, const char *gain)
{
    if (r->exact.rank >= 0 && r->exact.work <= PATIENT_WORK) {
        append(text, " Solving with --exact%s gives %s.",
               r->problem.rcond_text ? ", without --rcond," : "", gain);
    }
}

/* RCOND = 10^-decades gives the rank and the fit of the independent columns, and if it can, keeps a decade clear
 * of the next rank. 0 if none does. */
static int decades_for(const struct problem *p, const struct near_dependence *near)
{
    struct problem trial = *p;
    int first = 0;
    int last = 0;
    for (int decades = 1, found = 0; decades <= DBL_DIG && found <= near->rank; decades++) {
        trial.rcond = pow(10, -decades);
        found = rank_of(&trial);
        first = found == near->rank && !first ? decades : first;
        last = found == near->rank ? decades : last;
    }
    const int decades = max_int((first + last + 1) / 2, last - 1);
    trial.rcond = pow(10, -decades);
    struct answer cut, kept;
    answer_try(&cut, &trial);
    answer_try(&kept, &(struct problem){.a = near->kept, .b = p->b});
    const bool fits = cut.rank == near->rank &&
                      grid_norm(&cut.residual_norm) <=
                          1.05L * grid_norm(&kept.residual_norm) + trial.rcond * grid_norm(&p->b);
    answer_free(&cut);
    answer_free(&kept);
    return fits ? decades : 0;
}

/* Returns whether the rounding in the file is what decides the rank. */
static bool advise_on_rounding(struct result *r)
{
    static const char *const grains[] = {
        [OF_DOUBLES] = "the precision of the file, which is that of a double",
        [OF_FLOATS] = "the precision of the file, which is that of float32",
        [OF_DECIMALS] = "the digits written, the precision of the file"};
    const struct problem *p = &r->problem;
    const struct answer *a = &r->answer;
    /* An error can only matter if it comes near the smallest singular value, which SVAL(2) estimates. */
    const bool comparable =
        a->sval.values && !p->exponents && !p->data.weights.values && a->rank == most_rank(p);
    struct near_dependence near =
        near_find(p, OF_DECIMALS, comparable ? a->sval.values[1] / 16 : 0);
    /* With powers the two ranks cannot be compared, so only a rank without any cut is blamed. */
    const bool powers = p->data.degree > 1;
    const bool found =
        near.lost > 0 &&
        (powers ? a->rank == most_rank(p)
                : near.rank <= a->rank && (r->exact.rank < 0 || near.rank < r->exact.rank));
    const bool noisy = found && (powers || near.rank < a->rank);
    if (noisy) {
        const int decades = powers || !a->sval.values || a->x.precise ? 0 : decades_for(p, &near);
        char *remedy = decades > 0
                           ? formatted(", or give --rcond 1e-%d for rank %d", decades, near.rank)
                           : formatted("%s", "");
        notify(NULL, 0,
               "the columns are dependent within %s: %s. The data does not determine X, and its "
               "last rank is noise. Leave one of those columns out%s",
               grains[near.grain], near.equations, remedy);
        free(remedy);
    } else if (found) {
        append(&r->note, "The columns are dependent within %s: %s within rounding.",
               grains[near.grain], near.equations);
    }
    near_free(&near);
    return found;
}

/* One option that reaches the rank of the data and at least two digits of its solution. */
static void add_remedy_for_cut(char **text, struct result *r)
{
    const struct problem *p = &r->problem;
    const int wanted = r->exact.rank;
    const struct answer *refined =
        r->answer.x.precise || r->answer.refined || p->svlmax > 0 ? NULL : result_refined(r);
    if (refined && (wanted < 0 ? refined->rank > r->answer.rank : refined->rank == wanted) &&
        digits_of_trial(r, refined) >= 2) {
        append(text, " Only the units of the columns cause the cut: --refine gives rank %d.",
               refined->rank);
        return;
    }
    struct problem lower = *p;
    lower.rcond = -1;
    char *rcond = formatted("%.0e", problem_rcond(&lower));
    lower.rcond = strtod(rcond, NULL);
    struct answer trial = {0};
    if (p->rcond > lower.rcond && r->exact.x.values && !r->answer.x.precise &&
        (r->answer.refined ? answer_try_refined : answer_try)(&trial, &lower) == 0 &&
        trial.rank == wanted && digits_of_trial(r, &trial) >= 2) {
        append(text, " --rcond %s gives rank %d.", rcond, wanted);
    } else {
        add_exact(text, r, "the solution at that rank");
    }
    answer_free(&trial);
    free(rcond);
}

/* The solver's rank against that of the data as written. */
static void advise_on_rank(struct result *r)
{
    const int rank = r->answer.rank;
    const struct exact_answer *exact = &r->exact;
    r->note_warns = exact->rank >= 0 ? exact->rank != rank : rank < most_rank(&r->problem);
    if (!r->note_warns) {
        return;
    }
    if (exact->rank < 0) {
        append(&r->note, "The rank is below min(M,N). Whether the dependence is exact was not "
                         "checked: the problem is past the size for that.");
    } else if (exact->rank < rank) {
        append(&r->note,
               "The data as written has rank %d. This answer has rank %d, because it takes "
               "rounding errors for data.",
               exact->rank, rank);
        add_exact(&r->note, r, "the solution at that rank");
        return;
    } else {
        append(&r->note, "The data as written has rank %d, and this answer has rank %d.",
               exact->rank, rank);
    }
    if (exact->x.values && exact->x.columns > 0) {
        append(&r->note, " At rank %d the residual norm%s is %.6Lg, against %.6Lg here.",
               exact->rank, exact->x.columns > 1 ? " of all right-hand sides" : "",
               grid_norm(&exact->residual_norm), grid_norm(&r->answer.residual_norm));
    }
    add_remedy_for_cut(&r->note, r);
}

static void add_dependences(struct result *r)
{
    const struct strings *list = &r->exact.dependences;
    for (size_t k = 0; k < list->count; k++) {
        append(&r->note, "%s%s",
               k         ? "; "
               : r->note ? " Exactly dependent: "
                         : "The dependence is exact: ",
               list->items[k]);
    }
    const int more = r->problem.a.columns - r->exact.rank - (int)list->count;
    if (list->count > 0) {
        more > 0 ? append(&r->note, "; and %d more.", more) : append(&r->note, ".");
    }
}

static void advise_on_digits(struct result *r)
{
    const double least = fewest(&r->digits);
    const struct answer *a = &r->answer;
    if (least >= FEW_DIGITS || a->x.precise) {
        return;
    }
    char *name = entry_name(&r->problem, digits_worst(&r->digits));
    char *text = least < 1 ? formatted("%s has no correct digit.", name)
                           : formatted("%s has only %.1f correct digits.", name, least);
    const struct answer *refined = a->refined || a->basic ? NULL : result_refined(r);
    const double better = refined && refined->rank == a->rank ? digits_of_trial(r, refined) : 0;
    if (better >= FEW_DIGITS) {
        append(&text, " --refine gives every entry %.0f.", floor(better));
    } else if (r->exact.rank == a->rank && !a->basic) {
        add_exact(&text, r, "them all");
    } else if (a->basic && !a->refined) {
        append(&text, " --refine gives the solution that they were counted against.");
    }
    notify(NULL, 0, "%s", text);
    free(name);
    free(text);
}

/* Whether an estimate is near the threshold, and which of SVAL it is. An exactly dependent
 * column leaves an estimate of a rounding or two, which is no news. */
static bool is_close(const struct answer *a, const struct problem *p, int *which)
{
    const double *sval = a->sval.values;
    const double threshold = a->rcond * fmax(sval[0], p->svlmax);
    const double noise =
        ldexp(sval[0], 2 - (a->x.precise ? (int)a->x.precise->bits : DBL_MANT_DIG));
    *which = a->rank > 0 && sval[1] < fmax(CLOSE * threshold, noise) ? 1 : 2;
    return *which == 1 || (a->rank < most_rank(p) && sval[2] > fmax(threshold / CLOSE, noise));
}

static void advise_on_gap(struct result *r)
{
    const struct problem *p = &r->problem;
    const struct answer *a = &r->answer;
    int which = 0;
    if (!a->sval.values || !is_close(a, p, &which)) {
        return;
    }
    struct answer scaled;
    int other = 0;
    answer_try_scaled(&scaled, p);
    const bool by_units =
        p->svlmax == 0 && !a->x.precise && !is_close(&scaled, p, &other) && scaled.rank >= a->rank;
    if (!by_units) {
        notify(NULL, 0,
               "the rank decision is close: the %s estimate is %.3g and the threshold %.3g. A "
               "slightly different --rcond would give another X",
               which == 1 ? "last accepted" : "first refused", a->sval.values[which],
               threshold_at(a, p, a->rank + which - 1));
    } else if (scaled.rank == a->rank && !r->note && r->digits.values &&
               fewest(&r->digits) >= FEW_DIGITS) {
        append(&r->note,
               "X is right. Only the units of the columns bring the rank near its threshold.");
    }
    answer_free(&scaled);
}

static void advise_on_initial_columns(const struct answer *answer, const struct problem *p)
{
    if (!p->initial || !answer->sval.values || answer->rank == most_rank(p)) {
        return;
    }
    /* The trial is in double precision, so it is set against the rank in double precision. */
    const int rank = answer->x.precise ? max_int(answer->rank, rank_of(p)) : answer->rank;
    struct problem unforced = *p;
    unforced.initial = NULL;
    const int raised = rank_of(&unforced);
    if (raised > rank) {
        notify(NULL, 0,
               "the initial columns cut the rank short at column %d: it is %d, and %d without "
               "them. Take dependent or tiny columns out of --initial-columns (or JPVT)",
               answer->jpvt[answer->rank], rank, raised);
    }
}

void advise(struct result *r)
{
    const struct problem *p = &r->problem;
    /* Of an X from elsewhere, only the audit can speak. */
    const bool ours = !p->solution.values;
    advise_on_initial_columns(&r->answer, p);
    if (!advise_on_rounding(r) && ours) {
        advise_on_rank(r);
        if (!r->note_warns) {
            advise_on_digits(r);
        }
        if (!r->method.audited) {
            advise_on_gap(r);
        }
    }
    add_dependences(r);
    if (r->answer.rank < p->a.columns && ours &&
        !(r->note_warns && r->exact.rank == p->a.columns)) {
        r->uniqueness = unknowns_describe(r);
    }
}
