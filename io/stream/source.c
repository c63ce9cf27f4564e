#include "io/stream/source.h"

#include "io/stream/codec.h"
#include "io/stream/feeder.h"
#include "linalg/system/growth.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    PACKED_SIZE = 16 << 10,
    SHARED_SIZE = 50 << 10, /* of a packed file, from which a second thread repays its start */
    WAIT_MILLISECONDS = 50, /* between two looks at the deadline while a pipe is silent */
};

struct Source {
    int descriptor;
    bool owned;     /* not standard input */
    bool may_block; /* no regular file */
    bool exhausted; /* the descriptor has reported its end */
    const Diagnostics *diagnostics;
    char fault[128]; /* behind ERROR_INPUT. Only the reader's thread may tell the diagnostics */
    const Deadline *deadline;
    Feeder *feeder;     /* or NULL */
    off_t size;         /* of a regular file */
    const Codec *codec; /* NULL for a plain file */
    void *member;       /* its state; NULL between members */
    Flow flow;          /* `in` is what is left of `packed`, also for a plain file */
    off_t origin;       /* where a regular file was when it was opened */
    char *spool; /* all that came from any other file; spool[replayed .. spooled) is to be read again */
    size_t replayed, spooled, spool_room;
    unsigned char packed[PACKED_SIZE];
};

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
        if (got < 0 && errno != EINTR && errno != EAGAIN) {
            snprintf(source->fault, sizeof source->fault, "cannot read the file: %s", strerror(errno));
            return ERROR_INPUT;
        }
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
    if (!GROW(source->spool, source->spool_room, source->spooled + *count))
        return ERROR_MEMORY;
    memcpy(source->spool + source->spooled, bytes, *count);
    source->replayed = source->spooled += *count;
    return ERROR_NONE;
}

/* Reads on until `needed` bytes wait in `packed`, or the input ends. */
static Error fill_packed(Source *source, size_t needed)
{
    Flow *flow = &source->flow;
    Error error = ERROR_NONE;
    for (size_t count = 1; !error && flow->in_size < needed && count > 0;) {
        flow->in = memmove(source->packed, flow->in, flow->in_size);
        error = read_raw(source, source->packed + flow->in_size, PACKED_SIZE - flow->in_size, &count);
        flow->in_size += count;
    }
    return error;
}

static Error refuse_packed(Source *source, const char *fault)
{
    snprintf(source->fault, sizeof source->fault, "the %s data is %s", source->codec->name, fault);
    return ERROR_INPUT;
}

/* Opens the next member, if there is one, past the zeros that tapes and some archivers add. */
static Error open_member(Source *source)
{
    Flow *flow = &source->flow;
    for (;; flow->in++, flow->in_size--) {
        Error error = fill_packed(source, CODEC_MAGIC_SIZE);
        if (error || flow->in_size == 0)
            return error;
        if (*flow->in != 0)
            break;
    }
    if (!source->codec->begins(flow->in, flow->in_size))
        return refuse_packed(source, "damaged: other bytes follow its end");
    source->member = source->codec->open(false);
    return source->member ? ERROR_NONE : ERROR_MEMORY;
}

static void close_member(Source *source)
{
    if (source->member)
        source->codec->close(source->member, false);
    source->member = NULL;
}

static Error unpack_some(Source *source)
{
    Error error = fill_packed(source, 1);
    if (error)
        return error;
    Flow before = source->flow;
    switch (source->codec->step(source->member, &source->flow, CODEC_UNPACK)) {
    case CODEC_DONE:
        close_member(source);
        return ERROR_NONE;
    case CODEC_GOES_ON:
        if (before.in_size == 0 && before.out_size == source->flow.out_size)
            return refuse_packed(source, "incomplete: the file was cut off");
        return ERROR_NONE;
    case CODEC_NO_MEMORY:
        return ERROR_MEMORY;
    default:
        return refuse_packed(source, "damaged: it cannot be unpacked, or fails its checksum");
    }
}

