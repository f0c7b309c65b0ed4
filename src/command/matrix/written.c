#include "written.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct places places_of(const char *decimal)
{
    const char *end = strchrnul(decimal, 'e');
    const char *first = decimal + strcspn(decimal, "123456789");
    if (first >= end) {
        return (struct places){.zero = true};
    }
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

struct rounding rounding_of(const struct grid *g, int first, int end)
{
    struct rounding r = {.last = INT_MAX, .whole = true};
    for (int j = first; j < end; j++) {
        for (int i = 0; i < g->rows; i++) {
            const char *text = grid_text(g, i, j);
            const struct places p = text ? places_of(text) : (struct places){.zero = true};
            if (!p.zero) {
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
