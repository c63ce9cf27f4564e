#include "core/model/solution.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

Solution solution_of_error(Error error, const char *method)
{
    Solution solution = {.status = STATUS_ERROR, .error = error, .method = method};
    snprintf(solution.message, sizeof solution.message, "%s", error_text(error));
    return solution;
}

void solution_free(Solution *solution)
{
    point_free(&solution->point);
    free(solution->activity);
    free(solution->ray);
    solution->activity = solution->ray = NULL;
    solution_drop_basis(solution);
}

void solution_drop_basis(Solution *solution)
{
    free(solution->side);
    free(solution->basis);
    free(solution->ranges);
    solution->side = solution->basis = NULL;
    solution->ranges = NULL;
}

const char *status_name(Status status)
{
    static const char *const names[STATUS_COUNT] = {
        [STATUS_OPTIMAL] = "optimal",
        [STATUS_LOCAL_OPTIMAL] = "local_optimal",
        [STATUS_ERROR] = "error",
        [STATUS_INPUT_ERROR] = "input_error",
        [STATUS_INFEASIBLE] = "infeasible",
        [STATUS_UNBOUNDED] = "unbounded",
        [STATUS_TIME_LIMIT] = "time_limit",
        [STATUS_ITERATION_LIMIT] = "iteration_limit",
        [STATUS_INACCURATE] = "inaccurate",
        [STATUS_UNSUPPORTED] = "unsupported",
        [STATUS_INTERRUPTED] = "interrupted",
    };
    return names[status];
}

Status status_named(const char *word, size_t length)
{
    int status = 0;
    while (status < STATUS_COUNT &&
           (strlen(status_name(status)) != length || strncasecmp(word, status_name(status), length) != 0))
        status++;
    return status;
}

bool status_is_proven(Status status)
{
    return status == STATUS_OPTIMAL || status == STATUS_LOCAL_OPTIMAL || status == STATUS_INFEASIBLE ||
           status == STATUS_UNBOUNDED;
}
