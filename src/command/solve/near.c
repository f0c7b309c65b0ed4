#include "near.h"

#include "../matrix/written.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_ROUNDED_DIGITS = 3, MOST_EQUATIONS = 4, MOST_TERMS = 12 };

/* A double that was computed is good to this part of itself, and a float to that. */
#define DOUBLE_ERROR 0x1p-48
#define FLOAT_ERROR 0x1p-23

/* Column j of the predictors, or the intercept if j is -1. */
struct source {
    const struct grid *g;
    int j;
    enum grain grain;
    struct rounding rounding;
    long double error; /* the norm of its errors */
};

static double entry_of(const struct source *s, int i)
{
    return s->j < 0 ? 1 : *grid_at(s->g, i, s->j);
}

static double error_of(const struct source *s, int i)
{
    const double x = entry_of(s, i);
    return fmax(fabs(x) * (s->grain == OF_FLOATS ? FLOAT_ERROR : DOUBLE_ERROR),
                s->grain == OF_DECIMALS ? rounding_error(s->rounding, x) : 0);
}

static enum grain grain_of(const struct source *s, enum grain coarsest)
{
    enum { SAMPLE = 1000 };
    bool whole = true;
    bool floats = true;
    bool long_bits = false;
    for (int i = 0; i < s->g->rows; i += 1 + s->g->rows / SAMPLE) {
        int exponent = 0;
        const double fraction = frexp(entry_of(s, i), &exponent);
        whole = whole && entry_of(s, i) == floor(entry_of(s, i)) &&
                (s->rounding.digits > 0 || exponent <= DBL_MANT_DIG);
        floats = floats && fraction == (float)fraction;
        long_bits = long_bits || fraction * 0x1p16 != floor(fraction * 0x1p16);
    }
    const int digits = s->rounding.digits;
    if (whole || (digits > 0 ? digits < LEAST_ROUNDED_DIGITS : !long_bits)) {
        return AS_WRITTEN;
    }
    const enum grain grain = floats && long_bits && (digits == 0 || digits > FLT_DECIMAL_DIG)
                                 ? OF_FLOATS
                             : digits == 0 || digits > DBL_DIG ? OF_DOUBLES
                                                               : OF_DECIMALS;
    return grain <= coarsest ? grain : OF_DOUBLES;
}

static struct source source_of(const struct grid *g, int j, enum grain coarsest)
{
    struct source s = {g, j, AS_WRITTEN, .error = DOUBLE_ERROR * sqrtl(g->rows)};
    if (j >= 0) {
        s.rounding = rounding_of(g, j, j + 1);
        s.grain = grain_of(&s, coarsest);
        s.error =
            fmaxl((s.grain == OF_FLOATS ? FLOAT_ERROR : DOUBLE_ERROR) * grid_column_norm(g, j),
                  s.grain == OF_DECIMALS ? rounding_norm(s.rounding, g, j) : 0);
    }
    return s;
}

/* Gives each row the size of its largest error, each in units of its column's, and measures the columns again. */
static void weigh_rows(long double *sizes, struct source *sources, int count)
{
    const int rows = sources->g->rows;
    memset(sizes, 0, (size_t)rows * sizeof *sizes);
    for (const struct source *s = sources; s < sources + count; s++) {
        for (int i = 0; i < rows && s->grain != AS_WRITTEN; i++) {
            sizes[i] = fmaxl(sizes[i], error_of(s, i) / s->error);
        }
    }
    for (struct source *s = sources; s < sources + count; s++) {
        long double square = 0;
        for (int i = 0; i < rows; i++) {
            sizes[i] = sizes[i] > 0 ? sizes[i] : 1;
            square += error_of(s, i) / sizes[i] * (error_of(s, i) / sizes[i]);
        }
        s->error = sqrtl(square);
    }
}

/* The columns in units of their own errors, where a singular value below 1 is noise. */
static struct problem in_error_units(const struct source *sources, int count,
                                     const long double *sizes)
{
    const struct problem trial = {
        .a = grid_new(sources->g->rows, count, 0), .rcond = 0x1p-60, .svlmax = 0x1p60};
    for (int k = 0; k < count; k++) {
        for (int i = 0; i < trial.a.rows && sources[k].error > 0; i++) {
            *grid_at(&trial.a, i, k) =
                (double)(entry_of(&sources[k], i) / (sources[k].error * (sizes ? sizes[i] : 1)));
        }
    }
    return trial;
}

