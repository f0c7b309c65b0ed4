#include "written.h"

#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLED_ROWS = 1000 };

struct grid grid_for_text(int rows, int columns)
{
    struct grid g = grid_new(rows, columns, 0);
    g.spellings.codes = allocate(grid_size(&g), sizeof *g.spellings.codes);
    return g;
}

const char *grid_text(const struct grid *g, int i, int j, char room[TEXT_ROOM])
{
    struct spelling s;
    if (!spelling_get(&g->spellings, grid_place(g, i, j), *grid_at(g, i, j), &s) || s.text) {
        return s.text;
    }
    snprintf(room, TEXT_ROOM, "%" PRIu64 "e%d", s.significand, s.exponent);
    return room;
}

static struct places places_in_text(const char *decimal)
{
    const char *end = strchrnul(decimal, 'e');
    const char *first = decimal + strcspn(decimal, "123456789");
    const char *point = decimal + strcspn(decimal, ".e");
    const char *nonzero = end - 1;
    while (*nonzero == '0' || *nonzero == '.') {
        nonzero--;
    }
    const long exponent = *end ? strtol(end + 1, NULL, 10) : 0;
    return (struct places){false, (int)(exponent + (point - first) - (first < point)),
                           (int)(exponent - (point < end ? end - point - 1 : 0)),
                           (int)(exponent + (point - nonzero) - (nonzero < point))};
}

struct places places_of(const struct grid *g, int i, int j)
{
    struct spelling s;
    const double value = *grid_at(g, i, j);
    if (value == 0 || !spelling_get(&g->spellings, grid_place(g, i, j), value, &s)) {
        return (struct places){.none = true};
    }
    if (s.text) {
        return places_in_text(s.text);
    }
    struct places p = {false, s.exponent, s.exponent, s.exponent};
    for (uint64_t power = 1; power <= s.significand / 10; power *= 10) {
        p.lead++;
    }
    for (uint64_t rest = s.significand; rest % 10 == 0; rest /= 10) {
        p.last_nonzero++;
    }
    return p;
}

struct rounding rounding_of(const struct grid *g, int first, int end)
{
    struct rounding r = {.last = INT_MAX, .whole = true};
    for (int j = first; j < end; j++) {
        for (int i = 0; i < g->rows; i += i < SAMPLED_ROWS ? 1 : 1 + g->rows / SAMPLED_ROWS) {
            const struct places p = places_of(g, i, j);
            if (!p.none) {
                r.digits = max_int(r.digits, p.lead - p.last + 1);
                r.last = min_int(r.last, p.last);
                r.whole = r.whole && p.last_nonzero >= 0;
            }
        }
    }
    return r;
}

double rounding_error(struct rounding rounding, double x)
{
    const double by_digits = x == 0 ? rounding.last : floor(log10(fabs(x))) + 1 - rounding.digits;
    return rounding.digits > 0 ? 0.5 * exp10(fmax(by_digits, rounding.last)) : 0;
}

long double rounding_norm(struct rounding rounding, const struct grid *g, int j)
{
    const int stride = 1 + g->rows / SAMPLED_ROWS;
    long double square = 0;
    for (int i = 0; i < g->rows; i += stride) {
        const long double error = rounding_error(rounding, *grid_at(g, i, j));
        square += error * error * min_int(stride, g->rows - i);
    }
    return sqrtl(square);
}
