/* The bytes of an input file. */
#ifndef CODLS_FILE_H
#define CODLS_FILE_H

#include "../base/messages.h"

struct file {
    const char *name;
    char *bytes;
    size_t size;
};

/* The path "-" is standard input. Refuses what is too large, and the formats of other programs
 * that codls does not read. The caller frees the bytes, even after a refusal. */
bool file_load(struct file *file, const char *path);

bool file_starts_with(const struct file *file, const char *mark, size_t size);

#endif
