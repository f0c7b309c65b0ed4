/* NIST's Statistical Reference Datasets: a description, and then a table whose header follows the
 * last "Data:" that opens a line. */
#include "formats.h"

#include <stdlib.h>
#include <string.h>

bool nist_recognise(const struct text *text)
{
    return starts_with(text->next + strspn(text->next, " \t\n"), "NIST/ITL StRD");
}

bool nist_find_table(struct text *text, long *observations)
{
    const char *header = NULL;
    for (const char *end = strchr(text->next, '\n'); end; end = strchr(end + 1, '\n')) {
        header = starts_with(skip_blanks(end + 1), "Data:") ? end + 1 : header;
    }
    *observations = -1;
    while (header && text->next < header) {
        char *rest = NULL;
        const long count = strtol(text_line(text), &rest, 10);
        *observations = starts_with(skip_blanks(rest), "Observations") ? count : *observations;
    }
    if (*observations < 0) {
        return refuse(text->name, 0,
                      "a NIST file needs its count of Observations, and then a 'Data:' line above "
                      "the numbers");
    }
    text->next = strchr(text->next, ':') + 1;
    return true;
}
