/* What the command says beside its results: errors, warnings and progress. */
#ifndef CODLS_MESSAGES_H
#define CODLS_MESSAGES_H

#include "util.h"

/* Writes text with '?' for control characters, which could drive a terminal. */
void put_plain(const char *text, FILE *out);

/* Prints "codls: FILE:LINE: message" on standard error. A null file or line 0 is left out. */
void say(const char *file, long line, bool warning, const char *message);
/* The same as printf. refuse returns false, for `return refuse(...)`. notify is for a reader's warning. */
#define complain(file, line, ...) say(file, line, false, formatted(__VA_ARGS__))
#define refuse(...) (complain(__VA_ARGS__), false)
#define notify(file, line, ...) say(file, line, true, formatted(__VA_ARGS__))

/* The warnings so far, without the word "warning". */
extern struct strings warnings_said;

/* From now on, messages are kept and not printed; and then those that were kept, for put_message. */
void messages_hold(void);
struct strings messages_release(void);
void put_message(const char *line);

/* Shows the progress of long work: in place on a terminal, where a null stage erases it, and
 * elsewhere as a line every ten seconds. */
void show_progress(const char *stage, int done, int total);

#endif
