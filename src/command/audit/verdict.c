#include "verdict.h"

static const char *fit_sentence(const struct evidence *e)
{
    return finding_of(e->fit->reading) == BEYOND ? "X is a worse fit. " : "";
}

/* A worse fit keeps its code, unless only the precision of X is to blame. */
static struct ruling worse_fit(const struct evidence *e)
{
    const struct cause cause = cause_of(e);
    const bool by_precision = cause.code && strcmp(cause.code, "other_rank") != 0;
    return (struct ruling){FAIL, by_precision ? cause.code : "worse_fit",
                           formatted("%s%s", fit_sentence(e), cause.sentence), "fit"};
}

static const char *beyond_limit(const struct measure *m)
{
    return formatted("The %s is %.3g, beyond its limit of %.3g.", m->title, m->value, m->limit);
}

static struct ruling failure(const struct measure *m, const struct evidence *e)
{
    const struct cause cause = cause_of(e);
    return cause.code
               ? (struct ruling){FAIL, cause.code, cause.sentence, m->key}
               : (struct ruling){FAIL, "beyond_limit",
                                 formatted("%s %s", beyond_limit(m), cause.sentence), m->key};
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

static struct ruling ambiguity(const struct measure *m, const struct comparison *c,
                               const struct evidence *e)
{
    const bool of_fit = strcmp(m->key, "fit") == 0;
    const char *where = c->expected.is_moved ? "with free elements this large"
                        : c->any_solution    ? "for so long an X"
                        : of_fit             ? "at a rank that is cut"
                                             : "on this data";
    struct ruling r = {AMBIGUOUS, of_fit ? "fit_by_rounding" : "too_few_correct_digits",
                       .key = m->key};
    const char *fault = of_fit ? "The residual of X is not the least."
                               : shortfall(e->candidate->problem, c, e->accuracy);
    const struct cause cause = cause_of(e);
    r.reason = cause.code ? formatted("%s %s", fault, cause.sentence)
                          : formatted("%s No stable solver can promise more %s.", fault, where);
    return r;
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

static struct ruling pass(const struct measure *unjudged, const struct comparison *c,
                          const struct evidence *e)
{
    const char *precision = e->candidate->is_single ? " in float32" : "";
    char *text = formatted("X %s, and is as accurate as a stable solver%s leaves it.",
                           best_fit_words(e), precision);
    add_exempt(&text, e->candidate->problem, &c->errors);
    const int digits = digits_too_few(e);
    if (digits > 0) {
        append(&text, " X is written with only %d digits.", digits);
    }
    if (unjudged) {
        append(&text, " Not judged: %s.", unjudged->title);
    }
    return (struct ruling){PASS, "right", text, NULL};
}

struct ruling ruling_of(const struct measures *measures, int of_x, const struct comparison *c,
                        struct doubt doubt, const struct evidence *e)
{
    const struct measure *beyond = first_with(measures, 0, BEYOND);
    const struct measure *of_own = first_with(measures, of_x, BEYOND);
    const struct measure *doubtful = first_with(measures, 0, DOUBTFUL);
    if (finding_of(e->fit->reading) == BEYOND) {
        return worse_fit(e);
    }
    if (of_own) {
        return (struct ruling){FAIL, "beyond_limit", beyond_limit(of_own), of_own->key};
    }
    /* Where the threshold settles no rank, the reference itself is in doubt. */
    const bool of_rank =
        doubtful && (starts_with(doubtful->key, "rank") || strcmp(doubtful->key, "gap") == 0);
    if (of_rank && (!beyond || doubtful == measures->items)) {
        return (struct ruling){AMBIGUOUS, doubt.code, doubt.sentence, doubtful->key};
    }
    if (beyond || (doubtful && is_plainly_longer(e))) {
        return failure(beyond ? beyond : doubtful, e);
    }
    return doubtful ? ambiguity(doubtful, c, e) : pass(first_with(measures, 0, NOT_JUDGED), c, e);
}

struct ruling ruling_with_digits(double wanted)
{
    return (struct ruling){
        PASS, "right",
        formatted("Every entry has the %g correct digits that were asked for.", wanted), NULL};
}

struct ruling ruling_without_digits(double wanted, const struct evidence *e)
{
    const char *text =
        formatted("%s has fewer than the %g correct digits that were asked for. %s%s",
                  entry_name(e->candidate->problem, e->accuracy->worst), wanted, fit_sentence(e),
                  cause_of(e).sentence);
    return (struct ruling){FAIL, "below_digits", text, "digits"};
}

struct ruling ruling_not_finite(const struct problem *p, size_t place)
{
    const char *text = formatted("%s is not a finite number.", entry_name(p, place));
    return (struct ruling){FAIL, "not_finite", text, "digits"};
}

struct ruling ruling_above_rank(int exact_rank, int rank)
{
    const char *text =
        formatted("X is the exact solution if every number is taken for exact, at rank %d. "
                  "A few roundings could lower that to %d, which is the rank of the data.",
                  exact_rank, rank);
    return (struct ruling){AMBIGUOUS, "above_threshold", text, "rank"};
}
