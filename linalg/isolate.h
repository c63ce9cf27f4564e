/* Runs a library routine in a child process, for one that cannot be stopped at a deadline, or that prints,
 * aborts or takes over signals when memory runs out. */
#ifndef CQP_LINALG_ISOLATE_H
#define CQP_LINALG_ISOLATE_H

#include "linalg/deadline.h"
#include "linalg/error.h"

#include <stddef.h>

/* Fills result[size] and returns whether it worked. Nothing else that it changes is seen. */
typedef bool IsolatedWork(const void *context, void *result);

/* ERROR_MEMORY if the work fails or no process can be had. `deadline` may be NULL. */
Error isolate_run(IsolatedWork *work, const void *context, void *result, size_t size,
                  const Deadline *deadline);

#endif
