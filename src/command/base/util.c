#include "util.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

char *formatted(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *text = NULL;
    const int length = vasprintf(&text, format, values);
    va_end(values);
    return adopt(length < 0 ? NULL : text, free);
}

void append_text(char **text, char *tail)
{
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

const char *excerpt(const char *text)
{
    size_t length = strnlen(text, 40);
    while (length > 0 && ((unsigned char)text[length] & 0xc0U) == 0x80) {
        length--;
    }
    return formatted("%.*s", (int)length, text);
}
