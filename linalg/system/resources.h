/* What long work may use: the threads of its solver, the time that is left, and memory. */
#ifndef CQP_LINALG_SYSTEM_RESOURCES_H
#define CQP_LINALG_SYSTEM_RESOURCES_H

#include "linalg/system/deadline.h"
#include "linalg/system/team.h"

/* {0} is one thread without a limit. What it points at must outlive whatever is given it. */
typedef struct {
    Team *team;               /* may be NULL */
    const Deadline *deadline; /* may be NULL */
    /* May be NULL. Asks a host that owns the heap to give what has been freed back to the system. */
    void (*trim_heap)(void);
    double memory_limit; /* the user's, in bytes; 0 for none */
} Resources;

#endif
