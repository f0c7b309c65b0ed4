/* Columns that are dependent but for the rounding of the numbers in the file. The solver takes that
 * rounding for data, and divides by it. */
#include "../matrix/written.h"
#include "advice.h"

#include <math.h>
#include <stdlib.h>

/* Shorter numbers, and integers, are taken to be meant as they stand. */
enum { LEAST_ROUNDED_DIGITS = 3 };
/* A column that was not rounded in the file is good to this part of its norm. */
#define EXACT_PART 0x1p-48L

/* The norm of the errors that writing column j may have made, or 0 if it looks exact. */
static long double written_error(const struct grid *g, int j)
{
    const struct rounding r = rounding_of(g, j, j + 1);
    return !r.whole && r.digits >= LEAST_ROUNDED_DIGITS && r.digits < DBL_DIG
               ? rounding_norm(r, g, j)
               : 0;
}

/* The rank of the intercept and the predictors when, with each column in units of its own error,
 * singular values below 1 are dropped. With null errors, each is a few roundings of a double.
 * Powers are left aside, since their errors follow those of their base. */
static int rank_within(const struct data *data, const long double *errors)
{
    const struct grid *g = &data->predictors;
    struct problem trial = {.a = grid_new(g->rows, data->intercept + g->columns, 0),
                            .rcond = 0x1p-60,
                            .svlmax = 0x1p60};
    for (int k = 0; k < trial.a.columns; k++) {
        const int j = k - data->intercept;
        const long double least = EXACT_PART * (j < 0 ? sqrtl(g->rows) : grid_column_norm(g, j));
        const long double error = j < 0 || !errors ? least : fmaxl(least, errors[j]);
        for (int i = 0; i < g->rows && error > 0; i++) {
            *grid_at(&trial.a, i, k) = (double)((j < 0 ? 1 : *grid_at(g, i, j)) / error);
        }
    }
    const int rank = rank_of(&trial);
    grid_free(&trial.a);
    return rank;
}

/* RCOND = 10^-decades gives that rank, and if it can, keeps a decade clear of the next. 0 if none does. */
static int decades_for_rank(const struct problem *p, int rank)
{
    struct problem trial = *p;
    int first = 0;
    int last = 0;
    for (int decades = 1, found = 0; decades <= DBL_DIG && found <= rank; decades++) {
        trial.rcond = pow(10, -decades);
        found = rank_of(&trial);
        first = found == rank && !first ? decades : first;
        last = found == rank ? decades : last;
    }
    return max_int((first + last + 1) / 2, last - 1);
}

void advise_on_digits(const struct answer *answer, const struct problem *p)
{
    const struct grid *g = &p->data.predictors;
    /* An error can only matter if it comes near the smallest singular value, which SVAL(2) estimates. */
    const bool comparable = !p->exponents && !p->data.weights.values;
    const long double harmless = comparable ? answer->sval.values[1] / 16 : 0;
    long double *errors = allocate((size_t)g->columns, sizeof *errors);
    bool suspect = false;
    for (int j = 0; j < g->columns; j++) {
        errors[j] = written_error(g, j);
        suspect = suspect || errors[j] > harmless;
    }
    const int rank = suspect ? rank_within(&p->data, errors) : answer->rank;
    free(errors);
    /* With powers the two ranks cannot be compared, and a cut is taken to be this dependence. */
    const bool cut =
        p->data.degree > 1 ? answer->rank < min_int(p->a.rows, p->a.columns) : answer->rank <= rank;
    if (!suspect || cut || rank >= rank_within(&p->data, NULL)) {
        return;
    }
    char *text =
        formatted("the columns are dependent within the digits written: the rounding in the "
                  "file can explain all but %d of their directions, so X may be mostly noise. "
                  "Leave a column out",
                  rank);
    const int decades = p->data.degree > 1 ? 0 : decades_for_rank(p, rank);
    if (decades > 0) {
        append(&text, ", or give --rcond 1e-%d for rank %d", decades, rank);
    }
    notify(NULL, 0, "%s", text);
    free(text);
}
