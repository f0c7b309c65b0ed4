#include "messages.h"

#include <time.h>
#include <unistd.h>

void put_plain(const char *text, FILE *out)
{
    SCRATCH;
    for (const char *p = valid_text(text); *p; p = g_utf8_next_char(p)) {
        const bool is_control = g_unichar_iscntrl(g_utf8_get_char(p));
        fwrite(is_control ? "?" : p, 1, is_control ? 1 : (size_t)(g_utf8_next_char(p) - p), out);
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
