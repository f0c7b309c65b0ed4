/* Results as JSON. Numbers read back exactly; one that is not finite is null. */
#include "report.h"

#include <codls.h>
#include <math.h>

/* Adds the keys and values that json_pack makes of the arguments. */
#define put(object, ...) json_object_update_new(object, json_pack(__VA_ARGS__))

static json_t *number(double x)
{
    return isfinite(x) ? json_real(x) : json_null();
}

static json_t *text(const char *bytes)
{
    return json_string(valid_text(bytes));
}

/* Entry (i, j) of a grid: as a number, with all its digits, or as a count of digits. */
typedef json_t *entry_form(const struct grid *g, int i, int j);

static json_t *as_number(const struct grid *g, int i, int j)
{
    return number(*grid_at(g, i, j));
}

static json_t *as_digits(const struct grid *g, int i, int j)
{
    SCRATCH;
    return json_string(entry_text(g, i, j));
}

static json_t *as_count(const struct grid *g, int i, int j)
{
    return number(digits_shown(*grid_at(g, i, j)));
}

/* The entries of a row or of a column. */
static json_t *list(const struct grid *g, entry_form *form)
{
    json_t *array = json_array();
    for (int k = 0; k < g->rows * g->columns; k++) {
        json_array_append_new(array, form(g, k % g->rows, k / g->rows));
    }
    return array;
}

static json_t *rows(const struct grid *g, entry_form *form)
{
    json_t *array = json_array();
    for (int i = 0; i < g->rows; i++) {
        json_t *row = json_array();
        for (int j = 0; j < g->columns; j++) {
            json_array_append_new(row, form(g, i, j));
        }
        json_array_append_new(array, row);
    }
    return array;
}

static json_t *integers(const int *values, int count)
{
    json_t *array = json_array();
    for (int k = 0; k < count; k++) {
        json_array_append_new(array, json_integer(values[k]));
    }
    return array;
}

static json_t *strings(const struct strings *list)
{
    json_t *array = json_array();
    for (size_t k = 0; k < list->count; k++) {
        json_array_append_new(array, text(list->items[k]));
    }
    return array;
}

static json_t *names(const struct grid *g)
{
    return g->names ? strings(&(struct strings){g->names, (size_t)g->columns}) : NULL;
}

static json_t *fractions(const struct result *r)
{
    json_t *array = rows(&(struct grid){.rows = r->x.rows}, as_number);
    for (size_t k = 0; k < grid_size(&r->x); k++) {
        json_array_append_new(json_array_get(array, k % (size_t)r->x.rows),
                              json_string(r->answer.exact->fractions.items[k]));
    }
    return array;
}

static json_t *covariances(const struct result *r)
{
    const int n = r->x.rows;
    json_t *array = json_array();
    for (int j = 0; j < r->x.columns; j++) {
        const struct grid one = {n, n, .values = grid_at(&r->statistics.covariance, 0, j * n)};
        json_array_append_new(array, rows(&one, as_number));
    }
    return array;
}

/* The twin's RCOND may lie below the range of a double, and so of a JSON number. */
static void add_precise_rcond(json_t *object, const struct problem *p)
{
    MPFR_DECL_INIT(rcond, DBL_MANT_DIG);
    problem_precise_rcond(rcond, p);
    put(object, "{ss}", "rcond_digits", twin_text("%.*Rg", DBL_DECIMAL_DIG, rcond));
    if (!mpfr_zero_p(rcond) && mpfr_get_d(rcond, MPFR_RNDN) == 0) {
        json_object_set_new(object, "rcond", json_null());
    }
}

/* Null if there are no digits. */
static const char *digits_source(enum source source)
{
    static const char *const names[] = {[FROM_EXACT] = "exact",
                                        [FROM_SVD] = "svd",
                                        [FROM_TWIN] = "twin",
                                        [FROM_CHECKER] = "proved"};
    return names[source];
}

static json_t *digits_rows(const struct grid *digits)
{
    return digits->values ? rows(digits, as_count) : json_null();
}

/* What it takes to run the same again. */
static void add_provenance(json_t *object, const struct result *r)
{
    const struct strings *hashes = &r->problem.hashes;
    json_t *inputs = json_array();
    for (size_t k = 0; k < hashes->count; k += 2) {
        json_array_append_new(inputs, json_pack("{so ss}", "file", text(hashes->items[k]), "sha256",
                                                hashes->items[k + 1]));
    }
    put(object, "{ss so so}", "version", CODLS_VERSION, "options", strings(&r->request.words),
        "inputs", inputs);
}

static void add_assessment(json_t *object, const struct result *r)
{
    const struct assessment *a = &r->assessment;
    json_t *warnings = strings(&warnings_said);
    json_t *advice = json_array();
    for (size_t k = 0; k < a->warnings.count; k++) {
        json_array_append_new(warnings, text(a->warnings.items[k]));
    }
    for (size_t k = 0; k < a->advice_count; k++) {
        json_array_append_new(advice, strings(&a->advice[k]));
    }
    put(object, "{so ss? si si so so so*}", "digits", digits_rows(&a->accuracy.entries),
        "digits_source", digits_source(a->reference.source), "data_rank", a->facts.rank,
        "digits_rank", a->reference.rank, "warnings", warnings, "advice", advice, "not_unique",
        a->uniqueness ? text(a->uniqueness) : NULL);
    if (a->facts.exact_sought) {
        const struct exact_answer *exact = &a->facts.exact;
        put(object, "{so so}", "exact_rank",
            exact->rank >= 0 ? json_integer(exact->rank) : json_null(), "dependences",
            strings(&exact->dependences));
    }
}

