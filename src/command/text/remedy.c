#include "text.h"

#include <string.h>

static struct remedies proposed;

void propose(const char *before, enum remedy_option option, const char *value, const char *after)
{
    for (const struct remedy *r = proposed.each; r < proposed.each + proposed.count; r++) {
        if (r->option == option && (!value || strcmp(r->value, value) == 0)) {
            return;
        }
    }
    if (proposed.count < MOST_REMEDIES) {
        proposed.each[proposed.count++] =
            (struct remedy){before, option, value ? formatted("%s", value) : NULL, after};
    }
}

void propose_lines(const char *before, enum remedy_option option, const struct lines *now,
                   struct lines dropped, const char *after)
{
    const char *list = lines_without(now, &dropped);
    if (list) {
        propose(before, option, list, after);
    }
}

void propose_delimiters(const char *text)
{
    for (const char *delimiter = ";|\t, "; *delimiter; delimiter++) {
        if (strchr(text, *delimiter)) {
            propose("if the cells are parted wrongly, give ", GIVE_DELIMITER,
                    (char[]){*delimiter, '\0'}, "");
        }
    }
}

struct remedies remedies_take(void)
{
    const struct remedies taken = proposed;
    proposed.count = 0;
    return taken;
}

char *remedy_text(const struct remedy *r)
{
    static const char *const names[] = {"header",       "lines",   "lines",     "lines",
                                        "skip-missing", "columns", "delimiter", "decimal"};
    const char *value = r->value ? r->value : "";
    const char *word = *value == '\t' ? "tab" : *value == ' ' ? "blank" : value;
    const char *quote = strpbrk(value, ";|") ? "'" : "";
    return formatted("--%s%s%s%s%s", names[r->option], *value ? " " : "", quote, word, quote);
}
