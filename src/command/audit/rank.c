#include "rank.h"

#include <math.h>
#include <stdlib.h>

/* How near the nearest true singular value is to the threshold, as a ratio of at most 1. */
static long double nearness(const struct precise_runs *r)
{
    const long double above = r->svd_rank > 0 ? r->threshold / runs_sigma(r, r->svd_rank - 1) : 0;
    return fmaxl(above, share(runs_sigma(r, r->svd_rank), r->threshold));
}

struct doubt doubt_of_threshold(const struct tolerances *tol)
{
    const struct precise_runs *r = tol->runs;
    const char *cause = tol->problem->initial ? "QR with these initial columns" : "Pivoted QR";
    if (nearness(r) >= 1.0L / MARGIN) {
        return (struct doubt){
            "close_threshold",
            formatted("A true singular value lies within a factor of %d of the threshold "
                      "%.3Lg, so the rank is a matter of choice.",
                      MARGIN, r->threshold)};
    }
    if (r->twin->own_rank != r->svd_rank) {
        return (struct doubt){
            "hidden_rank",
            formatted(
                "%s hides the rank: even at %ld bits it gives %d, and the singular values give %d.",
                cause, r->a->bits, r->twin->own_rank, r->svd_rank)};
    }
    if (tol->ours->rank == r->svd_rank &&
        tol->truncation > MARGIN * r->threshold * r->a->columns + tol->dropped) {
        return (struct doubt){
            "hidden_rank",
            formatted("%s hides the rank: it drops a block R22 of norm about %.2Lg, though "
                      "the next singular value is %.3Lg.",
                      cause, tol->truncation, runs_sigma(r, r->svd_rank))};
    }
    if (!r->settled) {
        return (struct doubt){
            "noise_in_rank",
            formatted("The reference still changes at %ld bits: the threshold does not keep "
                      "rounding noise out of the rank.",
                      r->a->bits)};
    }
    return (struct doubt){0};
}

void judge_rank(struct measures *measures, const struct tolerances *tol,
                const struct reference *reference, struct doubt doubt, bool is_mb02qd)
{
    const struct precise_runs *r = tol->runs;
    const bool is_given = reference->by_threshold && !reference->by_refinement;
    const int ours = tol->ours->rank;
    const int twin = r->twin->own_rank;
    const bool is_open = is_given && doubt.code;
    record(measures, "rank", "doubt about the rank", doubtful_above(is_open, 0, INFINITY),
           "X is judged at rank %d. %s", reference->rank,
           is_open                   ? doubt.sentence
           : reference->by_threshold ? "The given threshold sets that."
                                     : "That is the rank of the data.");
    if (!is_given && !is_mb02qd) {
        return;
    }
    /* The default threshold does not matter where MB02QD has found the rank of the data. */
    const long double waived =
        !is_given && doubt.code && ours == reference->rank ? r->a->columns : 0;
    const long double explained = doubt.code ? INFINITY : 0;
    if (is_mb02qd) {
        const bool noisy = ours > twin && tol->ours->sval.values[1] <= tol->rounding;
        record(measures, "rank_twin", "rank against the twin",
               doubtful_above(abs(ours - twin), waived, explained),
               "The solver finds rank %d, and the twin finds %d in the same order of columns.%s",
               ours, twin, noisy ? " The threshold is below the rounding errors." : "");
    }
    const int found = is_mb02qd ? ours : twin;
    record(measures, "rank_svd", "rank against the SVD",
           doubtful_above(abs(found - r->svd_rank), waived, explained),
           "The true singular values give rank %d at the threshold %.3Lg, and pivoted QR gives %d.",
           r->svd_rank, r->threshold, found);
    const char *above = r->svd_rank > 0
                            ? formatted("Singular value %d, the last above it, is %.3Lg",
                                        r->svd_rank, runs_sigma(r, r->svd_rank - 1))
                            : "None is above it";
    const char *below = r->svd_rank < r->svd->sigma->rows
                            ? formatted("the next is %.3Lg", runs_sigma(r, r->svd_rank))
                            : "none is below";
    record(measures, "gap", "nearness to the threshold",
           doubtful_above(nearness(r), waived > 0 ? 1 : 1.0L / MARGIN, INFINITY), "%s, and %s.",
           above, below);
}
