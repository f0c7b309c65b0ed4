#include "rank.h"

#include <math.h>
#include <stdlib.h>

/* How near the nearest true singular value is to the threshold, as a ratio of at most 1. */
static long double nearness(const struct reference *r)
{
    const long double above =
        r->svd_rank > 0 ? r->threshold / reference_sigma(r, r->svd_rank - 1) : 0;
    return fmaxl(above, share(reference_sigma(r, r->svd_rank), r->threshold));
}

/* Scales each row, or each column, by the power of two that brings its largest entry near 1. */
static void level(struct grid *a, bool rows)
{
    const int count = rows ? a->rows : a->columns;
    const int length = rows ? a->columns : a->rows;
    for (int k = 0; k < count; k++) {
        double largest = 0;
        for (int l = 0; l < length; l++) {
            largest = fmax(largest, fabs(*grid_at(a, rows ? k : l, rows ? l : k)));
        }
        for (int l = 0; l < length && largest > 0; l++) {
            grid_scale_entry(a, rows ? k : l, rows ? l : k, -ilogb(largest));
        }
    }
}

/* The highest rank that stands clear of the default threshold once the rows, the columns, or both
 * in either order, are of one size. */
static int levelled_rank(const struct problem *p)
{
    int rank = 0;
    for (int rows_first = 0; rows_first < 2; rows_first++) {
        struct problem trial = {.a = grid_copy(&p->a, p->a.rows, p->a.columns),
                                .rcond = fmin(1, MARGIN * problem_rcond(p))};
        for (int step = 0; step < 2; step++) {
            level(&trial.a, step != rows_first);
            rank = max_int(rank, rank_of(&trial));
        }
        grid_free(&trial.a);
    }
    return rank;
}

/* Whether the cut changes nothing: the solution at the SVD's rank is the exact one, to rounding. */
static bool cut_is_harmless(const struct trial *t, const codls_mp_matrix *x)
{
    const codls_mp_matrix *exact = t->reference->exact->x.precise;
    codls_mp_matrix *error = exact ? difference_of(x, exact) : NULL;
    bool harmless = exact != NULL;
    for (int j = 0; harmless && j < x->columns; j++) {
        harmless = column_norm(error, j) <= stable_error(t->problem) * column_norm(exact, j) &&
                   weighted_norm(error, j, t->column_norms) <=
                       stable_error(t->problem) * weighted_norm(exact, j, t->column_norms);
    }
    codls_mp_free(error);
    return harmless;
}

static bool is_cut_by_scale(const struct trial *t, struct ranks *ranks)
{
    const struct reference *r = t->reference;
    const struct exact_answer *exact = r->exact;
    const int most = exact->rank >= 0 ? exact->rank : r->svd->sigma->rows;
    if (!ranks->higher || r->svd_rank >= most) {
        return false;
    }
    const int levelled = min_int(most, levelled_rank(t->problem));
    codls_mp_matrix *x = codls_mp_svd_solve(r->svd, r->svd_rank);
    const bool cut = levelled > r->svd_rank && !cut_is_harmless(t, x);
    if (cut) {
        codls_mp_matrix *residual = codls_mp_residual(r->a, r->b, x);
        char *text = formatted("The default RCOND cuts the rank to %d only because rows or columns "
                               "differ in size. ",
                               r->svd_rank);
        if (exact->x.values) {
            append(&text,
                   "The data has rank %d, where the residual is %.3Lg and not %.3Lg. Use `codls "
                   "solve --exact`, or give --rcond if the cut is meant.",
                   exact->rank, frobenius_norm(exact->residual_norm.precise),
                   frobenius_norm(residual));
        } else {
            append(&text,
                   "Brought to one size, they have rank %d. Give --rcond if the cut is meant.",
                   levelled);
        }
        snprintf(ranks->sentence, sizeof ranks->sentence, "%s", text);
        free(text);
        codls_mp_free(residual);
    }
    codls_mp_free(x);
    return cut;
}

