#include "cli.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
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
    const bool exists = stat(t->path, &old) == 0;
    if (!exists && (errno != ENOENT || !*t->path)) {
        return false;
    }
    errno = EISDIR;
    if (exists && (S_ISDIR(old.st_mode) || access(t->path, W_OK) != 0)) {
        return false;
    }
    /* A file is made beside its place, and then renamed. */
    return (exists && !S_ISREG(old.st_mode)) || access(t->folder, W_OK | X_OK) == 0;
}

bool output_check(const char *path)
{
    const struct target t = follow(path);
    return is_writable(&t) || refuse(path, 0, "not written: %s", strerror(errno));
}

/* The new file is private until it has the old one's owner, access list and mode. It loses a list that it has
 * from its folder, and the rights of the group if it cannot have that group. */
static const char *replace(const struct output *output, const char *path, const struct stat *old)
{
    static const char list_name[] = "system.posix_acl_access";
    char *list = allocate(XATTR_SIZE_MAX, 1);
    const ssize_t length = old ? getxattr(path, list_name, list, XATTR_SIZE_MAX) : -1;
    GError *error = NULL;
    if (!g_file_set_contents_full(path, output->bytes, (gssize)output->size,
                                  G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE,
                                  old ? 0600 : 0666, &error)) {
        const char *cause = formatted("%s", error->message);
        g_error_free(error);
        return cause;
    }
    if (!old) {
        return NULL;
    }
    const bool has_group =
        chown(path, old->st_uid, old->st_gid) == 0 || chown(path, (uid_t)-1, old->st_gid) == 0;
    removexattr(path, list_name);
    const bool has_list = length < 0 || setxattr(path, list_name, list, (size_t)length, 0) == 0;
    chmod(path, old->st_mode & (has_group && has_list ? 07777U : 07707U));
    return NULL;
}

/* Returns null, or the cause of a failure. */
static const char *write_to(const struct output *output, const struct target *t)
{
    struct stat old;
    const bool exists = t->descriptor < 0 && stat(t->path, &old) == 0;
    if (t->descriptor >= 0 ||
        (exists && !S_ISREG(old.st_mode))) { /* a pipe or a device stays what it is */
        const int file = exists ? open(t->path, O_WRONLY) : t->descriptor;
        const bool written = file >= 0 && write_all(file, output->bytes, output->size);
        return written && (!exists || close(file) == 0) ? NULL : strerror(errno);
    }
    /* A signal waits until the file is whole and no temporary one is left. */
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    const char *cause = replace(output, t->path, exists ? &old : NULL);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return cause;
}

bool output_commit(struct output *output, const char *path)
{
    const bool gathered = !ferror(output->stream);
    adopt(fclose(output->stream) == 0 && gathered ? output->bytes : NULL, free);
    const struct target t = path ? follow(path) : (struct target){.descriptor = STDOUT_FILENO};
    const char *cause = is_writable(&t) ? write_to(output, &t) : strerror(errno);
    return !cause || refuse(path ? path : "standard output", 0, "not written: %s", cause);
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
