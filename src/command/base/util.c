#include "util.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static char *formatted_list(const char *format, va_list values)
{
    char *text = NULL;
    return adopt(vasprintf(&text, format, values) < 0 ? NULL : text, free);
}

char *formatted(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *text = formatted_list(format, values);
    va_end(values);
    return text;
}

void append(char **text, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *tail = formatted_list(format, values);
    va_end(values);
    const size_t length = *text ? strlen(*text) : 0;
    *text = resize(*text, length + strlen(tail) + 1, 1);
    memcpy(*text + length, tail, strlen(tail) + 1);
    release(tail);
}

void strings_add(struct strings *list, const char *text)
{
    list->items = grow(list->items, list->count, sizeof *list->items);
    list->items[list->count++] = text;
}

struct excerpt excerpt_of(const char *text)
{
    struct excerpt start = {""};
    size_t length = strnlen(text, sizeof start.text - 1);
    while (length > 0 && ((unsigned char)text[length] & 0xc0U) == 0x80) {
        length--;
    }
    memcpy(start.text, text, length);
    return start;
}

struct digits exact_digits(double x)
{
    struct digits digits;
    int count = 15;
    do {
        snprintf(digits.text, sizeof digits.text, "%.*g", count, x);
    } while (strtod(digits.text, NULL) != x && count++ < 17);
    return digits;
}
