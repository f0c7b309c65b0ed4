#include "util.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

void *checked(void *memory)
{
    if (!memory) {
        fputs("codls: out of memory: the problem is too large for this machine's limits\n", stderr);
        exit(EXIT_BAD_INPUT);
    }
    return memory;
}

void *allocate(size_t count, size_t size)
{
    enum { PAGE = 4096, LARGE = 4 << 20 };
    char *memory = checked(calloc(count ? count : 1, size));
    /* Touching a large block for the first time costs less in large pages. */
    if (count * size >= LARGE) {
        madvise(memory + (PAGE - (uintptr_t)memory % PAGE), count * size - PAGE, MADV_HUGEPAGE);
    }
    return memory;
}

void *grow(void *array, size_t count, size_t size)
{
    const bool full = (count & (count - 1)) == 0; /* the capacity is a power of two */
    return full ? checked(reallocarray(array, count ? 2 * count : 1, size)) : array;
}

char *formatted_list(const char *format, va_list values)
{
    char *text = NULL;
    return checked(vasprintf(&text, format, values) < 0 ? NULL : text);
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
    char *whole = formatted("%s%s", *text ? *text : "", tail);
    free(*text);
    free(tail);
    *text = whole;
}

void strings_take(struct strings *list, char *text)
{
    list->items = grow(list->items, list->count, sizeof *list->items);
    list->items[list->count++] = text;
}

void strings_free(struct strings *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i]);
    }
    free(list->items);
    *list = (struct strings){0};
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
