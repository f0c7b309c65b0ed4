#include "result.h"

#include <stdlib.h>

enum outcome result_solve(struct result *r, struct method method)
{
    const struct problem *p = &r->problem;
    if (method.exact) {
        return answer_compute_exactly(&r->answer, &r->exact, p, method.basic);
    }
    const enum outcome outcome =
        (p->a.precise ? answer_compute_precisely : answer_compute)(&r->answer, p);
    return outcome == SOLVED && method.basic ? answer_make_basic(&r->answer, p) : outcome;
}

void result_advise(struct result *r, struct method method)
{
    const struct problem *p = &r->problem;
    const struct answer *answer = &r->answer;
    r->exact_sought =
        method.exact || method.audited || answer->rank < min_int(p->a.rows, p->a.columns);
    if (r->exact_sought && !method.exact) {
        exact_answer_find(&r->exact, p,
                          method.audited ? FOR_AUDIT
                                         : (struct exact_request){.budget = QUICK_WORK,
                                                                  .above_rank = answer->rank});
    }
    if (!method.exact) {
        if (!method.audited) {
            advise_on_gap(answer, p);
        }
        advise_on_initial_columns(answer, p);
        advise_on_digits(answer, p);
    }
    if (r->exact_sought) {
        r->note = advise_on_cut(answer, p, &r->exact);
    }
}

void result_free(struct result *r)
{
    problem_free(&r->problem);
    answer_free(&r->answer);
    exact_answer_free(&r->exact);
    free(r->note.text);
    free(r->rank_doubt);
}
