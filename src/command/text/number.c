#include "number.h"

#include <float.h>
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

/* Nearly every number in a file is of this kind: digits, at most one mark, perhaps an exponent. */
struct simple {
    const char *end; /* null if there is no such number */
    uint64_t significand;
    int exponent;
    int whole_digits; /* before the mark */
    int places;
    char mark;
};

static inline const char *add_digits(const char *p, uint64_t *sum)
{
    uint64_t value = *sum;
    for (unsigned digit; (digit = (unsigned char)*p - (unsigned)'0') < 10; p++) {
        value = 10 * value + digit;
    }
    *sum = value;
    return p;
}

static inline struct simple simple_scan(const char *p, bool point, bool comma)
{
    enum { LONGEST = 60, LONGEST_EXPONENT = 3 };
    struct simple s = {0};
    const char *first = p + (*p == '-') + (*p == '+');
    const char *mark = p = add_digits(first, &s.significand);
    if ((point && *p == '.') || (comma && *p == ',')) {
        s.mark = *p;
        p = add_digits(p + 1, &s.significand);
    }
    if (p - first <= (s.mark != 0) || p - first > LONGEST) {
        return s;
    }
    s.whole_digits = (int)(mark - first);
    s.places = s.mark ? (int)(p - mark - 1) : 0;
    uint64_t exponent = 0;
    const bool scaled = *p == 'e' || *p == 'E';
    const char *start = scaled ? p + 1 + (p[1] == '-' || p[1] == '+') : p;
    const char *end = scaled ? add_digits(start, &exponent) : p;
    if (!scaled || (end > start && end - start <= LONGEST_EXPONENT)) {
        s.exponent = (scaled && p[1] == '-' ? -(int)exponent : (int)exponent) - s.places;
        s.end = end;
    }
    return s;
}

enum { MOST_EXACT_POWER = 27, MOST_SHORT_DIGITS = 19 };

static const long double powers[MOST_EXACT_POWER + 1] = {
    1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,  1e7L,  1e8L,  1e9L,
    1e10L, 1e11L, 1e12L, 1e13L, 1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L,
    1e20L, 1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};

long double times_power_of_ten(long double x, int exponent)
{
    int left = abs(exponent);
    long double power = 1;
    for (; left > MOST_EXACT_POWER; left -= MOST_EXACT_POWER) {
        power *= powers[MOST_EXACT_POWER];
    }
    power *= powers[left];
    return exponent < 0 ? x / power : x * power;
}

/* The significand and the power are exact as long doubles, and often as doubles, so their product or
 * quotient is rounded once. Rounding a long double again is right unless it has landed midway between two
 * doubles: a midpoint is a long double too, so the first rounding cannot have crossed one. Returns false
 * if it cannot tell. */
static inline bool round_quickly(struct decimal *number, bool negative)
{
    static const double small_powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                          1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                          1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    const double sign = 1 - 2 * (int)negative; /* a branch would be mispredicted */
    if (number->significand < UINT64_C(1) << DBL_MANT_DIG && -23 < number->exponent &&
        number->exponent <= 0) {
        number->value =
            sign * (double)(int64_t)number->significand / small_powers[-number->exponent];
        return true;
    }
    if (abs(number->exponent) > MOST_EXACT_POWER) {
        return false;
    }
    const long double whole = (long double)number->significand;
    const long double size =
        number->exponent < 0 ? whole / powers[-number->exponent] : whole * powers[number->exponent];
    const double near = (double)size;
    const long double mirrored = size + (size - near);
    number->value = sign * near;
    return mirrored != (double)mirrored || mirrored == near;
}

/* Whether the whole text is a short number, which is then taken. */
static inline bool take_short(const char *text, bool comma, struct decimal *out)
{
    const struct simple s = simple_scan(text, !comma, comma);
    int digits = s.whole_digits + s.places;
    for (const char *p = text; digits > MOST_SHORT_DIGITS && *p && !strchr("123456789eE", *p);
         p++) {
        digits -= *p == '0';
    }
    out->significand = s.significand;
    out->exponent = s.exponent;
    out->is_short = s.end && !*s.end && digits <= MOST_SHORT_DIGITS;
    return out->is_short;
}

