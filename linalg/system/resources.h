/* What long work may use: the threads of its solver, and the time that is left. */
#ifndef CQP_LINALG_SYSTEM_RESOURCES_H
#define CQP_LINALG_SYSTEM_RESOURCES_H

#include "linalg/system/deadline.h"
#include "linalg/system/team.h"

/* {0} is one thread without a limit. Both must outlive whatever is given them. */
typedef struct {
    Team *team;               /* may be NULL */
    const Deadline *deadline; /* may be NULL */
} Resources;

#endif
