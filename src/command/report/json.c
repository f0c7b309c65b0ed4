/* Results as JSON. Numbers read back exactly; one that is not finite is null. */
#include "report.h"

#include <math.h>
#include <stdlib.h>

static json_t *number(double x)
{
    return isfinite(x) ? json_real(x) : json_null();
}

/* A file's name need not be UTF-8. Its other bytes then become question marks. */
static json_t *text(const char *bytes)
{
    json_t *string = json_string(bytes);
    if (!string) {
        char *ascii = formatted("%s", bytes);
        for (char *p = ascii; *p; p++) {
            *p = (char)((unsigned char)*p < 0x80 ? *p : '?');
        }
        string = json_string(ascii);
        free(ascii);
    }
    return string;
}

static json_t *entry(const struct grid *g, int i, int j, bool as_digits)
{
    if (!as_digits) {
        return number(*grid_at(g, i, j));
    }
    char *digits = entry_text(g, i, j);
    json_t *string = json_string(digits);
    free(digits);
    return string;
}

/* The entries of a row or of a column. */
static json_t *list(const struct grid *g, bool as_digits)
{
    json_t *array = json_array();
    for (int k = 0; k < g->rows * g->columns; k++) {
        json_array_append_new(array, entry(g, k % g->rows, k / g->rows, as_digits));
    }
    return array;
}

