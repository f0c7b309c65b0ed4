/* The problem and its answer as a document. */
#include "report.h"

#include <math.h>
#include <string.h>

/* An exact number is shown as a fraction up to this length, and else to this many digits. */
enum { LONGEST_FRACTION = 30, EXACT_DIGITS = 25 };

static void add_method(char **text, const struct problem *p, const struct answer *answer)
{
    if (answer->exact) {
        append(text, " Solved exactly, for the data as written.");
        return;
    }
    if (answer->method == BY_ROUNDING) {
        append(text, " Solved exactly, for the data as written, and then rounded.");
    } else if (answer->method == BY_REFINEMENT) {
        append(text, " Solved in doubles, and refined.");
    }
    if (is_right_answer(answer)) {
        if (p->rcond >= 0) {
            append(text, " RCOND %.3g applies to the columns brought to one size.", p->rcond);
        }
        return;
    }
    append(text, answer->twin ? "" : " Solved by MB02QD:");
    if (!p->data.from_table || p->free_elements.values || p->initial) {
        append(text, " JOB %c, INIPER %c,", p->free_elements.values ? 'F' : 'L',
               p->initial ? 'P' : 'N');
    }
    append(text, " RCOND ");
    if (p->a.precise && p->rcond < 0) {
        append(text, "%d * 2^%ld", max_int(p->a.rows, p->a.columns), 1 - p->a.precise->bits);
    } else if (p->a.precise && p->rcond_text && p->rcond < DBL_MIN) {
        append(text, "%s", p->rcond_text);
    } else {
        append(text, "%.3g", answer->rcond);
    }
    append(text, p->svlmax > 0 ? ", SVLMAX %.3g." : ".", p->svlmax);
    if (p->a.precise) {
        append(text, " Solved by the twin at %ld bits: the same method, in MPFR.",
               p->a.precise->bits);
    }
}

/* Which rows and columns of the files were used. */
static void report_selection(struct document *d, const struct problem *p)
{
    const struct data *data = &p->data;
    const size_t used = (size_t)p->a.rows;
    const size_t weightless = data->rows_read - data->rows_missing - used;
    char *text = formatted("Rows used: %zu of %zu", used, data->rows_read);
    if (data->rows_missing > 0) {
        append(&text, "; %zu lack%s a value", data->rows_missing,
               data->rows_missing == 1 ? "s" : "");
    }
    if (weightless > 0) {
        append(&text, "; %zu of weight 0", weightless);
    }
    const int count = data->predictors.columns;
    append(&text, ". Columns used: %s.",
           count > 0 ? grid_column_names(&data->predictors, NULL, count, ", ") : "none");
    if (data->weights.values) {
        append(
            &text,
            " Each row is multiplied by the square root of its weight%s%s, and so is the residual.",
            data->weights.names ? " in " : "", data->weights.names ? data->weights.names[0] : "");
    }
    document_aside(d, "%s", text);
}

void report_problem(struct document *d, const struct result *r)
{
    const struct problem *p = &r->problem;
    char *text =
        formatted("A is %d x %d, B is %d x %d.", p->a.rows, p->a.columns, p->b.rows, r->x.columns);
    if (!p->solution.values) { /* or else our own X plays no part */
        add_method(&text, p, &r->answer);
    }
    if (p->exponents) {
        append(&text, " Columns are scaled by powers of two: X is in the units of the file, all "
                      "else in the scaled ones.");
    }
    if (r->request.basic) {
        append(&text, " X is the basic solution: 0 for every column past the rank.");
    }
    document_paragraph(d, "%s", text);
    if (d->html && !is_right_answer(&r->answer) && (!p->solution.values || p->rcond >= 0)) {
        document_aside(
            d, "A singular value counts towards the rank if it is above RCOND times the largest.");
    }
    if (p->data.from_table) {
        report_selection(d, p);
    }
}

/* A number that need not read back, to so many digits; the twin's may exceed a double's range. */
static const char *rounded(const struct grid *g, int k, int count)
{
    return isnan(g->values[k]) ? "-"
           : g->precise        ? twin_text("%#.*Rg", count, g->precise->entries + k)
                               : formatted("%#.*g", count, g->values[k]);
}

static const char *x_text(const struct result *r, int i, int j)
{
    const struct grid *x = &r->x;
    if (!r->answer.exact) {
        return entry_text(x, i, j);
    }
    const char *fraction =
        r->answer.exact->fractions.items[(size_t)j * (size_t)x->rows + (size_t)i];
    return strlen(fraction) <= LONGEST_FRACTION ? fraction : entry_rounded(x, i, j, EXACT_DIGITS);
}

/* A row of the table that has one number for each side. */
static void add_summary(struct sheet *s, const char *title, const struct grid *values, size_t width)
{
    sheet_put(s, title);
    for (int j = 0; j < values->columns; j++) {
        sheet_put(s, rounded(values, j, 8));
        for (size_t k = 1; k < width; k++) {
            sheet_put(s, "");
        }
    }
}

