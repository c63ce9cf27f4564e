/* Runs a library routine in a child process, for one that cannot be stopped at a deadline, or that prints,
 * aborts or takes over signals when memory runs out. */
#ifndef CQP_LINALG_SYSTEM_ISOLATE_H
#define CQP_LINALG_SYSTEM_ISOLATE_H

#include "linalg/error.h"
#include "linalg/system/deadline.h"

#include <stddef.h>

typedef struct {
    void *at;
    size_t size;
} Region;

enum {
    ISOLATE_REGIONS = 4
};

struct Isolated {
    bool (*work)(void *context); /* returns whether it worked */
    void *context;
    Region result[ISOLATE_REGIONS]; /* of what a child changes, only these are seen */
    /* May be NULL. One more region, whose size those tell: it must make room for it where there is none yet.
     */
    Region (*rest)(void *context);
};

/* ERROR_MEMORY if the work fails or no process can be had. `deadline` may be NULL. */
Error isolate_run(const Isolated *job, const Deadline *deadline);

/* The same only if work of at most `seconds` could noticeably overrun the deadline, or delay a signal.
 * Otherwise, and where no process can be had, the work is done in this one. */
Error isolate_if_late(const Isolated *job, double seconds, const Deadline *deadline);

#endif
