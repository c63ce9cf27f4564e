#include "io/stream/feeder.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum {
    CHUNKS = 4,
    CHUNK_BYTES = 64 << 10
};

typedef struct {
    Error error;
    size_t count;
    char bytes[CHUNK_BYTES];
} Chunk;

struct Feeder {
    Producer *produce;
    void *stream;
    TeamJob job;
    atomic_bool is_busy, has_ended;
    atomic_long produced, consumed; /* chunks */
    size_t taken;                   /* of the next chunk */
    Chunk ring[CHUNKS];
};

/* False if there is no room, nothing more to produce, or another thread is at it. */
static bool produce_chunk(Feeder *feeder)
{
    if (feeder->produced - feeder->consumed == CHUNKS || atomic_exchange(&feeder->is_busy, true))
        return false;
    bool produces = !feeder->has_ended && feeder->produced - feeder->consumed < CHUNKS;
    if (produces) {
        Chunk *chunk = &feeder->ring[feeder->produced % CHUNKS];
        chunk->error = feeder->produce(feeder->stream, chunk->bytes, CHUNK_BYTES, &chunk->count);
        if (chunk->error || chunk->count == 0)
            feeder->has_ended = true;
        feeder->produced++;
    }
    feeder->is_busy = false;
    return produces;
}

static void take_part(void *context, int member)
{
    Feeder *feeder = context;
    if (member == 0) {
        feeder->job.work(feeder->job.context);
        feeder->has_ended = true;
    }
    for (int pauses = 0; !feeder->has_ended; team_pause(&pauses))
        if (produce_chunk(feeder))
            pauses = 0;
}

Error feeder_run(Producer *produce, void *stream, Team *team, TeamJob job, Feeder **feeder)
{
    Feeder *own = *feeder = calloc(1, sizeof *own);
    if (!own)
        return ERROR_MEMORY;
    own->produce = produce;
    own->stream = stream;
    own->job = job;
    team_run(team, team_start(team, 2), take_part, own);
    free(own);
    *feeder = NULL;
    return ERROR_NONE;
}

/* The last chunk is never consumed, so each later read meets it again. */
Error feeder_read(Feeder *feeder, char *bytes, size_t room, size_t *count)
{
    for (int pauses = 0; feeder->consumed == feeder->produced;)
        if (!produce_chunk(feeder))
            team_pause(&pauses);
    const Chunk *chunk = &feeder->ring[feeder->consumed % CHUNKS];
    *count = 0;
    if (chunk->error || chunk->count == 0)
        return chunk->error;
    *count = chunk->count - feeder->taken < room ? chunk->count - feeder->taken : room;
    memcpy(bytes, chunk->bytes + feeder->taken, *count);
    feeder->taken += *count;
    if (feeder->taken == chunk->count) {
        feeder->taken = 0;
        feeder->consumed++;
    }
    return ERROR_NONE;
}

void feeder_stop(Feeder *feeder)
{
    feeder->has_ended = true;
    for (int pauses = 0; feeder->is_busy;)
        team_pause(&pauses);
}