void report_reference(struct document *d, const struct result *r, enum source source,
                      const struct grid *right)
{
    static const char *const sources[] = {
        [NOT_MEASURED] = "The correct digits of this kind of solution are not measured",
        [TOO_COSTLY] =
            "The correct digits are not measured: that would take much longer than the solve",
        [FROM_EXACT] =
            "The digits are the correct ones, against the exact solution of the data as written",
        [FROM_SVD] = "The digits are the correct ones, against the solution by a precise SVD",
        [FROM_TWIN] = "The digits are the correct ones, against the same method at high precision",
        [FROM_CHECKER] =
            "At least these digits are correct. That is proved, for the data as written"};
    const struct reference *reference = &r->assessment.reference;
    char *text = formatted("%s", sources[source]);
    if (right->values && source != FROM_TWIN && reference->by_threshold) {
        append(&text, ", at rank %d, which the given %s sets", reference->rank,
               r->problem.rcond >= 0 ? "RCOND" : "SVLMAX");
    } else if (right->values && source != FROM_TWIN &&
               (reference->rank != r->answer.rank || r->assessment.facts.kept)) {
        append(&text, ", at its rank, which is %d", reference->rank);
    }
    bool zeros = false;
    for (size_t k = 0; right->values && k < grid_size(right) && !reference->basic; k++) {
        zeros = zeros || right->values[k] == 0;
    }
    document_aside(
        d, "%s.%s", text,
        zeros ? formatted(" An entry that %s be 0 is measured against the value at which its "
                          "column would be as long as b.",
                          source == FROM_CHECKER ? "may" : "should")
              : "");
}

void report_answer(struct document *d, const struct result *r)
{
    const struct grid *x = &r->x;
    const struct grid *entries = &r->assessment.accuracy.entries;
    const struct grid *digits = entries->values && !r->answer.exact ? entries : NULL;
    const bool bounds = r->bounds.errors.values;
    const struct grid *errors = r->statistics.errors.values ? &r->statistics.errors : NULL;
    const size_t width = 1U + (digits != NULL) + bounds + (errors != NULL);
    if (x->columns == 0) {
        return;
    }
    struct sheet s = {.columns = width * (size_t)x->columns + 1, .left = 1};
    for (int i = -1; i < x->rows; i++) { /* from the header on */
        sheet_put(&s, i < 0 ? "X" : grid_column_name(&r->problem.a, i, 'x'));
        for (int j = 0; j < x->columns; j++) {
            sheet_put(&s, i < 0 ? grid_column_name(&r->problem.b, j, 'b') : x_text(r, i, j));
            if (digits) {
                sheet_put(&s, i < 0 ? "digits"
                                    : formatted("%.1f", digits_shown(*grid_at(digits, i, j))));
            }
            if (bounds) {
                sheet_put(&s, i < 0 ? "error bound" : bound_text(r, i, j));
            }
            if (errors) {
                sheet_put(&s, i < 0 ? "standard error" : rounded(errors, j * x->rows + i, 8));
            }
        }
    }
    add_summary(&s, "residual norm", &r->answer.residual_norm, width);
    if (errors) {
        add_summary(&s, "residual SD", &r->statistics.residual_sd, width);
    }
    document_table(d, &s);
    if (!r->answer.exact && x->rows > 0) {
        report_reference(d, r, r->assessment.reference.source, &r->assessment.reference.x);
    }
}

void report_covariance(struct document *d, const struct result *r)
{
    const struct grid *all = &r->statistics.covariance;
    const int n = all->rows;
    for (int j = 0; n > 0 && j < r->x.columns; j++) {
        SCRATCH;
        struct sheet s = {.columns = (size_t)n + 1, .left = 1};
        const char *side = grid_column_name(&r->problem.b, j, 'b');
        const char *title = formatted(r->x.columns > 1 ? "covariance for %s" : "covariance", side);
        for (int i = -1; i < n; i++) { /* from the header on */
            sheet_put(&s, i < 0 ? title : grid_column_name(&r->problem.a, i, 'x'));
            for (int k = 0; k < n; k++) {
                sheet_put(&s, i < 0 ? grid_column_name(&r->problem.a, k, 'x')
                                    : rounded(all, (j * n + k) * n + i, 6));
            }
        }
        document_table(d, &s);
    }
}

void report_rank(struct document *d, const struct result *r)
{
    const struct answer *answer = &r->answer;
    const struct grid *sval = &answer->sval;
    const int n = sval->values ? r->problem.a.columns : 0;
    char *pivots = allocate((size_t)n + 1, 12);
    char *end = pivots;
    for (int j = 0; j < n; j++) {
        end += sprintf(end, "%s %d", j ? "" : ", pivots", answer->jpvt[j]);
    }
    document_paragraph(d, "rank %d%s", answer->rank, pivots);
    const bool cut = answer->rank < problem_order(&r->problem);
    if (sval->values) {
        document_aside(d, "Singular values, estimated: largest %s, smallest %s%s%s%s.",
                       rounded(sval, 0, 5), cut ? "kept " : "", rounded(sval, 1, 5),
                       cut ? ", first dropped " : "", cut ? rounded(sval, 2, 5) : "");
    }
}

void report_trust(struct document *d, const struct result *r)
{
    const struct assessment *a = &r->assessment;
    for (size_t k = 0; k < a->warnings.count && (d->html || !r->warned_apart); k++) {
        document_paragraph(d, "Warning: %s", a->warnings.items[k]);
    }
    for (size_t k = 0; k < a->notes.count; k++) {
        document_paragraph(d, "%s", a->notes.items[k]);
    }
}

void report_warnings(struct document *d)
{
    for (size_t k = 0; d->html && k < warnings_said.count; k++) {
        document_item(d, k == 0, "Warning", warnings_said.items[k]);
    }
}
