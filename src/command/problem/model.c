#include "problem.h"

#include <math.h>
#include <string.h>

struct term model_term(const struct data *data, int k)
{
    const int place = k - data->intercept;
    const int count = data->predictors.columns;
    return place < 0 ? (struct term){0, 0} : (struct term){place % count, 1 + place / count};
}

/* Rounded once, and so the same on every machine, which libm's pow is not. */
static double power_of(double x, int power)
{
    if (power <= 2) {
        return power == 1 ? x : x * x;
    }
    MPFR_DECL_INIT(result, DBL_MANT_DIG);
    mpfr_set_d(result, x, MPFR_RNDN);
    mpfr_pow_si(result, result, power, MPFR_RNDN);
    return mpfr_get_d(result, MPFR_RNDN);
}

void model_get_precise(mpfr_ptr x, const struct grid *predictors, int i, struct term term)
{
    if (term.power) {
        grid_get_precise(x, predictors, i, term.predictor);
    }
    if (term.power != 1) {
        mpfr_pow_si(x, x, term.power, MPFR_RNDN);
    }
}

static void put_term(struct grid *to, int k, const struct grid *from, struct term term)
{
    if (term.power == 1) {
        memcpy(grid_at(to, 0, k), grid_at(from, 0, term.predictor),
               (size_t)to->rows * sizeof(double));
    }
    for (int i = 0; i < to->rows && (term.power != 1 || to->precise); i++) {
        *grid_at(to, i, k) =
            term.power ? power_of(*grid_at(from, i, term.predictor), term.power) : 1;
        if (to->precise) {
            model_get_precise(codls_mp_at(to->precise, i, k), from, i, term);
        }
    }
    if (to->names) {
        const char *name = term.power ? grid_column_name(from, term.predictor, 'x') : "intercept";
        to->names[k] = term.power > 1 ? formatted("%s^%d", name, term.power) : name;
    }
}

/* The sum of w r^2 is the square norm of a residual whose rows are multiplied by sqrt(w). */
static struct grid formed(const struct data *data, int columns, long bits, bool named)
{
    struct grid g = grid_new(data->predictors.rows, columns, bits);
    g.names = named ? allocate((size_t)columns, sizeof *g.names) : NULL;
    for (int k = 0; k < columns; k++) {
        put_term(&g, k, &data->predictors, model_term(data, k));
    }
    mpfr_ptr root = bits ? twin_new(1, 1, bits)->entries : NULL;
    for (int i = 0; i < data->weights.rows; i++) {
        const double factor = sqrt(data->weights.values[i]);
        if (root) {
            grid_get_precise(root, &data->weights, i, 0);
            mpfr_sqrt(root, root, MPFR_RNDN);
        }
        for (int j = 0; j < columns; j++) {
            *grid_at(&g, i, j) *= factor;
            if (root) {
                mpfr_mul(codls_mp_at(g.precise, i, j), codls_mp_at(g.precise, i, j), root,
                         MPFR_RNDN);
            }
        }
    }
    return g;
}

static bool check_finite(const struct grid *g, char letter, const struct data *data,
                         const char *file)
{
    for (size_t k = 0; k < grid_size(g); k++) {
        if (isinf(g->values[k])) {
            const char *name = grid_column_name(g, (int)(k / (size_t)g->rows), letter);
            const size_t i = k % (size_t)g->rows;
            return refuse(file, data->lines ? data->lines[i] : 0,
                          "%s overflows in data row %zu: %s", excerpt(name), i + 1,
                          data->weights.values ? "rescale it or the weights"
                                               : "lower --degree or rescale the predictor");
        }
    }
    return true;
}

/* Whether x1, x2, ... would not be the file's columns 1, 2, ... */
static bool is_renumbered(const struct grid *g)
{
    bool moved = false;
    for (int j = 0; g->numbers && j < g->columns; j++) {
        moved = moved || g->numbers[j] != j + 1;
    }
    return moved;
}

bool model_form(struct problem *p, long bits, const char *file)
{
    const struct data *data = &p->data;
    const struct grid *predictors = &data->predictors;
    const long columns = data->intercept + (long)max_int(data->degree, 1) * predictors->columns;
    if (!size_fits(predictors->rows, columns, bits, file, 0) ||
        !size_fits(columns, data->response.columns, bits, file, 0)) {
        return false;
    }
    const bool named =
        predictors->names || data->intercept || data->degree || is_renumbered(predictors);
    p->a = formed(data, (int)columns, bits, named);
    p->b = formed(&(struct data){data->response, .weights = data->weights}, data->response.columns,
                  bits, data->response.names);
    return check_finite(&p->a, 'x', data, file) && check_finite(&p->b, 'b', data, file);
}

struct grid model_unweighted(const struct problem *p)
{
    struct grid a = grid_new(p->a.rows, p->a.columns, 0);
    for (int k = 0; k < a.columns; k++) {
        const int column = p->kept ? p->kept[k] - 1 : k;
        put_term(&a, k, &p->data.predictors, model_term(&p->data, column));
        for (int i = 0; p->exponents && i < a.rows; i++) {
            grid_scale_entry(&a, i, k, p->exponents[column]);
        }
    }
    return a;
}

int *model_scale_columns(struct grid *a)
{
    int *exponents = allocate((size_t)a->columns, sizeof *exponents);
    for (int j = 0; j < a->columns; j++) {
        frexpl(grid_column_norm(a, j), &exponents[j]);
        exponents[j] = -exponents[j];
        for (int i = 0; i < a->rows; i++) {
            grid_scale_entry(a, i, j, exponents[j]);
        }
    }
    return exponents;
}
