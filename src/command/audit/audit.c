/* The reference, then the ranks that could be meant, then the measures, then the verdict. */
#include "audit.h"

#include "ours.h"

#include <math.h>
#include <stdlib.h>

static void keep_results(struct audit *audit, const struct trial *t, const struct comparison *c)
{
    const struct reference *r = t->reference;
    audit->bits = r->a->bits;
    audit->rank = c->target.rank;
    audit->twin_rank = r->twin->own_rank;
    audit->svd_rank = r->svd_rank;
    audit->source = c->target.source;
    audit->threshold = (double)r->threshold;
    audit->correct_digits = digits_of(c->error);
    audit->scaled_digits = digits_of(c->scaled_error);
    audit->singular_values = singular_values_of(r->svd);
    audit->reference = grid_of_precise(c->target.x);
    answer_rescale(&audit->reference, t->problem, 1);
    answer_rescale(&audit->x, t->problem, 1);
}

static double digits_despite_cut(const struct trial *t, const struct subject *subject,
                                 const struct ranks *ranks, const struct comparison *c)
{
    const struct exact_answer *exact = t->reference->exact;
    if (ranks->doubt != CUT_BY_SCALE || !exact->x.values || c->target.source == FROM_EXACT) {
        return NAN;
    }
    struct comparison whole = compare(t, subject, exact->rank, c->any_solution);
    target_free(&whole.target);
    return digits_of(fmaxl(whole.error, whole.scaled_error));
}

void audit_run(struct audit *audit, const struct problem *p, const struct answer *ours,
               const struct exact_answer *exact, const struct grid *foreign, bool any_solution)
{
    *audit =
        (struct audit){.foreign = foreign != NULL,
                       .any_solution = any_solution,
                       .x = grid_copy(foreign ? foreign : &ours->x, p->a.columns, p->b.columns)};
    if (foreign) {
        answer_rescale(&audit->x, p, -1);
    }
    struct reference reference;
    reference_compute(&reference, p, ours, exact);
    struct trial t = trial_open(p, ours, &reference);
    const struct ranks ranks = ranks_find(&t);
    struct subject subject = subject_open(&t, &audit->x);
    struct comparison c = foreign ? search_ranks(&t, &subject, &ranks, any_solution)
                                  : compare(&t, &subject, ours->rank, any_solution);

    struct measures *measures = &audit->measures;
    judge_rank(measures, &t, &ranks, foreign);
    judge_solution(measures, &t, &subject, &c);
    if (!foreign) {
        judge_rounding(measures, &t);
        judge_estimates(measures, &t);
        judge_factors(measures, &t);
    }

    audit->verdict = verdict_of(measures, &ranks, &c);
    const struct diagnosis diagnosis =
        foreign ? diagnose(&t, &subject, &c, foreign) : (struct diagnosis){NO_KNOWN_FLAW, 0};
    audit->reason = verdict_reason(audit->verdict, measures, &ranks, &subject, &c, diagnosis);
    keep_results(audit, &t, &c);
    audit->exact_digits = digits_despite_cut(&t, &subject, &ranks, &c);
    show_progress(NULL, 0, 0);
    target_free(&c.target);
    subject_close(&subject);
    trial_close(&t);
    reference_free(&reference);
}

char *audit_rank_doubt(const struct problem *p, const struct answer *ours)
{
    struct exact_answer exact;
    exact_answer_find(&exact, p, FOR_AUDIT);
    struct reference reference;
    reference_compute(&reference, p, ours, &exact);
    struct trial t = trial_open(p, ours, &reference);
    const struct ranks ranks = ranks_find(&t);
    show_progress(NULL, 0, 0);
    trial_close(&t);
    reference_free(&reference);
    exact_answer_free(&exact);
    return ranks.doubt == NO_DOUBT ? NULL : formatted("%s", ranks.sentence);
}

void audit_free(struct audit *audit)
{
    free(audit->reason);
    grid_free(&audit->x);
    grid_free(&audit->reference);
    grid_free(&audit->singular_values);
}
