/* One pool of threads. The caller never waits for a thread to wake, so on a busy machine it does the work
 * itself. How work is cut into pieces never depends on the threads, so neither does the result. */
#ifndef CQP_LINALG_SYSTEM_TEAM_H
#define CQP_LINALG_SYSTEM_TEAM_H

#include "linalg/error.h"
#include "linalg/system/deadline.h"

#include <stdbool.h>

typedef struct Team Team;

/* `member` counts from 0, which is the calling thread. */
typedef void TeamWork(void *context, int member);
typedef void PieceWork(void *context, int piece);

enum {
    TEAM_ONE_PER_CORE = 0 /* the cores are counted when a second member is first wanted: that reads files */
};

/* A team of at most this many, the caller included. It has no thread until team_start. On failure *result is
 * NULL. */
Error team_new(int members, Team **result);
void team_free(Team *team); /* accepts NULL */

/* Sets the deadline that the caller tests while it waits long for the others, since only it can learn of a
 * cancellation. */
void team_watch(Team *team, const Deadline *deadline);

/* Whether this process is a fork of the one that made the team, and so lacks its threads. It can only be
 * freed. */
bool team_is_inherited(const Team *team);

/* Grows the team towards `members`, and returns how many of those it has: fewer at its limit, or if the
 * system gives no more threads. Accepts NULL, which has one. */
int team_start(Team *team, int members);

/* Runs the work on the caller, and on each of the other `members` that wakes before the caller is done. So
 * they must take their jobs from a common list. Returns when all have finished. With NULL, or from within
 * such work, the caller is alone. */
void team_run(Team *team, int members, TeamWork *work, void *context);

/* A parallel loop over independent pieces. A member starts on the same pieces every time, which keeps their
 * data in its cache. */
void team_share(Team *team, int pieces, PieceWork *work, void *context);

typedef struct {
    void (*work)(void *context); /* may be NULL */
    void *context;
} TeamJob;

/* Does two independent jobs, side by side if it can, and else in this order. Each has one thread. */
void team_both(Team *team, TeamJob first, TeamJob second);

/* One step of a spin wait with backoff. Call it in a loop, with a count that starts at 0. */
void team_pause(int *pauses);

/* Whether such a wait has lasted so long that reading the clock costs nothing beside it. */
bool team_has_waited_long(int pauses);

#endif
