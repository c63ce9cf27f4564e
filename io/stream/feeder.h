/* A stream of bytes that a second thread produces ahead of their reader. The reader never waits for that
 * thread to wake: if nobody is producing, it does so itself. */
#ifndef CQP_IO_STREAM_FEEDER_H
#define CQP_IO_STREAM_FEEDER_H

#include "linalg/system/team.h"

#include <stddef.h>

typedef struct Feeder Feeder;

/* Gives from 1 to `room` bytes, or none at the end. One thread calls it at a time. */
typedef Error Producer(void *stream, char *bytes, size_t room, size_t *count);

/* Does the job on the calling thread, with *feeder set meanwhile. What the job leaves unread is lost. */
Error feeder_run(Producer *produce, void *stream, Team *team, TeamJob job, Feeder **feeder);

/* As the producer. An error comes after all the bytes before it. */
Error feeder_read(Feeder *feeder, char *bytes, size_t room, size_t *count);

/* Waits until the second thread has left the stream for good. No read may follow. */
void feeder_stop(Feeder *feeder);

#endif
