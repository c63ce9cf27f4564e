#include "cli/batch/gate.h"

#include "cli/message.h"
#include "io/output.h"
#include "linalg/system/deadline.h"

#include <stdlib.h>
#include <string.h>

enum {
    NAME_WIDTH = 32,
    ABSENT_NAMED = 10
};

static Error read_reference(Gate *gate)
{
    Diagnostics diagnostics = message_diagnostics(gate->reference_path);
    Error error = expectations_read(gate->reference_path, &diagnostics, &gate->reference);
    Identity *models = error ? NULL : catalogue_identities(gate->catalogue);
    if (!error)
        error = models
                    ? expectations_assign(&gate->reference, models, (int)gate->catalogue->count, &diagnostics)
                    : ERROR_MEMORY;
    free(models);
    return error;
}

static void survey_models(Gate *gate)
{
    Tally *tally = &gate->tally;
    for (size_t k = 0; k < gate->catalogue->count; k++) {
        const Item *item = &gate->catalogue->items[k];
        if (!item->chosen)
            continue;
        tally->total++;
        tally->name_width = (int)clamp((double)strlen(catalogue_label(item)), tally->name_width, NAME_WIDTH);
        if (gate->reference_path && !expectations_list(&gate->reference, (int)k) && tally->unlisted++ == 0)
            message_print("%s does not list '%s'; such models are expected to be optimal",
                          gate->reference_path, catalogue_label(item));
    }
}

/* Over the models of all shards. */
static void survey_gaps(Gate *gate)
{
    Tally *tally = &gate->tally;
    const Names *unreadable = gate->catalogue->unreadable;
    for (size_t k = 0; k < gate->reference.count; k++) {
        const Expectation *row = &gate->reference.rows[k];
        const char *label = row->model.file;
        if (row->given || label[0] == '#')
            continue;
        if (tally->absent++ < ABSENT_NAMED)
            message_print("%s:%ld: '%s' is listed, but missing from the batch", gate->reference_path,
                          row->line, label);
        if (gate->require_all)
            junit_add(&gate->junit,
                      (JunitCase){label, 0.0, "listed in the reference, but missing from the batch",
                                  "missing", label, ""});
    }
    if (tally->absent > ABSENT_NAMED)
        message_print("%s: %ld more are missing", gate->reference_path, tally->absent - ABSENT_NAMED);
    for (; unreadable && tally->unreadable < names_count(unreadable); tally->unreadable++) {
        const char *folder = names_get(unreadable, (int)tally->unreadable);
        junit_add(&gate->junit,
                  (JunitCase){folder, 0.0, "the folder cannot be read", "input_error", folder, ""});
    }
}

int gate_open(Gate *gate, const Catalogue *catalogue, bool table, bool progress)
{
    gate->catalogue = catalogue;
    gate->tally = (Tally){.table = table,
                          .progress = progress,
                          .name_width = 6,
                          .skipped = catalogue->skipped,
                          .began = deadline_clock()};
    Error error = gate->reference_path ? read_reference(gate) : ERROR_NONE;
    if (error)
        return message_input_failed(gate->reference_path, error);
    if (gate->junit_path && (output_test(gate->junit_path) || junit_begin(&gate->junit)))
        return message_output_failed(gate->junit_path, ERROR_OUTPUT);
    survey_models(gate);
    survey_gaps(gate);
    tally_heading(&gate->tally);
    return 0;
}

void gate_add(Gate *gate, Item *item, const Outcome *outcome)
{
    char why[VERDICT_SIZE];
    int model = (int)(item - gate->catalogue->items);
    const char *failure =
        expectations_met(&gate->reference, model, outcome, gate->tolerance, why) ? NULL : why;
    item->done = true;
    tally_add(&gate->tally, item, outcome, failure);
    junit_add(&gate->junit, (JunitCase){catalogue_label(item), outcome->read_seconds + outcome->solve_seconds,
                                        failure, status_name(outcome->status), item->path, outcome->message});
}

int gate_close(Gate *gate)
{
    char why[64];
    long unfinished = gate->tally.total - gate->tally.done;
    snprintf(why, sizeof why, "%ld models were not run", unfinished);
    if (unfinished > 0)
        junit_add(&gate->junit,
                  (JunitCase){"cqp batch", 0.0, why, status_name(STATUS_INTERRUPTED), "cqp batch", ""});
    tally_summary(&gate->tally);
    Error error = gate->junit_path ? junit_write(&gate->junit, gate->junit_path) : ERROR_NONE;
    return error ? message_output_failed(gate->junit_path, error) : 0;
}

bool gate_passed(const Gate *gate)
{
    const Tally *tally = &gate->tally;
    return tally->done == tally->total && tally->unexpected == 0 && tally->unreadable == 0 &&
           !(gate->require_all && tally->absent > 0);
}

void gate_free(Gate *gate)
{
    junit_free(&gate->junit);
    expectations_free(&gate->reference);
}
