#include "io/model/nl_read.h"

#include "io/model/nl/labels.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The lines of the header that count each kind of thing. */
enum {
    LINE_OF_SIZES = 2,
    LINE_OF_NONLINEAR = 3,
    LINE_OF_FUNCTIONS = 6,
    LINE_OF_INTEGERS = 7,
};

static Error note_obstacle(const NlOutline *outline, const Model *model, Remarks *remarks)
{
    static const struct {
        long line;
        const char *what;
    } obstacles[] = {
        [NL_LOGICAL_ROWS] = {LINE_OF_SIZES, "the model has logical constraints"},
        [NL_COMPLEMENTARITY] = {LINE_OF_NONLINEAR, "the model has complementarity constraints"},
        [NL_FUNCTIONS] = {LINE_OF_FUNCTIONS, "the model calls imported functions"},
        [NL_NONLINEAR_OBJECTIVE] = {LINE_OF_NONLINEAR, "the objective is neither linear nor quadratic"},
        [NL_NONLINEAR_ROW] = {LINE_OF_NONLINEAR, NULL},
    };
    remarks->line_number = obstacles[outline->obstacle].line;
    if (outline->obstacle == NL_NONLINEAR_ROW)
        return remarks_unsupported(remarks, "row '%.200s' is not linear",
                                   names_get(model->rows, outline->nonlinear_row));
    return remarks_unsupported(remarks, "%s", obstacles[outline->obstacle].what);
}

static Error note_outline(const NlOutline *outline, const Model *model, bool relax, Remarks *remarks)
{
    if (outline->obstacle)
        return note_obstacle(outline, model, remarks);
    remarks->line_number = LINE_OF_SIZES;
    if (outline->objectives > 1)
        remarks_warn(remarks, WARN_FREE_ROW, "of %d objectives, only the first is used", outline->objectives);
    remarks->line_number = LINE_OF_INTEGERS;
    if (outline->has_sets && relax)
        remarks_warn(remarks, WARN_RELAXED, "the special ordered sets are left out");
    if (relax || (outline->integers == 0 && !outline->has_sets))
        return ERROR_NONE;
    return remarks_unsupported(remarks, "the model has %s; " RELAX_ADVICE,
                               outline->has_sets ? "special ordered sets" : "integer columns");
}

static Error add_number(Builder *builder, NlNumber number, Remarks *remarks)
{
    int n = names_count(builder->model.columns), m = names_count(builder->model.rows);
    bool of_row = number.part == NL_ROW_LO || number.part == NL_ROW_UP || number.part == NL_ENTRY;
    bool is_side = number.part <= NL_ROW_UP;
    if (number.j < 0 || number.j >= n || number.i < 0 || number.i >= (of_row ? m : n))
        return remarks_refuse(remarks,
                              "the .nl file is damaged: a term names a column that it does not have");
    if (isnan(number.value) || (!is_side && isinf(number.value)))
        return remarks_refuse(
            remarks, "%s '%.200s' has a %s that is no finite number", of_row ? "row" : "column",
            of_row ? names_get(builder->model.rows, number.i) : names_get(builder->model.columns, number.j),
            is_side ? "side" : "coefficient");
    double value = (is_side ? model_side(number.value) : number.value) + 0.0;
    if (number.part == NL_ENTRY || number.part == NL_QUADRATIC) {
        Error error = value == 0.0 ? ERROR_NONE
                                   : (of_row ? builder_add_entry : builder_add_quadratic)(builder, number.i,
                                                                                          number.j, value);
        return remarks_limit(remarks, error, "coefficients", BUILDER_MAX_ENTRIES);
    }
    BuilderColumn *column = &builder->columns[number.j];
    if (of_row)
        *(number.part == NL_ROW_LO ? &builder->rows[number.i].lo : &builder->rows[number.i].up) = value;
    else
        *(number.part == NL_COST        ? &column->cost
          : number.part == NL_COLUMN_LO ? &column->lo
                                        : &column->up) = value;
    return ERROR_NONE;
}

static Error build(const char *path, NlReply reply, const ReadOptions *options, Remarks *remarks,
                   Model *model)
{
    NlOutline outline;
    memcpy(&outline, reply.bytes, sizeof outline);
    Builder builder;
    Error error = builder_init(&builder);
    if (!error)
        error = nl_label(path, &outline, options->deadline, remarks, &builder);
    if (!error && !isfinite(outline.constant))
        error = remarks_refuse(remarks, "the objective has a constant that is no finite number");
    builder.constant = outline.constant;
    for (size_t at = sizeof outline; !error && at + sizeof(NlNumber) <= reply.size; at += sizeof(NlNumber)) {
        NlNumber number;
        memcpy(&number, reply.bytes + at, sizeof number);
        error = add_number(&builder, number, remarks);
    }
    if (!error)
        error = note_outline(&outline, &builder.model, options->relax_integrality, remarks);
    if (!error)
        error = remarks_finish(remarks, &builder,
                               options->sense     ? options->sense
                               : outline.maximize ? -1
                                                  : 1,
                               model);
    builder_free(&builder);
    return error;
}

Error nl_read(const char *path, Source *source, const ReadOptions *options, Remarks *remarks, Model *model)
{
    NlReply reply;
    remarks->line_number = 0;
    Error error = nl_run(source, nl_extract, NULL, options->deadline, remarks, &reply);
    if (!error)
        error = build(path, reply, options, remarks, model);
    free(reply.bytes);
    return error;
}
