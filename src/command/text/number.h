/* Decimal numbers as people and programs write them. */
#ifndef CODLS_NUMBER_H
#define CODLS_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

#define DIGITS "0123456789"

enum number_style {
    PLAIN,         /* -1.5, 2E-3, 2D-3 */
    FORTRAN,       /* also 2Q-3 and 2-3 */
    DECIMAL_POINT, /* also 1,234.5 and 1 234.5 */
    DECIMAL_COMMA  /* -1,5 and 1.234,5 and 1 234,5 */
};

/* What a cell looks like on its own. The numbers come last. */
enum look {
    EMPTY,
    MISSING, /* NA and its kin */
    WORD,
    EITHER_NUMBER, /* a number with either decimal mark: 12, and 1.234 too */
    POINT_NUMBER,
    COMMA_NUMBER
};

static inline bool is_number(enum look look)
{
    return look >= EITHER_NUMBER;
}

/* A number as it was written. */
struct decimal {
    double value; /* the nearest double */
    /* A short one has up to 19 digits, and its size is significand * 10^exponent. */
    bool is_short;
    uint64_t significand;
    int exponent;
    /* Any other has its text, in the form that strtod and mpfr_set_str take. Long enough for --bits 8192. */
    char text[2560];
};

/* Whether the whole field is a number of that style, of any magnitude. Sets the text alone. */
bool number_parse(const char *field, enum number_style style, struct decimal *out);

/* Reads a number that a double can hold. Returns null, or what is wrong as the rest of a sentence
 * about the field. */
const char *number_read(const char *field, enum number_style style, struct decimal *out);

/* Whether the text is a number that is too small for a double. It may be null. */
bool underflows(const char *text);

enum look look_of(const char *field);
/* The look of the ungrouped number that the text starts with, and its end; or WORD and the start.
 * `comma` says that a comma may be its decimal mark. */
enum look look_of_start(const char *text, bool comma, const char **end);

/* Whether the field is empty or a usual mark for a missing or non-finite value. */
bool number_is_missing(const char *field);

/* Whether such a mark is that of a NaN or an infinity. */
bool is_nan_or_infinite(const char *mark);

/* Whether the whole field is an integer. One beyond the range of long is clamped. */
bool integer_read(const char *field, long *value);

/* x 10^exponent. The power is exact up to 10^27, and the result is then rounded once. */
long double times_power_of_ten(long double x, int exponent);

#endif
