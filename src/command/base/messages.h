/* What the command says beside its results: errors, warnings and progress. */
#ifndef CODLS_MESSAGES_H
#define CODLS_MESSAGES_H

#include "util.h"

/* Writes text with '?' for control characters, which could drive a terminal. */
void put_plain(const char *text, FILE *out);
/* The number of bytes of the control character that starts the text, or 0. */
size_t control_length(const char *text);

/* Prints "codls: FILE:LINE: message" on standard error. A null file or line 0 is left out.
 * refuse returns false, for `return refuse(...)`. */
void complain(const char *file, long line, const char *format, ...) PRINTF(3, 4);
#define refuse(...) (complain(__VA_ARGS__), false)

/* The same for a reader's warning, while messages are held. */
void notify(const char *file, long line, const char *format, ...) PRINTF(3, 4);

/* From now on, messages are kept and not printed; and then those that were kept, with the warnings
 * among them again in `warnings` unless that is null. put_message prints one. */
void messages_hold(void);
struct strings messages_release(struct strings *warnings);
void put_message(const char *line);

/* Shows the progress of long work: in place on a terminal, where a null stage erases it, and
 * elsewhere as a line every ten seconds. */
void show_progress(const char *stage, int done, int total);

#endif
