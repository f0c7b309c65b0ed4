/* From the measures to the verdict, and its reason. */
#include "audit.h"

#include <stdlib.h>
#include <string.h>

static struct ruling failure(const struct measure *m, const struct comparison *c,
                             struct diagnosis d)
{
    struct ruling r = {FAIL, "beyond_limit", .key = m->key};
    r.reason = formatted("The %s is %.3g, beyond its limit of %.3g.", m->title, m->value, m->limit);
    if (d.flaw == NOT_SHORTEST) {
        r.code = "not_least_norm";
        r.reason = formatted("X fits as well as any, but %s. With --any-solution it is right.",
                             c->expected.source == FROM_TWIN ? "has other free elements"
                                                             : "is not of least norm");
    } else if (d.flaw == OTHER_RANK) {
        r.code = "other_rank";
        r.reason = formatted("X is the solution at another rank: %d, where RCOND gives %d. Give "
                             "--rcond as its solver had it, if that is meant.",
                             d.number, c->expected.rank);
    } else if (finding_of(c->readings[FIT]) == BEYOND) {
        r = (struct ruling){FAIL, "worse_fit", "X is a worse fit.", "fit"};
    }
    return r;
}

/* Why an X that a stable solver could have given does not pass. The words follow its digits. */
static char *shortfall(const struct problem *p, const struct comparison *c,
                       const struct accuracy *accuracy)
{
    size_t worst = accuracy->worst;
    for (size_t k = 0; k < grid_size(&c->errors) && accuracy->fewest >= 2; k++) {
        worst = mpfr_zero_p(c->expected.x->entries + k) && c->errors.values[k] > 0 ? k : worst;
    }
    return formatted(
        "%s %s.", entry_name(p, worst),
        accuracy->fewest < 1   ? "has no correct digit"
        : accuracy->fewest < 2 ? "has fewer than two correct digits"
        : mpfr_zero_p(c->expected.x->entries + worst)
            ? "should be 0, and is further from that than rounding the data could move it"
            : "is the worst entry, and X is further off than a pass allows");
}

static struct ruling doubt(const struct measure *m, const struct tolerances *tol,
                           const struct comparison *c, const struct accuracy *accuracy)
{
    static const char *const codes[] = {
        [NO_DOUBT] = "above_threshold",       [CUT_BY_SCALE] = "cut_by_scale",
        [NEAR_THRESHOLD] = "close_threshold", [HIDDEN_RANK] = "hidden_rank",
        [LARGE_R22] = "hidden_rank",          [NOISE_KEPT] = "noise_in_rank",
        [UNSETTLED] = "noise_in_rank"};
    if (strcmp(m->key, "rank") == 0) {
        return (struct ruling){AMBIGUOUS, codes[tol->ranks.doubt], strchr(m->sentence, '.') + 2,
                               m->key};
    }
    const bool fit = strcmp(m->key, "fit") == 0;
    char *text = fit ? formatted("The residual of X is not the least.")
                     : shortfall(tol->problem, c, accuracy);
    append(&text, " No stable solver can promise more %s.",
           c->expected.source == FROM_TWIN ? "with free elements this large"
           : c->any_solution               ? "for so long an X"
                                           : "on this data");
    return (struct ruling){AMBIGUOUS, fit ? "fit_by_rounding" : "too_few_correct_digits", text,
                           m->key};
}

/* Names the entries that lack two digits, and so have passed only as the data leaves them open. */
static void add_exempt(char **text, const struct problem *p, const struct grid *errors)
{
    enum { MOST_NAMES = 12 };
    const char *start = " Exempt, since a few roundings of the data could change them as much: ";
    size_t count = 0;
    for (size_t k = 0; k < grid_size(errors); k++) {
        if (errors->values[k] > MOST_ERROR && count++ < MOST_NAMES) {
            append(text, "%s%s", count == 1 ? start : ", ", entry_name(p, k));
        }
    }
    append(text, "%s", count > MOST_NAMES ? " and more." : count > 0 ? "." : "");
}

static struct ruling pass(const struct measure *unjudged, const struct problem *p,
                          const struct comparison *c, struct diagnosis d)
{
    char *text = formatted("The rank is clear, and X fits as well as the reference.");
    add_exempt(&text, p, &c->errors);
    if (d.flaw == SHORT_DIGITS) {
        append(&text, " X is written with only %d digits.", d.number);
    }
    if (unjudged) {
        append(&text, " Not judged: %s.", unjudged->title);
    }
    return (struct ruling){PASS, "right", text, NULL};
}

struct ruling ruling_of(const struct measures *measures, const struct tolerances *tol,
                        const struct comparison *c, struct diagnosis d,
                        const struct accuracy *accuracy)
{
    const struct measure *beyond = first_with(measures, BEYOND);
    const struct measure *doubtful = first_with(measures, DOUBTFUL);
    if (!beyond && !doubtful) {
        return pass(first_with(measures, NOT_JUDGED), tol->problem, c, d);
    }
    struct ruling r = beyond ? failure(beyond, c, d) : doubt(doubtful, tol, c, accuracy);
    if (d.flaw == SHORT_DIGITS && strcmp(r.key, "rank") != 0) {
        r.code = "too_few_digits";
        r.reason = formatted(
            "X is written with only %d digits, and that explains its error. Write it with 17.",
            d.number);
    } else if (d.flaw == SINGLE_PRECISION && strcmp(r.key, "rank") != 0) {
        r.code = "single_precision";
        r.reason = "X has the precision of float32, and that explains its error. The audit is for "
                   "double precision.";
    }
    if (r.verdict == AMBIGUOUS && c->expected.rank != tol->reference->rank) {
        r.reason = formatted("X is %s at rank %d, and the digits are counted at rank %d. %s",
                             c->finding == WITHIN ? "the answer" : "nearest to the answer",
                             c->expected.rank, tol->reference->rank, r.reason);
    }
    return r;
}

struct ruling ruling_by_digits(const struct problem *p, const struct accuracy *accuracy,
                               double wanted)
{
    const bool counted = accuracy->entries.values;
    if (counted && accuracy->fewest >= wanted) {
        return (struct ruling){
            PASS, "right",
            formatted("Every entry has the %g correct digits that were asked for.", wanted), NULL};
    }
    const char *text =
        counted ? formatted("%s has fewer than the %g correct digits that were asked for.",
                            entry_name(p, accuracy->worst), wanted)
                : "The digits cannot be counted, as no reference could be found for so large a "
                  "problem.";
    return (struct ruling){FAIL, "below_digits", text, "digits"};
}

struct ruling ruling_not_finite(const struct problem *p, size_t place)
{
    const char *text = formatted("%s is not a finite number.", entry_name(p, place));
    return (struct ruling){FAIL, "not_finite", text, "digits"};
}
