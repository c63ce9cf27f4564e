#include "io/output.h"

#include "io/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum {
    BUFFER_SIZE = 64 << 10,
    TEMPORARY_ATTEMPTS = 100
};

struct Output {
    const char *path;
    char temporary[PATH_MAX]; /* that replaces `path`; empty when writing through */
    int descriptor;           /* -1 for standard output */
    gzFile packer;
    FILE *stream;
    int failure; /* errno of the first write that failed */
    char buffer[BUFFER_SIZE];
};

static bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* The folder of `path` followed by `name`. */
static bool sibling(const char *path, const char *name, char joined[PATH_MAX])
{
    errno = ENAMETOOLONG;
    return snprintf(joined, PATH_MAX, "%.*s%s", (int)(base_name(path) - path), path, name) < PATH_MAX;
}

/* Follows links that lead nowhere yet, to the name that writing would create. */
static bool final_name(const char *path, char name[PATH_MAX])
{
    if (!sibling("", path, name))
        return false;
    for (int hops = 0; hops < 40; hops++) {
        char target[PATH_MAX], next[PATH_MAX];
        ssize_t length = readlink(name, target, sizeof target - 1);
        if (length < 0)
            return true;
        target[length] = '\0';
        if (!sibling(target[0] == '/' ? "" : name, target, next))
            return false;
        memcpy(name, next, strlen(next) + 1);
    }
    errno = ELOOP;
    return false;
}

static int create_temporary(const char *path, char temporary[PATH_MAX])
{
    for (int attempt = 0; attempt < TEMPORARY_ATTEMPTS; attempt++) {
        char name[48];
        snprintf(name, sizeof name, ".cqp-%ld-%d.tmp", (long)getpid(), attempt);
        if (!sibling(path, name, temporary))
            return -1;
        int descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST)
            return descriptor;
    }
    return -1;
}

static bool is_replaced(const char *path, struct stat *status)
{
    if (lstat(path, status) == 0)
        return S_ISREG(status->st_mode);
    status->st_mode = 0;
    return errno == ENOENT;
}

bool output_is_stdout(const char *path)
{
    struct stat file, out, null;
    if (strcmp(path, "-") == 0)
        return true;
    if (stat(path, &file) != 0 || fstat(STDOUT_FILENO, &out) != 0 || !same_file(&file, &out))
        return false;
    return stat("/dev/null", &null) != 0 || !same_file(&file, &null);
}

Error output_test(const char *path)
{
    if (output_is_stdout(path))
        return fcntl(STDOUT_FILENO, F_GETFL) < 0 ? ERROR_OUTPUT : ERROR_NONE;
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && S_ISDIR(status.st_mode))
        errno = EISDIR;
    if (exists ? S_ISDIR(status.st_mode) || access(path, W_OK) != 0 : errno != ENOENT)
        return ERROR_OUTPUT;
    if (exists && !is_replaced(path, &status))
        return ERROR_NONE;
    char name[PATH_MAX], temporary[PATH_MAX];
    int descriptor = final_name(path, name) ? create_temporary(name, temporary) : -1;
    if (descriptor < 0)
        return ERROR_OUTPUT;
    close(descriptor);
    unlink(temporary);
    return ERROR_NONE;
}

static ssize_t write_all(void *cookie, const char *bytes, size_t size)
{
    Output *output = cookie;
    errno = EIO;
    if (output->descriptor < 0 && (fwrite(bytes, 1, size, stdout) < size || fflush(stdout) != 0))
        output->failure = output->failure ? output->failure : errno;
    for (size_t done = 0; output->descriptor >= 0 && !output->failure && done < size;) {
        ssize_t count = output->packer ? gzwrite(output->packer, bytes + done, (unsigned)(size - done))
                                       : write(output->descriptor, bytes + done, size - done);
        if (count > 0)
            done += (size_t)count;
        else if (errno != EINTR)
            output->failure = errno;
    }
    return (ssize_t)size;
}

