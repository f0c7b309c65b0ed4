/* The bytes of an input file. */
#ifndef CODLS_FILE_H
#define CODLS_FILE_H

#include "../base/messages.h"

#define MOST_BYTES ((size_t)1 << 32U)

struct file {
    const char *name;
    char *bytes; /* with a NUL after them */
    size_t size;
    bool once; /* it is a pipe, say, and cannot be read again */
};

/* The path "-" is standard input. Refuses what is too large, and the formats of other programs
 * that codls does not read. */
bool file_load(struct file *file, const char *path);

bool file_refuse_size(const struct file *file);
struct file file_copy(const struct file *file);

bool file_starts_with(const struct file *file, const char *mark, size_t size);

#endif
