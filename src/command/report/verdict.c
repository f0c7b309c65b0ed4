/* An audit as a document: the verdict, then X beside its reference, then the measures. */
#include "report.h"

#include <math.h>
#include <stdlib.h>

const char *verdict_name(enum verdict verdict)
{
    static const char *const names[] = {
        [PASS] = "pass", [FAIL] = "fail", [AMBIGUOUS] = "ambiguous"};
    return names[verdict];
}

const char *finding_name(enum finding finding)
{
    static const char *const names[] = {"ok", "fail", "ambiguous", "not judged"};
    return names[finding];
}

static void report_verdict(struct document *d, const struct audit *a)
{
    char *text = formatted("Verdict: %s.", verdict_name(a->verdict));
    if (grid_size(&a->x) > 0) {
        a->correct_digits < 1 ? append(&text, " X has no correct digit")
                              : append(&text, " X has %.1f correct digits", a->correct_digits);
        if (a->source != FROM_EXACT || a->verdict == AMBIGUOUS) {
            append(&text, " at rank %d", a->rank);
        }
        if (!isnan(a->exact_digits)) {
            append(&text, ", and %.1f of the exact solution", a->exact_digits);
        } else if (a->scaled_digits < a->correct_digits - 1) {
            append(&text, ", but %.1f with the columns brought to one size", a->scaled_digits);
        }
        append(&text, ".");
    }
    document_banner(d, verdict_name(a->verdict), text, a->reason);
    free(text);
}

static void report_source(struct document *d, const struct audit *a)
{
    const char *judged = a->foreign ? "The given X" : "The answer of codls";
    if (a->source == FROM_EXACT) {
        document_paragraph(
            d,
            "%s is judged at rank %d. The reference is exact: the minimum-norm solution "
            "of the data as written, in rational arithmetic.",
            judged, a->rank);
    } else {
        document_paragraph(
            d,
            "%s is judged at rank %d. The reference is %s, at %ld bits, for the doubles "
            "that the solver was given.",
            judged, a->rank,
            a->source == FROM_SVD
                ? "the minimum-norm solution at that rank by the singular value decomposition"
                : "the solution with these free elements by the twin, which repeats the method",
            a->bits);
    }
    if (a->any_solution) {
        document_paragraph(d, "With --any-solution, X may differ from it by any null vector.");
    }
}

static void add_entry(struct sheet *s, const struct audit *a, int i, int j)
{
    const double x = *grid_at(&a->x, i, j);
    const long double right = value_at(a->reference.precise, i, j);
    sheet_add(s, "%s", exact_digits(x).text);
    sheet_take(s, entry_rounded(&a->reference, i, j, DBL_DECIMAL_DIG));
    if (a->any_solution || right == 0) {
        sheet_add(s, "-");
    } else {
        sheet_add(s, "%.1f", digits_of(fabsl((x - right) / right)));
    }
}

static void report_entries(struct document *d, const struct problem *p, const struct audit *a)
{
    const bool several = a->x.columns > 1;
    const char *const header[] = {"side", "unknown", "X", "reference", "digits"};
    struct sheet s = {.columns = 4U + several, .left = 1U + several};
    for (size_t k = !several; k < sizeof header / sizeof *header; k++) {
        sheet_add(&s, "%s", header[k]);
    }
    for (int j = 0; j < a->x.columns; j++) {
        for (int i = 0; i < a->x.rows; i++) {
            if (several) {
                sheet_take(&s, grid_column_name(&p->b, j, 'b'));
            }
            sheet_take(&s, grid_column_name(&p->a, i, 'x'));
            add_entry(&s, a, i, j);
        }
    }
    document_table(d, &s);
}

static void report_measures(struct document *d, const struct measures *measures)
{
    struct sheet s = {.columns = 4, .left = 2};
    const char *const header[] = {"measure", "finding", "value", "limit"};
    for (size_t j = 0; j < s.columns; j++) {
        sheet_add(&s, "%s", header[j]);
    }
    for (const struct measure *m = measures->items; m < measures->items + measures->count; m++) {
        sheet_add(&s, "%s", m->title);
        sheet_add(&s, "%s", finding_name(m->finding));
        sheet_add(&s, "%.2g", m->value);
        isinf(m->limit) ? sheet_add(&s, "none") : sheet_add(&s, "%.2g", m->limit);
    }
    document_table(d, &s);
    for (int i = 0; i < measures->count; i++) {
        document_item(d, i == 0, measures->items[i].title, measures->items[i].sentence);
    }
}

void report_audit(struct document *d, const struct result *r, const struct audit *audit)
{
    report_verdict(d, audit);
    report_warnings(d);
    report_problem(d, r);
    report_source(d, audit);
    report_rank_note(d, r);
    if (grid_size(&audit->x) > 0) {
        report_entries(d, &r->problem, audit);
    }
    report_measures(d, &audit->measures);
    if (!d->html) { /* the top has scrolled away by now */
        document_paragraph(d, "Verdict: %s.", verdict_name(audit->verdict));
    }
}
