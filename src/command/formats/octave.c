/* Octave's text format is a table under some comments, if it holds one full real matrix. */
#include "formats.h"

#include <string.h>

/* A range, say, is saved as its base, limit and increment, which would pass for a row. */
static bool is_other_type(const char *type, size_t length)
{
    static const char *const parts[] = {" matrix", "range", "complex", "struct", "cell", "string"};
    bool other = false;
    for (size_t k = 0; k < sizeof parts / sizeof *parts; k++) {
        other = other || memmem(type, length, parts[k], strlen(parts[k]));
    }
    return other;
}

bool octave_check(const struct text *text)
{
    const char *name = *text->next == '#' ? strstr(text->next, "# name: ") : NULL;
    bool rows = false;
    bool named = false;
    long number = text->line + 1;
    for (const char *line = text->next; name && *line; number++) {
        const char *end = strchrnul(line, '\n');
        const size_t length = (size_t)(end - line);
        if (starts_with(line, "# name: ") && named && rows) {
            return refuse(text->name, number,
                          "a second Octave variable: save one matrix to each file");
        }
        if (named && (starts_with(line, "# ndims: ") ||
                      (starts_with(line, "# type: ") && is_other_type(line + 8, length - 8)))) {
            return refuse(text->name, number,
                          "Octave's '%.*s' is not a table: write it with csvwrite(FILE, full(A))",
                          min_int((int)(length - 2), 40), line + 2);
        }
        named = named || starts_with(line, "# name: ");
        rows = rows || (*line != '#' && skip_blanks(line) < end);
        line = end + (*end == '\n');
    }
    return true;
}
