#include "messages.h"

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

struct strings warnings_said;
static struct strings held;
static bool holding;

void put_message(const char *line)
{
    fputs("codls: ", stderr);
    put_plain(line, stderr);
    fputc('\n', stderr);
}

void messages_hold(void)
{
    held = (struct strings){0};
    holding = true;
}

struct strings messages_release(void)
{
    holding = false;
    return held;
}

void say(const char *file, long line, bool warning, const char *message)
{
    const char *place = !file ? "" : formatted(line > 0 ? "%s:%ld: " : "%s: ", file, line);
    const char *whole = formatted("%s%s%s", place, warning ? "warning: " : "", message);
    if (holding) {
        strings_add(&held, whole);
    } else {
        put_message(whole);
    }
    if (warning) {
        strings_add(&warnings_said, formatted("%s%s", place, message));
    }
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
