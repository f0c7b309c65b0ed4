/* Options that might get a refused file read. A reader proposes them as it refuses. The loader tries
 * each, and the message then names only those that work. */
#ifndef CODLS_REMEDY_H
#define CODLS_REMEDY_H

#include "../base/messages.h"

enum remedy_option {
    GIVE_HEADER,
    GIVE_SKIP,
    GIVE_SKIP_MISSING,
    GIVE_COLUMNS,
    GIVE_DELIMITER,
    GIVE_DECIMAL
};

struct remedy {
    const char *before; /* the words before and after the option, in the advice */
    enum remedy_option option;
    const char *value; /* or null */
    const char *after;
};

enum { MOST_REMEDIES = 8 };

struct remedies {
    struct remedy each[MOST_REMEDIES];
    int count;
};

void propose(const char *before, enum remedy_option option, const char *value, const char *after);
/* Proposes each delimiter that stands in the text. */
void propose_delimiters(const char *text);
/* What has been proposed since the last call. */
struct remedies remedies_take(void);

/* The option as one would type it. */
char *remedy_text(const struct remedy *remedy);

#endif
