#include "cli/report/changes.h"

#include <math.h>

/* The relative tolerance for comparing two optimal objectives: a fraction of 1 + |objective|. */
static const double OBJECTIVE_TOLERANCE = 1e-6;

double changes_cost(const RunEntry *entry, CostKind kind)
{
    return kind == COST_TIME  ? entry->seconds
           : kind == COST_CPU ? entry->usage.cpu_seconds
                              : (double)entry->iterations;
}

static Change compare_costs(const Criteria *criteria, const RunEntry *before, const RunEntry *after)
{
    double old = changes_cost(before, criteria->by), new = changes_cost(after, criteria->by);
    bool counted = criteria->by == COST_ITERATIONS;
    double ratio =
        counted ? larger(new, 1.0) / larger(old, 1.0) : (new + criteria->shift) / (old + criteria->shift);
    if (!(ratio > criteria->threshold))
        return (Change){.kind = CHANGE_NONE, .ratio = ratio};
    Change change = {CHANGE_SLOWER, true, ratio, ""};
    if (counted)
        snprintf(change.text, sizeof change.text, "slower: %.0f -> %.0f iterations (%.2f times)", old, new,
                 ratio);
    else
        snprintf(change.text, sizeof change.text, "slower: %.4f s -> %.4f s%s (%.2f times)", old, new,
                 criteria->by == COST_CPU ? " of CPU" : "", ratio);
    return change;
}

Change changes_find(const Comparison *comparison, const Criteria *criteria, int model, int run)
{
    const RunEntry *before = comparison_at(comparison, model, 0),
                   *after = comparison_at(comparison, model, run);
    Change change = {.kind = CHANGE_NONE, .ratio = NAN};
    if (!before && !after)
        return change;
    if (!before || !after || before->status != after->status) {
        change = (Change){CHANGE_STATUS, entry_is_solved(before), NAN, ""};
        snprintf(change.text, sizeof change.text, "%s -> %s",
                 before ? status_name(before->status) : "missing",
                 after ? status_name(after->status) : "missing");
    } else if (before->status == STATUS_OPTIMAL &&
               smaller(distance_from_optimum(after->objective, before->objective, before->bound),
                       distance_from_optimum(before->objective, after->objective, after->bound)) >
                   OBJECTIVE_TOLERANCE * (1.0 + fabs(before->objective))) {
        change = (Change){CHANGE_OBJECTIVE, true, NAN, ""};
        snprintf(change.text, sizeof change.text, "objective %.10g -> %.10g", before->objective,
                 after->objective);
    } else if (!entry_is_solved(before) &&
               fmax(after->gap / before->gap, before->gap / after->gap) > criteria->threshold) {
        change = (Change){CHANGE_GAP, after->gap > before->gap, after->gap / before->gap, ""};
        snprintf(change.text, sizeof change.text, "gap %.3g%% -> %.3g%%", 100.0 * before->gap,
                 100.0 * after->gap);
    } else if (entry_is_solved(before)) {
        change = compare_costs(criteria, before, after);
    }
    return change;
}

ChangeCount changes_count(const Comparison *comparison, const Criteria *criteria, int run)
{
    ChangeCount count = {0};
    for (int model = 0; model < comparison->model_count; model++) {
        Change change = changes_find(comparison, criteria, model, run);
        count.changed += change.kind != CHANGE_NONE;
        count.worse += change.worse;
    }
    return count;
}
