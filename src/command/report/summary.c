/* The problem and its answer as a document. */
#include "report.h"

#include <stdlib.h>
#include <string.h>

/* An exact number is shown as a fraction up to this length, and else to this many digits. */
enum { LONGEST_FRACTION = 30, EXACT_DIGITS = 25 };
enum { MOST_NAMES = 12 };

static void add_method(char **text, const struct problem *p, const struct answer *answer)
{
    if (answer->exact) {
        append(text, " Solved exactly, for the data as written.");
        return;
    }
    if (answer->refined) {
        append(text, " Refined, with RCOND %.3g for the columns brought to one size.",
               answer->rcond);
        return;
    }
    append(text, " JOB %c, INIPER %c, RCOND ", p->free_elements.values ? 'F' : 'L',
           p->initial ? 'P' : 'N');
    if (p->a.precise && p->rcond < 0) {
        append(text, "%d * 2^%ld", max_int(p->a.rows, p->a.columns), 1 - p->a.precise->bits);
    } else if (p->a.precise && p->rcond_text && p->rcond < DBL_MIN) {
        append(text, "%s", p->rcond_text);
    } else {
        append(text, "%.3g", answer->rcond);
    }
    append(text, ", SVLMAX %.3g.", p->svlmax);
    if (p->a.precise) {
        append(text, " Solved by the twin at %ld bits: the same method, in MPFR.",
               p->a.precise->bits);
    }
}

