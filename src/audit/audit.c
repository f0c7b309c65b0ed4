#include "internal.h"

#include <stdarg.h>
#include <stdlib.h>

void record(struct audit *audit, const char *key, const char *title, long double value,
            long double limit, const char *sentence, ...)
{
    struct measure *m = &audit->measures[audit->count++];
    *m = (struct measure){
        key, title, (double)value, (double)limit, value <= limit ? WITHIN : BEYOND, ""};
    if (isinf(limit)) {
        m->finding = NOT_JUDGED;
    }
    va_list values;
    va_start(values, sentence);
    vsnprintf(m->sentence, sizeof m->sentence, sentence, values);
    va_end(values);
}

static long double norm_of_r22(const codls_mp_solution *twin)
{
    long double norm = 0;
    for (int j = twin->rank; j < twin->r->columns; j++) {
        norm = hypotl(norm, norm_of(codls_mp_at(twin->r, twin->rank, j),
                                    (size_t)(twin->r->rows - twin->rank)));
    }
    return norm;
}

/* |inv(R11) R12|_F: the dropped columns are these combinations of the kept ones, and so inherit
 * that multiple of their errors. It is 0 if nothing is dropped. */
static long double growth(const codls_mp_solution *twin)
{
    const int rank = min_int(twin->rank, twin->own_rank);
    long double *w = allocate((size_t)rank, sizeof *w);
    long double norm = 0;
    for (int j = rank; j < twin->r->columns && rank < twin->r->rows; j++) {
        for (int i = rank - 1; i >= 0; i--) {
            w[i] = value_at(twin->r, i, j);
            for (int k = i + 1; k < rank; k++) {
                w[i] -= value_at(twin->r, i, k) * w[k];
            }
            w[i] /= value_at(twin->r, i, i);
            norm = hypotl(norm, w[i]);
        }
    }
    free(w);
    return norm;
}

static void give_verdict(struct audit *a)
{
    const bool ambiguous = a->reason[0] != '\0';
    a->verdict = ambiguous ? EXIT_AMBIGUOUS : EXIT_PASS;
    for (int i = 0; i < a->count; i++) {
        struct measure *m = &a->measures[i];
        /* Another solver may have chosen any rank in doubt. Ours is judged at the rank it chose. */
        if (m->finding == BEYOND && ambiguous && a->foreign) {
            m->finding = DOUBTFUL;
        }
        if (m->finding == BEYOND && a->verdict != EXIT_FAIL) {
            a->verdict = EXIT_FAIL;
            snprintf(a->reason, sizeof a->reason, "The %s is %.3g, beyond its limit of %.3g.",
                     m->title, m->value, m->limit);
        }
    }
    if (a->verdict == EXIT_PASS) {
        snprintf(a->reason, sizeof a->reason,
                 "The rank is clear, and no measure is beyond its limit.");
    }
}

void audit_run(struct audit *audit, const struct problem *problem, const struct answer *ours,
               const struct grid *foreign)
{
    struct reference r;
    reference_compute(&r, problem, ours);
    *audit = (struct audit){.foreign = foreign != NULL,
                            .bits = r.a->bits,
                            .rank = foreign ? r.svd_rank : ours->rank,
                            .twin_rank = r.twin->own_rank,
                            .svd_rank = r.svd_rank,
                            .threshold = (double)r.threshold,
                            .singular_values = singular_values_of(r.svd)};
    struct trial t = {audit, problem, ours, &r, .norm = frobenius_norm(r.a)};
    /* The second term is for factors that are stored as subnormal numbers. */
    t.rounding =
        stable_error(problem) * t.norm + sqrtl((long double)grid_size(&problem->a)) * DBL_TRUE_MIN;
    t.truncation = fmaxl(norm_of_r22(r.twin), reference_sigma(&r, audit->rank));
    t.dropped = t.rounding * (1 + growth(r.twin));

    judge_rank(&t);
    if (!foreign) {
        judge_estimates(&t);
    }
    judge_solution(&t, foreign ? foreign : &ours->x);
    if (!foreign) {
        judge_factors(&t);
    }
    give_verdict(audit);
    show_progress(NULL, 0, 0);
    reference_free(&r);
}

void audit_free(struct audit *audit)
{
    grid_free(&audit->singular_values);
}
