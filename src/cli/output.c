#include "output.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

FILE *output_begin(struct output *output)
{
    output->stream = checked(open_memstream(&output->bytes, &output->size));
    return output->stream;
}

static bool write_and_close(FILE *file, const struct output *output, bool durable)
{
    if (!file) {
        return false;
    }
    const bool written = fwrite(output->bytes, 1, output->size, file) == output->size &&
                         fflush(file) == 0 && (!durable || fsync(fileno(file)) == 0);
    return fclose(file) == 0 && written;
}

/* Writes beside the target and renames. A link is followed, so that it stays a link. */
static bool replace(const struct output *output, const char *path, mode_t mode)
{
    char *resolved = realpath(path, NULL);
    const char *target = resolved ? resolved : path;
    char *temporary = allocate(strlen(target) + sizeof ".XXXXXX", 1);
    sprintf(temporary, "%s.XXXXXX", target);
    const int descriptor = mkstemp(temporary);
    const bool ok = descriptor >= 0 && write_and_close(fdopen(descriptor, "w"), output, true) &&
                    chmod(temporary, mode) == 0 && rename(temporary, target) == 0;
    const int cause = errno;
    if (!ok && descriptor >= 0) {
        unlink(temporary);
    }
    free(temporary);
    free(resolved);
    errno = cause;
    return ok;
}

bool output_commit(struct output *output, const char *path)
{
    const bool gathered = !ferror(output->stream);
    checked(fclose(output->stream) == 0 && gathered ? output->bytes : NULL);
    const mode_t mask = umask(0);
    umask(mask);
    struct stat old;
    bool ok;
    if (!path) {
        ok = fwrite(output->bytes, 1, output->size, stdout) == output->size;
    } else if (stat(path, &old) != 0) {
        ok = replace(output, path, 0666 & ~mask);
    } else if (S_ISREG(old.st_mode)) {
        ok = access(path, W_OK) == 0 && replace(output, path, old.st_mode & 0777U);
    } else {
        ok = write_and_close(fopen(path, "w"), output, false); /* a pipe or a device */
    }
    if (!ok) {
        complain(path, 0, "not written: %s", strerror(errno));
    }
    free(output->bytes);
    return ok;
}

bool output_joins_errors(void)
{
    struct stat out, errors;
    return fstat(STDOUT_FILENO, &out) == 0 && fstat(STDERR_FILENO, &errors) == 0 &&
           out.st_dev == errors.st_dev && out.st_ino == errors.st_ino;
}
