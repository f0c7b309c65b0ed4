/* The rank that is left if each number may be off by the rounding that the file shows. It is sought among the
 * intercept and the predictors, without their powers. */
#include "assessment.h"

#include <math.h>
#include <string.h>

enum { LEAST_ROUNDED_DIGITS = 3, MOST_EQUATIONS = 4, MOST_TERMS = 12 };

/* A double that was computed is good to this part of itself, and a float to that. */
#define DOUBLE_ERROR 0x1p-48
#define FLOAT_ERROR 0x1p-23

/* Column j of the predictors, or the intercept if j is -1. */
struct rounded_column {
    const struct grid *g;
    int j;
    enum precision precision;
    struct rounding rounding;
    long double error; /* the norm of its errors */
};

static double entry_of(const struct rounded_column *s, int i)
{
    return s->j < 0 ? 1 : *grid_at(s->g, i, s->j);
}

static long double error_of(const struct rounded_column *s, int i)
{
    const double x = entry_of(s, i);
    const long double relative =
        fabsl(x) * (s->precision == OF_FLOATS ? FLOAT_ERROR : DOUBLE_ERROR);
    return s->precision == OF_DECIMALS ? fmaxl(relative, rounding_error(s->rounding, x)) : relative;
}

static enum precision precision_of(const struct rounded_column *s)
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
    return floats && long_bits && (digits == 0 || digits > FLT_DECIMAL_DIG) ? OF_FLOATS
           : digits == 0 || digits > DBL_DIG                                ? OF_DOUBLES
                                                                            : OF_DECIMALS;
}

static struct rounded_column column_of(const struct grid *g, int j)
{
    struct rounded_column s = {g, j, AS_WRITTEN, .error = DOUBLE_ERROR * sqrtl(g->rows)};
    if (j >= 0) {
        s.rounding = rounding_of(g, j, j + 1);
        s.precision = precision_of(&s);
        s.error =
            fmaxl((s.precision == OF_FLOATS ? FLOAT_ERROR : DOUBLE_ERROR) * grid_column_norm(g, j),
                  s.precision == OF_DECIMALS ? rounding_norm(s.rounding, g, j) : 0);
    }
    return s;
}

static void measure_columns(const long double *sizes, struct rounded_column *columns, int count)
{
    for (struct rounded_column *s = columns; s < columns + count; s++) {
        long double square = 0;
        for (int i = 0; i < s->g->rows; i++) {
            const long double error = error_of(s, i) / sizes[i];
            square += error * error;
        }
        s->error = sqrtl(square);
    }
}

/* Gives each row the size of its largest error, each in units of its column's, and measures the columns again. */
static void weigh_rows(long double *sizes, struct rounded_column *columns, int count)
{
    const int rows = columns->g->rows;
    for (const struct rounded_column *s = columns; s < columns + count; s++) {
        for (int i = 0; i < rows && s->precision != AS_WRITTEN; i++) {
            const long double size = error_of(s, i) / s->error;
            sizes[i] = size > sizes[i] ? size : sizes[i];
        }
    }
    for (int i = 0; i < rows; i++) {
        sizes[i] = sizes[i] > 0 ? sizes[i] : 1;
    }
    measure_columns(sizes, columns, count);
}

/* The columns in units of their own errors, where a singular value below 1 is noise. The intercept stays first. */
static struct problem in_error_units(const struct rounded_column *columns, int count,
                                     const long double *sizes)
{
    const struct problem scaled = {.a = grid_new(columns->g->rows, count, 0),
                                   .rcond = 0x1p-60,
                                   .svlmax = 0x1p60,
                                   .initial = columns->j < 0 ? leading_flags(1, count) : NULL};
    for (int k = 0; k < count; k++) {
        for (int i = 0; i < scaled.a.rows && columns[k].error > 0; i++) {
            *grid_at(&scaled.a, i, k) =
                (double)(entry_of(&columns[k], i) / (columns[k].error * (sizes ? sizes[i] : 1)));
        }
    }
    return scaled;
}

/* The null vector z, in the units of the file, as an equation whose shorter side comes first. */
static void add_equation(char **text, const double *z, int count, const struct grid *a)
{
    char *sides[2] = {NULL, NULL};
    int terms[2] = {0, 0};
    for (int k = 0; k < count; k++) {
        if (z[k] != 0 && terms[z[k] > 0]++ < MOST_TERMS) {
            const char *size = formatted("%.4g ", fabs(z[k]));
            append(&sides[z[k] > 0], "%s%s%s%s", terms[z[k] > 0] > 1 ? " + " : "",
                   strcmp(size, "1 ") == 0 ? "" : size, grid_column_name(a, k, 'x'),
                   terms[z[k] > 0] == MOST_TERMS ? " + ..." : "");
        }
    }
    const int first = terms[0] == 0 || (terms[1] > 0 && terms[1] <= terms[0]);
    append(text, "%s%s = %s", **text ? "; " : "", sides[first],
           sides[!first] ? sides[!first] : "0");
}

