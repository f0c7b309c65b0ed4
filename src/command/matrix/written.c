/* Matrices as they were written: the decimal text of their numbers, and where its digits stand. */
#include "grid.h"

#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLED_ROWS = 1000, MOST_EXACT_DIGITS = 14 };

/* A double fixes a significand of 19 digits to within 2^11. So the code of a short number is its
 * exponent and the low 16 bits of its significand. That of a long one is the number of its text. */
#define IS_LONG 0x80000000U
enum { LOW_BITS = 16, EXPONENT_BIAS = 2048 };

static void set_long(struct spellings *list, size_t place, const char *text)
{
    list->codes[place] = IS_LONG | (uint32_t)list->long_texts.count;
    strings_add(&list->long_texts, text);
}

void grid_set(struct grid *g, int i, int j, const struct decimal *number)
{
    struct spellings *list = &g->spellings;
    const size_t place = grid_place(g, i, j);
    g->values[place] = number->value;
    if (number->is_short) {
        list->codes[place] = (uint32_t)(number->exponent + EXPONENT_BIAS) << (unsigned)LOW_BITS |
                             (uint16_t)number->significand;
    } else {
        set_long(list, place, formatted("%s", number->text + strspn(number->text, "+-")));
    }
}

void grid_copy_entry(struct grid *to, int i, int j, const struct grid *from, int k, int l)
{
    const size_t place = grid_place(to, i, j);
    to->values[place] = *grid_at(from, k, l);
    if (to->spellings.codes && from->spellings.codes) {
        const uint32_t code = to->spellings.codes[place] =
            from->spellings.codes[grid_place(from, k, l)];
        if (code & IS_LONG) {
            set_long(&to->spellings, place, from->spellings.long_texts.items[code & ~IS_LONG]);
        }
    }
    if (to->precise) {
        mpfr_set(codls_mp_at(to->precise, i, j), codls_mp_at(from->precise, k, l), MPFR_RNDN);
    }
}

/* A size as it was written: significand * 10^exponent, or else a text. */
struct spelling {
    bool given;
    uint64_t significand;
    int exponent;
    const char *text;
};

static struct spelling spelling_of(const struct grid *g, int i, int j)
{
    const uint32_t code = g->spellings.codes ? g->spellings.codes[grid_place(g, i, j)] : 0;
    if (!code || code & IS_LONG) {
        return (struct spelling){code, .text = code ? g->spellings.long_texts.items[code & ~IS_LONG]
                                                    : NULL};
    }
    const int exponent = (int)(code >> (unsigned)LOW_BITS) - EXPONENT_BIAS;
    const uint64_t near = (uint64_t)(double)times_power_of_ten(fabs(*grid_at(g, i, j)), -exponent);
    return (struct spelling){true, near + (uint64_t)(int16_t)(uint16_t)(code - near), exponent,
                             NULL};
}

struct grid grid_for_text(int rows, int columns)
{
    struct grid g = grid_new(rows, columns, 0);
    g.spellings.codes = allocate(grid_size(&g), sizeof *g.spellings.codes);
    return g;
}

const char *grid_text(const struct grid *g, int i, int j, char room[TEXT_ROOM])
{
    const struct spelling s = spelling_of(g, i, j);
    if (!s.given || s.text) {
        return s.text;
    }
    snprintf(room, TEXT_ROOM, "%" PRIu64 "e%d", s.significand, s.exponent);
    return room;
}

