/* Inline SVG: plots on a logarithmic axis, and heat maps. Labels are our own, and not escaped. */
#ifndef CODLS_PLOT_H
#define CODLS_PLOT_H

#include "../matrix/grid.h"

/* Values that are not finite are left out. Zeros get a row of their own below the axis. */
struct series {
    const char *label;
    const double *x; /* or null for 1, 2, ... */
    const double *y;
    int count;
};

/* A level line, if it has a label. */
struct level {
    const char *label;
    double y;
};

enum { MOST_SERIES = 4, MOST_LEVELS = 2 };

struct plot {
    const char *x_label;
    const char *y_label;
    int first; /* the range of x */
    int last;
    struct series series[MOST_SERIES];
    struct level levels[MOST_LEVELS];
    double mark; /* an upright line at this x */
    const char *mark_label;
};

/* Both open a figure, which the caller closes with its caption. */
void plot_lines(FILE *out, const struct plot *plot);

/* Three matrices of one shape, side by side on one logarithmic colour scale. */
void plot_heat(FILE *out, const struct grid *const grids[3], const char *const titles[3]);

#endif
