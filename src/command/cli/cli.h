/* The command line, and output files that are written whole or not at all. */
#ifndef CODLS_CLI_H
#define CODLS_CLI_H

#include "../solve/request.h"

#include <sys/stat.h>

static inline bool same_inode(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* The content is gathered in memory, so that nothing on disk changes until it is complete. */
struct output {
    FILE *stream;
    char *bytes;
    size_t size;
};

/* Refuses a path that could not be written, before any work is done for it. */
bool output_check(const char *path);

FILE *output_begin(struct output *output);
/* Puts the content at `path`, or on standard output if that is null. Otherwise says why it could
 * not, leaving what was there. */
bool output_commit(struct output *output, const char *path);

/* Whether standard output and standard error are one file or terminal. */
bool output_joins_errors(void);
bool output_is_pipe(void);

/* Exits on --help, --version and bad usage. */
struct request options_parse(int argc, char **argv);

#endif
