/* The three figures of a page. */
#include "plot.h"
#include "report.h"

#include <math.h>

void report_spectrum(struct document *d, const struct result *r, const struct grid *singular_values)
{
    const struct audit *audit = r->request.command == AUDIT ? &r->audit : NULL;
    const struct precise_runs *runs = r->audit.runs;
    FILE *out = d->out;
    const struct problem *p = &r->problem;
    const struct answer *answer = &r->plain;
    const int count = min_int(p->a.rows, p->a.columns);
    if (count == 0) {
        document_paragraph(d, "A has no entries, so there is nothing to draw.");
        return;
    }
    const double own = answer->rcond * fmax(answer->sval.values[0], p->svlmax);
    struct grid values = grid_new(count, 3, 0);
    for (int k = 0; k < count; k++) {
        const struct step *step = &r->trace.all_steps[k];
        *grid_at(&values, k, 0) = step->norm;
        *grid_at(&values, k, 1) = step->tested ? step->smin : NAN;
        *grid_at(&values, k, 2) = step->tested ? step->smax : NAN;
    }
    struct plot plot = {"k", "size (log scale)", 1, count, .levels = {{"threshold for smin", own}}};
    plot.series[0] = (struct series){"true singular value", NULL, singular_values->values,
                                     singular_values->rows};
    plot.series[1] = (struct series){"|R(k,k)|", NULL, grid_at(&values, 0, 0), count};
    plot.series[2] = (struct series){"estimate smin", NULL, grid_at(&values, 0, 1), count};
    plot.series[3] = (struct series){"estimate smax", NULL, grid_at(&values, 0, 2), count};
    plot.levels[1] =
        runs ? (struct level){"for the true values", (double)runs->threshold} : plot.levels[1];
    plot.mark = (audit ? audit->rank : answer->rank) + 0.5;
    plot.mark_label = audit ? "rank that is judged" : "rank ends here";
    plot_lines(out, &plot);
    fprintf(out,
            "<figcaption>MB02QD takes columns until its estimate smin falls to its threshold, "
            "%.3g. That gives rank %d. ",
            own, answer->rank);
    if (runs) {
        fprintf(
            out,
            "The true singular values are set against the same rule's threshold, %.3g, and give "
            "rank %d. ",
            (double)runs->threshold, runs->svd_rank);
    }
    fprintf(
        out,
        "For the picture the factorization is carried on past the rank. %s</figcaption></figure>\n",
        singular_values->rows > 0
            ? "True values that the reference cannot tell from 0 are drawn as 0."
            : "The true singular values of so large a matrix are left out.");
}

static void draw_trade_off(FILE *out, const struct answer *answer, const struct trace *trace)
{
    struct plot plot = {"rank at which R is cut", "Frobenius norm (log scale)", 0,
                        (int)trace->ranks[trace->points - 1], .mark = answer->rank};
    plot.mark_label = "chosen rank";
    plot.series[0] = (struct series){"norm of X", trace->ranks, trace->x_norms, trace->points};
    plot.series[1] =
        (struct series){"norm of the residual", trace->ranks, trace->residual_norms, trace->points};
    plot_lines(out, &plot);
    fputs("<figcaption>The minimum-norm solution at each rank. A column that adds little to the "
          "fit can add much to X. The curves end where R becomes exactly "
          "singular.</figcaption></figure>\n",
          out);
}

void report_pictures(struct document *d, const struct result *r)
{
    const struct problem *p = &r->problem;
    const struct trace *trace = &r->trace;
    if (grid_size(&p->a) == 0) {
        return;
    }
    document_heading(d, "The factors, and other ranks");
    plot_heat(d->out, (const struct grid *const[]){&p->a, &trace->r, &trace->t},
              (const char *const[]){"A", "R = Q' A P", "[T11 0; 0 0]"});
    fputs("<figcaption>The matrix through the method. White is exactly 0, and grey is below the "
          "scale, as rounding errors are. In a large matrix each cell shows the largest entry of a "
          "block.</figcaption></figure>\n",
          d->out);
    if (trace->points > 0) {
        draw_trade_off(d->out, &r->plain, trace);
    }
}
