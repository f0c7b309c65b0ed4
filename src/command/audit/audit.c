/* The reference, then the ranks, the measures and the verdict. */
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
    audit->worst_fit = c->worst_fit;
    audit->digits = grid_copy(&c->errors, c->errors.rows, c->errors.columns);
    for (size_t k = 0; k < grid_size(&c->errors); k++) {
        audit->digits.values[k] = digits_of(c->errors.values[k]);
    }
    audit->singular_values = singular_values_of(r->svd);
    audit->reference = grid_of_precise(c->target.x);
    answer_rescale(&audit->reference, t->problem, 1);
    answer_rescale(&audit->x, t->problem, 1);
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
    struct comparison c = search_ranks(&t, &subject, &ranks, foreign, any_solution);

    struct measures *measures = &audit->measures;
    judge_rank(measures, &t, &ranks, c.target.rank, foreign);
    judge_solution(measures, &t, &c);
    if (!foreign) {
        judge_rounding(measures, &t);
        judge_estimates(measures, &t);
        judge_factors(measures, &t);
    }

    const struct diagnosis diagnosis =
        foreign ? diagnose(&t, &subject, &c, foreign) : (struct diagnosis){NO_KNOWN_FLAW, 0};
    audit->ruling = ruling_of(measures, &t, &ranks, &c, diagnosis);
    keep_results(audit, &t, &c);
    if (p->b.columns > 0) {
        audit->residuals[0] = subject.residuals[c.worst_fit];
        audit->residuals[1] = c.target.aims[c.worst_fit].residual;
    }
    show_progress(NULL, 0, 0);
    comparison_free(&c);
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
    const bool settled = ranks.doubt == NO_DOUBT || rank_is_settled(&t, &ranks, ours->rank);
    show_progress(NULL, 0, 0);
    trial_close(&t);
    reference_free(&reference);
    exact_answer_free(&exact);
    return settled ? NULL : formatted("%s", ranks.sentence);
}

void audit_free(struct audit *audit)
{
    free(audit->ruling.reason);
    grid_free(&audit->digits);
    grid_free(&audit->x);
    grid_free(&audit->reference);
    grid_free(&audit->singular_values);
}