const char *number_read(const char *field, enum number_style style, struct decimal *out)
{
    if (take_short(field, style == DECIMAL_COMMA, out) && round_quickly(out, *field == '-')) {
        return NULL;
    }
    if (!number_parse(field, style, out)) {
        return number_is_missing(field) ? "is a missing or non-finite value" : "is not a number";
    }
    const double value = out->value = strtod(out->text, NULL);
    const bool nonzero = strcspn(out->text, "123456789") < strcspn(out->text, "e");
    out->is_short = take_short(out->text, false, out) && fpclassify(value) != FP_SUBNORMAL;
    return isinf(value) || (value == 0 && nonzero) ? "is outside the range of a double" : NULL;
}

enum look look_of_start(const char *text, bool comma, const char **end)
{
    const struct simple s = simple_scan(text, true, comma);
    const bool as_thousands = s.places == 3 && s.whole_digits >= 1 && s.whole_digits <= 3 &&
                              text[*text == '-' || *text == '+'] != '0';
    *end = s.end ? s.end : text;
    return !s.end                    ? WORD
           : !s.mark || as_thousands ? EITHER_NUMBER
           : s.mark == '.'           ? POINT_NUMBER
                                     : COMMA_NUMBER;
}

enum look look_of(const char *field)
{
    struct decimal number;
    const bool point = number_parse(field, DECIMAL_POINT, &number);
    const bool comma = strpbrk(field, ".,") ? number_parse(field, DECIMAL_COMMA, &number) : point;
    return point && comma             ? EITHER_NUMBER
           : point                    ? POINT_NUMBER
           : comma                    ? COMMA_NUMBER
           : !*field                  ? EMPTY
           : number_is_missing(field) ? MISSING
                                      : WORD;
}

bool number_is_missing(const char *field)
{
    static const char *const words[] = {"",         "na",  "nd",  "nan", "null", "none", "inf",
                                        "infinity", "\\n", "#na", "#nd", "#nb",  "#nv",  "#it"};
    /* A spreadsheet's errors are #DIV/0!, #NAME? and their like in every language, and ### for a
     * column that is too narrow. */
    const size_t length = strlen(field);
    if (*field == '#' && length > 2 &&
        (strspn(field, "#") == length ||
         (strchr("!?", field[length - 1]) && !strchr(field, ' ')))) {
        return true;
    }
    /* Otherwise punctuation does not count: n.a., N/A and <NA> are alike, and -- is as nothing.
     * Nor do the dashes and the ellipsis of Unicode. */
    char letters[10];
    size_t count = 0;
    for (const char *p = field + (*field == '+'); *p && count + 1 < sizeof letters; p++) {
        if (p[0] == '\xe2' && p[1] == '\x80' && p[2] &&
            strchr("\x90\x91\x92\x93\x94\x95\xa6", p[2])) {
            p += 2;
        } else if (!strchr("-.?", *p) && !(length > 2 && strchr("/<>", *p))) {
            letters[count++] = *p;
        }
    }
    letters[count] = '\0';
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        /* ND without its dots is more often a name. */
        if (strcasecmp(letters, words[i]) == 0 && strcasecmp(field, "nd") != 0) {
            return true;
        }
    }
    return false;
}

bool is_nan_or_infinite(const char *mark)
{
    return strcasestr(mark, "nan") || strcasestr(mark, "inf");
}

bool integer_read(const char *field, long *value)
{
    char *end = NULL;
    *value = strtol(field, &end, 10);
    return end != field && *end == '\0';
}

bool underflows(const char *text)
{
    struct decimal number;
    return text && number_parse(text, PLAIN, &number) && strtod(number.text, NULL) == 0 &&
           number_read(text, PLAIN, &number);
}
