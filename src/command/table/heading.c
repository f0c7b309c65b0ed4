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

/* The number of lines to pass over. All above a rule is heading, if it has words and not three rows of
 * numbers together, which would make the rule a part of the table. */
static long heading_length(const char *p)
{
    long length = 0;
    bool words = false;
    bool ruled = false;
    int run = 0;
    for (long k = 1; *p && k <= LEADING_LINES && run < 3; k++) {
        const struct line line = count_fields(p);
        if (line.rule) {
            ruled = words;
        } else if (line.numbers + line.others > 0) {
            const bool numeric = line.numbers > 0 && line.numbers >= line.others;
            if (ruled && numeric) {
                return length;
            }
            length = line.numbers > 0 ? k : length;
            run = line.numbers > line.others ? run + 1 : 0;
            words = words || line.others >= line.numbers;
            ruled = false;
        }
        p = strchrnul(p, '\n');
        p += *p == '\n';
    }
    return 0;
}

void heading_pass(struct text *text, const struct read_options *options)
{
    for (long k = 0; k < options->skip && text_line(text);) {
        k++;
    }
    const long length = options->header ? 0 : heading_length(text->next);
    for (long k = 0; k < length; k++) {
        text_line(text);
    }
    if (length > 0) {
        notify(text->name, text->line,
               "taken as a heading, which a rule of dashes ends, and passed over like every line "
               "above it");
    }
}
