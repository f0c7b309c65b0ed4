/* From a table to a model: the response, the intercept and the powers. */
#include "number.h"
#include "problem.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static int count_names(const struct grid *table, const char *key,
                       int (*compare)(const char *, const char *), int *column)
{
    int found = 0;
    for (int j = 0; table->names && j < table->columns; j++) {
        if (compare(table->names[j], key) == 0) {
            *column = j;
            found++;
        }
    }
    return found;
}

bool design_find_column(const struct grid *table, const char *key, const char *file, int *column)
{
    int found = count_names(table, key, strcmp, column);
    found = found ? found : count_names(table, key, strcasecmp, column);
    if (found > 0) {
        return found == 1 ||
               refuse(file, 0, "%d columns are named '%.40s': give a number instead", found, key);
    }
    long number = 0;
    if (integer_read(key, &number) && number >= 1 && number <= table->columns) {
        *column = (int)number - 1;
        return true;
    }
    char names[256] = "";
    for (int j = 0; table->names && j < min_int(table->columns, 12); j++) {
        snprintf(strchr(names, '\0'), sizeof names - strlen(names), "%s%s",
                 j ? ", " : ", or a name: ", table->names[j]);
    }
    return refuse(file, 0, "there is no column '%.40s': give a number from 1 to %d%s", key,
                  table->columns, names);
}

static struct grid like(const struct grid *table, int columns, bool named)
{
    struct grid g = grid_new(table->rows, columns, table->precise ? table->precise->bits : 0);
    g.names = named ? allocate((size_t)columns, sizeof *g.names) : NULL;
    return g;
}

/* Column k of `to` becomes a power of column j of `from`, each number rounded once. Power 0 needs
 * no column. */
static void put_power(struct grid *to, int k, const struct grid *from, int j, int power)
{
    for (int i = 0; i < to->rows; i++) {
        *grid_at(to, i, k) = power == 0 ? 1 : pow(*grid_at(from, i, j), power);
        if (to->precise && power == 0) {
            mpfr_set_ui(codls_mp_at(to->precise, i, k), 1, MPFR_RNDN);
        } else if (to->precise && from->precise) {
            mpfr_pow_si(codls_mp_at(to->precise, i, k), codls_mp_at(from->precise, i, j), power,
                        MPFR_RNDN);
        }
    }
    if (to->names) {
        char fallback[16];
        snprintf(fallback, sizeof fallback, "x%d", j + 1);
        const char *name = power == 0 ? "intercept" : from->names ? from->names[j] : fallback;
        if (asprintf(&to->names[k], power > 1 ? "%s^%d" : "%s", name, power) < 0) {
            checked(NULL);
        }
    }
}

bool design_take_response(struct grid *table, const char *key, const char *file, struct grid *b)
{
    int response = 0;
    if (!design_find_column(table, key, file, &response)) {
        return false;
    }
    *b = like(table, 1, table->names);
    put_power(b, 0, table, response, 1);
    struct grid a = like(table, table->columns - 1, table->names);
    for (int j = 0; j < a.columns; j++) {
        put_power(&a, j, table, j + (j >= response), 1);
    }
    grid_free(table);
    *table = a;
    return true;
}

bool design_expand(struct grid *a, bool intercept, int degree, const char *file)
{
    const long columns = intercept + (long)degree * a->columns;
    if (!grid_fits(a->rows, columns, a->precise ? a->precise->bits : 0, file, 0)) {
        return false;
    }
    struct grid model = like(a, (int)columns, true);
    int k = 0;
    if (intercept) {
        put_power(&model, k++, a, 0, 0);
    }
    for (int power = 1; power <= degree; power++) {
        for (int j = 0; j < a->columns; j++) {
            put_power(&model, k++, a, j, power);
        }
    }
    grid_free(a);
    *a = model;
    for (size_t i = 0; i < grid_size(a); i++) {
        if (isinf(a->values[i])) {
            return refuse(
                file, 0, "%.40s overflows in data row %zu: lower --degree or rescale the predictor",
                a->names[i / (size_t)a->rows], i % (size_t)a->rows + 1);
        }
    }
    return true;
}
