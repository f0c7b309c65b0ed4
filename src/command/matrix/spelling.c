/* A double fixes a significand of 19 digits to within 2^11. So the code of a short number is its
 * exponent and the low 16 bits of its significand. That of a long one is the number of its text. */
#include "grid.h"

#include <math.h>
#include <string.h>

#define IS_LONG 0x80000000U
enum { LOW_BITS = 16, EXPONENT_BIAS = 2048 };

static void set_long(struct spellings *list, size_t place, const char *text)
{
    list->codes[place] = IS_LONG | (uint32_t)list->long_texts.count;
    strings_add(&list->long_texts, text);
}

void spelling_set(struct spellings *list, size_t place, const struct decimal *number)
{
    if (number->is_short) {
        list->codes[place] = (uint32_t)(number->exponent + EXPONENT_BIAS) << (unsigned)LOW_BITS |
                             (uint16_t)number->significand;
    } else {
        set_long(list, place, formatted("%s", number->text + strspn(number->text, "+-")));
    }
}

void spelling_copy(struct spellings *to, size_t place, const struct spellings *from, size_t source)
{
    const uint32_t code = to->codes[place] = from->codes[source];
    if (code & IS_LONG) {
        set_long(to, place, from->long_texts.items[code & ~IS_LONG]);
    }
}

bool spelling_get(const struct spellings *list, size_t place, double value, struct spelling *out)
{
    const uint32_t code = list->codes ? list->codes[place] : 0;
    *out =
        (struct spelling){.text = code & IS_LONG ? list->long_texts.items[code & ~IS_LONG] : NULL};
    if (code && !out->text) {
        out->exponent = (int)(code >> (unsigned)LOW_BITS) - EXPONENT_BIAS;
        const uint64_t near = (uint64_t)(double)times_power_of_ten(fabs(value), -out->exponent);
        out->significand = near + (uint64_t)(int16_t)(uint16_t)(code - near);
    }
    return code != 0;
}
