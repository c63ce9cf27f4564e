#include "core/driver/nonconvex.h"

#include "core/methods/active_set/polish.h"
#include "core/methods/active_set/working_set/working_set.h"
#include "core/methods/nonconvex/trust_region.h"

/* From a start, changing one constraint at a time is the quicker way up to this many rows and columns. */
enum {
    SMALL = 2000
};

Error auto_nonconvex_run(Task *task)
{
    const Point *start = task->start;
    Error error = start && task->problem->n + task->problem->m <= SMALL ? working_set_run(task) : ERROR_NONE;
    if ((!error || error == ERROR_PIVOT) && !task_finished(task))
        error = trust_region_run(task);
    if ((!error || error == ERROR_PIVOT) && !task_finished(task))
        error = polish_run(task);
    if (error || task_finished(task) || !task_best(task))
        return error;
    task->start = task_best(task);
    error = working_set_run(task);
    task->start = start;
    return error;
}
