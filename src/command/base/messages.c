#include "messages.h"

#include <stdlib.h>
#include <time.h>
#include <unistd.h>

size_t control_length(const char *text)
{
    const unsigned char *p = (const unsigned char *)text;
    return p[0] == 0xc2 && p[1] >= 0x80 && p[1] < 0xa0 ? 2 : *p < ' ' || *p == 0x7f;
}

void put_plain(const char *text, FILE *out)
{
    while (*text) {
        const size_t control = control_length(text);
        putc(control ? '?' : *text, out);
        text += control ? control : 1;
    }
}

static struct strings held;
static struct strings held_warnings;
static bool holding;

void put_message(const char *line)
{
    fputs("codls: ", stderr);
    put_plain(line, stderr);
    fputc('\n', stderr);
}

void messages_hold(void)
{
    holding = true;
}

struct strings messages_release(struct strings *warnings)
{
    if (warnings) {
        *warnings = held_warnings;
        held_warnings = (struct strings){0};
    }
    strings_free(&held_warnings);
    const struct strings lines = held;
    held = (struct strings){0};
    holding = false;
    return lines;
}

/* Returns the message with its place, for the caller to free. */
static char *say(const char *kind, const char *file, long line, const char *format, va_list values)
{
    char *place = !file      ? formatted("%s", "")
                  : line > 0 ? formatted("%s:%ld: ", file, line)
                             : formatted("%s: ", file);
    char *message = formatted_list(format, values);
    char *whole = formatted("%s%s%s", place, kind, message);
    if (holding) {
        strings_take(&held, whole);
    } else {
        put_message(whole);
        free(whole);
    }
    append(&place, "%s", message);
    free(message);
    return place;
}

void complain(const char *file, long line, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    free(say("", file, line, format, values));
    va_end(values);
}

void notify(const char *file, long line, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    strings_take(&held_warnings, say("warning: ", file, line, format, values));
    va_end(values);
}

void show_progress(const char *stage, int done, int total)
{
    static clock_t quiet_since; /* the start of the work, or the last line; 0 if no work is on */
    static bool shown;
    const bool terminal = isatty(STDERR_FILENO);
    if (!stage) {
        fputs(shown && terminal ? "\r\033[K" : "", stderr);
        quiet_since = 0;
        shown = false;
    } else if (!quiet_since) {
        quiet_since = clock();
    } else if (clock() - quiet_since > (terminal ? CLOCKS_PER_SEC / 5 : 10 * CLOCKS_PER_SEC)) {
        fprintf(stderr, terminal ? "\r\033[K%s: %d of %d" : "codls: %s: %d of %d\n", stage, done,
                total);
        quiet_since = clock();
        shown = true;
    }
}
