/* The bytes of a file, a pipe or standard input, unpacked if they are compressed. */
#ifndef CQP_IO_STREAM_SOURCE_H
#define CQP_IO_STREAM_SOURCE_H

#include "io/stream/diagnostics.h"
#include "linalg/error.h"
#include "linalg/system/deadline.h"
#include "linalg/system/team.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct Source Source;

/* `path` may be "-". ERROR_INPUT is explained to the diagnostics, and ERROR_STOPPED ends any wait for a
 * pipe, here and in source_read. On failure *source is NULL. */
Error source_open(const char *path, const Diagnostics *diagnostics, const Deadline *deadline,
                  Source **source);

/* Reads from 1 to `room` bytes, or none at the end. */
Error source_read(Source *source, char *bytes, size_t room, size_t *count);

/* Does the reader's job on the calling thread, while another unpacks a large file ahead of it. The source can
 * then only be closed. `team` may be NULL. */
Error source_unpack_beside(Source *source, Team *team, TeamJob reader);

/* Starts again from the first byte. For this, what comes from a pipe stays in memory. */
Error source_rewind(Source *source);

bool source_is_compressed(const Source *source);

void source_close(Source *source); /* accepts NULL */

#endif
