/* An audit as a document: the verdict, then X beside its reference, then the measures. */
#include "report.h"

#include <math.h>
#include <string.h>

const char *const verdict_names[] = {[PASS] = "pass", [FAIL] = "fail", [AMBIGUOUS] = "ambiguous"};
const char *const finding_names[] = {"ok", "fail", "ambiguous", "not judged"};

char *verdict_reason(const struct audit *a)
{
    char *text = formatted("%s", a->ruling.reason);
    if (grid_size(&a->x) == 0 || a->measures.count == 0) {
        return text;
    }
    /* As many digits as tell them apart, if that matters. */
    const long double *r = a->residuals;
    const int digits =
        !a->ruling.key || strcmp(a->ruling.key, "rank") == 0
            ? 6
            : min_int(17, 3 + (int)digits_of(share(fabsl(r[0] - r[1]), r[0]), DBL_MANT_DIG));
    append(&text, " The residual norm is %.*Lg", digits, r[0]);
    if (a->x.columns > 1) {
        append(&text, " for right-hand side %d", a->worst_fit + 1);
    }
    append(&text, ", and the least at rank %d is %.*Lg.", a->rank, digits, r[1]);
    return text;
}

void report_verdict(struct document *d, const struct result *r)
{
    const struct audit *a = &r->audit;
    const enum verdict verdict = a->ruling.verdict;
    char *headline = formatted("Verdict: %s.", verdict_names[verdict]);
    if (grid_size(&a->accuracy.entries) > 0) {
        append(&headline, " X has %.1f correct digits in its worst entry, %s.", a->accuracy.fewest,
               entry_name(&r->problem, a->accuracy.worst));
    }
    document_banner(d, verdict_names[verdict], headline, verdict_reason(a));
}

static void report_entries(struct document *d, const struct result *r, const struct audit *a)
{
    const struct problem *p = &r->problem;
    const bool bounds = r->bounds.errors.values;
    const bool counted = a->reference.values;
    const bool several = a->x.columns > 1;
    const char *const header[] = {"side", "unknown", "X", "reference", "digits", "error bound"};
    struct sheet s = {.columns = 4U + several + bounds, .left = 1U + several};
    for (size_t k = !several; k < 5U + bounds; k++) {
        sheet_put(&s, header[k]);
    }
    for (int j = 0; j < a->x.columns; j++) {
        for (int i = 0; i < a->x.rows; i++) {
            if (several) {
                sheet_put(&s, grid_column_name(&p->b, j, 'b'));
            }
            sheet_put(&s, grid_column_name(&p->a, i, 'x'));
            sheet_put(&s, entry_text(&a->x, i, j));
            sheet_put(&s, counted ? entry_rounded(&a->reference, i, j, DBL_DECIMAL_DIG) : "-");
            sheet_put(&s, counted ? formatted("%.1f", *grid_at(&a->accuracy.entries, i, j)) : "-");
            if (bounds) {
                sheet_put(&s, bound_text(r, i, j));
            }
        }
    }
    document_table(d, &s);
}

static void report_measures(struct document *d, const struct measures *measures,
                            const char *deciding)
{
    struct sheet s = {.columns = 4, .left = 2};
    const char *const header[] = {"measure", "finding", "value", "limit"};
    for (size_t j = 0; j < s.columns; j++) {
        sheet_put(&s, header[j]);
    }
    for (const struct measure *m = measures->items; m < measures->items + measures->count; m++) {
        sheet_put(&s, m->title);
        sheet_add(&s, "%s%s", finding_names[m->finding],
                  deciding && strcmp(m->key, deciding) == 0 ? " (decides)" : "");
        sheet_add(&s, "%.2g", m->value);
        sheet_add(&s, isinf(m->limit) ? "none" : "%.2g", m->limit);
    }
    document_table(d, &s);
    for (int i = 0; i < measures->count; i++) {
        document_item(d, i == 0, measures->items[i].title, measures->items[i].sentence);
    }
}

void report_audit(struct document *d, const struct result *r)
{
    const struct audit *audit = &r->audit;
    if (grid_size(&audit->x) > 0) {
        report_entries(d, r, audit);
        report_reference(d, r, audit->source, &audit->reference);
    }
    report_bounds(d, r);
    if (r->request.any_solution) {
        document_aside(
            d, "With --any-solution, they are the digits of X less its part in the null space.");
    }
    report_trust(d, r);
    report_warnings(d);
    report_problem(d, r);
    if (audit->measures.count > 0) {
        document_paragraph(d, "The twin below is the method of codls, carried out with %ld bits.",
                           audit->bits);
        report_measures(d, &audit->measures, audit->ruling.key);
    }
    if (!d->html) { /* the top has scrolled away by now */
        document_paragraph(d, "Verdict: %s.", verdict_names[audit->ruling.verdict]);
    }
}
