/* Warnings about the rank. */
#include "answer.h"

#include <math.h>
#include <stdlib.h>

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
               "`codls audit`, "
               "and set --rcond to the relative accuracy of the data",
               kept_close ? "last accepted" : "first refused", sval[kept_close ? 1 : 2], threshold);
    }
}

void advise_on_columns(const struct answer *answer, const struct problem *p)
{
    if (answer->rank == min_int(p->a.rows, p->a.columns)) {
        return;
    }
    /* The trials are in double precision, so they are set against the rank in double precision. */
    const int rank = answer->x.precise
                         ? max_int(answer->rank, rank_of(&p->a, p, p->svlmax, p->initial))
                         : answer->rank;
    const int culprit = answer->jpvt[answer->rank];
    const int unforced = p->initial ? rank_of(&p->a, p, p->svlmax, NULL) : 0;
    if (unforced > rank) {
        notify(
            NULL, 0,
            "the initial columns cut the rank short at column %d: it is %d, and %d without them. "
            "Take dependent or tiny columns out of --initial-columns (or JPVT)",
            culprit, rank, unforced);
    }
    /* SVLMAX is in the units of A, and means nothing once the columns are scaled. */
    if (!p->exponents && p->svlmax == 0) {
        struct grid scaled = grid_copy(&p->a, p->a.rows, p->a.columns);
        free(scale_columns(&scaled));
        const int raised = rank_of(&scaled, p, 0, p->initial);
        if (raised > rank) {
            notify(NULL, 0,
                   "the rank is %d, but %d with --scale-columns: use that if the columns differ in "
                   "size "
                   "only through their units",
                   rank, raised);
        }
        grid_free(&scaled);
    }
}