static void write_equations(char **text, const struct problem *scaled, const struct answer *found,
                            const struct rounded_column *columns, const struct grid *a)
{
    const int count = scaled->a.columns;
    const int shown = min_int(MOST_EQUATIONS, count - found->rank);
    struct problem part = {.a = grid_columns(&scaled->a, found->jpvt, found->rank),
                           .b = grid_columns(&scaled->a, found->jpvt + found->rank, shown)};
    const struct answer w = answer_try(&part);
    **text = '\0';
    for (int l = 0; l < shown; l++) {
        double *z = allocate((size_t)count, sizeof *z);
        const int dropped = found->jpvt[found->rank + l] - 1;
        z[dropped] = 1;
        for (int k = 0; k < found->rank; k++) {
            /* The noise in a coefficient is about 1 / SVAL(2). */
            const double coefficient = *grid_at(&w.x, k, l);
            const int kept = found->jpvt[k] - 1;
            z[kept] = fabs(coefficient) * found->sval.values[1] > 3
                          ? (double)(-coefficient * columns[dropped].error / columns[kept].error)
                          : 0;
        }
        add_equation(text, z, count, a);
    }
}

/* With many rows, the solver's own rounding may pass for a singular value. Refinement converges only if it is real. */
static struct answer factor_with_care(struct problem *scaled)
{
    struct answer found = answer_try(scaled);
    grid_release(&found.factors);
    const double noise = scaled->a.rows / 16.0;
    if (scaled->a.rows <= 1000 || found.rank == 0 || found.sval.values[1] >= noise) {
        return found;
    }
    struct problem part = {.a = grid_columns(&scaled->a, found.jpvt, found.rank)};
    const struct answer refined = answer_try_refined_sides(&part, grid_new(scaled->a.rows, 1, 0));
    grid_release(&part.a);
    scaled->svlmax *= noise;
    return refined.info == 0 && refined.rank >= found.rank && isfinite(grid_norm(&refined.errors))
               ? found
               : answer_try(scaled);
}

static bool are_alike(const long double *sizes, int rows)
{
    bool alike = true;
    for (int i = 0; i < rows; i++) {
        alike = alike && sizes[i] < 100 * sizes[0] && sizes[0] < 100 * sizes[i];
    }
    return alike;
}

/* Any sizes for the rows can only give too low a rank, by blaming a small row for the errors of a large one. So
 * the higher of two tries counts: with the rows as they are, and weighed. */
static void search(struct rounded_rank *best, const struct problem *p,
                   struct rounded_column *columns, int count)
{
    const int most = best->rank;
    const bool is_large = (double)columns->g->rows * count > 1e5;
    long double *sizes = allocate((size_t)columns->g->rows, sizeof *sizes);
    best->rank = -1;
    for (int try = 0; try < 2 && best->rank < most; try++) {
        if (try == 1) {
            weigh_rows(sizes, columns, count);
        }
        if (try == 1 && is_large && are_alike(sizes, columns->g->rows)) {
            break; /* more would cost much and gain little */
        }
        SCRATCH;
        struct problem scaled = in_error_units(columns, count, try > 0 ? sizes : NULL);
        const struct answer found = factor_with_care(&scaled);
        if (found.rank > best->rank && found.rank < most) {
            write_equations(&best->equations, &scaled, &found, columns, &p->a);
            memcpy(best->order, found.jpvt, (size_t)count * sizeof *best->order);
        }
        best->rank = max_int(best->rank, min_int(found.rank, most));
    }
}

struct rounded_rank rounded_rank_find(const struct problem *p, long double harmless)
{
    const struct grid *g = p->data.predictors.values ? &p->data.predictors : &p->a;
    const int count = p->data.intercept + g->columns;
    const int most = min_int(g->rows, count);
    struct rounded_rank found = {most, allocate((size_t)count, sizeof(int)), formatted("%s", ""),
                                 AS_WRITTEN};
    SCRATCH;
    struct rounded_column *columns = allocate((size_t)count, sizeof *columns);
    bool suspect = false;
    for (int k = 0; k < count; k++) {
        columns[k] = column_of(g, k - p->data.intercept);
        found.precision =
            columns[k].precision > found.precision ? columns[k].precision : found.precision;
        suspect = suspect || (columns[k].precision != AS_WRITTEN && columns[k].error > harmless);
    }
    if (suspect && found.rank > 0) {
        search(&found, p, columns, count);
    }
    found.order = found.rank < most ? found.order : NULL;
    return found;
}
