/* Which ranks could be meant, and whether ours is one of them. */
#include "audit.h"

#include <math.h>
#include <stdlib.h>

/* How near the nearest true singular value is to the threshold, as a ratio of at most 1. */
static long double nearness(const struct precise_runs *r)
{
    const long double above = r->svd_rank > 0 ? r->threshold / runs_sigma(r, r->svd_rank - 1) : 0;
    return fmaxl(above, share(runs_sigma(r, r->svd_rank), r->threshold));
}

static enum doubt find_doubt(const struct tolerances *tol, const char **sentence)
{
    const struct precise_runs *r = tol->runs;
    const char *cause = tol->problem->initial ? "QR with these initial columns" : "Pivoted QR";
    const int kept = min_int(r->svd_rank, tol->ours->rank);
    if (!tol->reference->by_threshold && tol->facts->rank > kept) {
        *sentence = formatted("The data has rank %d. The default RCOND cuts that to %d, as it does "
                              "when A is ill-conditioned or its rows or columns differ in size.",
                              tol->facts->rank, kept);
        return CUT_BY_SCALE;
    }
    if (nearness(r) >= 1.0L / MARGIN) {
        *sentence = formatted("A true singular value lies within a factor of %d of the threshold "
                              "%.3Lg, so the rank is a matter of choice.",
                              MARGIN, r->threshold);
        return NEAR_THRESHOLD;
    }
    if (r->twin->own_rank != r->svd_rank) {
        *sentence = formatted(
            "%s hides the rank: even at %ld bits it gives %d, and the singular values give %d.",
            cause, r->a->bits, r->twin->own_rank, r->svd_rank);
        return HIDDEN_RANK;
    }
    if (tol->ours->rank == r->svd_rank &&
        tol->truncation > MARGIN * r->threshold * r->a->columns + tol->dropped) {
        *sentence = formatted("%s hides the rank: it drops a block R22 of norm about %.2Lg, though "
                              "the next singular value is %.3Lg.",
                              cause, tol->truncation, runs_sigma(r, r->svd_rank));
        return LARGE_R22;
    }
    if (tol->facts->exact.rank >= 0 && tol->facts->exact.rank < r->svd_rank) {
        *sentence = formatted("The data as written has rank %d. Rounding it to doubles makes that "
                              "%d at this threshold.",
                              tol->facts->exact.rank, r->svd_rank);
        return NOISE_KEPT;
    }
    *sentence = formatted("The reference still changes at %ld bits: the threshold does not keep "
                          "rounding noise out of the rank.",
                          r->a->bits);
    return r->settled ? NO_DOUBT : UNSETTLED;
}

struct ranks ranks_find(const struct tolerances *tol)
{
    const struct precise_runs *r = tol->runs;
    const int exact = tol->facts->exact.rank >= 0 ? tol->facts->exact.rank : r->svd_rank;
    struct ranks ranks = {
        .low =
            min_int(runs_count_above(r, MARGIN * r->threshold), min_int(r->twin->own_rank, exact)),
        .high = max_int(runs_count_above(r, r->threshold / MARGIN), r->twin->own_rank),
        .higher = !tol->reference->by_threshold};
    ranks.doubt = find_doubt(tol, &ranks.sentence);
    return ranks;
}

bool rank_is_settled(const struct tolerances *tol, int rank)
{
    const struct ranks *ranks = &tol->ranks;
    const int exact = tol->facts->exact.rank;
    const bool is_whole = rank == (exact < 0 ? problem_order(tol->problem) : exact);
    return rank == tol->reference->rank &&
           ((ranks->higher && is_whole) || tol->reference->by_refinement ||
            (ranks->doubt == NO_DOUBT && rank <= ranks->high));
}

void judge_rank(struct measures *measures, const struct tolerances *tol, int rank, bool foreign)
{
    const struct ranks *ranks = &tol->ranks;
    const struct precise_runs *r = tol->runs;
    const int ours = tol->ours->rank;
    const int twin = r->twin->own_rank;
    const bool settled = rank_is_settled(tol, rank);
    const long double explained = ranks->doubt == NO_DOUBT ? 0 : INFINITY;
    /* The threshold does not matter to an X that has the rank of the data. */
    const long double waived = settled && ranks->doubt != NO_DOUBT ? r->a->columns : 0;
    record(measures, "rank", "doubt about the rank", doubtful_above(!settled, 0, INFINITY),
           "X is judged at rank %d. %s", rank,
           settled                    ? "That is the rank that is meant."
           : ranks->doubt != NO_DOUBT ? ranks->sentence
                                      : "Its last singular value could be noise: a few roundings "
                                        "of the data could remove it.");
    if (!foreign) {
        const bool noisy = ours > twin && tol->ours->sval.values[1] <= tol->rounding;
        record(measures, "rank_twin", "rank against the twin",
               doubtful_above(abs(ours - twin), waived, explained),
               "The solver finds rank %d, and the twin finds %d in the same order of columns.%s",
               ours, twin, noisy ? " The threshold is below the rounding errors." : "");
    }
    const int found = foreign ? twin : ours;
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
