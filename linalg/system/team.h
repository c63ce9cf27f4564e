/* Threads that all run one function together. */
#ifndef CQP_LINALG_SYSTEM_TEAM_H
#define CQP_LINALG_SYSTEM_TEAM_H

#include "linalg/error.h"

#include <stdbool.h>

typedef struct Team Team;

/* `member` counts from 0, which is the calling thread. */
typedef void TeamWork(void *context, int member);

enum {
    TEAM_ONE_PER_CORE = 0 /* the cores are counted when a second member is first wanted: that reads files */
};

/* A team of at most this many, the caller included. It has no thread until team_start. On failure *result is
 * NULL. */
Error team_new(int members, Team **result);
void team_free(Team *team); /* accepts NULL */

/* Whether this process is a fork of the one that made the team, and so lacks its threads. It can only be
 * freed. */
bool team_is_inherited(const Team *team);

/* Grows the team towards `members`, and returns how many of those it has: fewer at its limit, or if the
 * system gives no more threads. Accepts NULL, which has one. */
int team_start(Team *team, int members);

/* Runs the work on so many started members, and returns when each has finished. For one, `team` may be NULL.
 */
void team_run(Team *team, int members, TeamWork *work, void *context);

/* For a member that waits for another: call it in a loop, with a count that starts at 0. */
void team_pause(int *pauses);

/* Whether it has waited so long that a look at the clock costs nothing beside it. */
bool team_has_waited_long(int pauses);

#endif
