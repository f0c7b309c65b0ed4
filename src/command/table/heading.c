/* What stands above a table, and is passed over before the cells are split. */
#include "rows.h"

#include <string.h>

#define PARTING " \t,;|"

struct line {
    int numbers;
    int others;
    bool rule;
};

static struct line count_fields(const char *p)
{
    const size_t length = strcspn(p, "\n");
    struct line line = {.rule = strspn(p, "-=+:" PARTING) == length &&
                                (memmem(p, length, "---", 3) || memmem(p, length, "===", 3))};
    for (p += strspn(p, PARTING); *p && *p != '\n'; p += strspn(p, PARTING)) {
        const char *end = p;
        look_of_start(p, false, &end);
        p += strcspn(p, PARTING "\n");
        ++*(end == p ? &line.numbers : &line.others);
    }
    return line;
}

struct heading {
    long length;   /* the number of lines to pass over */
    long like_row; /* the first of them with as many numbers as the row below, or 0 */
};

static long first_like(const char *p, long length, int numbers)
{
    for (long k = 1; k <= length; k++, p = strchr(p, '\n') + 1) {
        const struct line line = count_fields(p);
        if (line.numbers == numbers && line.others < line.numbers) {
            return k;
        }
    }
    return 0;
}

/* All above a rule is heading, if it has words and not three rows of numbers together, which would make the rule a
 * part of the table. */
static struct heading find_heading(const char *start)
{
    long length = 0;
    bool words = false;
    bool ruled = false;
    int run = 0;
    const char *p = start;
    for (long k = 1; *p && k <= LEADING_LINES && run < 3; k++) {
        const struct line line = count_fields(p);
        if (line.rule) {
            ruled = words;
        } else if (line.numbers + line.others > 0) {
            const bool numeric = line.numbers > 0 && line.numbers >= line.others;
            if (ruled && numeric) {
                return (struct heading){length, first_like(start, length, line.numbers)};
            }
            length = line.numbers > 0 ? k : length;
            run = line.numbers > line.others ? run + 1 : 0;
            words = words || line.others >= line.numbers;
            ruled = false;
        }
        p = strchrnul(p, '\n');
        p += *p == '\n';
    }
    return (struct heading){0};
}

void lines_pass(struct text *text, const struct read_options *options)
{
    while (text->line < options->skip && *text->next) {
        text_line(text);
    }
    if (options->lines.count == 0) {
        return;
    }
    char *out = text->next;
    long line = text->line + 1;
    for (const char *in = text->next; *in; line++) {
        const char *end = strchrnul(in, '\n');
        const char *start = lines_have(&options->lines, line) ? in : end;
        in = end + (*end == '\n');
        out = (char *)memmove(out, start, (size_t)(in - start)) + (in - start);
    }
    *out = '\0';
}

bool heading_pass(struct text *text, const struct read_options *options)
{
    const struct heading heading = options->header || options->lines.count > 0
                                       ? (struct heading){0}
                                       : find_heading(text->next);
    if (heading.like_row) {
        propose_lines("if it is, give ", GIVE_LINES, &options->lines,
                      LINES(1, text->line + heading.length), "");
        propose_lines("if it is data, give ", GIVE_LINES, &options->lines, (struct lines){0}, "");
        return refuse(
            text->name, text->line + heading.like_row,
            "this looks like a row of data, but it stands above a rule: is it part of a heading?");
    }
    for (long k = 0; k < heading.length; k++) {
        text_line(text);
    }
    if (heading.length > 0) {
        notify(text->name, text->line,
               "taken as a heading, which a rule of dashes ends, and passed over like every line "
               "above it");
    }
    return true;
}
