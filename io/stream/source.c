#include "io/stream/source.h"

#include "io/stream/growth.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum {
    PACKED_SIZE = 16 << 10,
    WAIT_MILLISECONDS = 50,       /* between two looks at the deadline while a pipe is silent */
    GZIP_WINDOW = MAX_WBITS + 16, /* zlib's way to ask for a gzip header and checksum */
};

static const unsigned char GZIP_MAGIC[] = {0x1f, 0x8b};

struct Source {
    int descriptor;
    bool owned;     /* not standard input */
    bool may_block; /* no regular file */
    bool exhausted; /* the descriptor has reported its end */
    bool compressed;
    bool inside_member;
    const Diagnostics *diagnostics;
    const Deadline *deadline;
    z_stream stream; /* next_in and avail_in tell what is left of `packed`, also for a plain file */
    unsigned char *packed;
    off_t origin; /* where a regular file was when it was opened */
    char *spool;  /* all that came from any other file; spool[replayed .. spooled) is to be read again */
    size_t replayed, spooled, spool_room;
};

static Error refuse(const Source *source, const char *what, const char *why)
{
    diagnostics_report(source->diagnostics, DIAGNOSTIC_ERROR, 0, "%s: %s", what, why);
    return ERROR_INPUT;
}

static Error read_descriptor(Source *source, void *bytes, size_t room, size_t *count)
{
    *count = 0;
    while (!source->exhausted) {
        if (deadline_reached(source->deadline))
            return ERROR_STOPPED;
        struct pollfd wanted = {.fd = source->descriptor, .events = POLLIN};
        int ready = source->may_block ? poll(&wanted, 1, WAIT_MILLISECONDS) : 1;
        if (ready == 0)
            continue;
        ssize_t got = ready > 0 ? read(source->descriptor, bytes, room) : -1;
        if (got > 0) {
            *count = (size_t)got;
            break;
        }
        source->exhausted = got == 0;
        if (got < 0 && errno != EINTR && errno != EAGAIN)
            return refuse(source, "cannot read the file", strerror(errno));
    }
    return ERROR_NONE;
}

static Error read_raw(Source *source, void *bytes, size_t room, size_t *count)
{
    if (source->replayed < source->spooled) {
        *count = source->spooled - source->replayed < room ? source->spooled - source->replayed : room;
        memcpy(bytes, source->spool + source->replayed, *count);
        source->replayed += *count;
        return deadline_reached(source->deadline) ? ERROR_STOPPED : ERROR_NONE;
    }
    Error error = read_descriptor(source, bytes, room, count);
    if (error || !source->may_block)
        return error;
    char *spool = growth_reserve(source->spool, &source->spool_room, source->spooled + *count, 1);
    if (!spool)
        return ERROR_MEMORY;
    source->spool = spool;
    memcpy(spool + source->spooled, bytes, *count);
    source->replayed = source->spooled += *count;
    return ERROR_NONE;
}

/* Reads on until `needed` bytes wait in `packed`, or the input ends. */
static Error fill_packed(Source *source, size_t needed)
{
    z_stream *stream = &source->stream;
    Error error = ERROR_NONE;
    for (size_t count = 1; !error && stream->avail_in < needed && count > 0;) {
        stream->next_in = memmove(source->packed, stream->next_in, stream->avail_in);
        error = read_raw(source, source->packed + stream->avail_in, PACKED_SIZE - stream->avail_in, &count);
        stream->avail_in += (unsigned)count;
    }
    return error;
}

static bool member_follows(const Source *source)
{
    return source->stream.avail_in >= sizeof GZIP_MAGIC &&
           memcmp(source->stream.next_in, GZIP_MAGIC, sizeof GZIP_MAGIC) == 0;
}

/* Moves to the next member, past the zeros that tapes and some archivers add. */
static Error find_member(Source *source)
{
    z_stream *stream = &source->stream;
    for (;; stream->next_in++, stream->avail_in--) {
        Error error = fill_packed(source, sizeof GZIP_MAGIC);
        if (error || stream->avail_in == 0)
            return error;
        if (*stream->next_in != 0)
            break;
    }
    if (!member_follows(source))
        return refuse(source, "the gzip data is damaged", "other bytes follow its end");
    source->inside_member = true;
    inflateReset(stream);
    return ERROR_NONE;
}

