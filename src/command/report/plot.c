#include "plot.h"

#include <math.h>

/* The frame, in pixels. It is narrow enough for a phone. ZERO is the row for zeros. */
enum { LEFT = 66, RIGHT = 392, TOP = 14, BOTTOM = 212, ZERO = 236, AXIS = 250, WIDTH = 400 };
/* The legend stands below, in two columns. */
enum { LEGEND = AXIS + 60, KEY_WIDTH = 190, KEY_HEIGHT = 20 };

struct scale {
    int low; /* decades */
    int high;
    int step;
    bool zeros;
};

static void include(double y, double *least, double *most, bool *zeros)
{
    *zeros = *zeros || y == 0;
    if (y > 0 && isfinite(y)) {
        *least = fmin(*least, log10(y));
        *most = fmax(*most, log10(y));
    }
}

static struct scale find_scale(const struct plot *p)
{
    double least = INFINITY;
    double most = -INFINITY;
    struct scale s = {.low = -1, .high = 1, .step = 1};
    for (int k = 0; k < MOST_LEVELS && p->levels[k].label; k++) {
        include(p->levels[k].y, &least, &most, &s.zeros);
    }
    for (const struct series *line = p->series; line < p->series + MOST_SERIES; line++) {
        for (int k = 0; k < line->count; k++) {
            include(line->y[k], &least, &most, &s.zeros);
        }
    }
    if (least <= most) {
        s.step = (int)(most - least) / 8 + 1;
        s.low = s.step * (int)floor(least / s.step);
        s.high = s.step * ((int)floor(most / s.step) + 1);
    }
    return s;
}

static double level(struct scale s, double decade)
{
    const int bottom = s.zeros ? BOTTOM : ZERO;
    return bottom - (bottom - TOP) * (decade - s.low) / (s.high - s.low);
}

static double y_pixel(struct scale s, double y)
{
    return y > 0 ? level(s, log10(y)) : (double)ZERO;
}

static double x_pixel(const struct plot *p, double x)
{
    return (double)LEFT + (RIGHT - LEFT) * (x - p->first + 0.7) / (p->last - p->first + 1.4);
}

static void line(FILE *out, double x1, double y1, double x2, double y2, const char *colour,
                 const char *dashes)
{
    fprintf(out, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\" stroke-dasharray=\"%s\"/>\n", x1,
            y1, x2, y2, colour, dashes);
}

static void draw_axes(FILE *out, const struct plot *p, struct scale s)
{
    for (int decade = s.low; decade <= s.high; decade += s.step) {
        line(out, LEFT, level(s, decade), RIGHT, level(s, decade), "#e2e2e2", "none");
        fprintf(out, "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">1e%d</text>\n", LEFT - 6,
                level(s, decade) + 4, decade);
    }
    line(out, LEFT, TOP, LEFT, s.zeros ? BOTTOM + 6 : AXIS, "#333", "none");
    if (s.zeros) {
        line(out, LEFT, ZERO - 8, LEFT, AXIS, "#333", "none");
        line(out, LEFT, ZERO, RIGHT, ZERO, "#e2e2e2", "none");
        fprintf(out, "<text x=\"%d\" y=\"%d\" text-anchor=\"end\">0</text>\n", LEFT - 6, ZERO + 4);
    }
    line(out, LEFT, AXIS, RIGHT, AXIS, "#333", "none");
    int step = 1;
    for (int k = 0; (p->last - p->first) / step > 7; k++) {
        step = k % 3 == 1 ? step * 5 / 2 : step * 2; /* 1, 2, 5, 10, ... */
    }
    for (int x = (p->first + step - 1) / step * step; x <= p->last; x += step) {
        line(out, x_pixel(p, x), AXIS, x_pixel(p, x), AXIS + 4, "#333", "none");
        fprintf(out, "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%d</text>\n", x_pixel(p, x),
                AXIS + 18, x);
    }
    fprintf(out, "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\">%s</text>\n", (LEFT + RIGHT) / 2,
            AXIS + 38, p->x_label);
    fprintf(out,
            "<text transform=\"translate(14 %d) rotate(-90)\" text-anchor=\"middle\">%s</text>\n",
            (TOP + AXIS) / 2, p->y_label);
}

/* The colours are Okabe and Ito's. The shapes tell the series apart in grey print too. */
static const char *const colours[MOST_SERIES] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7"};
static const char *const shapes[MOST_SERIES] = {"m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
                                                "m-3-3h6v6h-6z", "m-4-3h8l-4 7z", "m-4 3h8l-4-7z"};

static void draw_marker(FILE *out, int index, double x, double y)
{
    fprintf(out, "<path d=\"M%.1f %.1f%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"1.4\"/>\n", x,
            y, shapes[index], colours[index]);
}

static void draw_series(FILE *out, const struct plot *p, struct scale s, int index)
{
    const struct series *series = &p->series[index];
    const int stride = series->count > 50 ? series->count / 16 : 1;
    fprintf(out, "<polyline fill=\"none\" stroke=\"%s\" points=\"", colours[index]);
    for (int pass = 0; pass < 2; pass++) {
        for (int k = 0; k < series->count; k++) {
            const double x = x_pixel(p, series->x ? series->x[k] : k + 1);
            if (isfinite(series->y[k]) && pass == 0) {
                fprintf(out, "%.1f,%.1f ", x, y_pixel(s, series->y[k]));
            } else if (isfinite(series->y[k]) && (k % stride == 0 || k + 1 == series->count)) {
                draw_marker(out, index, x, y_pixel(s, series->y[k]));
            }
        }
        fputs(pass == 0 ? "\"/>\n" : "", out);
    }
}

/* Writes the key with that number, and counts on. `marker` is the index of a series, or -1. */
static void draw_key(FILE *out, int *number, const char *label, const char *colour,
                     const char *dashes, int marker)
{
    const int x = 20 + KEY_WIDTH * (*number % 2);
    const int y = LEGEND + KEY_HEIGHT * (*number / 2);
    if (marker >= 0) {
        draw_marker(out, marker, x + 12, y);
    }
    line(out, x, y, x + 24, y, colour, dashes);
    fprintf(out, "<text x=\"%d\" y=\"%d\">%s</text>\n", x + 30, y + 4, label);
    (*number)++;
}

void plot_lines(FILE *out, const struct plot *p)
{
    const struct scale s = find_scale(p);
    const int key_rows = p->levels[0].label ? 4 : 2;
    fprintf(out, "<figure><svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s against %s\">\n",
            WIDTH, LEGEND + KEY_HEIGHT * key_rows - 8, p->y_label, p->x_label);
    draw_axes(out, p, s);
    int key = 0;
    for (int index = 0; index < MOST_SERIES; index++) {
        if (p->series[index].count > 0) {
            draw_series(out, p, s, index);
            draw_key(out, &key, p->series[index].label, colours[index], "none", index);
        }
    }
    for (int k = 0; k < MOST_LEVELS && p->levels[k].label; k++) {
        const double y = y_pixel(s, p->levels[k].y);
        line(out, LEFT, y, RIGHT, y, k == 0 ? "#000" : colours[0], "7 4");
        draw_key(out, &key, p->levels[k].label, k == 0 ? "#000" : colours[0], "7 4", -1);
    }
    line(out, x_pixel(p, p->mark), TOP, x_pixel(p, p->mark), AXIS, "#555", "2 3");
    draw_key(out, &key, p->mark_label, "#555", "2 3", -1);
    fputs("</svg>\n", out);
}
