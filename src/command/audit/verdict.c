/* From the measures to the verdict, and its reason. */
#include "steps.h"

#include <stdlib.h>
#include <string.h>

static struct ruling failure(const struct measure *m, const struct comparison *c,
                             struct diagnosis d)
{
    if (d.flaw == NOT_SHORTEST) {
        return (struct ruling){
            FAIL, "not_least_norm",
            formatted("X fits as well as any, but %s. With --any-solution it is right.",
                      c->target.source == FROM_TWIN ? "has other free elements"
                                                    : "is not of least norm"),
            m->key};
    }
    if (d.flaw == OTHER_RANK) {
        return (struct ruling){FAIL, "other_rank",
                               formatted("X is the solution at another rank: %d, where RCOND gives "
                                         "%d. Give --rcond as its solver had it, if that is meant.",
                                         d.number, c->target.rank),
                               m->key};
    }
    return finding_of(c->readings[FIT]) == BEYOND
               ? (struct ruling){FAIL, "worse_fit", formatted("X is a worse fit."), "fit"}
               : (struct ruling){FAIL, "beyond_limit",
                                 formatted("The %s is %.3g, beyond its limit of %.3g.", m->title,
                                           m->value, m->limit),
                                 m->key};
}

/* Why an X that a stable solver could have given does not pass. The words follow its digits. */
static char *shortfall(const struct problem *p, const struct comparison *c,
                       const struct accuracy *accuracy)
{
    size_t worst = accuracy->worst;
    for (size_t k = 0; k < grid_size(&c->errors) && accuracy->fewest >= 2; k++) {
        const bool zero = value_at(c->target.x, (int)(k % (size_t)c->errors.rows),
                                   (int)(k / (size_t)c->errors.rows)) == 0;
        worst = zero && c->errors.values[k] > 0 ? k : worst;
    }
    char *name = entry_name(p, worst);
    char *text =
        formatted("%s %s.", name,
                  accuracy->fewest < 1   ? "has no correct digit"
                  : accuracy->fewest < 2 ? "has fewer than two correct digits"
                  : mpfr_zero_p(c->target.x->entries + worst)
                      ? "should be 0, and is further from that than rounding the data could move it"
                      : "is the worst entry, and X is further off than a pass allows");
    free(name);
    return text;
}

static struct ruling doubt(const struct measure *m, const struct scales *t,
                           const struct ranks *ranks, const struct comparison *c,
                           const struct accuracy *accuracy)
{
    static const char *const codes[] = {
        [NO_DOUBT] = "above_threshold",       [CUT_BY_SCALE] = "cut_by_scale",
        [NEAR_THRESHOLD] = "close_threshold", [HIDDEN_RANK] = "hidden_rank",
        [LARGE_R22] = "hidden_rank",          [NOISE_KEPT] = "noise_in_rank",
        [UNSETTLED] = "noise_in_rank"};
    if (strcmp(m->key, "rank") == 0) {
        return (struct ruling){AMBIGUOUS, codes[ranks->doubt],
                               formatted("%s", strchr(m->sentence, '.') + 2), m->key};
    }
    const bool fit = strcmp(m->key, "fit") == 0;
    char *text =
        fit ? formatted("The residual of X is not the least.") : shortfall(t->problem, c, accuracy);
    append(&text, " No stable solver can promise more %s.",
           c->target.source == FROM_TWIN ? "with free elements this large"
           : c->any_solution             ? "for so long an X"
                                         : "on this data");
    return (struct ruling){AMBIGUOUS, fit ? "fit_by_rounding" : "too_few_correct_digits", text,
                           m->key};
}

/* Names the entries that lack two digits, and so have passed only as the data leaves them open. */
static void add_exempt(char **text, const struct problem *p, const struct grid *errors)
{
    enum { MOST_NAMES = 12 };
    size_t count = 0;
    for (size_t k = 0; k < grid_size(errors); k++) {
        if (errors->values[k] > MOST_ERROR && count++ < MOST_NAMES) {
            char *name = entry_name(p, k);
            append(text, "%s%s",
                   count == 1
                       ? " Exempt, since a few roundings of the data could change them as much: "
                       : ", ",
                   name);
            free(name);
        }
    }
    append(text, "%s", count > MOST_NAMES ? " and more." : count > 0 ? "." : "");
}

struct ruling ruling_of(const struct measures *measures, const struct scales *t,
                        const struct ranks *ranks, const struct comparison *c, struct diagnosis d,
                        const struct accuracy *accuracy)
{
    const struct measure *beyond = first_with(measures, BEYOND);
    const struct measure *doubtful = first_with(measures, DOUBTFUL);
    const struct measure *open = first_with(measures, NOT_JUDGED);
    struct ruling r =
        beyond ? failure(beyond, c, d)
        : doubtful
            ? doubt(doubtful, t, ranks, c, accuracy)
            : (struct ruling){PASS, "right",
                              formatted("The rank is clear, and X fits as well as the reference."),
                              NULL};
    if ((d.flaw == FEW_DIGITS || d.flaw == SINGLE_PRECISION) && r.verdict != PASS &&
        strcmp(r.key, "rank") != 0) {
        free(r.reason);
        r.code = d.flaw == FEW_DIGITS ? "too_few_digits" : "single_precision";
        r.reason = d.flaw == FEW_DIGITS
                       ? formatted("X is written with only %d digits, and that explains its error. "
                                   "Write it with 17.",
                                   d.number)
                       : formatted("X has the precision of float32, and that explains its error. "
                                   "The audit is for double precision.");
    } else if (r.verdict == PASS) {
        add_exempt(&r.reason, t->problem, &c->errors);
        if (d.flaw == FEW_DIGITS) {
            append(&r.reason, " X is written with only %d digits.", d.number);
        }
        if (open) {
            append(&r.reason, " Not judged: %s.", open->title);
        }
    }
    if (r.verdict == AMBIGUOUS && c->target.rank != t->reference->rank) {
        char *whole = formatted("X is %s at rank %d, and the digits are counted at rank %d. %s",
                                c->finding == WITHIN ? "the answer" : "nearest to the answer",
                                c->target.rank, t->reference->rank, r.reason);
        free(r.reason);
        r.reason = whole;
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
    char *name = counted ? entry_name(p, accuracy->worst) : NULL;
    char *text = counted ? formatted("%s has fewer than the %g correct digits that were asked for.",
                                     name, wanted)
                         : formatted("The digits cannot be counted, as no reference could be found "
                                     "for so large a problem.");
    free(name);
    return (struct ruling){FAIL, "below_digits", text, "digits"};
}

struct ruling ruling_not_finite(const struct problem *p, size_t place)
{
    char *name = entry_name(p, place);
    char *text = formatted("%s is not a finite number.", name);
    free(name);
    return (struct ruling){FAIL, "not_finite", text, "digits"};
}
