#include "io/comparison.h"

#include "io/growth.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Comparison *comparison;
    const char *options; /* of the file's first row */
} Reader;

static const char *keep_text(Comparison *comparison, const char *text)
{
    char *copy = arena_unset(&comparison->arena, strlen(text) + 1, 1);
    return copy ? memcpy(copy, text, strlen(text) + 1) : "";
}

static Error take_result(void *context, const Result *result)
{
    Reader *reader = context;
    Comparison *comparison = reader->comparison;
    RunEntry *entries = growth_reserve(comparison->entries, &comparison->entry_room,
                                       comparison->entry_count + 1, sizeof *entries);
    if (!entries)
        return ERROR_MEMORY;
    comparison->entries = entries;
    const Outcome *outcome = &result->outcome;
    entries[comparison->entry_count++] = (RunEntry){keep_text(comparison, result->name),
                                                    keep_text(comparison, result->file),
                                                    comparison->run_count,
                                                    outcome->status,
                                                    outcome->iterations,
                                                    outcome->objective,
                                                    outcome->solve_seconds};
    if (!reader->options)
        reader->options = keep_text(comparison, result->options);
    return comparison->arena.failed ? ERROR_MEMORY : ERROR_NONE;
}

static int by_name(const void *first, const void *second)
{
    const RunEntry *a = first, *b = second;
    int order = strcmp(a->name, b->name);
    order = order ? order : a->run - b->run;
    return order ? order : strcmp(a->file, b->file);
}

static void sort_entries(Comparison *comparison)
{
    if (comparison->entry_count > 0)
        qsort(comparison->entries, comparison->entry_count, sizeof(RunEntry), by_name);
}

/* Whether the newest file repeats the run before it. Two models in different folders may share a name, so
 * that takes the same path, or else most of the names. */
static bool repeats_last_run(Comparison *comparison)
{
    size_t added = 0, repeated = 0;
    sort_entries(comparison);
    for (size_t k = 0; k < comparison->entry_count; k++) {
        const RunEntry *entry = &comparison->entries[k];
        bool known = false;
        if (entry->run != comparison->run_count)
            continue;
        for (size_t i = k; i-- > 0 && strcmp(comparison->entries[i].name, entry->name) == 0;) {
            bool in_last = comparison->entries[i].run == entry->run - 1;
            if (in_last && strcmp(comparison->entries[i].file, entry->file) == 0)
                return true;
            known |= in_last;
        }
        added++;
        repeated += known;
    }
    return 2 * repeated > added;
}

Error comparison_add(Comparison *comparison, const char *path, const char *label,
                     const Diagnostics *diagnostics)
{
    Reader reader = {comparison, NULL};
    RunInfo *runs =
        growth_reserve(comparison->runs, &comparison->run_room, comparison->run_count + 1UL, sizeof *runs);
    if (!runs)
        return ERROR_MEMORY;
    comparison->runs = runs;
    Error error = results_read(path, diagnostics, take_result, &reader);
    if (error)
        return error;
    RunInfo *last = comparison->run_count > 0 ? &runs[comparison->run_count - 1] : NULL;
    if (!last || (reader.options && last->options && strcmp(reader.options, last->options) != 0) ||
        repeats_last_run(comparison)) {
        runs[comparison->run_count++] = (RunInfo){keep_text(comparison, label), reader.options, 1};
        return comparison->arena.failed ? ERROR_MEMORY : ERROR_NONE;
    }
    last->files++;
    last->options = last->options ? last->options : reader.options;
    for (size_t k = 0; k < comparison->entry_count; k++)
        comparison->entries[k].run -= comparison->entries[k].run == comparison->run_count;
    return ERROR_NONE;
}

/* Numbers the models, and fills the grid once there is one. Namesakes pair off in the order of their paths.
 */
static void place_entries(Comparison *comparison)
{
    int first = 0, repeat = 0;
    comparison->model_count = 0;
    for (size_t k = 0; k < comparison->entry_count; k++) {
        const RunEntry *entry = &comparison->entries[k];
        bool same_name = k > 0 && strcmp(entry->name, entry[-1].name) == 0;
        first = same_name ? first : comparison->model_count;
        repeat = same_name && entry->run == entry[-1].run ? repeat + 1 : 0;
        if (first + repeat >= comparison->model_count)
            comparison->model_count = first + repeat + 1;
        if (comparison->grid)
            comparison->grid[(size_t)(first + repeat) * comparison->run_count + entry->run] = entry;
    }
}

Error comparison_finish(Comparison *comparison)
{
    sort_entries(comparison);
    place_entries(comparison);
    comparison->grid = arena_array(&comparison->arena,
                                   (size_t)comparison->model_count * comparison->run_count, sizeof(void *));
    place_entries(comparison);
    return comparison->grid ? ERROR_NONE : ERROR_MEMORY;
}

void comparison_free(Comparison *comparison)
{
    free(comparison->entries);
    free(comparison->runs);
    arena_free(&comparison->arena);
}

const char *comparison_name(const Comparison *comparison, int model)
{
    int run = 0;
    while (!comparison_at(comparison, model, run))
        run++;
    return comparison_at(comparison, model, run)->name;
}

RunSummary comparison_summary(const Comparison *comparison, int run, double shift)
{
    RunSummary summary = {0};
    for (int model = 0; model < comparison->model_count; model++) {
        const RunEntry *entry = comparison_at(comparison, model, run);
        bool common = entry != NULL;
        for (int other = 0; other < comparison->run_count; other++)
            common = common && entry_is_solved(comparison_at(comparison, model, other));
        summary.models += entry != NULL;
        summary.solved += entry_is_solved(entry);
        if (!common)
            continue;
        summary.common++;
        summary.seconds += entry->seconds;
        summary.mean_seconds += log(entry->seconds + shift);
        summary.mean_iterations += log(larger((double)entry->iterations, 1.0));
    }
    if (summary.common > 0) {
        summary.mean_seconds = larger(exp(summary.mean_seconds / summary.common) - shift, 0.0);
        summary.mean_iterations = exp(summary.mean_iterations / summary.common);
    }
    return summary;
}
