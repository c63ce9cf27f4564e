/* A comparison as JSON. */
#include "cli/report/views.h"
#include "io/stream/json.h"

#include <math.h>

static void put_run(FILE *stream, const Comparison *comparison, int run, double shift)
{
    const RunInfo *info = &comparison->runs[run];
    RunSummary summary = comparison_summary(comparison, run, shift);
    json_put_string(stream, run > 0 ? ", {" : "{", "label", info->label);
    json_put_string(stream, ", ", "options", info->options);
    json_put_string(stream, ", ", "version", info->version);
    json_put_number(stream, ", ", "files", info->files);
    json_put_number(stream, ", ", "models", summary.models);
    json_put_number(stream, ", ", "solved", summary.solved);
    json_put_number(stream, ", ", "common", summary.common);
    json_put_number(stream, ", ", "total_seconds", summary.seconds);
    json_put_number(stream, ", ", "mean_seconds", summary.mean_seconds);
    json_put_number(stream, ", ", "mean_iterations", summary.mean_iterations);
    json_put_number(stream, ", ", "cpu_seconds", summary.usage.cpu_seconds);
    json_put_number(stream, ", ", "peak_mb", summary.usage.peak_mb);
    fputc('}', stream);
}

static void put_entry(FILE *stream, const char *key, const RunEntry *entry)
{
    fprintf(stream, ", \"%s\": %s", key, entry ? "" : "null");
    if (!entry)
        return;
    json_put_string(stream, "{", "file", entry->model.file);
    json_put_string(stream, ", ", "status", status_name(entry->status));
    json_put_number(stream, ", ", "objective", entry->objective);
    if (entry->nodes >= 0) {
        json_put_number(stream, ", ", "bound", entry->bound);
        json_put_number(stream, ", ", "nodes", (double)entry->nodes);
    }
    json_put_number(stream, ", ", "iterations", (double)entry->iterations);
    json_put_number(stream, ", ", "solve_seconds", entry->seconds);
    json_put_number(stream, ", ", "cpu_seconds", entry->usage.cpu_seconds);
    json_put_number(stream, ", ", "peak_mb", entry->usage.peak_mb);
    fputc('}', stream);
}

static void put_changes(FILE *stream, const Comparison *comparison, const Criteria *criteria)
{
    static const char *const kinds[] = {[CHANGE_STATUS] = "status",
                                        [CHANGE_OBJECTIVE] = "objective",
                                        [CHANGE_GAP] = "gap",
                                        [CHANGE_SLOWER] = "slower"};
    const char *before = "{";
    for (int run = 1; run < comparison->run_count; run++)
        for (int model = 0; model < comparison->model_count; model++) {
            Change change = changes_find(comparison, criteria, model, run);
            if (change.kind == CHANGE_NONE)
                continue;
            json_put_number(stream, before, "run", run);
            json_put_string(stream, ", ", "model", comparison->labels[model]);
            json_put_string(stream, ", ", "kind", kinds[change.kind]);
            fprintf(stream, ", \"worse\": %s", change.worse ? "true" : "false");
            json_put_number(stream, ", ", "ratio", change.ratio);
            json_put_string(stream, ", ", "text", change.text);
            put_entry(stream, "before", comparison_at(comparison, model, 0));
            put_entry(stream, "after", comparison_at(comparison, model, run));
            fputc('}', stream);
            before = ", {";
        }
}

void comparison_write_json(FILE *stream, const Comparison *comparison, const Criteria *criteria, bool gate,
                           bool passed)
{
    static const char *const costs[] = {
        [COST_TIME] = "time", [COST_CPU] = "cpu", [COST_ITERATIONS] = "iterations"};
    json_put_string(stream, "{", "by", costs[criteria->by]);
    json_put_number(stream, ", ", "threshold", gate ? criteria->threshold : NAN);
    json_put_number(stream, ", ", "shift", criteria->shift);
    fprintf(stream, ", \"passed\": %s, \"runs\": [", passed ? "true" : "false");
    for (int run = 0; run < comparison->run_count; run++)
        put_run(stream, comparison, run, criteria->shift);
    fputs("], \"changes\": [", stream);
    put_changes(stream, comparison, criteria);
    fputs("]}\n", stream);
}
