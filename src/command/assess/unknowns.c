#include "../problem/model.h"
#include "assessment.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_NAMES = 12 };

/* Fits A v for a v at random. An unknown that the rank fixes comes back as it was. Returns false, and leaves all
 * open, if this is not the rank or rounding hides the outcome. */
static bool find_by_fit(bool *open, const struct problem *p, int rank, bool scaled)
{
    struct problem fit = {.a = grid_copy(&p->a, p->a.rows, p->a.columns),
                          .b = grid_new(p->a.rows, 1, 0),
                          .rcond = p->rcond};
    free(scaled ? model_scale_columns(&fit.a) : NULL);
    struct grid v = grid_new(p->a.columns, 1, 0);
    unsigned short seed[3] = {1, 2, 3};
    for (int j = 0; j < v.rows; j++) {
        v.values[j] = 1 + erand48(seed);
        for (int i = 0; i < p->a.rows; i++) {
            fit.b.values[i] += v.values[j] * *grid_at(&fit.a, i, j);
        }
    }
    struct answer back;
    answer_try(&back, &fit);
    const double *sval = back.sval.values;
    const double noise =
        rank > 0 ? 30 * fmax(sval[0] * DBL_EPSILON * v.rows, back.rank < p->a.rows ? sval[2] : 0) /
                       sval[1]
                 : 0;
    const bool clear = back.rank == rank && noise <= 1e-3;
    for (int j = 0; j < v.rows; j++) {
        open[j] = !clear || fabs(back.x.values[j] - v.values[j]) > noise;
    }
    answer_free(&back);
    grid_free(&v);
    problem_free(&fit);
    return clear;
}

bool *unknowns_find_open(const struct problem *p, const struct facts *f,
                         const struct answer *answer)
{
    bool *open = allocate((size_t)p->a.columns, sizeof *open);
    if (f->exact.rank == answer->rank) {
        memcpy(open, f->exact.open, (size_t)p->a.columns * sizeof *open);
    } else if (!find_by_fit(open, p, answer->rank, true)) {
        find_by_fit(open, p, answer->rank, false);
    }
    return open;
}

static void add_names(char **text, const struct grid *a, const bool *open, bool which, int count)
{
    for (int j = 0, shown = 0; j < a->columns && shown < MOST_NAMES; j++) {
        if (open[j] == which) {
            char *name = grid_column_name(a, j, 'x');
            append(text, "%s%s", shown == 0 ? "" : shown == count - 1 ? " and " : ", ", name);
            shown++;
            free(name);
        }
    }
    if (count > MOST_NAMES) {
        append(text, " and %d more", count - MOST_NAMES);
    }
}

char *unknowns_describe(const struct problem *p, const struct facts *f, const struct answer *answer,
                        const bool *open)
{
    const int n = p->a.columns;
    const bool exact = f->exact.rank == answer->rank;
    int count = 0;
    for (int j = 0; j < n; j++) {
        count += open[j];
    }
    char *text = formatted("X is not unique%s: the data does not determine ",
                           exact || answer->rank == p->a.rows ? "" : " at this rank");
    if (count == 0) {
        append(&text, "all of it");
    }
    add_names(&text, &p->a, open, true, count);
    append(&text, ".");
    if (0 < count && count < n) {
        append(&text, " It does determine ");
        add_names(&text, &p->a, open, false, n - count);
        append(&text, ".");
    }
    if (!answer->basic && grid_size(&answer->free_elements) == 0 && p->b.columns > 0) {
        append(&text, " Of all the X that fit as well, this is the shortest%s.",
               p->exponents ? " in the scaled units" : "");
    }
    return text;
}
