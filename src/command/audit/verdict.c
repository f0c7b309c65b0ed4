#include "verdict.h"

#include <math.h>

/* The exact solution of the data is right whatever the sizes of its rows and columns. */
static bool rank_is_open(const struct ranks *ranks, const struct comparison *c)
{
    const bool above = c->target.rank > ranks->high;
    return above && ranks->only_scale ? c->target.source != FROM_EXACT
                                      : above || ranks->doubt != NO_DOUBT;
}

enum verdict verdict_of(const struct measures *measures, const struct ranks *ranks,
                        const struct comparison *c)
{
    return first_with(measures, BEYOND)                               ? FAIL
           : first_with(measures, DOUBTFUL) || rank_is_open(ranks, c) ? AMBIGUOUS
                                                                      : PASS;
}

/* Both residuals, to as many digits as tell them apart. */
static void add_residuals(char **text, const struct subject *subject, const struct comparison *c)
{
    const long double found = subject->residuals[c->worst_fit];
    const long double least = c->target.aims[c->worst_fit].residual;
    const int digits = min_int(17, 3 + (int)digits_of(share(fabsl(found - least), found)));
    append(text, "its residual norm is %.*Lg", digits, found);
    if (subject->x->columns > 1) {
        append(text, " for right-hand side %d", c->worst_fit + 1);
    }
    append(text, ", and that of the reference is %.*Lg.", digits, least);
}

static char *reason_to_fail(const struct measures *measures, const struct subject *subject,
                            const struct comparison *c, struct diagnosis diagnosis)
{
    const struct measure *m = first_with(measures, BEYOND);
    char *text = NULL;
    switch (diagnosis.flaw) {
    case FEW_DIGITS:
        return formatted(
            "X is written with only %d digits, and that explains its error. Write it with 17, "
            "and audit it again.",
            diagnosis.number);
    case NOT_SHORTEST:
        return formatted("X fits as well as any, but %s. With --any-solution it is right.",
                         c->target.source == FROM_TWIN ? "has other free elements"
                                                       : "is not of least norm");
    case OTHER_RANK:
        text = formatted(
            "X is the solution at another rank: %d, where RCOND gives %d. Give --rcond as its "
            "solver had it, if that is meant. Here ",
            diagnosis.number, c->target.rank);
        break;
    case NO_KNOWN_FLAW:
        if (finding_of(c->readings[FIT]) != BEYOND) {
            return formatted("The %s is %.3g, beyond its limit of %.3g.", m->title, m->value,
                             m->limit);
        }
        text = formatted("X is a worse fit: ");
        break;
    }
    add_residuals(&text, subject, c);
    return text;
}

static char *reason_to_doubt(const struct ranks *ranks, const struct subject *subject,
                             const struct comparison *c)
{
    if (c->target.rank > ranks->high) {
        return formatted(
            "X is right at rank %d. The default RCOND would cut that to %d or less, since the "
            "smallest singular value is no larger than rounding errors could be.",
            c->target.rank, ranks->high);
    }
    if (ranks->doubt != NO_DOUBT) {
        return formatted("%s", ranks->sentence);
    }
    const long double error = fmaxl(c->error, c->scaled_error);
    char *text = formatted("X is as near as rounding%s can be relied on to leave it, but ",
                           c->target.source == FROM_EXACT ? "" : " and the cut");
    if (finding_of(c->readings[FIT]) == DOUBTFUL && error <= MOST_ERROR) {
        add_residuals(&text, subject, c);
    } else {
        append(&text, "on this problem that is %s.",
               error < 0.1L ? "too few correct digits for a pass" : "no correct digit");
    }
    return text;
}

char *verdict_reason(enum verdict verdict, const struct measures *measures,
                     const struct ranks *ranks, const struct subject *subject,
                     const struct comparison *c, struct diagnosis diagnosis)
{
    if (verdict != PASS) {
        return verdict == FAIL ? reason_to_fail(measures, subject, c, diagnosis)
                               : reason_to_doubt(ranks, subject, c);
    }
    char *text = formatted("%s, and X fits as well as the reference.",
                           c->target.rank > ranks->high ? "X has the rank of the data as written"
                                                        : "The rank is clear");
    if (diagnosis.flaw == FEW_DIGITS) {
        append(&text, " X is written with only %d digits, and that explains its error.",
               diagnosis.number);
    }
    const struct measure *open = first_with(measures, NOT_JUDGED);
    if (open) {
        append(&text, " Not judged: %s.", open->title);
    }
    return text;
}
