#include "util.h"

#include <stdarg.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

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
    return checked(calloc(count ? count : 1, size));
}

void *grow(void *array, size_t count, size_t size)
{
    const bool full = (count & (count - 1)) == 0; /* the capacity is a power of two */
    return full ? checked(reallocarray(array, count ? 2 * count : 1, size)) : array;
}

void put_plain(const char *text, FILE *out)
{
    for (const unsigned char *p = (const unsigned char *)text; *p; p++) {
        const bool wide_control = p[0] == 0xc2 && p[1] >= 0x80 && p[1] < 0xa0;
        putc(*p < ' ' || *p == 0x7f || wide_control ? '?' : *p, out);
        p += wide_control;
    }
}

static void say(const char *kind, const char *file, long line, const char *format, va_list values)
{
    char message[1024];
    vsnprintf(message, sizeof message, format, values);
    fputs("codls: ", stderr);
    if (file) {
        put_plain(file, stderr);
        if (line > 0) {
            fprintf(stderr, ":%ld", line);
        }
        fputs(": ", stderr);
    }
    fputs(kind, stderr);
    put_plain(message, stderr);
    fputc('\n', stderr);
}

void complain(const char *file, long line, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    say("", file, line, format, values);
    va_end(values);
}

void notify(const char *file, long line, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    say("warning: ", file, line, format, values);
    va_end(values);
}

void show_progress(const char *stage, int done, int total)
{
    static clock_t shown;
    if (!stage && shown) {
        fputs("\r\033[K", stderr);
    } else if (stage && clock() - shown > CLOCKS_PER_SEC / 5 && isatty(STDERR_FILENO)) {
        fprintf(stderr, "\r\033[K%s: %d of %d", stage, done, total);
        shown = clock();
    }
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
