/* The method, step by step, as a document. */
#include "report.h"

#include <math.h>
#include <stdlib.h>

/* The columns of a matrix are called as those of `like`, in that order if there is one. Without `like` they are numbered. */
struct naming {
    const struct grid *like;
    char letter;
    const int *order;
};

/* Shows the leading rows x columns part, or its corner if that is large. */
static void show_matrix(struct document *d, const char *name, const struct grid *g, int rows,
                        int columns, struct naming naming)
{
    if (rows == 0 || columns == 0) {
        document_paragraph(d, "%s is empty (%d x %d).", name, rows, columns);
        return;
    }
    const int shown_rows = rows > 2 * SHOWN ? SHOWN / 2 : rows;
    const int shown_columns = columns > SHOWN ? SHOWN / 2 : columns;
    if (shown_rows < rows || shown_columns < columns) {
        document_paragraph(d, "%s is %d x %d. It begins:", name, rows, columns);
    }
    struct sheet s = {.columns = (size_t)shown_columns + 1, .left = 1};
    sheet_put(&s, name);
    for (int j = 0; j < shown_columns; j++) {
        const int k = naming.order ? naming.order[j] - 1 : j;
        sheet_put(&s, naming.like ? grid_column_name(naming.like, k, naming.letter)
                                  : formatted("%d", j + 1));
    }
    for (int i = 0; i < shown_rows; i++) {
        sheet_add(&s, "%d", i + 1);
        for (int j = 0; j < shown_columns; j++) {
            sheet_add(&s, "%.5g", *grid_at(g, i, j) + 0.0); /* no -0 */
        }
    }
    document_table(d, &s);
}

static void show_norms(struct document *d, const struct problem *p, const struct trace *trace)
{
    struct sheet s = {.columns = (size_t)p->a.columns + 1, .left = 1};
    sheet_add(&s, "norm of column");
    for (int j = 0; j < p->a.columns; j++) {
        sheet_put(&s, grid_column_name(&p->a, j, 'x'));
    }
    for (int k = 0; k < trace->count; k++) {
        const struct step *step = &trace->steps[k];
        sheet_add(&s, "step %d", k + 1);
        for (int j = 0; j < p->a.columns; j++) {
            const char *star = j + 1 == step->column ? "* " : "";
            sheet_put(&s, isnan(step->norms[j]) ? "-" : formatted("%s%.5g", star, step->norms[j]));
        }
    }
    document_table(d, &s);
    document_paragraph(d, "A star marks the pivot.");
}

static void show_reflections(struct document *d, const struct reflections *all, bool of_q)
{
    for (const struct reflection *h = all->each; h < all->each + all->count; h++) {
        char *v = formatted("%.5g", h->v.values[0] + 0.0);
        for (int i = 1; i < h->v.columns; i++) {
            append(&v, ", %.5g", h->v.values[i] + 0.0);
        }
        document_paragraph(d, "%c%d = I - tau v v' clears %s %d, with tau = %.5g and v = (%s).%s",
                           of_q ? 'H' : 'Z', h->k, of_q ? "column" : "row", h->k, h->tau, v,
                           h->tau == 0 ? " There is nothing to clear, so it is I." : "");
        char *name = formatted("after %c%d", of_q ? 'H' : 'Z', h->k);
        show_matrix(d, name, &h->after, h->after.rows, h->after.columns,
                    (struct naming){&h->after, 'x', NULL});
    }
}

static void add_test(struct sheet *s, const struct step *step, double rcond, double svlmax)
{
    sheet_add(s, "%.5g", step->smax);
    sheet_add(s, "%.5g", step->smin);
    if (!step->accepted && svlmax * rcond > step->smin) {
        sheet_add(s, "SVLMAX * RCOND = %.3g > %.3g", svlmax * rcond, step->smin);
    } else {
        sheet_add(s, "%.3g %s %.3g", step->smax * rcond, step->accepted ? "<" : ">=", step->smin);
    }
    sheet_put(s, step->accepted ? "accepted" : "refused");
}

/* A long run is shown at its start, around the rank and at its end. */
static bool is_shown(int k, int count, int rank)
{
    return count <= 3 * SHOWN || k < SHOWN || k >= count - 2 ||
           (k >= rank - SHOWN / 2 && k <= rank + 1);
}

static void show_steps(struct document *d, const struct problem *p, const struct answer *answer,
                       const struct trace *trace)
{
    const char *const header[] = {
        "step", "pivot", "|R(k,k)|", "smax", "smin", "smax * RCOND < smin", ""};
    struct sheet s = {.columns = sizeof header / sizeof *header, .left = 2};
    for (size_t j = 0; j < s.columns; j++) {
        sheet_put(&s, header[j]);
    }
    for (int k = 0; k < trace->count; k++) {
        const struct step *step = &trace->steps[k];
        if (is_shown(k, trace->count, answer->rank)) {
            sheet_add(&s, "%d", k + 1);
            const char *pivot = grid_column_name(&p->a, step->column - 1, 'x');
            sheet_add(&s, "%s%s", pivot, step->initial ? " (initial)" : "");
            sheet_add(&s, "%.5g", step->norm);
            if (step->tested) {
                add_test(&s, step, answer->rcond, p->svlmax);
            }
        } else if (is_shown(k - 1, trace->count, answer->rank)) {
            sheet_add(&s, "...");
        }
        while (s.cells.count % s.columns != 0) {
            sheet_put(&s, "");
        }
    }
    document_table(d, &s);
}

