#include "core/prepare/units.h"

#include "core/model/magnitudes.h"

static void find_sizes(Units *units, const Problem *problem)
{
    const Scaling *scaling = &units->scaling;
    Magnitudes values = {0}, costs = {0};
    for (Index j = 0; j < problem->n; j++) {
        magnitudes_add(&values, problem->col_lo[j] / scaling->col[j]);
        magnitudes_add(&values, problem->col_up[j] / scaling->col[j]);
        magnitudes_add(&costs, problem->c[j] * scaling->col[j]);
    }
    for (Index i = 0; i < problem->m; i++) {
        magnitudes_add(&values, problem->row_lo[i] * scaling->row[i]);
        magnitudes_add(&values, problem->row_up[i] * scaling->row[i]);
    }
    units->value = magnitudes_small(&values);
    units->cost = magnitudes_small(&costs);
}

static Error equilibrate(Scaling *scaling, const Problem *problem, Scaling *kept, const Deadline *deadline)
{
    if (kept && kept->col) {
        scaling_copy(scaling, kept, problem->m, problem->n);
        return ERROR_NONE;
    }
    Error error = scaling_choose(scaling, problem, deadline);
    if (!error && kept && !deadline_reached(deadline) &&
        !(error = scaling_init(kept, problem->m, problem->n)))
        scaling_copy(kept, scaling, problem->m, problem->n);
    return error;
}

Error units_init(Units *units, const Problem *problem, Scaling *kept, const Deadline *deadline)
{
    Error error = scaling_init(&units->scaling, problem->m, problem->n);
    if (!error)
        error = equilibrate(&units->scaling, problem, kept, deadline);
    if (error)
        units_free(units);
    else
        find_sizes(units, problem);
    return error;
}

void units_free(Units *units)
{
    scaling_free(&units->scaling);
    *units = (Units){0};
}
