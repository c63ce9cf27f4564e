#include "core/model/settings.h"

#include <stddef.h>
#include <strings.h>

Settings settings_default(void)
{
    return (Settings){
        .method = "auto",
        .tol = 1e-8,
        .max_iterations = SETTING_AUTOMATIC,
        .presolve = true,
        .scaling = true,
        .gap = 1e-6,
        .node_limit = SETTING_AUTOMATIC,
        .starts = 1,
        .correctors = SETTING_AUTOMATIC,
        .trajectory = TRAJECTORY_QUADRATIC,
        .order = 4,
        .search_every_order = true,
        .extra_steps = 6,
        .eigensolve_on_demand = true,
    };
}

bool settings_use_variant(Settings *settings, const char *name)
{
    static const struct {
        const char *name;
        Trajectory trajectory;
        int order;
    } variants[] = {
        {"T1", TRAJECTORY_LINEAR, 1},
        {"T2", TRAJECTORY_LINEAR, 2},
        {"P2", TRAJECTORY_QUADRATIC, 2},
        {"P4", TRAJECTORY_QUADRATIC, 4},
    };
    for (size_t k = 0; k < sizeof variants / sizeof *variants; k++)
        if (strcasecmp(name, variants[k].name) == 0) {
            settings->trajectory = variants[k].trajectory;
            settings->order = variants[k].order;
            return true;
        }
    return false;
}
