/* The problem, its answer and its audit as a document; and X as a matrix file. */
#include "report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

char *entry_text(const struct grid *g, int i, int j)
{
    if (!g->precise) {
        return checked(strdup(exact_digits(*grid_at(g, i, j)).text));
    }
    const size_t digits = mpfr_get_str_ndigits(10, g->precise->bits);
    char *text = allocate(digits + 32, 1);
    mpfr_snprintf(text, digits + 32, "%.*Rg", (int)digits, codls_mp_at(g->precise, i, j));
    return text;
}

void write_matrix(FILE *out, const struct grid *x, bool matrix_market)
{
    if (matrix_market) {
        fprintf(out, "%%%%MatrixMarket matrix array real general\n%d %d\n", x->rows, x->columns);
    }
    const size_t rows = (size_t)x->rows;
    const size_t columns = (size_t)x->columns;
    for (size_t k = 0; k < rows * columns; k++) {
        char *text = matrix_market ? entry_text(x, (int)(k % rows), (int)(k / rows))
                                   : entry_text(x, (int)(k / columns), (int)(k % columns));
        fputs(text, out);
        /* A row such as 1,5 could be one number with a decimal comma; 1.0,5.0 cannot. */
        fputs(strpbrk(text, ".e") ? "" : ".0", out);
        putc(matrix_market || (k + 1) % columns == 0 ? '\n' : ',', out);
        free(text);
    }
}

void report_problem(struct document *d, const struct problem *p, const struct answer *answer)
{
    char precision[64] = "";
    char rcond[64];
    snprintf(rcond, sizeof rcond, "%.3g", answer->rcond);
    if (p->a.precise) {
        snprintf(precision, sizeof precision, " Solved by the twin at %ld bits.",
                 p->a.precise->bits);
    }
    if (p->a.precise && p->rcond < 0) {
        snprintf(rcond, sizeof rcond, "%d * 2^%ld", max_int(p->a.rows, p->a.columns),
                 1 - p->a.precise->bits);
    }
    document_paragraph(
        d, "A is %d x %d, B is %d x %d. JOB %c, INIPER %c, RCOND %s, SVLMAX %.3g.%s%s", p->a.rows,
        p->a.columns, p->b.rows, p->b.columns, p->free_elements.values ? 'F' : 'L',
        p->initial ? 'P' : 'N', rcond, p->svlmax, precision,
        p->exponents ? " Columns are scaled by powers of two: X is in the units of the file, all "
                       "else in the scaled ones."
                     : "");
}

static void add_entry(struct sheet *s, const struct grid *g, int i, int j)
{
    char *text = entry_text(g, i, j);
    sheet_add(s, "%s", text);
    free(text);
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

static void report_x(struct document *d, const struct problem *p, const struct answer *answer)
{
    const struct grid *x = &answer->x;
    struct sheet s = {.columns = (size_t)x->columns + 1, .left = 1};
    sheet_add(&s, "X");
    for (int j = 0; j < x->columns; j++) {
        p->b.names ? sheet_add(&s, "%s", p->b.names[j]) : sheet_add(&s, "b%d", j + 1);
    }
    for (int i = 0; i < x->rows; i++) {
        p->a.names ? sheet_add(&s, "%s", p->a.names[i]) : sheet_add(&s, "x%d", i + 1);
        for (int j = 0; j < x->columns; j++) {
            add_entry(&s, x, i, j);
        }
    }
    sheet_add(&s, "residual norm");
    for (int j = 0; j < x->columns; j++) {
        sheet_add(&s, "%s", rounded(&answer->residual_norm, j, 8).text);
    }
    document_table(d, &s);
}

void report_answer(struct document *d, const struct problem *p, const struct answer *answer)
{
    char *pivots = allocate((size_t)p->a.columns + 1, 12);
    char *end = pivots;
    for (int j = 0; j < p->a.columns; j++) {
        end += sprintf(end, " %d", answer->jpvt[j]);
    }
    const struct grid *sval = &answer->sval;
    document_paragraph(d, "rank %d, SVAL %s %s %s, pivots%s", answer->rank,
                       rounded(sval, 0, 5).text, rounded(sval, 1, 5).text, rounded(sval, 2, 5).text,
                       *pivots ? pivots : " none");
    free(pivots);
    if (answer->x.columns > 0) {
        report_x(d, p, answer);
    }
}

const char *verdict_name(enum exit_status verdict)
{
    return verdict == EXIT_PASS ? "pass" : verdict == EXIT_FAIL ? "fail" : "ambiguous";
}

const char *finding_name(enum finding finding)
{
    static const char *const names[] = {"ok", "fail", "ambiguous", "not judged"};
    return names[finding];
}

void report_audit(struct document *d, const struct audit *audit)
{
    document_paragraph(d,
                       "Judging %s at rank %d, with a reference at %ld bits. The problem is the "
                       "doubles that the solver "
                       "was given, not the decimals in the file.",
                       audit->foreign ? "the given X" : "the answer of codls", audit->rank,
                       audit->bits);
    struct sheet s = {.columns = 4, .left = 2};
    const char *const header[] = {"measure", "finding", "value", "limit"};
    for (size_t j = 0; j < s.columns; j++) {
        sheet_add(&s, "%s", header[j]);
    }
    for (const struct measure *m = audit->measures; m < audit->measures + audit->count; m++) {
        sheet_add(&s, "%s", m->title);
        sheet_add(&s, "%s", finding_name(m->finding));
        sheet_add(&s, "%.2g", m->value);
        isinf(m->limit) ? sheet_add(&s, "none") : sheet_add(&s, "%.2g", m->limit);
    }
    document_table(d, &s);
    for (int i = 0; i < audit->count; i++) {
        document_item(d, i == 0, audit->measures[i].title, audit->measures[i].sentence);
    }
    document_paragraph(d, "Verdict: %s. %s", verdict_name(audit->verdict), audit->reason);
}