static Error read_compressed(Source *source, char *bytes, size_t room, size_t *count)
{
    Flow *flow = &source->flow;
    Error error = deadline_reached(source->deadline) ? ERROR_STOPPED : ERROR_NONE;
    flow->out = (unsigned char *)bytes;
    flow->out_size = room;
    while (!error && flow->out_size == room) {
        if (!source->member)
            error = open_member(source);
        if (!source->member)
            break;
        error = unpack_some(source);
    }
    *count = room - flow->out_size;
    return error;
}

static Error produce(void *stream, char *bytes, size_t room, size_t *count)
{
    Source *source = stream;
    Flow *flow = &source->flow;
    if (source->codec)
        return read_compressed(source, bytes, room, count);
    if (flow->in_size == 0)
        return read_raw(source, bytes, room, count);
    *count = flow->in_size < room ? flow->in_size : room;
    memcpy(bytes, flow->in, *count);
    flow->in += *count;
    flow->in_size -= *count;
    return ERROR_NONE;
}

static Error explain(const Source *source, Error error)
{
    return error == ERROR_INPUT ? diagnostics_refuse(source->diagnostics, 0, "%s", source->fault) : error;
}

Error source_read(Source *source, char *bytes, size_t room, size_t *count)
{
    if (source->feeder && deadline_reached(source->deadline)) /* only this thread learns of a cancellation */
        return ERROR_STOPPED;
    return explain(source, source->feeder ? feeder_read(source->feeder, bytes, room, count)
                                          : produce(source, bytes, room, count));
}

Error source_unpack_beside(Source *source, Team *team, TeamJob reader)
{
    if (source->codec && source->size >= SHARED_SIZE && team_start(team, 2) > 1)
        return feeder_run(produce, source, team, reader, &source->feeder);
    reader.work(reader.context);
    return ERROR_NONE;
}

/* Without O_NONBLOCK, opening a named pipe would wait for its writer past any deadline. */
static Error open_descriptor(Source *source, const char *path)
{
    source->owned = strcmp(path, "-") != 0;
    source->descriptor = source->owned ? open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC) : STDIN_FILENO;
    struct stat status;
    if (source->descriptor < 0 || fstat(source->descriptor, &status) != 0)
        return diagnostics_refuse(source->diagnostics, 0, "cannot open the file: %s", strerror(errno));
    if (S_ISDIR(status.st_mode))
        return diagnostics_refuse(source->diagnostics, 0,
                                  "cannot read the file: it is a folder (a directory)");
    source->may_block = !S_ISREG(status.st_mode);
    source->size = source->may_block ? 0 : status.st_size;
    source->origin = source->may_block ? 0 : lseek(source->descriptor, 0, SEEK_CUR);
    return ERROR_NONE;
}

Error source_open(const char *path, const Diagnostics *diagnostics, const Deadline *deadline, Source **source)
{
    *source = calloc(1, sizeof **source);
    if (!*source)
        return ERROR_MEMORY;
    (*source)->diagnostics = diagnostics;
    (*source)->deadline = deadline;
    (*source)->flow.in = (*source)->packed;
    Error error = open_descriptor(*source, path);
    if (!error)
        error = explain(*source, fill_packed(*source, CODEC_MAGIC_SIZE));
    (*source)->codec = codec_of_bytes((*source)->flow.in, (*source)->flow.in_size);
    if (error) {
        source_close(*source);
        *source = NULL;
    }
    return error;
}

Error source_rewind(Source *source)
{
    if (source->feeder)
        feeder_stop(source->feeder);
    source->feeder = NULL;
    close_member(source);
    source->flow.in_size = 0;
    source->replayed = 0;
    if (source->may_block)
        return ERROR_NONE;
    source->exhausted = false;
    if (lseek(source->descriptor, source->origin, SEEK_SET) < 0)
        return diagnostics_refuse(source->diagnostics, 0, "cannot read the file: %s", strerror(errno));
    return ERROR_NONE;
}

bool source_is_compressed(const Source *source)
{
    return source->codec != NULL;
}

void source_close(Source *source)
{
    if (!source)
        return;
    close_member(source);
    if (source->owned && source->descriptor >= 0)
        close(source->descriptor);
    free(source->spool);
    free(source);
}
