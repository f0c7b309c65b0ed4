/* How each number of a matrix was written, in four bytes beside its double. */
#ifndef CODLS_SPELLING_H
#define CODLS_SPELLING_H

#include "../base/util.h"
#include "../text/number.h"

/* A code of 0 says that the double is the number itself. All zero is a list without any. */
struct spellings {
    uint32_t *codes;
    struct strings long_texts;
};

/* A size as it was written: significand * 10^exponent, or else a text. */
struct spelling {
    uint64_t significand;
    int exponent;
    const char *text;
};

void spelling_set(struct spellings *list, size_t place, const struct decimal *number);
void spelling_copy(struct spellings *to, size_t place, const struct spellings *from, size_t source);
/* Whether the number at that place has a spelling, which is then set. `value` is its double. */
bool spelling_get(const struct spellings *list, size_t place, double value, struct spelling *out);

#endif
