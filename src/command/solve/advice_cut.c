/* The solver's rank against that of the data as written. */
#include "../problem/model.h"
#include "advice.h"

#include <math.h>
#include <stdlib.h>

/* Whether x has two digits of the exact solution, each entry weighed by the size of its column. */
static bool agrees(const struct grid *x, const struct grid *exact, const struct grid *a)
{
    bool agree = true;
    for (int j = 0; j < x->columns; j++) {
        long double error = 0;
        long double size = 0;
        for (int i = 0; i < x->rows; i++) {
            const long double weight = grid_column_norm(a, i);
            error =
                hypotl(error, weight * ((long double)*grid_at(x, i, j) - *grid_at(exact, i, j)));
            size = hypotl(size, weight * *grid_at(exact, i, j));
        }
        agree = agree && (size == 0 || error <= 0.01L * size);
    }
    return agree;
}

/* What an option does. It works if it reaches the rank and, where that can be told, the solution. */
struct attempt {
    bool works;
    int rank;
    double residual;
};

static struct attempt attempt(const struct problem *trial, int *exponents, const struct problem *p,
                              const struct answer *answer, const struct exact_answer *exact)
{
    struct answer a;
    const int info = answer_try(&a, trial);
    answer_rescale(&a.x, &(struct problem){.exponents = exponents}, 1);
    const int wanted = exact->rank >= 0 ? exact->rank : min_int(p->a.rows, p->a.columns);
    struct attempt result = {info == 0 && a.rank == wanted, a.rank,
                             (double)grid_norm(&a.residual_norm)};
    if (exact->x.values && wanted == p->a.columns) {
        result.works = result.works && agrees(&a.x, &exact->x, &p->a);
    } else {
        const double least =
            (double)grid_norm(exact->x.values ? &exact->residual_norm : &answer->residual_norm);
        result.works =
            result.works && result.residual <= least + 0x1p-26 * (double)grid_norm(&p->b);
    }
    answer_free(&a);
    return result;
}

static struct attempt attempt_scaling(const struct problem *p, const struct answer *answer,
                                      const struct exact_answer *exact)
{
    /* SVLMAX is in the units of A, and means nothing once the columns are scaled. */
    if (p->exponents || p->svlmax > 0 || answer->x.precise) {
        return (struct attempt){0};
    }
    struct problem scaled = {.a = grid_copy(&p->a, p->a.rows, p->a.columns),
                             .b = grid_copy(&p->b, p->b.rows, p->b.columns),
                             .initial = p->initial,
                             .rcond = p->rcond};
    int *exponents = model_scale_columns(&scaled.a);
    /* Columns of one size are scaled only by chance factors of two. */
    int least = exponents[0];
    int most = exponents[0];
    for (int j = 0; j < p->a.columns; j++) {
        least = min_int(least, exponents[j]);
        most = max_int(most, exponents[j]);
    }
    model_sort_rows(&scaled);
    const struct attempt result =
        most - least > 1 ? attempt(&scaled, exponents, p, answer, exact) : (struct attempt){0};
    free(exponents);
    grid_free(&scaled.a);
    grid_free(&scaled.b);
    return result;
}

/* The default RCOND in place of a higher one. */
static struct attempt attempt_default(const struct problem *p, const struct answer *answer,
                                      const struct exact_answer *exact, char option[32])
{
    struct problem lower = *p;
    lower.rcond = -1;
    snprintf(option, 32, "%.0e", problem_rcond(&lower));
    lower.rcond = strtod(option, NULL);
    return p->rcond > lower.rcond && !answer->x.precise ? attempt(&lower, NULL, p, answer, exact)
                                                        : (struct attempt){0};
}

static void add_dependences(char **text, const struct problem *p, const struct exact_answer *exact)
{
    const struct strings *list = &exact->dependences;
    for (size_t k = 0; k < list->count; k++) {
        append(text, "%s%s", k ? "; " : "", list->items[k]);
    }
    const int more = p->a.columns - exact->rank - (int)list->count;
    if (more > 0) {
        append(text, "; and %d more", more);
    }
    append(text, ".");
}

static void add_residuals(char **text, double at_rank, bool least, const struct answer *answer)
{
    append(text, " At that rank the residual norm%s is %s%.6g, against %.6g here.",
           answer->x.columns > 1 ? " of all right-hand sides" : "", least ? "" : "at most ",
           at_rank, (double)grid_norm(&answer->residual_norm));
}

static char *describe_cut(const struct answer *answer, const struct problem *p,
                          const struct exact_answer *exact)
{
    char rcond[32];
    const struct attempt scaling = attempt_scaling(p, answer, exact);
    const struct attempt lowering = attempt_default(p, answer, exact, rcond);
    char *text =
        exact->rank >= 0
            ? formatted("The data as written has rank %d, and this answer has rank %d.",
                        exact->rank, answer->rank)
            : formatted("The rank is below min(M,N). Whether the dependence is exact was not "
                        "checked: the problem is past the size for that.");
    if (exact->rank >= 0 && answer->x.columns > 0) {
        if (exact->x.values) {
            add_residuals(&text, (double)grid_norm(&exact->residual_norm), true, answer);
        } else if (scaling.works || lowering.works) {
            add_residuals(&text, (scaling.works ? scaling : lowering).residual, false, answer);
        } else {
            append(&text, " The residual at that rank was not computed: the problem is past the "
                          "size for that.");
        }
    }
    if (scaling.works) {
        append(
            &text,
            " If the columns differ in size only through their units, scale them: the rank is %d, "
            "but %d with --scale-columns.",
            answer->rank, scaling.rank);
    }
    if (lowering.works) {
        append(&text, " --rcond %s gives rank %d.", rcond, lowering.rank);
    }
    if (exact->work <= PATIENT_WORK && exact->rank >= 0) {
        append(&text, " `codls solve --exact` gives the solution at rank %d.", exact->rank);
    }
    return text;
}

struct rank_note advise_on_cut(const struct answer *answer, const struct problem *p,
                               const struct exact_answer *exact)
{
    struct rank_note note = {.warning = exact->rank != answer->rank};
    if (answer->rank == min_int(p->a.rows, p->a.columns) && (exact->rank < 0 || !note.warning)) {
        return (struct rank_note){0};
    }
    if (exact->rank < 0 || exact->rank > answer->rank) {
        note.text = describe_cut(answer, p, exact);
    } else if (exact->rank < answer->rank) {
        note.text =
            formatted("The data as written has rank %d. This answer has rank %d, because it takes "
                      "rounding errors for data: raise --rcond.",
                      exact->rank, answer->rank);
    }
    if (exact->dependences.count > 0) {
        append(&note.text, "%s", note.text ? " Exactly dependent: " : "The dependence is exact: ");
        add_dependences(&note.text, p, exact);
    }
    return note;
}
