/* The lines of a table that --lines names. */
#include "number.h"
#include "text.h"

#include <limits.h>

#define TO_THE_END LONG_MAX

void lines_add(struct lines *lines, long first, long last)
{
    if (lines->count > 0 && lines->ranges[lines->count - 1].last + 1 == first) {
        lines->ranges[lines->count - 1].last = last;
        return;
    }
    lines->ranges = grow(lines->ranges, lines->count, sizeof *lines->ranges);
    lines->ranges[lines->count++] = (struct line_range){first, last};
}

bool lines_parse(const char *list, struct lines *lines)
{
    const struct strings parts = keys_of(list);
    *lines = (struct lines){0};
    long before = 0;
    for (size_t k = 0; k < parts.count; k++) {
        char *end = formatted("%s", parts.items[k]);
        const char *start = strsep(&end, "-");
        long first = 1;
        long last = TO_THE_END;
        const bool is_read =
            integer_read(start, &first) && (!end || !*end || integer_read(end, &last));
        last = end ? last : first;
        if (!is_read || first <= before || last < first) {
            return false;
        }
        lines_add(lines, first, last);
        before = last;
    }
    return true;
}

/* The first range that does not end before the line, or null. */
static const struct line_range *range_from(const struct lines *lines, long line)
{
    size_t low = 0;
    for (size_t high = lines->count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (lines->ranges[middle].last < line) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < lines->count ? &lines->ranges[low] : NULL;
}

bool lines_have(const struct lines *lines, long line)
{
    const struct line_range *range = range_from(lines, line);
    return lines->count == 0 || (range && range->first <= line);
}

/* Adds what is left of a range. */
static void add_rest(struct lines *rest, struct line_range range, const struct lines *dropped)
{
    while (range.first <= range.last) {
        const struct line_range *gap = range_from(dropped, range.first);
        if (!gap || gap->first > range.last) {
            lines_add(rest, range.first, range.last);
            return;
        }
        if (gap->first > range.first) {
            lines_add(rest, range.first, gap->first - 1);
        }
        if (gap->last == TO_THE_END) {
            return;
        }
        range.first = gap->last + 1;
    }
}

const char *lines_without(const struct lines *lines, const struct lines *dropped)
{
    enum { MOST_RANGES = 60 };
    const struct lines all = LINES(1, TO_THE_END);
    const struct lines *now = lines->count > 0 ? lines : &all;
    struct lines rest = {0};
    for (size_t k = 0; k < now->count; k++) {
        add_rest(&rest, now->ranges[k], dropped);
    }
    char *list = NULL;
    for (size_t k = 0; k < rest.count && rest.count <= MOST_RANGES; k++) {
        const struct line_range r = rest.ranges[k];
        append(&list, "%s%ld", k ? "," : "", r.first);
        if (r.last > r.first) {
            append(&list, r.last == TO_THE_END ? "-" : "-%ld", r.last);
        }
    }
    return list;
}
