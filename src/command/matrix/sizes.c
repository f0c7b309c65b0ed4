#include "grid.h"

#include <mpfr.h>

#define MOST_ORDER 100000000L
#ifndef MOST_ENTRIES
#define MOST_ENTRIES (1L << 28)
#endif
#define MOST_PRECISE_BYTES (1L << 31)

bool size_fits(long rows, long columns, long bits, const char *file, long line)
{
    if (rows > MOST_ORDER || columns > MOST_ORDER || rows * columns > MOST_ENTRIES) {
        return refuse(file, line,
                      "a matrix of %ld x %ld is too large: the limits are %ld rows or columns and "
                      "%ld entries",
                      rows, columns, MOST_ORDER, MOST_ENTRIES);
    }
    if (bits == EXACTLY && rows * columns > MOST_EXACT_ENTRIES) {
        return refuse(
            file, line,
            "a matrix of %ld x %ld is too large for --exact: the limit is %d entries. Use --bits",
            rows, columns, MOST_EXACT_ENTRIES);
    }
    if (bits > 0 &&
        rows * columns > MOST_PRECISE_BYTES / (long)(sizeof(mpfr_t) + mpfr_custom_get_size(bits))) {
        return refuse(file, line,
                      "a matrix of %ld x %ld is too large at %ld bits: the limit is 2 GiB", rows,
                      columns, bits);
    }
    return true;
}
