#include "assessment.h"

#include <math.h>
#include <stdlib.h>

/* Fits A v for a v at random. An unknown that the rank fixes comes back as it was. Returns false, and leaves all
 * open, if this is not the rank or rounding hides the outcome. */
static bool find_by_fit(bool *open, const struct problem *p, int rank, bool scaled)
{
    SCRATCH;
    struct problem fit = {.a = grid_copy(&p->a, p->a.rows, p->a.columns),
                          .b = grid_new(p->a.rows, 1, 0),
                          .rcond = p->rcond};
    if (scaled) {
        model_scale_columns(&fit.a);
    }
    struct grid v = grid_new(p->a.columns, 1, 0);
    unsigned short seed[3] = {1, 2, 3};
    for (int j = 0; j < v.rows; j++) {
        v.values[j] = 1 + erand48(seed);
        for (int i = 0; i < p->a.rows; i++) {
            fit.b.values[i] += v.values[j] * *grid_at(&fit.a, i, j);
        }
    }
    const struct answer back = answer_try(&fit);
    const double *sval = back.sval.values;
    const double noise =
        rank > 0 ? 30 * fmax(sval[0] * DBL_EPSILON * v.rows, back.rank < p->a.rows ? sval[2] : 0) /
                       sval[1]
                 : 0;
    const bool clear = back.rank == rank && noise <= 1e-3;
    for (int j = 0; j < v.rows; j++) {
        open[j] = !clear || fabs(back.x.values[j] - v.values[j]) > noise;
    }
    return clear;
}

bool *unknowns_find_open(const struct assessment *s)
{
    const int rank = s->answer->rank;
    if (s->facts.exact.rank == rank) {
        return s->facts.exact.open;
    }
    bool *open = allocate((size_t)s->problem->a.columns, sizeof *open);
    if (!find_by_fit(open, s->problem, rank, true)) {
        find_by_fit(open, s->problem, rank, false);
    }
    return open;
}

/* The unknowns that are open, or those that are not; null if there are none. */
static const char *names_of(const struct assessment *s, bool open)
{
    const struct grid *a = &s->problem->a;
    int *numbers = allocate((size_t)a->columns, sizeof *numbers);
    int count = 0;
    for (int j = 0; j < a->columns; j++) {
        numbers[count] = j + 1;
        count += s->open[j] == open;
    }
    return count > 0 ? grid_column_names(a, numbers, count, " and ") : NULL;
}

char *unknowns_describe(const struct assessment *s)
{
    const struct problem *p = s->problem;
    const struct answer *answer = s->answer;
    const bool certain = s->facts.exact.rank == answer->rank || answer->rank == p->a.rows;
    const char *open = names_of(s, true);
    const char *fixed = names_of(s, false);
    char *text = formatted("X is not unique%s: the data does not determine %s.",
                           certain ? "" : " at this rank", open ? open : "all of it");
    if (open && fixed) {
        append(&text, " It does determine %s.", fixed);
    }
    if (answer->for_the_fit) {
        append(&text,
               " The shortest X would use the rounding errors in the dependent columns, and fit "
               "worse. So this is the basic solution, which leaves out %s.",
               grid_column_names(&p->a, answer->jpvt + answer->rank, p->a.columns - answer->rank,
                                 " and "));
    } else if (!answer->basic && grid_size(&answer->free_elements) == 0 && p->b.columns > 0) {
        append(&text, " Of all the X that fit as well, this is the shortest%s.",
               p->exponents ? " in the scaled units" : "");
    }
    return text;
}
