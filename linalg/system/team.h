/* Threads that all run one function together. */
#ifndef CQP_LINALG_SYSTEM_TEAM_H
#define CQP_LINALG_SYSTEM_TEAM_H

#include "linalg/error.h"

typedef struct Team Team;

/* `member` counts from 0, which is the calling thread. */
typedef void TeamWork(void *context, int member);

/* Has fewer members than asked if the system gives no more threads. On failure *result is NULL. */
Error team_new(int members, Team **result);
void team_free(Team *team); /* accepts NULL */

int team_size(const Team *team);

/* Returns when every member has. */
void team_run(Team *team, TeamWork *work, void *context);

/* For a member that waits for another: call it in a loop, with a count that starts at 0. */
void team_pause(int *pauses);

#endif
