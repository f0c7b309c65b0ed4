/* The proved bounds in words, and the predictions that come with them. */
#include "report.h"

#include <math.h>

enum { MOST_SHOWN_PREDICTORS = 3 };

/* To two digits, rounded up or down as the format says. */
static const char *safely(const char *format, double bound)
{
    MPFR_DECL_INIT(x, DBL_MANT_DIG);
    mpfr_set_d(x, bound, MPFR_RNDN);
    return isfinite(bound) ? twin_text(format, 2, x) : "none";
}

const char *bound_text(const struct result *r, int i, int j)
{
    return safely("%.*RUg", *grid_at(&r->bounds.errors, i, j));
}

static char *meaning(const struct result *r)
{
    const struct bounds *b = &r->bounds;
    const struct grid *a = &r->problem.a;
    char *text = formatted(
        "The error bounds come from the proved checker. They hold for the data as written");
    const struct request *o = &r->request;
    if (o->uncertainty > 0) {
        append(&text, " and for any whose numbers are each within a relative %.6g of it%s",
               o->uncertainty, o->problem.tolerances ? ", plus the tolerances" : "");
    } else if (o->problem.tolerances) {
        append(&text, " and for any within the tolerances");
    }
    append(&text, ".");
    if (b->basic && b->rank < a->columns) {
        append(&text, " Each bounds the distance to the solution for the kept columns alone.");
    } else if (b->rank < a->columns) {
        append(&text, " Each bounds the distance to the shortest solution at rank %d", b->rank);
        append(&text, b->rank < a->rows ? ", with %s projected on the other columns." : ".",
               grid_column_names(a, b->kept + b->rank, a->columns - b->rank, ", "));
    }
    return text;
}

void report_bounds(struct document *d, const struct result *r)
{
    const struct bounds *b = &r->bounds;
    if (!b->errors.values) {
        return;
    }
    char *text = meaning(r);
    if (b->sigma[0] > 0) {
        append(&text, " Singular value %d is at least %s", b->rank, safely("%.*RDg", b->sigma[0]));
        const bool next = b->rank < problem_order(&r->problem) && isfinite(b->sigma[1]);
        append(&text, next ? ", and the next is at most %s." : ".", safely("%.*RUg", b->sigma[1]));
    }
    if (b->rank > 0 && b->sigma[0] == 0) {
        append(&text, " Nothing can be proved here: within rounding and the uncertainty, the "
                      "columns may be dependent, or the numbers span too wide a range.");
    } else if (!isfinite(grid_norm(&b->errors))) {
        append(&text, " Where there is none, X or B is not finite or spans too wide a range.");
    }
    document_paragraph(d, "%s", text);
}

void report_predictions(struct document *d, const struct result *r)
{
    const struct grid *points = &r->problem.points;
    const struct bounds *b = &r->bounds;
    if (!b->predictions.values) {
        return;
    }
    /* A wide table would bury the predictions, so its rows go by their numbers alone. */
    const int shown = points->columns <= MOST_SHOWN_PREDICTORS ? points->columns : 0;
    struct sheet s = {.columns = 1 + (size_t)shown + 2 * (size_t)b->predictions.columns, .left = 1};
    for (int i = -1; i < points->rows; i++) { /* from the header on */
        sheet_put(&s, i < 0 ? "prediction" : formatted("%d", i + 1));
        for (int k = 0; k < shown; k++) {
            sheet_put(&s, i < 0 ? grid_column_name(&r->problem.data.predictors, k, 'x')
                                : entry_text(points, i, k));
        }
        for (int j = 0; j < b->predictions.columns; j++) {
            sheet_put(&s, i < 0 ? grid_column_name(&r->problem.b, j, 'b')
                                : entry_text(&b->predictions, i, j));
            sheet_put(&s, i < 0 ? "error bound"
                                : safely("%.*RUg", *grid_at(&b->prediction_errors, i, j)));
        }
    }
    document_table(d, &s);
}
