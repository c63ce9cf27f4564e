#include "cli/report/comparison.h"

#include "linalg/system/growth.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char LIST_SEPARATOR[] = "; ";

static bool list_holds(const char *list, const char *item)
{
    size_t length = strlen(item), gap = strlen(LIST_SEPARATOR);
    for (const char *at = list; (at = strstr(at, item)) && *at; at++)
        if ((at == list || ((size_t)(at - list) >= gap && strncmp(at - gap, LIST_SEPARATOR, gap) == 0)) &&
            (!at[length] || strncmp(at + length, LIST_SEPARATOR, gap) == 0))
            return true;
    return false;
}

static const char *list_with(Arena *arena, const char *list, const char *item)
{
    if (!item[0] || list_holds(list, item))
        return list;
    char *longer = arena_unset(arena, strlen(list) + sizeof LIST_SEPARATOR + strlen(item), 1);
    if (longer)
        stpcpy(stpcpy(stpcpy(longer, list), list[0] ? LIST_SEPARATOR : ""), item);
    return longer ? longer : list;
}

/* The file that is being read has a run of its own, just past the last. */
static Error take_result(void *context, const Result *result)
{
    Comparison *comparison = context;
    Arena *arena = &comparison->arena;
    RunInfo *run = &comparison->runs[comparison->run_count];
    size_t k = comparison->entry_count;
    if (!GROW(comparison->entries, comparison->entry_room, k + 1) ||
        !GROW(comparison->models, comparison->model_room, k + 1))
        return ERROR_MEMORY;
    const Outcome *outcome = &result->outcome;
    comparison->models[k] = identity_copy(arena, &result->model);
    comparison->entries[comparison->entry_count++] = (RunEntry){comparison->models[k],
                                                                arena_text(arena, result->checksum),
                                                                outcome->status,
                                                                outcome->iterations,
                                                                outcome->objective,
                                                                outcome->solve_seconds,
                                                                result->usage,
                                                                outcome->bound,
                                                                outcome_search_gap(outcome),
                                                                outcome->nodes};
    if (run->count++ == 0) {
        run->first_options = arena_text(arena, result->options);
        run->shards = arena_text(arena, result->shard);
    }
    if (run->shards && (!strchr(result->shard, ' ') || strcmp(run->shards, result->shard) != 0))
        run->shards = NULL;
    run->options = list_with(arena, run->options, result->options);
    run->version = list_with(arena, run->version, result->version);
    return arena->failed ? ERROR_MEMORY : ERROR_NONE;
}

/* Whether the file is another part of the same split. */
static bool is_next_shard(const RunInfo *run, const RunInfo *file)
{
    return run->shards && file->shards && !list_holds(run->shards, file->shards) &&
           strcmp(strrchr(run->shards, ' '), strrchr(file->shards, ' ')) == 0;
}

/* Whether two entries have the very same file. Shards may come from different working folders, so for them
 * the path as given is not enough. */
static bool is_same_file(const RunEntry *a, const RunEntry *b, bool shards)
{
    bool both_real = a->model.path[0] && b->model.path[0];
    return (both_real && strcmp(a->model.path, b->model.path) == 0) ||
           (strcmp(a->model.file, b->model.file) == 0 &&
            (!shards || !both_real || strcmp(a->checksum, b->checksum) == 0));
}

/* A file repeats a run if they share a model's very file. Unless they are known to be shards, it also does if
 * most of its models have partners there, as in a run on a copy of the tree. */
static Error find_repeat(Comparison *comparison, const RunInfo *run, const RunInfo *file, bool *repeats)
{
    if (file->count == 0)
        return ERROR_NONE;
    const Identity *earlier = comparison->models + run->first, *later = comparison->models + file->first;
    Match *matches = arena_array(&comparison->arena, file->count, sizeof *matches);
    Error error = matches ? identity_match(earlier, run->count, later, file->count, matches) : ERROR_MEMORY;
    bool shards = comparison->merging || is_next_shard(run, file);
    long paired = 0;
    for (int k = 0; !error && k < file->count; k++) {
        if (matches[k].partner == IDENTITY_NONE)
            continue;
        paired++;
        *repeats |= is_same_file(&comparison->entries[run->first + matches[k].partner],
                                 &comparison->entries[file->first + k], shards);
    }
    *repeats |= !shards && 2 * paired > file->count;
    return error;
}

static void join(Arena *arena, RunInfo *run, const RunInfo *file)
{
    run->files++;
    if (file->count == 0)
        return;
    if (run->count == 0)
        run->shards = file->shards;
    else
        run->shards = is_next_shard(run, file) ? list_with(arena, run->shards, file->shards) : NULL;
    run->count += file->count;
    run->first_options = file->first_options;
    run->options = list_with(arena, run->options, file->options);
    run->version = list_with(arena, run->version, file->version);
}

