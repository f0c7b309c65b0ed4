/* An audit as a document: the verdict, then X beside its reference, then the measures. */
#include "report.h"

#include <math.h>
#include <string.h>

const char *const verdict_names[] = {[PASS] = "pass", [FAIL] = "fail", [AMBIGUOUS] = "ambiguous"};
const char *const finding_names[] = {"ok", "fail", "ambiguous", "not judged"};

char *verdict_reason(const struct result *r)
{
    const struct audit *a = &r->audit;
    const struct fit *fit = &a->fit;
    char *text = formatted("%s", a->ruling.reason);
    if (grid_size(&a->x) == 0 || !a->has_fit) {
        return text;
    }
    /* As many digits as tell them apart, if that matters. */
    const long double part = share(fabsl(fit->residual - fit->least), fit->residual);
    const int digits = finding_of(fit->reading) == WITHIN
                           ? 6
                           : min_int(17, 3 + (int)digits_of(part, DBL_MANT_DIG));
    append(&text, " The residual norm is %.*Lg", digits, fit->residual);
    if (a->x.columns > 1) {
        append(&text, " for right-hand side %d", fit->side + 1);
    }
    /* Below the exact rank, some X can do better than the reference. */
    const int exact = r->assessment.facts.exact.rank;
    if (a->rank == (exact < 0 ? problem_order(&r->problem) : exact) &&
        fit->least <= fit->residual) {
        append(&text, ", and the least is %.*Lg.", digits, fit->least);
    } else {
        append(&text, ", and that of the reference, at rank %d, is %.*Lg.", a->rank, digits,
               fit->least);
    }
    return text;
}

void report_verdict(struct document *d, const struct result *r)
{
    const struct audit *a = &r->audit;
    const enum verdict verdict = a->ruling.verdict;
    char *headline = formatted("Verdict: %s.", verdict_names[verdict]);
    if (grid_size(&a->accuracy.entries) > 0) {
        append(&headline, " X has %.1f correct digits in its worst entry, %s.",
               digits_shown(a->accuracy.fewest), entry_name(&r->problem, a->accuracy.worst));
    }
    document_banner(d, verdict_names[verdict], headline, verdict_reason(r));
}

enum cell { SIDE, UNKNOWN, GIVEN, RIGHT, CORRECT, BOUND, CELLS };

static const char *cell_of(const struct result *r, enum cell cell, int i, int j)
{
    const struct audit *a = &r->audit;
    return cell == SIDE      ? grid_column_name(&r->problem.b, j, 'b')
           : cell == UNKNOWN ? grid_column_name(&r->problem.a, i, 'x')
           : cell == GIVEN   ? entry_text(&a->x, i, j)
           : cell == RIGHT   ? entry_rounded(&a->reference, i, j, DBL_DECIMAL_DIG)
           : cell == CORRECT ? formatted("%.1f", digits_shown(*grid_at(&a->accuracy.entries, i, j)))
                             : bound_text(r, i, j);
}

static void report_entries(struct document *d, const struct result *r)
{
    static const char *const header[CELLS] = {"side",      "unknown", "X",
                                              "reference", "digits",  "error bound"};
    /* On a narrow screen a page shows only the first columns, so there the digits come before the long numbers. */
    static const enum cell orders[2][CELLS] = {{SIDE, UNKNOWN, GIVEN, RIGHT, CORRECT, BOUND},
                                               {SIDE, UNKNOWN, CORRECT, GIVEN, RIGHT, BOUND}};
    const struct grid *x = &r->audit.x;
    const size_t first = x->columns == 1;
    const size_t end = r->bounds.errors.values ? CELLS : BOUND;
    struct sheet s = {.columns = end - first, .left = 2 - first};
    for (size_t k = first; k < end; k++) {
        sheet_put(&s, header[orders[d->html][k]]);
    }
    for (int j = 0; j < x->columns; j++) {
        for (int i = 0; i < x->rows; i++) {
            for (size_t k = first; k < end; k++) {
                sheet_put(&s, cell_of(r, orders[d->html][k], i, j));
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
        report_entries(d, r);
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
        if (audit->is_mb02qd) {
            document_paragraph(d, "The twin below is MB02QD, carried out with %ld bits.",
                               audit->runs->a->bits);
        }
        report_measures(d, &audit->measures, audit->ruling.key);
    }
    if (!d->html) { /* the top has scrolled away by now */
        document_paragraph(d, "Verdict: %s.", verdict_names[audit->ruling.verdict]);
    }
}
