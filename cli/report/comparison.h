/* Runs side by side: results files, with shards merged, and their models matched by path. */
#ifndef CQP_CLI_REPORT_COMPARISON_H
#define CQP_CLI_REPORT_COMPARISON_H

#include "io/table/results.h"

/* A row of a results file, as far as a comparison needs it. */
typedef struct {
    Identity model;
    const char *checksum;
    Status status;
    long iterations;
    double objective, seconds;
    Usage usage;
    double bound, gap; /* of a search; else NaN */
    long nodes;        /* likewise, or -1 */
} RunEntry;

/* A summary of a run's rows. Each text lists the values that occur, and is empty if the files have none. */
typedef struct {
    const char *label, *options, *version;
    const char *first_options; /* NULL while the run has no rows */
    const char *shards;        /* NULL unless each file is one shard */
    int files;
    int first, count; /* its entries */
} RunInfo;

/* All runs that are compared. {0} is empty, and may be freed. */
typedef struct {
    bool merging; /* the files are said to be shards, so only the very same model makes two of them overlap */
    RunEntry *entries;
    Identity *models; /* one for each entry */
    size_t entry_count, entry_room, model_room;
    RunInfo *runs;
    size_t run_room;
    ResultsLayout layout; /* with the columns of all files */

    int run_count, model_count;
    const RunEntry **grid; /* by model, then by run; NULL where a run lacks the model */
    const char **labels;   /* by model: its name, or its path where that is shared */
    Arena arena;
} Comparison;

/* A file joins the run before it if it has the same options and none of its models. Otherwise it begins a
 * run with this label. ERROR_INPUT is explained to the diagnostics. */
Error comparison_add(Comparison *comparison, const char *path, const char *label,
                     const Diagnostics *diagnostics);

/* Builds the grid and the labels, after the last file. */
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

typedef struct {
    int models, solved;
    int common;                                    /* models that every run solves; the rest is about these */
    double seconds, mean_seconds, mean_iterations; /* total, shifted geometric mean, geometric mean */
    Usage usage;                                   /* the total time, and the highest peak */
} RunSummary;

RunSummary comparison_summary(const Comparison *comparison, int run, double shift);

#endif