static Error open_descriptor(Output *output)
{
    struct stat status;
    if (!is_replaced(output->path, &status)) {
        output->descriptor = open(output->path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    } else {
        output->descriptor = create_temporary(output->path, output->temporary);
        if (output->descriptor < 0)
            output->temporary[0] = '\0';
        else if (status.st_mode)
            fchmod(output->descriptor, status.st_mode & 0777);
    }
    if (output->descriptor < 0)
        return ERROR_OUTPUT;
    if (!text_has_suffix(output->path, ".gz"))
        return ERROR_NONE;
    int copy = dup(output->descriptor);
    if (copy < 0)
        return ERROR_OUTPUT;
    output->packer = gzdopen(copy, "wb");
    if (!output->packer)
        close(copy);
    return output->packer ? ERROR_NONE : ERROR_MEMORY;
}

Error output_open(const char *path, Output **result)
{
    Output *output = *result = malloc(sizeof *output);
    if (!output)
        return ERROR_MEMORY;
    output->path = path;
    output->temporary[0] = '\0';
    output->descriptor = -1;
    output->packer = NULL;
    output->stream = NULL;
    output->failure = 0;
    Error error = output_is_stdout(path) ? ERROR_NONE : open_descriptor(output);
    if (!error) {
        output->stream = fopencookie(output, "w", (cookie_io_functions_t){.write = write_all});
        error = output->stream ? ERROR_NONE : ERROR_MEMORY;
    }
    if (error) {
        output_abandon(output);
        *result = NULL;
        return error;
    }
    setvbuf(output->stream, output->buffer, _IOFBF, sizeof output->buffer);
    return ERROR_NONE;
}

FILE *output_stream(Output *output)
{
    return output->stream;
}

/* Closes and frees the output, and returns errno of its first failure. */
static int finish(Output *output)
{
    if (output->stream)
        fclose(output->stream);
    int failure = output->failure;
    errno = ENOMEM;
    if (output->packer && gzclose(output->packer) != Z_OK && !failure)
        failure = errno;
    if (output->descriptor >= 0) {
        struct stat status;
        if (failure && fstat(output->descriptor, &status) == 0 && S_ISREG(status.st_mode) &&
            ftruncate(output->descriptor, 0) != 0)
            failure = errno;
        if (close(output->descriptor) != 0 && !failure)
            failure = errno;
    }
    if (output->temporary[0] && !failure && rename(output->temporary, output->path) != 0)
        failure = errno;
    if (output->temporary[0] && failure)
        unlink(output->temporary);
    free(output);
    return failure;
}

Error output_commit(Output *output)
{
    errno = finish(output);
    return errno ? ERROR_OUTPUT : ERROR_NONE;
}

void output_abandon(Output *output)
{
    if (!output)
        return;
    int cause = errno;
    output->failure = ECANCELED;
    finish(output);
    errno = cause;
}

Error output_conclude(Output *output, Error error)
{
    if (!error)
        return output_commit(output);
    output_abandon(output);
    return error;
}

Error output_discard(const char *path)
{
    struct stat status;
    if (output_is_stdout(path) || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return ERROR_NONE;
    if (is_replaced(path, &status) && unlink(path) == 0)
        return ERROR_NONE;
    return truncate(path, 0) == 0 ? ERROR_NONE : ERROR_OUTPUT;
}

bool output_collides(const char *path, const char *other)
{
    struct stat a, b;
    bool has_a = stat(path, &a) == 0, has_b = stat(other, &b) == 0;
    if (has_a || has_b)
        return has_a && has_b && same_file(&a, &b) && !S_ISCHR(a.st_mode);
    char first[PATH_MAX], second[PATH_MAX], folder[PATH_MAX];
    if (!final_name(path, first) || !final_name(other, second) ||
        strcmp(base_name(first), base_name(second)) != 0)
        return false;
    return sibling(first, ".", folder) && stat(folder, &a) == 0 && sibling(second, ".", folder) &&
           stat(folder, &b) == 0 && same_file(&a, &b);
}
