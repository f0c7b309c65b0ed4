/* Heat maps. A large matrix is cut into blocks, each coloured by its largest entry. */
#include "plot.h"

#include <math.h>

/* The three panels and the key stand two by two, which is narrow enough for a phone. */
enum { SIDE = 168, PITCH = 200, DROP = 222, LEFT = 26, TOP = 26, MOST_CELLS = 56, MARKS = 4 };
enum { KEY = LEFT + PITCH + 50, KEY_TOP = TOP + DROP };

/* The decimal exponents that the colours span. */
struct span {
    double low;
    double high;
};

static struct grid blocks_of(const struct grid *g)
{
    const struct grid blocks =
        grid_new(min_int(g->rows, MOST_CELLS), min_int(g->columns, MOST_CELLS), 0);
    for (int j = 0; j < g->columns; j++) {
        for (int i = 0; i < g->rows; i++) {
            double *largest = grid_at(&blocks, (int)((long)i * blocks.rows / g->rows),
                                      (int)((long)j * blocks.columns / g->columns));
            *largest = fmin(DBL_MAX, fmax(*largest, fabs(*grid_at(g, i, j))));
        }
    }
    return blocks;
}

/* Takes in the blocks that are larger than `least`. */
static struct span widened(struct span span, struct grid blocks, double least)
{
    for (const double *size = blocks.values; size < blocks.values + grid_size(&blocks); size++) {
        if (*size > least) {
            span = (struct span){fmin(span.low, log10(*size)), fmax(span.high, log10(*size))};
        }
    }
    return span;
}

/* depth runs from 0, the largest, to 1, the smallest. What lies below the scale is grey. */
static void draw_cell(FILE *out, double x, double y, double width, double height, double depth)
{
    const double t = fmin(1, fmax(0, depth));
    fprintf(out,
            "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" "
            "fill=\"hsl(%.0f,%d%%,%.0f%%)\"/>",
            x, y, width + 0.2, height + 0.2, 250 - 200 * t, depth > 1 + 0x1p-20 ? 0 : 70,
            18 + 62 * t);
}

static void draw_panel(FILE *out, const struct grid *g, const char *title, int left, int top,
                       struct span span)
{
    const struct grid blocks = blocks_of(g);
    const double width = (double)SIDE / blocks.columns;
    const double height = (double)SIDE / blocks.rows;
    for (int j = 0; j < blocks.columns; j++) {
        for (int i = 0; i < blocks.rows; i++) {
            const double size = *grid_at(&blocks, i, j);
            if (size > 0) {
                draw_cell(out, left + j * width, top + i * height, width, height,
                          (span.high - log10(size)) / (span.high - span.low));
            }
        }
    }
    fprintf(out,
            "\n<g transform=\"translate(%d %d)\" text-anchor=\"middle\"><rect width=\"%d\" "
            "height=\"%d\" fill=\"none\" stroke=\"#333\"/><text x=\"%d\" y=\"-9\">%s</text><text "
            "x=\"%d\" y=\"%d\">columns 1 to %d</text><text transform=\"translate(-8 %d) "
            "rotate(-90)\">rows 1 to %d</text></g>\n",
            left, top, SIDE, SIDE, SIDE / 2, title, SIDE / 2, SIDE + 18, g->columns, SIDE / 2,
            g->rows);
}

void plot_heat(FILE *out, const struct grid *const grids[3], const char *const titles[3])
{
    struct span span = {INFINITY, -INFINITY};
    for (int k = 0; k < 3; k++) {
        /* The first panel is the data. In the others, rounding errors must not use up the colours. */
        span = widened(span, blocks_of(grids[k]), k == 0 ? 0 : 0x1p-40 * pow(10, span.high));
    }
    if (span.low >= span.high) { /* one size, or none */
        span.high = isfinite(span.high) ? span.high : 0;
        span.low = span.high - 1;
    }
    fputs("<figure><svg viewBox=\"0 0 400 444\" role=\"img\" aria-label=\"heat maps\" "
          "shape-rendering=\"crispEdges\">\n",
          out);
    for (int k = 0; k < 3; k++) {
        draw_panel(out, grids[k], titles[k], LEFT + k % 2 * PITCH, TOP + k / 2 * DROP, span);
    }
    const double height = (double)SIDE / (double)MOST_CELLS;
    for (int i = 0; i < MOST_CELLS; i++) {
        draw_cell(out, KEY - 14, (double)KEY_TOP + i * height, 12, height,
                  (i + 0.5) / (double)MOST_CELLS);
    }
    for (int k = 0; k <= MARKS; k++) {
        fprintf(out, "<text x=\"%d\" y=\"%d\">%.2Lg</text>\n", KEY + 3,
                KEY_TOP + 4 + k * SIDE / MARKS,
                powl(10, span.high - k * (span.high - span.low) / (double)MARKS));
    }
    fprintf(out, "<text x=\"%d\" y=\"%d\">|entry|</text></svg>\n", KEY - 14, KEY_TOP - 12);
}