void grid_get_precise(mpfr_ptr x, const struct grid *g, int i, int j)
{
    enum { WORD_DIGITS = 19 };
    _Static_assert(ULONG_MAX >= UINT64_MAX, "a word holds a short significand");
    const struct spelling s = spelling_of(g, i, j);
    const double value = *grid_at(g, i, j);
    if (!s.given) {
        mpfr_set_d(x, value, MPFR_RNDN);
        return;
    }
    if (s.text || abs(s.exponent) > WORD_DIGITS) {
        mpfr_set_str(x, grid_text(g, i, j, (char[TEXT_ROOM]){0}), 10, MPFR_RNDN);
    } else { /* both operands are exact, so this too rounds once, in a tenth of the time */
        MPFR_DECL_INIT(significand, 64);
        mpfr_set_ui(significand, s.significand, MPFR_RNDN);
        const unsigned long power = (unsigned long)times_power_of_ten(1, abs(s.exponent));
        (s.exponent < 0 ? mpfr_div_ui : mpfr_mul_ui)(x, significand, power, MPFR_RNDN);
    }
    mpfr_setsign(x, x, signbit(value), MPFR_RNDN);
}

/* Within this exponent, neither a power of ten nor a number of 19 digits has a low part that underflows. */
enum { MOST_PAIRED_EXPONENT = 250 };

struct pair {
    double high;
    double low;
};

static struct pair power_of_ten(int exponent)
{
    static struct pair known[2 * MOST_PAIRED_EXPONENT + 1];
    struct pair *power = &known[MOST_PAIRED_EXPONENT + exponent];
    if (power->high == 0) {
        MPFR_DECL_INIT(precise, 128);
        mpfr_set_ui(precise, 10, MPFR_RNDN);
        mpfr_pow_si(precise, precise, exponent, MPFR_RNDN);
        power->high = mpfr_get_d(precise, MPFR_RNDN);
        mpfr_sub_d(precise, precise, power->high, MPFR_RNDN);
        power->low = mpfr_get_d(precise, MPFR_RNDN);
    }
    return *power;
}

/* The significand is a pair too. The terms that are rounded or left out are each at most three roundings of the
 * number, so together they cost fewer than 16 of 2^-106. */
bool grid_low_part(const struct grid *g, int i, int j, double *low)
{
    const struct spelling s = spelling_of(g, i, j);
    if (!s.given || s.text || abs(s.exponent) > MOST_PAIRED_EXPONENT) {
        *low = 0;
        return !s.given;
    }
    const struct pair power = power_of_ten(s.exponent);
    const double value = *grid_at(g, i, j);
    const double first = (double)s.significand;
    const double rest = (double)(int64_t)(s.significand - (uint64_t)first);
    *low = copysign(1, value) *
           (fma(first, power.high, -fabs(value)) + (first * power.low + rest * power.high));
    return true;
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
    const struct spelling s = spelling_of(g, i, j);
    if (*grid_at(g, i, j) == 0 || !s.given) {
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

static bool is_small_integer(double x)
{
    return fabs(x) < 0x1p53 && x == (double)(int64_t)x;
}

bool column_is_held_exactly(const struct grid *g, int j)
{
    bool exact = true;
    for (int i = 0; i < g->rows && exact; i++) {
        const struct places p = places_of(g, i, j);
        exact = p.none || (p.last_nonzero >= 0 && is_small_integer(*grid_at(g, i, j)));
    }
    return exact;
}

bool column_may_be_rounded(const struct grid *g, int j)
{
    bool exact = true;
    for (int i = 0; i < g->rows && exact; i++) {
        const struct places p = places_of(g, i, j);
        exact = p.none ? is_small_integer(*grid_at(g, i, j))
                       : p.lead - p.last_nonzero < MOST_EXACT_DIGITS ||
                             (p.last_nonzero >= 0 && p.last <= 0);
    }
    return !exact;
}

struct rounding rounding_of(const struct grid *g, int first, int end)
{
    struct rounding r = {.last = INT_MAX};
    for (int j = first; j < end; j++) {
        for (int i = 0; i < g->rows; i += i < SAMPLED_ROWS ? 1 : 1 + g->rows / SAMPLED_ROWS) {
            const struct places p = places_of(g, i, j);
            if (!p.none) {
                r.digits = max_int(r.digits, p.lead - p.last + 1);
                r.last = min_int(r.last, p.last);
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