Error comparison_add(Comparison *comparison, const char *path, const char *label,
                     const Diagnostics *diagnostics)
{
    if (!GROW(comparison->runs, comparison->run_room, comparison->run_count + 1UL))
        return ERROR_MEMORY;
    RunInfo *file = &comparison->runs[comparison->run_count],
            *last = comparison->run_count > 0 ? file - 1 : NULL;
    *file = (RunInfo){arena_text(&comparison->arena, label), "", "", .files = 1,
                      .first = (int)comparison->entry_count};
    Error error = results_read(path, diagnostics, &comparison->layout, take_result, comparison);
    bool apart = !last || (file->count > 0 && last->count > 0 &&
                           strcmp(file->first_options, last->first_options) != 0);
    if (!error && !apart)
        error = find_repeat(comparison, last, file, &apart);
    if (apart)
        comparison->run_count++;
    else
        join(&comparison->arena, last, file);
    return comparison->arena.failed ? ERROR_MEMORY : error;
}

/* The models so far, as the latest run has each, and the model of each entry. */
typedef struct {
    Identity *models;
    int *model_of;
    Match *matches;
} Census;

static Error count_run(Comparison *comparison, const RunInfo *run, Census *census)
{
    const Identity *models = run->count > 0 ? comparison->models + run->first : NULL;
    Error error =
        identity_match(census->models, comparison->model_count, models, run->count, census->matches);
    for (int k = 0; !error && k < run->count; k++) {
        int partner = census->matches[k].partner;
        int model = census->model_of[run->first + k] =
            partner != IDENTITY_NONE ? partner : comparison->model_count++;
        census->models[model] = models[k];
    }
    return error;
}

static int by_path(const void *first, const void *second, void *models)
{
    const Identity *a = (Identity *)models + *(const int *)first,
                   *b = (Identity *)models + *(const int *)second;
    int order = strcmp(a->name, b->name);
    order = order ? order : strcmp(a->file, b->file);
    order = order ? order : strcmp(a->path, b->path);
    return order ? order : *(const int *)first - *(const int *)second;
}

/* The label of a model: the first of its name, file and real path that its neighbours in `order` lack. */
static const char *label_of(const Identity *models, const int *order, int count, int k)
{
    const Identity *model = &models[order[k]];
    bool shares_name = false, shares_file = false;
    for (int other = k - 1; other <= k + 1; other += 2)
        if (other >= 0 && other < count && strcmp(models[order[other]].name, model->name) == 0) {
            shares_name = true;
            shares_file |= strcmp(models[order[other]].file, model->file) == 0;
        }
    return shares_file && model->path[0]   ? model->path
           : shares_name && model->file[0] ? model->file
                                           : model->name;
}

static Error fill_grid(Comparison *comparison, const Census *census)
{
    Arena *arena = &comparison->arena;
    int count = comparison->model_count, *order = arena_ints(arena, count), *place = arena_ints(arena, count);
    comparison->grid = arena_array(arena, (size_t)count * comparison->run_count, sizeof(void *));
    comparison->labels = arena_array(arena, count, sizeof *comparison->labels);
    if (arena->failed)
        return ERROR_MEMORY;
    for (int k = 0; k < count; k++)
        order[k] = k;
    qsort_r(order, count, sizeof *order, by_path, census->models);
    for (int k = 0; k < count; k++) {
        place[order[k]] = k;
        comparison->labels[k] = label_of(census->models, order, count, k);
    }
    for (int run = 0; run < comparison->run_count; run++)
        for (int k = comparison->runs[run].first, end = k + comparison->runs[run].count; k < end; k++)
            comparison->grid[(size_t)place[census->model_of[k]] * comparison->run_count + run] =
                &comparison->entries[k];
    return ERROR_NONE;
}

Error comparison_finish(Comparison *comparison)
{
    Arena *arena = &comparison->arena;
    size_t count = comparison->entry_count;
    Census census = {arena_array(arena, count, sizeof(Identity)), arena_ints(arena, count),
                     arena_array(arena, count, sizeof(Match))};
    Error error = arena->failed ? ERROR_MEMORY : ERROR_NONE;
    for (int run = 0; !error && run < comparison->run_count; run++)
        error = count_run(comparison, &comparison->runs[run], &census);
    return error ? error : fill_grid(comparison, &census);
}

void comparison_free(Comparison *comparison)
{
    free(comparison->entries);
    free(comparison->models);
    free(comparison->runs);
    results_layout_free(&comparison->layout);
    arena_free(&comparison->arena);
}

RunSummary comparison_summary(const Comparison *comparison, int run, double shift)
{
    RunSummary summary = {.usage.peak_mb = NAN};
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
        summary.usage.cpu_seconds += entry->usage.cpu_seconds;
        summary.usage.peak_mb = fmax(summary.usage.peak_mb, entry->usage.peak_mb);
    }
    if (summary.common > 0) {
        summary.mean_seconds = larger(exp(summary.mean_seconds / summary.common) - shift, 0.0);
        summary.mean_iterations = exp(summary.mean_iterations / summary.common);
    }
    return summary;
}
