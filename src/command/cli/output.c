#include "cli.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <time.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

FILE *output_begin(struct output *output)
{
    output->stream = checked(open_memstream(&output->bytes, &output->size));
    return output->stream;
}

static bool write_all(int descriptor, const char *bytes, size_t size)
{
    for (ssize_t count = 0; size > 0; bytes += count, size -= (size_t)count) {
        count = write(descriptor, bytes, size);
        if (count < 0) {
            return false;
        }
    }
    return true;
}

/* Closes the descriptor, if it is one, and keeps the first error. */
static bool finish(int descriptor, bool ok)
{
    const int cause = errno;
    const bool closed = descriptor >= 0 && close(descriptor) == 0;
    errno = ok ? errno : cause;
    return ok && closed;
}

/* Where a path leads: to one of our open descriptors, or to a file that is no link. */
struct target {
    int descriptor; /* or -1 */
    char *path;
    char *folder;
};

static bool is_descriptor_folder(const char *folder)
{
    struct stat given, ours;
    return stat(folder, &given) == 0 && stat("/dev/fd", &ours) == 0 && same_inode(&given, &ours);
}

static struct target follow(const char *path)
{
    struct target t = {-1, formatted("%s", path), NULL};
    for (int hops = 0; hops <= MOST_LINKS; hops++) {
        const char *name = basename(t.path);
        char link[PATH_MAX];
        long number = 0;
        t.folder = formatted("%.*s.", (int)(name - t.path), t.path);
        if (is_descriptor_folder(t.folder) && integer_read(name, &number) && number >= 0 &&
            number <= INT_MAX) {
            t.descriptor = (int)number;
            break;
        }
        const ssize_t length = readlink(t.path, link, sizeof link);
        if (length <= 0) {
            break;
        }
        t.path = formatted("%.*s%.*s", *link == '/' ? 0 : (int)(name - t.path), t.path, (int)length,
                           link);
    }
    return t;
}

/* Leaves the cause in errno. */
static bool is_writable(const struct target *t)
{
    struct stat old;
    if (t->descriptor >= 0) {
        const int flags = fcntl(t->descriptor, F_GETFL);
        errno = EBADF;
        return flags >= 0 && (flags & O_ACCMODE) != O_RDONLY;
    }
    if (stat(t->path, &old) != 0) {
        return errno == ENOENT && *t->path && access(t->folder, W_OK | X_OK) == 0;
    }
    errno = EISDIR;
    return !S_ISDIR(old.st_mode) && access(t->path, W_OK) == 0;
}

bool output_check(const char *path)
{
    const struct target t = follow(path);
    return is_writable(&t) || refuse(path, 0, "not written: %s", strerror(errno));
}

static bool write_at(int file, const char *bytes, size_t size, size_t place)
{
    return lseek(file, (off_t)place, SEEK_SET) >= 0 && write_all(file, bytes, size);
}

/* Writes over the file itself. What can be foreseen fails before any old byte is touched: the limit
 * on size, and the room for the part that is longer. After any other failure, they are put back. */
static bool overwrite(const struct output *output, const char *path, const struct stat *old)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && output->size > limit.rlim_cur) {
        errno = EFBIG;
        return false;
    }
    const size_t covered =
        (size_t)old->st_size < output->size ? (size_t)old->st_size : output->size;
    const int readable = open(path, O_RDWR);
    const int file = readable >= 0 ? readable : open(path, O_WRONLY);
    char *kept = allocate(covered, 1);
    const bool saved = readable >= 0 && pread(file, kept, covered, 0) == (ssize_t)covered;
    const bool ready = file >= 0 &&
                       write_at(file, output->bytes + covered, output->size - covered, covered) &&
                       fsync(file) == 0;
    const bool ok = ready && write_at(file, output->bytes, covered, 0) && fsync(file) == 0 &&
                    ftruncate(file, (off_t)output->size) == 0;
    const int cause = errno;
    if (file >= 0 && !ok &&
        (ftruncate(file, old->st_size) != 0 ||
         (ready && !(saved && write_at(file, kept, covered, 0))))) {
        complain(path, 0, "the old content could not be put back");
    }
    errno = cause;
    return finish(file, ok);
}

/* A new file gets the access that the folder and the umask give. One that is to replace another
 * gets that one's, and so loses an access list that it has inherited from the folder. */
static int create_like(const char *path, const struct stat *old, bool *alike)
{
    const int file = open(path, O_WRONLY | O_CREAT | O_EXCL, old ? 0600 : 0666);
    *alike = file >= 0 && (!old || ((fremovexattr(file, "system.posix_acl_access") == 0 ||
                                     errno == ENODATA || errno == ENOTSUP) &&
                                    fchown(file, old->st_uid, old->st_gid) == 0 &&
                                    fchmod(file, old->st_mode & 07777U) == 0));
    return file;
}

/* Writes beside the target and renames, which even a crash leaves whole. Where a new file could
 * not be all that the old one is (its other names, owner and access lists), overwrites instead. */
static bool replace(const struct output *output, const struct target *t, const struct stat *old)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    char *temporary = formatted("%s/.codls-%ld-%ld", t->folder, (long)getpid(), now.tv_nsec);
    const bool simple = !old || (old->st_nlink == 1 && listxattr(t->path, NULL, 0) <= 0);
    bool alike = false;
    const int file = simple ? create_like(temporary, old, &alike) : -1;
    const bool written =
        finish(file, alike && write_all(file, output->bytes, output->size) && fsync(file) == 0);
    const bool ok = written && rename(temporary, t->path) == 0;
    const int cause = errno;
    if (!ok && file >= 0) {
        unlink(temporary);
    }
    errno = cause;
    return ok || (old && (!alike || written) && overwrite(output, t->path, old));
}

static bool write_to(const struct output *output, const struct target *t)
{
    struct stat old;
    if (t->descriptor >= 0) {
        return write_all(t->descriptor, output->bytes, output->size);
    }
    const bool exists = stat(t->path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) { /* a pipe or a device */
        const int file = open(t->path, O_WRONLY);
        return finish(file, file >= 0 && write_all(file, output->bytes, output->size));
    }
    /* A signal waits until the file is whole and no temporary one is left. */
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    const bool ok = replace(output, t, exists ? &old : NULL);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return ok;
}

bool output_commit(struct output *output, const char *path)
{
    const bool gathered = !ferror(output->stream);
    adopt(fclose(output->stream) == 0 && gathered ? output->bytes : NULL, free);
    const struct target t = path ? follow(path) : (struct target){.descriptor = STDOUT_FILENO};
    return (is_writable(&t) && write_to(output, &t)) ||
           refuse(path ? path : "standard output", 0, "not written: %s", strerror(errno));
}

bool output_joins_errors(void)
{
    struct stat out, errors;
    return fstat(STDOUT_FILENO, &out) == 0 && fstat(STDERR_FILENO, &errors) == 0 &&
           same_inode(&out, &errors);
}

bool output_is_pipe(void)
{
    struct stat out;
    return fstat(STDOUT_FILENO, &out) == 0 && S_ISFIFO(out.st_mode);
}