static enum doubt find_other_doubt(const struct trial *t, char *sentence, size_t size)
{
    const struct reference *r = t->reference;
    const char *cause = t->problem->initial ? "QR with these initial columns" : "Pivoted QR";
    if (nearness(r) >= 1.0L / MARGIN) {
        snprintf(sentence, size,
                 "A true singular value lies within a factor of %d of the threshold %.3Lg, "
                 "so the rank is a matter of choice. Put --rcond in a gap of the spectrum.",
                 MARGIN, r->threshold);
        return NEAR_THRESHOLD;
    }
    if (r->twin->own_rank != r->svd_rank) {
        snprintf(
            sentence, size,
            "%s hides the rank: even at %ld bits it gives %d, and the singular values give %d.",
            cause, r->a->bits, r->twin->own_rank, r->svd_rank);
        return HIDDEN_RANK;
    }
    if (t->ours->rank == r->svd_rank &&
        t->truncation > MARGIN * r->threshold * r->a->columns + t->dropped) {
        snprintf(sentence, size,
                 "%s hides the rank: it drops a block R22 of norm about %.2Lg, though the next "
                 "singular value is %.3Lg.",
                 cause, t->truncation, reference_sigma(r, r->svd_rank));
        return LARGE_R22;
    }
    if (r->exact->rank >= 0 && r->exact->rank < r->svd_rank) {
        snprintf(sentence, size,
                 "The data as written has rank %d. Rounding it to doubles makes that %d at this "
                 "threshold. Raise --rcond.",
                 r->exact->rank, r->svd_rank);
        return NOISE_KEPT;
    }
    snprintf(sentence, size,
             "The reference still changes at %ld bits: the threshold does not keep "
             "rounding noise out of the rank. Raise --rcond.",
             r->a->bits);
    return r->settled ? NO_DOUBT : UNSETTLED;
}

struct ranks ranks_find(const struct trial *t)
{
    const struct reference *r = t->reference;
    const int exact = r->exact->rank >= 0 ? r->exact->rank : r->svd_rank;
    struct ranks ranks = {
        .low = min_int(reference_count_above(r, MARGIN * r->threshold),
                       min_int(r->twin->own_rank, exact)),
        .high = max_int(reference_count_above(r, r->threshold / MARGIN), r->twin->own_rank),
        .higher = t->problem->rcond < 0 && t->problem->svlmax == 0};
    ranks.doubt = find_other_doubt(t, ranks.sentence, sizeof ranks.sentence);
    if (is_cut_by_scale(t, &ranks)) {
        ranks.only_scale = ranks.doubt == NO_DOUBT;
        ranks.doubt = CUT_BY_SCALE;
    }
    return ranks;
}

void judge_rank(struct measures *measures, const struct trial *t, const struct ranks *ranks,
                bool foreign)
{
    const struct reference *r = t->reference;
    const int ours = t->ours->rank;
    const int twin = r->twin->own_rank;
    const long double explained = ranks->doubt == NO_DOUBT ? 0 : INFINITY;
    if (!foreign) {
        const bool noisy = ours > twin && t->ours->sval.values[1] <= t->rounding;
        record(measures, "rank_twin", "rank against the twin",
               (struct reading){abs(ours - twin), 0, explained},
               "The solver finds rank %d, and the twin finds %d in the same order of columns.%s",
               ours, twin,
               noisy ? " The threshold is below the rounding errors: raise --rcond." : "");
    }
    const int found = foreign ? twin : ours;
    record(measures, "rank_svd", "rank against the SVD",
           (struct reading){abs(found - r->svd_rank), 0, explained},
           "The true singular values give rank %d at the threshold %.3Lg, and pivoted QR gives %d.",
           r->svd_rank, r->threshold, found);
    char *sentence = r->svd_rank > 0 ? formatted("The last singular value kept is %.3Lg, and ",
                                                 reference_sigma(r, r->svd_rank - 1))
                                     : formatted("No singular value is kept, and ");
    if (r->svd_rank < r->svd->sigma->rows) {
        append(&sentence, "the first dropped is %.3Lg.", reference_sigma(r, r->svd_rank));
    } else {
        append(&sentence, "none is dropped.");
    }
    record(measures, "gap", "nearness to the threshold",
           (struct reading){nearness(r), 1.0L / MARGIN, INFINITY}, "%s", sentence);
    free(sentence);
}
