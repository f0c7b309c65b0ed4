#include "number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static size_t copy_digits(const char **in, char **out)
{
    const size_t count = strspn(*in, DIGITS);
    *out = mempcpy(*out, *in, count);
    *in += count;
    return count;
}

static void copy_sign(const char **in, char **out)
{
    if (**in == '+' || **in == '-') {
        *(*out)++ = *(*in)++;
    }
}

/* The digits before the decimal mark. Groups are of three, after one to three not led by 0. */
static size_t copy_integer_part(const char **in, char **out, enum number_style style)
{
    const bool zero_first = **in == '0';
    const size_t count = copy_digits(in, out);
    const char mark = **in;
    const char *marks = style == DECIMAL_POINT ? ", '" : style == DECIMAL_COMMA ? ". '" : "";
    if (count >= 1 && count <= 3 && !zero_first && mark && strchr(marks, mark)) {
        while (**in == mark && strspn(*in + 1, DIGITS) == 3) {
            (*in)++;
            copy_digits(in, out);
        }
    }
    return count;
}

bool number_parse(const char *field, enum number_style style, struct decimal *out)
{
    if (strlen(field) + 3 > sizeof out->text) {
        return false;
    }
    const char *in = field;
    char *end = out->text;
    copy_sign(&in, &end);
    size_t digits = copy_integer_part(&in, &end, style);
    if (*in == (style == DECIMAL_COMMA ? ',' : '.')) {
        in++;
        *end++ = '.';
        digits += copy_digits(&in, &end);
    }
    bool valid = digits > 0;
    if (*in && strchr(style == FORTRAN ? "EeDdQq+-" : "EeDd", *in)) {
        in += *in != '+' && *in != '-';
        *end++ = 'e';
        copy_sign(&in, &end);
        valid = copy_digits(&in, &end) > 0 && valid;
    }
    *end = '\0';
    return valid && *in == '\0';
}

const char *number_read(const char *field, enum number_style style, struct decimal *out)
{
    if (!number_parse(field, style, out)) {
        return number_is_missing(field) ? "is a missing or non-finite value" : "is not a number";
    }
    const double value = out->value = strtod(out->text, NULL);
    const bool nonzero = strcspn(out->text, "123456789") < strcspn(out->text, "e");
    return isinf(value) || (value == 0 && nonzero) ? "is outside the range of a double" : NULL;
}

void number_negate(struct decimal *number)
{
    char *text = number->text;
    if (*text != '+' && *text != '-') {
        memmove(text + 1, text, strlen(text) + 1);
    }
    *text = *text == '-' ? '+' : '-';
    number->value = -number->value;
}

bool number_is_missing(const char *field)
{
    static const char *const marks[] = {"",     "na",   "n/a",      "<na>", "nan", "null",
                                        "none", "inf",  "infinity", "?",    ".",   "#n/a",
                                        "#n/d", "#n/b", "#nv",      "#n/v", "#i/t"};
    /* A spreadsheet's errors are #DIV/0!, #NAME? and their like in every language, and ### for a
     * column that is too narrow. */
    const size_t length = strlen(field);
    if (*field == '#' && length > 2 &&
        (strspn(field, "#") == length ||
         (strchr("!?", field[length - 1]) && !strchr(field, ' ')))) {
        return true;
    }
    field += *field == '+' || *field == '-';
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        if (strcasecmp(field, marks[i]) == 0) {
            return true;
        }
    }
    return false;
}

bool integer_read(const char *field, long *value)
{
    char *end = NULL;
    *value = strtol(field, &end, 10);
    return end != field && *end == '\0';
}
