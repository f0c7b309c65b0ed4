/* An audit as a document: the verdict, then X beside its reference, then the measures. */
#include "report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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

char *verdict_reason(const struct audit *a)
{
    char *text = formatted("%s", a->ruling.reason);
    if (grid_size(&a->x) == 0) {
        return text;
    }
    /* As many digits as tell them apart, if that matters. */
    const long double *r = a->residuals;
    const int digits = !a->ruling.key || strcmp(a->ruling.key, "rank") == 0
                           ? 6
                           : min_int(17, 3 + (int)digits_of(share(fabsl(r[0] - r[1]), r[0])));
    append(&text, " The residual norm is %.*Lg", digits, r[0]);
    if (a->x.columns > 1) {
        append(&text, " for right-hand side %d", a->worst_fit + 1);
    }
    append(&text, ", and that of the reference is %.*Lg.", digits, r[1]);
    return text;
}

void report_verdict(struct document *d, const struct problem *p, const struct audit *a)
{
    const enum verdict verdict = a->ruling.verdict;
    char *headline = formatted("Verdict: %s.", verdict_name(verdict));
    if (grid_size(&a->x) > 0) {
        const size_t worst = digits_worst(&a->digits);
        char *name = entry_name(p, worst);
        append(&headline, " X has %.1f correct digits in its worst entry, %s",
               a->digits.values[worst], name);
        if (a->source != FROM_EXACT || verdict == AMBIGUOUS) {
            append(&headline, ", at rank %d", a->rank);
        }
        append(&headline, ".");
        free(name);
    }
    char *reason = verdict_reason(a);
    document_banner(d, verdict_name(verdict), headline, reason);
    free(headline);
    free(reason);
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
        document_paragraph(d, "With --any-solution, X may differ from it by any null vector. The "
                              "digits are those of X less its part in the null space.");
    }
}

static void add_entry(struct sheet *s, const struct audit *a, int i, int j)
{
    const double x = *grid_at(&a->x, i, j);
    sheet_add(s, "%s", exact_digits(x).text);
    sheet_take(s, entry_rounded(&a->reference, i, j, DBL_DECIMAL_DIG));
    sheet_add(s, "%.1f", *grid_at(&a->digits, i, j));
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

static void report_measures(struct document *d, const struct measures *measures,
                            const char *deciding)
{
    struct sheet s = {.columns = 4, .left = 2};
    const char *const header[] = {"measure", "finding", "value", "limit"};
    for (size_t j = 0; j < s.columns; j++) {
        sheet_add(&s, "%s", header[j]);
    }
    for (const struct measure *m = measures->items; m < measures->items + measures->count; m++) {
        sheet_add(&s, "%s", m->title);
        sheet_add(&s, "%s%s", finding_name(m->finding),
                  deciding && strcmp(m->key, deciding) == 0 ? " (decides)" : "");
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
    report_warnings(d);
    report_problem(d, r);
    report_source(d, audit);
    report_rank_note(d, r);
    if (grid_size(&audit->x) > 0) {
        report_entries(d, &r->problem, audit);
    }
    report_measures(d, &audit->measures, audit->ruling.key);
    if (!audit->foreign) {
        document_paragraph(d, "The twin is the same method, carried out with %ld bits.",
                           audit->bits);
    }
    if (!d->html) { /* the top has scrolled away by now */
        document_paragraph(d, "Verdict: %s.", verdict_name(audit->ruling.verdict));
    }
}