static void add_names(char **text, const struct grid *g)
{
    for (int j = 0; j < min_int(g->columns, MOST_NAMES); j++) {
        char *name = grid_column_name(g, j, 'x');
        append(text, "%s%s", j ? ", " : "", name);
        free(name);
    }
    if (g->columns > MOST_NAMES) {
        append(text, " and %d more", g->columns - MOST_NAMES);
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
    append(&text, ". Columns used: %s", data->predictors.columns > 0 ? "" : "none");
    add_names(&text, &data->predictors);
    append(&text, ".");
    if (data->weights.values) {
        append(
            &text,
            " Each row is multiplied by the square root of its weight%s%s, and so is the residual.",
            data->weights.names ? " in " : "", data->weights.names ? data->weights.names[0] : "");
    }
    document_aside(d, "%s", text);
    free(text);
}

void report_problem(struct document *d, const struct result *r)
{
    const struct problem *p = &r->problem;
    char *text =
        formatted("A is %d x %d, B is %d x %d.", p->a.rows, p->a.columns, p->b.rows, p->b.columns);
    add_method(&text, p, &r->answer);
    if (p->exponents) {
        append(&text,
               " Columns are scaled by powers of two: X is in the units of the file, all else in "
               "the scaled ones.");
    }
    if (r->answer.basic) {
        append(&text, " X is the basic solution: 0 for every column past the rank.");
    }
    document_paragraph(d, "%s", text);
    free(text);
    if (d->html && !r->answer.refined) {
        document_aside(d, "JOB L asks for the shortest X, and F for one with given free elements. "
                          "INIPER P takes some columns first, and N none. "
                          "A singular value counts towards the rank if it is above RCOND times the "
                          "largest, or times SVLMAX if that is more.");
    }
    if (p->data.from_table) {
        report_selection(d, p);
    }
}

/* A number that need not read back, to so many digits; the twin's may exceed a double's range. */
static struct digits rounded(const struct grid *g, int k, int count)
{
    struct digits digits;
    if (g->precise) {
        mpfr_snprintf(digits.text, sizeof digits.text, "%#.*Rg", count, g->precise->entries + k);
    } else {
        snprintf(digits.text, sizeof digits.text, "%#.*g", count, g->values[k]);
    }
    return digits;
}

static char *x_text(const struct result *r, int i, int j)
{
    const struct grid *x = &r->answer.x;
    if (!r->answer.exact) {
        return entry_text(x, i, j);
    }
    const char *fraction = r->exact.fractions.items[(size_t)j * (size_t)x->rows + (size_t)i];
    return strlen(fraction) <= LONGEST_FRACTION ? formatted("%s", fraction)
                                                : entry_rounded(x, i, j, EXACT_DIGITS);
}

/* A row of the table that has one number for each side. */
static void add_summary(struct sheet *s, const char *title, const struct grid *values, size_t width)
{
    sheet_add(s, "%s", title);
    for (int j = 0; j < values->columns; j++) {
        sheet_add(s, "%s", rounded(values, j, 8).text);
        for (size_t k = 1; k < width; k++) {
            sheet_add(s, "%s", "");
        }
    }
}

static void report_x(struct document *d, const struct result *r)
{
    static const char *const yardsticks[] = {
        [NOT_MEASURED] = "The correct digits of this kind of solution are not measured.",
        [TOO_COSTLY] = "The correct digits are not measured: that would take much longer than the "
                       "solve. --refine measures them.",
        [EXACT_SOLUTION] =
            "The digits are the correct ones, against the exact solution of the data as written.",
        [REFINED_SOLUTION] = "The digits are the correct ones, against the refined solution of the "
                             "data as doubles."};
    const struct grid *x = &r->answer.x;
    const bool digits = r->digits.values && !r->answer.exact;
    const bool errors = r->spread.errors.values;
    const size_t width = 1U + digits + errors;
    struct sheet s = {.columns = width * (size_t)x->columns + 1, .left = 1};
    sheet_add(&s, "X");
    for (int j = 0; j < x->columns; j++) {
        sheet_take(&s, grid_column_name(&r->problem.b, j, 'b'));
        digits ? sheet_add(&s, "digits") : (void)0;
        errors ? sheet_add(&s, "standard error") : (void)0;
    }
    for (int i = 0; i < x->rows; i++) {
        sheet_take(&s, grid_column_name(&r->problem.a, i, 'x'));
        for (int j = 0; j < x->columns; j++) {
            sheet_take(&s, x_text(r, i, j));
            digits ? sheet_add(&s, "%.1f", *grid_at(&r->digits, i, j)) : (void)0;
            errors ? sheet_add(&s, "%s", rounded(&r->spread.errors, j * x->rows + i, 8).text)
                   : (void)0;
        }
    }
    add_summary(&s, "residual norm", &r->answer.residual_norm, width);
    if (errors) {
        add_summary(&s, "residual SD", &r->spread.residual_sd, width);
    }
    document_table(d, &s);
    if (!r->answer.exact && x->rows > 0) {
        document_aside(d, "%s", yardsticks[r->yardstick]);
    }
}

static void report_rank(struct document *d, const struct answer *answer, const struct grid *a)
{
    const int n = a->columns;
    char *pivots = allocate((size_t)n + 1, 12);
    char *end = pivots;
    for (int j = 0; j < n; j++) {
        end += sprintf(end, " %d", answer->jpvt[j]);
    }
    const struct grid *sval = &answer->sval;
    document_paragraph(d, "rank %d, SVAL %s %s %s, pivots%s", answer->rank,
                       rounded(sval, 0, 5).text, rounded(sval, 1, 5).text, rounded(sval, 2, 5).text,
                       *pivots ? pivots : " none");
    document_aside(d, "SVAL estimates singular values: the largest, the smallest kept, and %s.",
                   answer->rank < min_int(a->rows, n) ? "the first dropped"
                                                      : "that again, as none is dropped");
    free(pivots);
}

void report_answer(struct document *d, const struct result *r)
{
    if (!r->answer.sval.values) {
        document_paragraph(d, "rank %d", r->answer.rank);
    } else {
        report_rank(d, &r->answer, &r->problem.a);
    }
    if (r->answer.x.columns > 0) {
        report_x(d, r);
    }
}

void report_rank_note(struct document *d, const struct result *r)
{
    if (r->note) {
        document_paragraph(d, "%s%s", r->note_warns ? "Warning: " : "", r->note);
    }
    if (r->uniqueness) {
        document_paragraph(d, "%s", r->uniqueness);
    }
}

void report_warnings(struct document *d)
{
    const struct strings *all = warnings();
    for (size_t k = 0; d->html && k < all->count; k++) {
        document_item(d, k == 0, "Warning", all->items[k]);
    }
}
