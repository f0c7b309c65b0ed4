#include "summaries.h"

#include "../matrix/written.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_SUMMARY_ROWS = 10 };
enum statistic {
    SUM,
    MEAN,
    MEDIAN,
    LEAST,
    GREATEST,
    COUNT,
    DEVIATION,
    WHOLE_DEVIATION,
    VARIANCE,
    MEAN_ERROR,
    STATISTICS
};

/* A match is believed if data would give it by chance less often than this. */
#define MOST_CHANCE 1e-3

/* Column j of [A B]. */
struct series {
    const struct grid *grid;
    int j;
    const double *x;
};

static struct series series_of(const struct grid *a, const struct grid *b, int j)
{
    const struct grid *g = j < a->columns ? a : b;
    const int place = j < a->columns ? j : j - a->columns;
    return (struct series){g, place, grid_at(g, 0, place)};
}

static int ascending(const void *x, const void *y)
{
    return (*(const double *)x > *(const double *)y) - (*(const double *)x < *(const double *)y);
}

/* NaN if `near` is plainly not it, which spares the sorting. */
static double median_of(struct series s, int count, double near)
{
    int below = 0;
    int above = 0;
    for (int i = 0; i < count; i++) {
        below += s.x[i] < near;
        above += s.x[i] > near;
    }
    if (abs(below - above) > 3 + count - below - above + count / 50) {
        return NAN;
    }
    struct grid sorted =
        grid_copy(&(struct grid){.rows = count, .columns = 1, .values = (double *)s.x}, count, 1);
    qsort(sorted.values, (size_t)count, sizeof *sorted.values, ascending);
    const double median = sorted.values[(count - 1) / 2] / 2 + sorted.values[count / 2] / 2;
    grid_free(&sorted);
    return median;
}

static void find_statistics(double *values, struct series s, int count, double near)
{
    long double sum = 0;
    long double square = 0;
    double least = s.x[0];
    double greatest = s.x[0];
    for (int i = 0; i < count; i++) {
        sum += s.x[i] - s.x[0];
        square += (long double)(s.x[i] - s.x[0]) * (s.x[i] - s.x[0]);
        least = s.x[i] < least ? s.x[i] : least;
        greatest = s.x[i] > greatest ? s.x[i] : greatest;
    }
    values[MEAN] = (double)(s.x[0] + sum / count);
    values[SUM] = values[MEAN] * count;
    values[MEDIAN] = median_of(s, count, near);
    values[LEAST] = least;
    values[GREATEST] = greatest;
    values[COUNT] = count;
    values[VARIANCE] = (double)((square - sum * sum / count) / (count - 1));
    values[DEVIATION] = sqrt(values[VARIANCE]);
    values[WHOLE_DEVIATION] = sqrt(values[VARIANCE] * (count - 1) / count);
    values[MEAN_ERROR] = sqrt(values[VARIANCE] / count);
}

/* How far entry i can be from what it stands for: it was rounded, and so were the terms of a sum. */
static double tolerance_of(struct series s, int i, int terms)
{
    const struct places p = places_of(s.grid, i, s.j);
    const struct rounding column = rounding_of(s.grid, s.j, s.j + 1);
    const double own = p.none ? 0 : 0.5 * exp10(p.last < 0 ? p.last : p.last_nonzero);
    const double by_terms = column.whole ? 0 : sqrt(terms) * 0.5 * exp10(column.last);
    return fmin(own + by_terms, 0.05 * fabs(s.x[i]));
}

/* The chance that a row of data would be as near as row i is to a statistic of the first `count` rows;
 * infinite if it is near none. */
static double chance_of_match(const struct grid *a, const struct grid *b, int i, int count,
                              bool labelled)
{
    double chances[STATISTICS];
    bool exact[STATISTICS];
    for (int k = 0; k < STATISTICS; k++) {
        chances[k] = 1;
        exact[k] = true;
    }
    bool possible = true;
    bool varied = false;
    for (int j = 0; j < a->columns + b->columns && possible; j++) {
        const struct series s = series_of(a, b, j);
        const double x = s.x[i];
        double values[STATISTICS];
        find_statistics(values, s, count, x);
        const double spread = fmax(values[GREATEST] - values[LEAST], fabs(x - values[MEAN]));
        const double rarity = x < values[LEAST] || x > values[GREATEST] ? 0.1 : 1;
        const double tolerances[2] = {tolerance_of(s, i, 0), tolerance_of(s, i, count)};
        varied = varied || values[GREATEST] > values[LEAST];
        possible = false;
        for (int k = 0; k < STATISTICS; k++) {
            const double error = fabs(x - values[k]) - 0x1p-40 * fabs(x);
            const double tolerance = tolerances[k == SUM];
            chances[k] *= !(error <= tolerance) ? INFINITY
                          : tolerance > 0       ? rarity * fmin(1, 2 * tolerance / spread)
                                                : 1;
            exact[k] = exact[k] && error <= 0;
            possible = possible || chances[k] <= 1;
        }
    }
    double least = INFINITY;
    for (int k = 0; k < STATISTICS && varied; k++) {
        /* Small whole numbers match by chance, but seldom exactly, and hardly ever their sum. */
        const bool plain = exact[k] && chances[k] <= 1 && (labelled || (k == SUM && count > 3));
        least = fmin(least, plain ? MOST_CHANCE : chances[k]);
    }
    return least;
}

int summary_rows(const struct grid *a, const struct grid *b, bool labelled)
{
    enum { LEAST_DATA_ROWS = 3 };
    for (int count = max_int(LEAST_DATA_ROWS, a->rows - MOST_SUMMARY_ROWS); count < a->rows;
         count++) {
        double chance = 1;
        int i = count;
        for (; i < a->rows && chance <= 1; i++) {
            chance *= chance_of_match(a, b, i, count, labelled);
        }
        if (chance <= MOST_CHANCE) {
            return a->rows - count;
        }
    }
    return 0;
}

/* It is far outside the range of the others, or the only whole number. */
static bool first_is_odd(struct series s, int count)
{
    double least = INFINITY;
    double greatest = -INFINITY;
    bool alone_whole = s.x[0] == floor(s.x[0]) && count > 3;
    for (int i = 1; i < count; i++) {
        least = s.x[i] < least ? s.x[i] : least;
        greatest = s.x[i] > greatest ? s.x[i] : greatest;
        alone_whole = alone_whole && s.x[i] != floor(s.x[i]);
    }
    return alone_whole ||
           fmax(s.x[0] - greatest, least - s.x[0]) > (count > 3 ? 3 : 30) * (greatest - least);
}

bool first_row_is_odd(const struct grid *a, const struct grid *b)
{
    bool odd = a->rows > 2 && a->columns + b->columns > 1;
    for (int j = 0; j < a->columns + b->columns && odd; j++) {
        /* Names differ from each other. */
        odd = (j == 0 || series_of(a, b, j).x[0] != series_of(a, b, j - 1).x[0]) &&
              first_is_odd(series_of(a, b, j), a->rows);
    }
    return odd;
}
