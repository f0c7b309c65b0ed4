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

char *valid_text(const char *bytes)
{
    return adopt(g_utf8_make_valid(bytes, -1), g_free);
}

const char *excerpt(const char *text)
{
    char *start = allocate(strlen(text) * 3 + 1, 1); /* U+FFFD takes three bytes */
    return g_utf8_strncpy(start, valid_text(text), 40);
}