static json_t *json_of_answer(const struct result *r)
{
    const struct problem *p = &r->problem;
    const struct answer *a = &r->answer;
    static const char *const methods[] = {[BY_MB02QD] = "mb02qd",
                                          [BY_TWIN] = "twin",
                                          [BY_REFINEMENT] = "refined",
                                          [BY_ROUNDING] = "exact",
                                          [BY_FRACTIONS] = "exact"};
    const bool exact = a->exact;
    json_t *object = json_pack(
        "{si si si so sf si so so so so so* so* so*}", "m", p->a.rows, "n", p->a.columns, "nrhs",
        r->x.columns, "rcond", number(a->rcond), "svlmax", exact ? 0 : p->svlmax, "rank", a->rank,
        "sval", a->sval.values ? list(&a->sval, as_number) : json_null(), "jpvt",
        integers(a->jpvt, p->a.columns), "x", rows(&r->x, as_number), "residual_norm",
        list(&a->residual_norm, as_number), "names", names(&p->a), "response_names", names(&p->b),
        "column_exponents", p->exponents ? integers(p->exponents, p->a.columns) : NULL);
    put(object, "{ss sb}", "method", methods[a->method], "basic", a->basic);
    if (p->data.from_table) {
        put(object, "{sI sI}", "rows_read", (json_int_t)p->data.rows_read, "rows_missing",
            (json_int_t)p->data.rows_missing);
    }
    add_assessment(object, r);
    add_provenance(object, r);
    if (r->bounds.errors.values) {
        const struct bounds *b = &r->bounds;
        put(object, "{so si so s[oo]}", "bounds", rows(&b->errors, as_number), "bounds_rank",
            b->rank, "bounds_columns", integers(b->kept, b->rank), "sigma_bounds",
            number(b->sigma[0]), number(b->sigma[1]));
    }
    if (r->bounds.predictions.values) {
        put(object, "{so so}", "predictions", rows(&r->bounds.predictions, as_number),
            "prediction_bounds", rows(&r->bounds.prediction_errors, as_number));
    }
    if (r->statistics.errors.values) {
        put(object, "{so so}", "standard_errors", rows(&r->statistics.errors, as_number),
            "residual_sd", list(&r->statistics.residual_sd, as_number));
    }
    if (r->statistics.covariance.values) {
        json_object_set_new(object, "covariance", covariances(r));
    }
    if (exact) {
        json_object_set_new(object, "x_fractions", fractions(r));
    } else if (a->x.precise) {
        add_precise_rcond(object, p);
        put(object, "{si so so so}", "bits", (int)a->x.precise->bits, "x_digits",
            rows(&r->x, as_digits), "sval_digits", list(&a->sval, as_digits),
            "residual_norm_digits", list(&a->residual_norm, as_digits));
    }
    return object;
}

static void add_audit(json_t *object, const struct result *r)
{
    const struct audit *a = &r->audit;
    const char *reference = a->source == FROM_CHECKER ? "refined" : digits_source(a->source);
    put(object, "{ss so ss}", "reason_code", a->ruling.code, "digits",
        digits_rows(&a->accuracy.entries), "digits_source", digits_source(a->source));
    json_t *measures = json_object();
    for (int k = 0; k < a->measures.count; k++) {
        const struct measure *m = &a->measures.items[k];
        put(measures, "{s{so so ss ss}}", m->key, "value", number(m->value), "limit",
            number(m->limit), "finding", finding_names[m->finding], "sentence", m->sentence);
    }
    put(object, "{ss ss ss si ss so so so so}", "verdict", verdict_names[a->ruling.verdict],
        "reason", verdict_reason(r), "judged", r->problem.solution.values ? "solution" : "codls",
        "judged_rank", a->rank, "reference", reference, "reference_x",
        rows(&a->reference, as_number), "correct_digits", number(a->accuracy.in_norm),
        "scaled_digits", number(a->accuracy.scaled), "measures", measures);
    if (!a->runs) {
        put(object, "{sn sn sn sn sn}", "reference_bits", "twin_rank", "svd_rank", "threshold",
            "singular_values");
        return;
    }
    const struct grid sigma = singular_values_of(a->runs->svd);
    put(object, "{si si si so so}", "reference_bits", (int)a->runs->a->bits, "twin_rank",
        a->runs->twin->own_rank, "svd_rank", a->runs->svd_rank, "threshold",
        number((double)a->runs->threshold), "singular_values", list(&sigma, as_number));
}

static json_t *reflectors(const struct reflections *all)
{
    json_t *array = json_array();
    for (const struct reflection *h = all->each; h < all->each + all->count; h++) {
        json_array_append_new(array, json_pack("{si so so so}", "k", h->k, "tau", number(h->tau),
                                               "v", list(&h->v, as_number), "after",
                                               rows(&h->after, as_number)));
    }
    return array;
}

static void add_trace(json_t *object, const struct result *r)
{
    const struct trace *trace = &r->trace;
    json_t *steps = json_array();
    for (const struct step *s = trace->steps; s < trace->steps + trace->count; s++) {
        json_array_append_new(
            steps, json_pack("{si sb so so* so* sb}", "column", s->column, "initial", s->initial,
                             "norm", number(s->norm), "smax", s->tested ? number(s->smax) : NULL,
                             "smin", s->tested ? number(s->smin) : NULL, "accepted", s->accepted));
    }
    put(object, "{so so so ss? so sf}", "steps", steps, "q_reflectors", reflectors(&trace->of_q),
        "z_reflectors", reflectors(&trace->of_z), "rank_doubt", r->rank_doubt, "null_basis",
        rows(&trace->null_basis, as_number), "operations", trace->operations);
}

json_t *json_of_result(const struct result *r)
{
    json_t *object = json_of_answer(r);
    if (r->request.command != SOLVE) {
        (r->request.command == AUDIT ? add_audit : add_trace)(object, r);
    }
    return object;
}
