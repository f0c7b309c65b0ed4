/* Warnings about the rank decision itself. */
#include "advice.h"

#include <math.h>

/* SVAL only estimates the singular values, so "close" is wider here than in the audit. */
#define CLOSE 10

void advise_on_gap(const struct answer *answer, const struct problem *p)
{
    const double *sval = answer->sval.values;
    const double threshold = answer->rcond * fmax(sval[0], p->svlmax);
    const int bits = answer->x.precise ? (int)answer->x.precise->bits : DBL_MANT_DIG;
    const bool refused = answer->rank < min_int(p->a.rows, p->a.columns);
    /* An exactly dependent column leaves an estimate of a rounding or two: no news. */
    const double noise = ldexp(sval[0], 2 - bits);
    const bool kept_close = answer->rank > 0 && sval[1] < fmax(CLOSE * threshold, noise);
    if (kept_close || (refused && sval[2] > fmax(threshold / CLOSE, noise))) {
        notify(NULL, 0,
               "the rank decision is close: the %s estimate is %.3g and the threshold %.3g. Run "
               "`codls audit`, and set --rcond to the relative accuracy of the data",
               kept_close ? "last accepted" : "first refused", sval[kept_close ? 1 : 2], threshold);
    }
}

void advise_on_initial_columns(const struct answer *answer, const struct problem *p)
{
    if (!p->initial || answer->rank == min_int(p->a.rows, p->a.columns)) {
        return;
    }
    /* The trial is in double precision, so it is set against the rank in double precision. */
    const int rank = answer->x.precise ? max_int(answer->rank, rank_of(p)) : answer->rank;
    struct problem unforced = *p;
    unforced.initial = NULL;
    const int raised = rank_of(&unforced);
    if (raised > rank) {
        notify(
            NULL, 0,
            "the initial columns cut the rank short at column %d: it is %d, and %d without them. "
            "Take dependent or tiny columns out of --initial-columns (or JPVT)",
            answer->jpvt[answer->rank], rank, raised);
    }
}
