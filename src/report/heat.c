/* Heat maps. A large matrix is cut into blocks, each coloured by its largest entry. */
#include "plot.h"

#include <math.h>

enum { SIDE = 180, PITCH = 226, LEFT = 46, TOP = 26, MOST_CELLS = 60, DECADES = 18, KEY = 702 };

static double block_largest(const struct grid *g, int i, int j, int rows, int columns)
{
    double largest = 0;
    for (long c = (long)j * g->columns / columns; c < (j + 1L) * g->columns / columns; c++) {
        for (long r = (long)i * g->rows / rows; r < (i + 1L) * g->rows / rows; r++) {
            largest = fmax(largest, fabs(*grid_at(g, (int)r, (int)c)));
        }
    }
    return largest;
}

/* depth runs from 0, the largest, to 1. The square root spends more colours on large entries. */
static void draw_cell(FILE *out, double x, double y, double width, double height, double depth)
{
    const double t = sqrt(fmin(1, fmax(0, depth)));
    fprintf(out,
            "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" "
            "fill=\"hsl(%.0f,70%%,%.0f%%)\"/>",
            x, y, width + 0.2, height + 0.2, 250 - 200 * t, 18 + 62 * t);
}

static void draw_panel(FILE *out, const struct grid *g, const char *title, int left,
                       double top_decade)
{
    const int rows = min_int(g->rows, MOST_CELLS);
    const int columns = min_int(g->columns, MOST_CELLS);
    const double width = (double)SIDE / columns;
    const double height = (double)SIDE / rows;
    for (int j = 0; j < columns; j++) {
        for (int i = 0; i < rows; i++) {
            const double size = block_largest(g, i, j, rows, columns);
            if (size > 0) {
                draw_cell(out, left + j * width, TOP + i * height, width, height,
                          (top_decade - log10(size)) / DECADES);
            }
        }
    }
    fprintf(out,
            "\n<g transform=\"translate(%d %d)\" text-anchor=\"middle\">"
            "<rect width=\"%d\" height=\"%d\" fill=\"none\" stroke=\"#333\"/><text x=\"%d\" "
            "y=\"-9\">%s</text>"
            "<text x=\"%d\" y=\"%d\">columns 1 to %d</text>"
            "<text transform=\"translate(-8 %d) rotate(-90)\">rows 1 to %d</text></g>\n",
            left, TOP, SIDE, SIDE, SIDE / 2, title, SIDE / 2, SIDE + 18, g->columns, SIDE / 2,
            g->rows);
}

void plot_heat(FILE *out, const struct grid *const grids[3], const char *const titles[3])
{
    double largest = 0;
    for (int k = 0; k < 3; k++) {
        largest = fmax(largest, block_largest(grids[k], 0, 0, 1, 1));
    }
    const double top_decade = largest > 0 ? ceil(log10(fmin(largest, DBL_MAX))) : 0;
    fputs("<svg viewBox=\"0 0 770 236\" role=\"img\" aria-label=\"heat maps\" "
          "shape-rendering=\"crispEdges\">\n",
          out);
    for (int k = 0; k < 3; k++) {
        draw_panel(out, grids[k], titles[k], LEFT - 20 + k * PITCH, top_decade);
    }
    const double height = (double)SIDE / MOST_CELLS;
    for (int i = 0; i < MOST_CELLS; i++) {
        draw_cell(out, KEY - 14, TOP + i * height, 12, height, (i + 0.5) / MOST_CELLS);
    }
    for (int k = 0; k <= DECADES; k += 3) {
        fprintf(out, "<text x=\"%d\" y=\"%d\">1e%d</text>\n", KEY + 3, TOP + 4 + k * SIDE / DECADES,
                (int)top_decade - k);
    }
    fprintf(out, "<text x=\"%d\" y=\"%d\">|entry|</text></svg>\n", KEY - 14, TOP - 12);
}
