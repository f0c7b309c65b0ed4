/* Decimal numbers as people and programs write them. */
#ifndef CODLS_NUMBER_H
#define CODLS_NUMBER_H

#include <stdbool.h>

#define DIGITS "0123456789"

enum number_style {
    PLAIN,         /* -1.5, 2E-3, 2D-3 */
    FORTRAN,       /* also 2Q-3 and 2-3 */
    DECIMAL_POINT, /* also 1,234.5 and 1 234.5 */
    DECIMAL_COMMA  /* -1,5 and 1.234,5 and 1 234,5 */
};

/* A number in the form that strtod and mpfr_set_str take. Long enough for --bits 8192. */
struct decimal {
    char text[2560];
    double value; /* the nearest double; set by number_read */
};

/* Whether the whole field is a number of that style, of any magnitude. */
bool number_parse(const char *field, enum number_style style, struct decimal *out);

/* number_parse, and a check that a double can hold the number. Returns null, or what is wrong as
 * the rest of a sentence about the field. */
const char *number_read(const char *field, enum number_style style, struct decimal *out);

void number_negate(struct decimal *number);

/* Whether the field is empty or a usual mark for a missing or non-finite value. */
bool number_is_missing(const char *field);

/* Whether the whole field is an integer. One beyond the range of long is clamped. */
bool integer_read(const char *field, long *value);

#endif
