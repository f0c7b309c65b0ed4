/* The proved bounds in words. */
#include "report.h"

#include <math.h>

/* Rounded to its safe side, which is up unless it is a lower bound. */
static struct digits safely(double bound, mpfr_rnd_t side)
{
    struct digits digits = {"none"};
    MPFR_DECL_INIT(x, DBL_MANT_DIG);
    mpfr_set_d(x, bound, MPFR_RNDN);
    if (isfinite(bound)) {
        mpfr_snprintf(digits.text, sizeof digits.text, "%.2R*g", side, x);
    }
    return digits;
}

struct digits bound_text(const struct result *r, int i, int j)
{
    return safely(*grid_at(&r->bounds.errors, i, j), MPFR_RNDU);
}

static void add_meaning(char **text, const struct result *r)
{
    const struct bounds *b = &r->bounds;
    const struct grid *a = &r->problem.a;
    append(text,
           "The error bounds come from the proved checker. They hold for the data as written");
    if (r->request.uncertainty > 0) {
        append(text, " and for any whose numbers are each within a relative %.6g of it",
               r->request.uncertainty);
    }
    append(text, ".");
    if (b->basic && b->rank < a->columns) {
        append(text, " Each bounds the distance to the solution for the kept columns alone.");
    } else if (b->rank < a->columns) {
        append(text, " Each bounds the distance to the shortest solution at rank %d", b->rank);
        if (b->rank < a->rows) {
            append(text, ", with %s projected on the other columns",
                   grid_column_names(a, b->kept + b->rank, a->columns - b->rank, ", "));
        }
        append(text, ".");
    }
}

void report_bounds(struct document *d, const struct result *r)
{
    const struct bounds *b = &r->bounds;
    if (!b->errors.values) {
        return;
    }
    char *text = NULL;
    add_meaning(&text, r);
    if (b->sigma[0] > 0) {
        append(&text, " Singular value %d is at least %s", b->rank,
               safely(b->sigma[0], MPFR_RNDD).text);
        if (b->rank < problem_order(&r->problem) && isfinite(b->sigma[1])) {
            append(&text, ", and the next is at most %s", safely(b->sigma[1], MPFR_RNDU).text);
        }
        append(&text, ".");
    }
    if (b->rank > 0 && b->sigma[0] == 0) {
        append(&text, " Nothing can be proved here: within rounding and the uncertainty, the "
                      "columns may be dependent, or the numbers span too wide a range.");
    } else if (!isfinite(grid_norm(&b->errors))) {
        append(&text, " Where there is none, X or B is not finite or spans too wide a range.");
    }
    document_paragraph(d, "%s", text);
}