static json_t *rows(const struct grid *g, bool as_digits)
{
    json_t *array = json_array();
    for (int i = 0; i < g->rows; i++) {
        json_t *row = json_array();
        for (int j = 0; j < g->columns; j++) {
            json_array_append_new(row, entry(g, i, j, as_digits));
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

static json_t *names(const struct grid *g)
{
    json_t *array = g->names ? json_array() : NULL;
    for (int j = 0; g->names && j < g->columns; j++) {
        json_array_append_new(array, text(g->names[j]));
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

static json_t *fractions(const struct result *r)
{
    const struct grid *x = &r->answer.x;
    json_t *array = json_array();
    for (size_t i = 0; i < (size_t)x->rows; i++) {
        json_t *row = json_array();
        for (size_t j = 0; j < (size_t)x->columns; j++) {
            json_array_append_new(row,
                                  json_string(r->exact.fractions.items[j * (size_t)x->rows + i]));
        }
        json_array_append_new(array, row);
    }
    return array;
}

/* The twin's RCOND may lie below the range of a double, and so of a JSON number. */
static void add_precise_rcond(json_t *object, const struct problem *p)
{
    MPFR_DECL_INIT(rcond, DBL_MANT_DIG);
    char digits[48];
    problem_precise_rcond(rcond, p);
    mpfr_snprintf(digits, sizeof digits, "%.17Rg", rcond);
    json_object_set_new(object, "rcond_digits", json_string(digits));
    if (!mpfr_zero_p(rcond) && mpfr_get_d(rcond, MPFR_RNDN) == 0) {
        json_object_set_new(object, "rcond", json_null());
    }
}

json_t *json_of_result(const struct result *r)
{
    const struct problem *p = &r->problem;
    const struct answer *a = &r->answer;
    const bool exact = a->exact;
    json_t *object = json_pack(
        "{si si si so sf si so so so so so* so* so* so}", "m", p->a.rows, "n", p->a.columns, "nrhs",
        p->b.columns, "rcond", number(a->rcond), "svlmax", exact ? 0 : p->svlmax, "rank", a->rank,
        "sval", a->sval.values ? list(&a->sval, false) : json_null(), "jpvt",
        a->jpvt ? integers(a->jpvt, p->a.columns) : json_null(), "x", rows(&a->x, false),
        "residual_norm", list(&a->residual_norm, false), "names", names(&p->a), "response_names",
        names(&p->b), "column_exponents",
        p->exponents ? integers(p->exponents, p->a.columns) : NULL, "warnings",
        strings(warnings()));
    if (p->data.from_table) {
        json_object_update_new(object,
                               json_pack("{sI sI}", "rows_read", (json_int_t)p->data.rows_read,
                                         "rows_missing", (json_int_t)p->data.rows_missing));
    }
    if (r->note_warns) {
        json_array_append_new(json_object_get(object, "warnings"), text(r->note));
    }
    json_object_set_new(object, "digits", r->digits.values ? rows(&r->digits, false) : json_null());
    if (r->uniqueness) {
        json_object_set_new(object, "not_unique", text(r->uniqueness));
    }
    if (r->spread.errors.values) {
        json_object_update_new(object, json_pack("{so so}", "standard_errors",
                                                 rows(&r->spread.errors, false), "residual_sd",
                                                 list(&r->spread.residual_sd, false)));
    }
    if (r->exact_sought) {
        json_object_update_new(
            object, json_pack("{so so}", "exact_rank",
                              r->exact.rank >= 0 ? json_integer(r->exact.rank) : json_null(),
                              "dependences", strings(&r->exact.dependences)));
    }
    if (exact) {
        json_object_set_new(object, "x_fractions", fractions(r));
    } else if (a->x.precise) {
        add_precise_rcond(object, p);
        json_object_update_new(object, json_pack("{si so so so}", "bits", (int)a->x.precise->bits,
                                                 "x_digits", rows(&a->x, true), "sval_digits",
                                                 list(&a->sval, true), "residual_norm_digits",
                                                 list(&a->residual_norm, true)));
    }
    return object;
}

void json_add_audit(json_t *object, const struct audit *a)
{
    static const char *const sources[] = {
        [FROM_EXACT] = "exact", [FROM_SVD] = "svd", [FROM_TWIN] = "twin"};
    json_object_update_new(object, json_pack("{ss so}", "reason_code", a->ruling.code, "digits",
                                             rows(&a->digits, false)));
    char *reason = verdict_reason(a);
    json_t *measures = json_object();
    for (int k = 0; k < a->measures.count; k++) {
        const struct measure *m = &a->measures.items[k];
        json_object_set_new(measures, m->key,
                            json_pack("{so so ss ss}", "value", number(m->value), "limit",
                                      number(m->limit), "finding", finding_name(m->finding),
                                      "sentence", m->sentence));
    }
    json_object_update_new(
        object,
        json_pack("{ss ss ss si ss so si si si so so so so so}", "verdict",
                  verdict_name(a->ruling.verdict), "reason", reason, "judged",
                  a->foreign ? "solution" : "codls", "judged_rank", a->rank, "reference",
                  sources[a->source], "reference_x", rows(&a->reference, false), "reference_bits",
                  (int)a->bits, "twin_rank", a->twin_rank, "svd_rank", a->svd_rank, "threshold",
                  number(a->threshold), "correct_digits", number(a->correct_digits),
                  "scaled_digits", number(a->scaled_digits), "singular_values",
                  list(&a->singular_values, false), "measures", measures));
    free(reason);
}

static json_t *reflectors(const struct reflections *all)
{
    json_t *array = json_array();
    for (const struct reflection *h = all->each; h < all->each + all->count; h++) {
        json_array_append_new(array,
                              json_pack("{si so so so}", "k", h->k, "tau", number(h->tau), "v",
                                        list(&h->v, false), "after", rows(&h->after, false)));
    }
    return array;
}

void json_add_trace(json_t *object, const struct result *r, const struct trace *trace)
{
    json_t *steps = json_array();
    for (const struct step *s = trace->steps; s < trace->steps + trace->count; s++) {
        json_array_append_new(
            steps, json_pack("{si sb so so* so* sb}", "column", s->column, "initial", s->initial,
                             "norm", number(s->norm), "smax", s->tested ? number(s->smax) : NULL,
                             "smin", s->tested ? number(s->smin) : NULL, "accepted", s->accepted));
    }
    json_object_update_new(object, json_pack("{so so so ss? so sf}", "steps", steps, "q_reflectors",
                                             reflectors(&trace->of_q), "z_reflectors",
                                             reflectors(&trace->of_z), "rank_doubt", r->rank_doubt,
                                             "null_basis", rows(&trace->null_basis, false),
                                             "operations", trace->operations));
}
