#include "io/model/remarks.h"

#include "io/stream/spaces.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const WARNING_TOPIC[WARN_KINDS] = {
    [WARN_FREE_ROW] = "N rows that are left out",
    [WARN_REPEATED_COEFFICIENT] = "repeated coefficients",
    [WARN_REPEATED_SIDE] = "repeated right-hand sides or ranges",
    [WARN_RANGE_ON_FREE_ROW] = "ranges on N rows",
    [WARN_OTHER_SET] = "sets that are left out",
    [WARN_LATE_COLUMN] = "columns that COLUMNS does not name",
    [WARN_UNUSED_COLUMN] = "columns in no row and not in the objective",
    [WARN_ODD_NAME] = "names that look like formulas",
    [WARN_REPEATED_LABEL] = "repeated labels",
    [WARN_CONSTANT] = "constants in comments",
    [WARN_REPEATED_BOUND] = "repeated bounds",
    [WARN_NEGATIVE_UPPER] = "negative upper bounds",
    [WARN_REPEATED_QUADRATIC] = "repeated quadratic entries",
    [WARN_MIRROR_ENTRY] = "quadratic entries in both triangles",
    [WARN_RELAXED] = "parts that the relaxation leaves out",
    [WARN_AFTER_END] = "data after ENDATA",
    [WARN_SENSE] = "the sense of the objective",
    [WARN_ODD_SPACE] = "no-break spaces and their like",
};

void remarks_free(Remarks *remarks)
{
    for (int k = 0; k < remarks->warning_count; k++)
        free(remarks->warnings[k].text);
    free(remarks->unsupported.text);
}

/* A hint on an invisible character in the line, as the likely cause of an error. */
static const char *hidden_cause(const Line *line)
{
    if (!line || !line->text)
        return "";
    if (strstr(line->text, "\xe2\x88\x92") || strstr(line->text, "\xe2\x80\x93"))
        return " (the line holds a typographic dash)";
    return line->ended ? "" : " (the file ends in this line, and may be truncated)";
}

Error remarks_refuse(Remarks *remarks, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(remarks->error, sizeof remarks->error, format, arguments);
    va_end(arguments);
    size_t length = strlen(remarks->error);
    snprintf(remarks->error + length, sizeof remarks->error - length, "%s", hidden_cause(remarks->line));
    remarks->error_line = remarks->line_number;
    return ERROR_INPUT;
}

Error remarks_limit(Remarks *remarks, Error error, const char *what, int limit)
{
    return error == ERROR_TOO_LARGE ? remarks_refuse(remarks, "too many %s: the limit is %d", what, limit)
                                    : error;
}

void remarks_warn(Remarks *remarks, WarningKind kind, const char *format, ...)
{
    if (remarks->kind_count[kind]++ >= WARNINGS_PER_KIND)
        return;
    char text[REMARK_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    char *copy = strdup(text);
    if (copy)
        remarks->warnings[remarks->warning_count++] = (Remark){remarks->line_number, copy};
    remarks->warning_lost |= !copy;
}

Error remarks_unsupported(Remarks *remarks, const char *format, ...)
{
    if (remarks->unsupported.text)
        return ERROR_NONE;
    char text[REMARK_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    remarks->unsupported.text = strdup(text);
    remarks->unsupported.line = remarks->line_number;
    return remarks->unsupported.text ? ERROR_NONE : ERROR_MEMORY;
}

void remarks_leave_out(Remarks *remarks, const char *text)
{
    if (remarks->options->relax_integrality)
        remarks_warn(remarks, WARN_RELAXED, "%s", text);
}

Error remarks_add_indicator(Remarks *remarks, Builder *builder, Index i, Index j, double value)
{
    const char *name = names_get(builder->model.rows, i);
    name += *name == '\t'; /* the mark of a row that LP format has left unnamed */
    if (value != 0.0 && value != 1.0)
        return remarks_refuse(remarks, "the indicator of row '%.300s' needs the value 0 or 1", name);
    if (builder->rows[i].conditional)
        return remarks_refuse(remarks, "row '%.300s' has an indicator already", name);
    if (remarks->options->relax_integrality)
        remarks_warn(remarks, WARN_RELAXED, "the indicator row '%.300s' is left out", name);
    builder->rows[i].conditional = true;
    return discrete_add_indicator(&builder->model.discrete, (Indicator){i, j, value == 1.0});
}

void remarks_blank_spaces(Remarks *remarks, Line *line)
{
    OddSpaces spaces = spaces_to_blanks(line, remarks->inner_spaces_separate);
    if (spaces.replaced)
        remarks_warn(remarks, WARN_ODD_SPACE, "a no-break or other special space (U+%04X) is read as a blank",
                     (unsigned)spaces.replaced);
    remarks->has_inner_space |= spaces.inner;
}

static Error check_discrete(Remarks *remarks, const Model *model)
{
    const Indicator *odd = discrete_find_odd_indicator(&model->discrete, &model->problem);
    remarks->line_number = 0;
    if (odd)
        return remarks_refuse(remarks,
                              "column '%.300s' is the indicator of row '%.300s', so it must be binary",
                              names_get(model->columns, odd->column), names_get(model->rows, odd->row));
    if (model->discrete.set_count == 0)
        return ERROR_NONE;
    bool *seen = calloc(model->problem.n + 1UL, sizeof *seen);
    if (!seen)
        return ERROR_MEMORY;
    Index j = discrete_find_repeated_member(&model->discrete, seen);
    free(seen);
    return j < 0 ? ERROR_NONE
                 : remarks_refuse(remarks, "a special ordered set holds column '%.300s' twice",
                                  names_get(model->columns, j));
}

Error remarks_finish(Remarks *remarks, Builder *builder, int sense, Model *model)
{
    const ReadOptions *options = remarks->options;
    builder->model.unsupported = remarks->unsupported.text;
    builder->model.unsupported_line = remarks->unsupported.line;
    remarks->unsupported = (Remark){0};
    Error error = remarks->warning_lost        ? ERROR_MEMORY
                  : options->relax_integrality ? builder_relax(builder)
                                               : ERROR_NONE;
    if (error || (error = builder_finish(builder, options->sense ? options->sense : sense, model)))
        return error;
    error = check_discrete(remarks, model);
    if (error)
        model_free(model);
    return error;
}

void remarks_report(const Remarks *remarks, const Diagnostics *diagnostics)
{
    if (remarks->error[0]) {
        diagnostics_report(diagnostics, DIAGNOSTIC_ERROR, remarks->error_line, "%s", remarks->error);
        return;
    }
    for (int k = 0; k < remarks->warning_count; k++)
        diagnostics_report(diagnostics, DIAGNOSTIC_WARNING, remarks->warnings[k].line, "%s",
                           remarks->warnings[k].text);
    for (int kind = 0; kind < WARN_KINDS; kind++)
        if (remarks->kind_count[kind] > WARNINGS_PER_KIND)
            diagnostics_report(diagnostics, DIAGNOSTIC_WARNING, 0, "%ld more warnings about %s",
                               remarks->kind_count[kind] - WARNINGS_PER_KIND, WARNING_TOPIC[kind]);
}
