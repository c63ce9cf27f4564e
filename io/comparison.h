/* Runs side by side: results files, with shards merged, and their models matched by name. */
#ifndef CQP_IO_COMPARISON_H
#define CQP_IO_COMPARISON_H

#include "io/results.h"
#include "linalg/arena.h"

/* A row of a results file, as far as a comparison needs it. */
typedef struct {
    const char *name, *file;
    int run;
    Status status;
    long iterations;
    double objective, seconds;
} RunEntry;

typedef struct {
    const char *label, *options;
    int files;
} RunInfo;

/* {0} is empty, and may be freed. */
typedef struct {
    RunEntry *entries;
    size_t entry_count, entry_room;
    RunInfo *runs;
    size_t run_room;
    int run_count, model_count;
    const RunEntry **grid; /* by model, then by run; NULL where a run lacks the model */
    Arena arena;
} Comparison;

/* A file joins the run before it if it has the same options and none of its models. Otherwise it begins a
 * run with this label. ERROR_INPUT is explained to the diagnostics. */
Error comparison_add(Comparison *comparison, const char *path, const char *label,
                     const Diagnostics *diagnostics);

/* Builds the grid, after the last file. */
Error comparison_finish(Comparison *comparison);
void comparison_free(Comparison *comparison);

static inline const RunEntry *comparison_at(const Comparison *comparison, int model, int run)
{
    return comparison->grid[(size_t)model * comparison->run_count + run];
}

static inline bool entry_is_solved(const RunEntry *entry)
{
    return entry && status_is_proven(entry->status);
}

const char *comparison_name(const Comparison *comparison, int model);

typedef struct {
    int models, solved;
    int common;                                    /* models that every run solves; the rest is about these */
    double seconds, mean_seconds, mean_iterations; /* total, shifted geometric mean, geometric mean */
} RunSummary;

RunSummary comparison_summary(const Comparison *comparison, int run, double shift);

#endif