/* The null vector z, in the units of the file, as an equation whose shorter side comes first. */
static void add_equation(char **text, const double *z, int count, const struct grid *a)
{
    char *sides[2] = {NULL, NULL};
    int terms[2] = {0, 0};
    for (int k = 0; k < count; k++) {
        if (z[k] != 0 && terms[z[k] > 0]++ < MOST_TERMS) {
            char *name = grid_column_name(a, k, 'x');
            char *size = formatted("%.4g ", fabs(z[k]));
            append(&sides[z[k] > 0], "%s%s%s%s", terms[z[k] > 0] > 1 ? " + " : "",
                   strcmp(size, "1 ") == 0 ? "" : size, name,
                   terms[z[k] > 0] == MOST_TERMS ? " + ..." : "");
            free(name);
            free(size);
        }
    }
    const int first = terms[0] == 0 || (terms[1] > 0 && terms[1] <= terms[0]);
    append(text, "%s%s = %s", *text ? "; " : "", sides[first], sides[!first] ? sides[!first] : "0");
    free(sides[0]);
    free(sides[1]);
}

static char *equations_of(const struct problem *trial, const struct answer *found,
                          const struct source *sources, const struct grid *a)
{
    const int count = trial->a.columns;
    const int shown = min_int(MOST_EQUATIONS, count - found->rank);
    struct problem part = {.a = grid_columns(&trial->a, found->jpvt, found->rank),
                           .b = grid_columns(&trial->a, found->jpvt + found->rank, shown)};
    struct answer w;
    answer_try(&w, &part);
    char *text = NULL;
    for (int l = 0; l < shown; l++) {
        double *z = allocate((size_t)count, sizeof *z);
        const int dropped = found->jpvt[found->rank + l] - 1;
        z[dropped] = 1;
        for (int k = 0; k < found->rank; k++) {
            /* The noise in a coefficient is about 1 / SVAL(2). */
            const double coefficient = *grid_at(&w.x, k, l);
            const int kept = found->jpvt[k] - 1;
            z[kept] = fabs(coefficient) * found->sval.values[1] > 3
                          ? (double)(-coefficient * sources[dropped].error / sources[kept].error)
                          : 0;
        }
        add_equation(&text, z, count, a);
        free(z);
    }
    answer_free(&w);
    problem_free(&part);
    return text;
}

/* The first trial is quick. It can only find too low a rank, by blaming a small row for the errors of a large one. */
static void search(struct near_dependence *near, const struct problem *p, struct source *sources,
                   int count)
{
    struct problem trial = in_error_units(sources, count, NULL);
    if (rank_of(&trial) < near->rank) {
        long double *sizes = allocate((size_t)trial.a.rows, sizeof *sizes);
        weigh_rows(sizes, sources, count);
        problem_free(&trial);
        trial = in_error_units(sources, count, sizes);
        free(sizes);
        struct answer found;
        answer_try(&found, &trial);
        near->lost = near->rank - found.rank;
        near->rank = found.rank;
        if (near->lost > 0) {
            near->equations = equations_of(&trial, &found, sources, &p->a);
            near->kept = grid_columns(&p->a, found.jpvt, found.rank);
        }
        answer_free(&found);
    }
    problem_free(&trial);
}

struct near_dependence near_find(const struct problem *p, enum grain coarsest, long double harmless)
{
    const struct grid *g = p->data.predictors.values ? &p->data.predictors : &p->a;
    const int count = p->data.intercept + g->columns;
    struct near_dependence near = {.rank = min_int(g->rows, count)};
    struct source *sources = allocate((size_t)count, sizeof *sources);
    bool suspect = false;
    for (int k = 0; k < count; k++) {
        sources[k] = source_of(g, k - p->data.intercept, coarsest);
        near.grain = sources[k].grain > near.grain ? sources[k].grain : near.grain;
        suspect = suspect || (sources[k].grain != AS_WRITTEN && sources[k].error > harmless);
    }
    if (suspect) {
        search(&near, p, sources, count);
    }
    free(sources);
    return near;
}

void near_free(struct near_dependence *near)
{
    free(near->equations);
    grid_free(&near->kept);
}