static Error inflate_some(Source *source)
{
    Error error = fill_packed(source, 1);
    if (error)
        return error;
    switch (inflate(&source->stream, Z_NO_FLUSH)) {
    case Z_STREAM_END:
        source->inside_member = false;
        return ERROR_NONE;
    case Z_OK:
        return ERROR_NONE;
    case Z_MEM_ERROR:
        return ERROR_MEMORY;
    case Z_BUF_ERROR:
        return refuse(source, "the gzip data is incomplete", "the file was cut off");
    default:
        return refuse(source, "the gzip data is damaged",
                      source->stream.msg ? source->stream.msg : "bad stream");
    }
}

static Error read_compressed(Source *source, char *bytes, size_t room, size_t *count)
{
    z_stream *stream = &source->stream;
    Error error = deadline_reached(source->deadline) ? ERROR_STOPPED : ERROR_NONE;
    stream->next_out = (unsigned char *)bytes;
    stream->avail_out = (unsigned)room;
    while (!error && stream->avail_out == room) {
        if (!source->inside_member)
            error = find_member(source);
        if (!source->inside_member)
            break;
        error = inflate_some(source);
    }
    *count = room - stream->avail_out;
    return error;
}

Error source_read(Source *source, char *bytes, size_t room, size_t *count)
{
    z_stream *stream = &source->stream;
    if (source->compressed)
        return read_compressed(source, bytes, room, count);
    if (stream->avail_in == 0)
        return read_raw(source, bytes, room, count);
    *count = stream->avail_in < room ? stream->avail_in : room;
    memcpy(bytes, stream->next_in, *count);
    stream->next_in += *count;
    stream->avail_in -= (unsigned)*count;
    return ERROR_NONE;
}

/* Without O_NONBLOCK, opening a named pipe would wait for its writer past any deadline. */
static Error open_descriptor(Source *source, const char *path)
{
    source->owned = strcmp(path, "-") != 0;
    source->descriptor = source->owned ? open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC) : STDIN_FILENO;
    struct stat status;
    if (source->descriptor < 0 || fstat(source->descriptor, &status) != 0)
        return refuse(source, "cannot open the file", strerror(errno));
    if (S_ISDIR(status.st_mode))
        return refuse(source, "cannot read the file", "it is a folder (a directory)");
    source->may_block = !S_ISREG(status.st_mode);
    source->origin = source->may_block ? 0 : lseek(source->descriptor, 0, SEEK_CUR);
    return ERROR_NONE;
}

static Error start(Source *source, const char *path)
{
    Error error = open_descriptor(source, path);
    if (error)
        return error;
    source->stream.next_in = source->packed = malloc(PACKED_SIZE);
    error = source->packed ? fill_packed(source, sizeof GZIP_MAGIC) : ERROR_MEMORY;
    if (error || !member_follows(source))
        return error;
    source->compressed = inflateInit2(&source->stream, GZIP_WINDOW) == Z_OK;
    return source->compressed ? ERROR_NONE : ERROR_MEMORY;
}

Error source_open(const char *path, const Diagnostics *diagnostics, const Deadline *deadline, Source **source)
{
    *source = calloc(1, sizeof **source);
    if (!*source)
        return ERROR_MEMORY;
    (*source)->diagnostics = diagnostics;
    (*source)->deadline = deadline;
    Error error = start(*source, path);
    if (error) {
        source_close(*source);
        *source = NULL;
    }
    return error;
}

Error source_rewind(Source *source)
{
    source->stream.avail_in = 0;
    source->inside_member = false;
    source->replayed = 0;
    if (source->may_block)
        return ERROR_NONE;
    source->exhausted = false;
    if (lseek(source->descriptor, source->origin, SEEK_SET) < 0)
        return refuse(source, "cannot read the file", strerror(errno));
    return ERROR_NONE;
}

bool source_is_compressed(const Source *source)
{
    return source->compressed;
}

void source_close(Source *source)
{
    if (!source)
        return;
    if (source->compressed)
        inflateEnd(&source->stream);
    if (source->owned && source->descriptor >= 0)
        close(source->descriptor);
    free(source->packed);
    free(source->spool);
    free(source);
}