static void explain_qr(struct document *d, const struct problem *p, const struct answer *answer,
                       const struct trace *trace)
{
    document_heading(d, "Factor with pivoting, and decide the rank");
    if (trace->count == 0) {
        document_paragraph(d, "A has no entries, so there is no step to take: the rank is 0.");
        return;
    }
    document_paragraph(
        d,
        "Step k takes the column that is longest from row k down, and reflects that part onto the "
        "diagonal. smax and smin estimate the extreme singular values of the triangle so far. The "
        "column counts towards the rank if smax * RCOND < smin and SVLMAX * RCOND <= smin.");
    if (p->a.columns <= SHOWN) {
        show_norms(d, p, trace);
    }
    show_steps(d, p, answer, trace);
    show_reflections(d, &trace->of_q, true);
    document_paragraph(d,
                       "The rank is %d. Now Q' A P = R = [R11 R12; 0 R22], where R11 has that "
                       "order and R22 is taken to be 0.",
                       answer->rank);
    show_matrix(d, "R", &trace->r, p->a.rows, p->a.columns,
                (struct naming){&p->a, 'x', answer->jpvt});
}

void report_outcome(struct document *d, const struct result *r)
{
    char *headline = formatted("%sThe solver keeps %d of the %d columns.",
                               r->rank_doubt ? "The rank is doubtful. " : "", r->answer.rank,
                               r->problem.a.columns);
    document_banner(
        d, r->rank_checked && !r->rank_doubt ? "pass" : "ambiguous", headline,
        r->rank_doubt ? r->rank_doubt
        : r->rank_checked
            ? "The true singular values leave no doubt about the rank at this threshold."
            : "The estimates can miss a small singular value. To check the rank of so large a "
              "matrix, run codls audit.");
}

static void explain_z(struct document *d, const struct problem *p, const struct answer *answer,
                      const struct trace *trace)
{
    document_heading(d, "Clear R12");
    if (answer->rank == p->a.columns || answer->rank == 0) {
        document_paragraph(d, "R12 is empty, so T11 = R11 and Z = I.");
        return;
    }
    document_paragraph(d, "One reflector from the right for each row, from the last up, gives [R11 "
                          "R12] = [T11 0] Z.");
    show_reflections(d, &trace->of_z, false);
    show_matrix(d, "T11", &trace->t, answer->rank, answer->rank, (struct naming){0});
    if (trace->z.values) {
        show_matrix(d, "Z", &trace->z, p->a.columns, p->a.columns, (struct naming){0});
    }
}

static void explain_null_space(struct document *d, const struct problem *p,
                               const struct answer *answer, const struct trace *trace)
{
    const int count = p->a.columns - answer->rank;
    document_heading(d, "The null space and the free elements");
    if (count == 0) {
        document_paragraph(
            d, "The rank is N: the solution is unique, and there are no free elements.");
        return;
    }
    document_paragraph(d,
                       "The last N - RANK = %d columns of P Z' are an orthonormal basis of the "
                       "null space. Free element i adds that multiple of basis vector i to X. This "
                       "changes the residual only through R22, and adds its square to |X|^2. %s",
                       count,
                       p->free_elements.values ? "Here they are given (JOB F)."
                                               : "Here they are 0, so X has minimum norm.");
    if (count > trace->null_basis.columns) {
        document_paragraph(d, "Only the first %d vectors are formed.", trace->null_basis.columns);
    }
    show_matrix(d, "basis", &trace->null_basis, p->a.columns, trace->null_basis.columns,
                (struct naming){0});
}

void report_explanation(struct document *d, const struct result *r)
{
    const struct trace *trace = &r->trace;
    const struct problem *p = &r->problem;
    const struct answer *answer = &r->answer;
    const struct naming sides = {&p->b, 'b', NULL};
    report_warnings(d);
    document_heading(d, "The problem");
    report_problem(d, r);
    if (p->row_places) {
        document_paragraph(
            d, "The rows differ much in size, so the heavy ones are put first. That does not "
               "change X, and keeps rounding errors from wiping out the light ones.");
    }
    show_matrix(d, "A", &p->a, p->a.rows, p->a.columns, (struct naming){&p->a, 'x', NULL});
    show_matrix(d, "B", &p->b, p->b.rows, p->b.columns, sides);
    explain_qr(d, p, answer, trace);
    if (!d->html) { /* a page has it at the top */
        report_outcome(d, r);
    }
    report_trust(d, r);
    explain_z(d, p, answer, trace);
    document_heading(d, "Solve");
    document_paragraph(
        d, "Q1' B is the part of B that A can reach. Back substitution solves T11 W = Q1' B, and X "
           "= P Z' [W; Y], where Y holds the free elements. The residual is the rest of Q' B.");
    show_matrix(d, "Q1' B", &trace->reachable, answer->rank, p->b.columns, sides);
    show_matrix(d, "W", &trace->w, answer->rank, p->b.columns, sides);
    if (p->a.columns <= 3 * SHOWN && p->b.columns <= SHOWN) {
        report_answer(d, r);
        report_rank(d, r);
    } else {
        show_matrix(d, "X", &r->x, p->a.columns, p->b.columns, sides);
        show_matrix(d, "residual norm", &answer->residual_norm, 1, p->b.columns, sides);
    }
    explain_null_space(d, p, answer, trace);
    document_heading(d, "The cost");
    document_paragraph(d,
                       "About %.0f multiplications and additions, by the leading terms. The "
                       "factorization's part grows as M N RANK%s.",
                       trace->operations,
                       p->initial ? ", or as M N min(M, N) when INIPER P completes it" : "");
}
