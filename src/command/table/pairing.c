/* A's and B's files have their rows in step. An empty row in one of them is a mere spacer if the
 * two agree without it, and a row of missing values if they agree only with it. */
#include "table.h"

/* The empty rows before the last row of data, and after it. */
struct gaps {
    size_t inner;
    size_t trailing;
};

static struct gaps gaps_of(const struct table *t)
{
    struct gaps gaps = {0, 0};
    for (size_t row = 0; row < t->cells.count; row++) {
        if (t->layout.row_kinds[row] == DATA) {
            gaps = (struct gaps){gaps.inner + gaps.trailing, 0};
        }
        gaps.trailing += t->layout.row_kinds[row] == GAP;
    }
    return gaps;
}

/* How many empty rows stand right before row i. */
static size_t gaps_before(const struct table *t, size_t i)
{
    size_t count = 0;
    for (size_t row = i > 0 && t->rows ? t->rows[i - 1] : 0; t->rows && row < t->rows[i]; row++) {
        count += t->layout.row_kinds[row] == GAP;
    }
    return count;
}

/* The first row that has other gaps before it in the one table than in the other; or their count. */
static size_t first_difference(const struct table *a, const struct table *b)
{
    size_t i = 0;
    while (i < a->row_count && gaps_before(a, i) == gaps_before(b, i)) {
        i++;
    }
    return i;
}

static void admit_gaps(struct table *t, size_t count)
{
    size_t i = 0;
    for (size_t row = 0; t->rows && i < count; row++) {
        if (t->layout.row_kinds[row] == DATA || t->layout.row_kinds[row] == GAP) {
            t->rows[i++] = (uint32_t)row;
        }
    }
    t->row_count = count;
}

bool table_pair(struct table *a, struct table *b)
{
    const bool equal = a->row_count == b->row_count;
    const size_t difference = equal ? first_difference(a, b) : 0;
    if (equal && difference == a->row_count) {
        return true;
    }
    const struct gaps in_a = gaps_of(a);
    const struct gaps in_b = gaps_of(b);
    const size_t long_a = a->row_count + in_a.inner;
    const size_t long_b = b->row_count + in_b.inner;
    if (long_a <= long_b + in_b.trailing && long_b <= long_a + in_a.trailing) {
        admit_gaps(a, long_a > long_b ? long_a : long_b);
        admit_gaps(b, a->row_count);
        return true;
    }
    if (equal && in_a.inner > 0 && in_b.inner > 0) {
        return refuse(b->file, table_line(b, difference),
                      "this file and %s have empty rows in different places, so their rows may be "
                      "out of step: delete the empty ones, or write NA for a missing value",
                      a->file);
    }
    return equal || refuse(b->file, 0,
                           "B is %zu x %d, but A in %s has %zu rows: each right-hand side is a "
                           "column of that length",
                           b->row_count, b->column_count, a->file, a->row_count);
}
