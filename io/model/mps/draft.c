#include "io/model/mps/draft.h"

#include "io/stream/growth.h"
#include "io/stream/number.h"

#include <math.h>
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
    [WARN_REPEATED_BOUND] = "repeated bounds",
    [WARN_NEGATIVE_UPPER] = "negative upper bounds",
    [WARN_REPEATED_QUADRATIC] = "repeated quadratic entries",
    [WARN_MIRROR_ENTRY] = "quadratic entries in both triangles",
    [WARN_RELAXED] = "parts that the relaxation leaves out",
    [WARN_AFTER_END] = "data after ENDATA",
    [WARN_SENSE] = "the sense of the objective",
    [WARN_ODD_SPACE] = "no-break spaces and their like",
};

Error draft_init(Draft *draft, const MpsOptions *options)
{
    *draft = (Draft){.options = options, .objective = -1, .current_column = -1};
    Names **lists[] = {&draft->free_rows, &draft->rhs_sets.names, &draft->range_sets.names,
                       &draft->bound_sets.names};
    for (size_t k = 0; k < sizeof lists / sizeof *lists; k++) {
        *lists[k] = names_new();
        if (!*lists[k])
            return ERROR_MEMORY;
    }
    return builder_init(&draft->builder);
}

void draft_free(Draft *draft)
{
    builder_free(&draft->builder);
    model_free(&draft->model);
    names_free(draft->free_rows);
    names_free(draft->rhs_sets.names);
    names_free(draft->range_sets.names);
    names_free(draft->bound_sets.names);
    free(draft->rows);
    free(draft->columns);

    free(draft->squares);
    for (int k = 0; k < draft->warning_count; k++)
        free(draft->warnings[k].text);
    *draft = (Draft){0};
}

/* A likely cause that the line does not show to the eye. */
static const char *hidden_cause(const Line *line)
{
    if (!line || !line->text)
        return "";
    if (strstr(line->text, "\xe2\x88\x92") || strstr(line->text, "\xe2\x80\x93"))
        return " (the line holds a typographic dash)";
    return line->ended ? "" : " (the file ends in this line, and may be truncated)";
}

Error draft_refuse(Draft *draft, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(draft->error, sizeof draft->error, format, arguments);
    va_end(arguments);
    size_t length = strlen(draft->error);
    snprintf(draft->error + length, sizeof draft->error - length, "%s", hidden_cause(draft->line));
    draft->error_line = draft->line_number;
    return ERROR_INPUT;
}

Error draft_limit(Draft *draft, Error error, const char *what, int limit)
{
    return error == ERROR_TOO_LARGE ? draft_refuse(draft, "too many %s: the limit is %d", what, limit)
                                    : error;
}

void draft_warn(Draft *draft, WarningKind kind, const char *format, ...)
{
    if (draft->kind_count[kind]++ >= WARNINGS_PER_KIND)
        return;
    char text[DRAFT_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    char *copy = strdup(text);
    if (copy)
        draft->warnings[draft->warning_count++] = (Remark){draft->line_number, copy};
    draft->warning_lost |= !copy;
}

Error draft_unsupported(Draft *draft, const char *format, ...)
{
    if (draft->builder.model.unsupported)
        return ERROR_NONE;
    char text[DRAFT_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    draft->builder.model.unsupported = strdup(text);
    draft->builder.model.unsupported_line = draft->line_number;
    return draft->builder.model.unsupported ? ERROR_NONE : ERROR_MEMORY;
}

void draft_report(const Draft *draft, const Diagnostics *diagnostics)
{
    if (draft->error[0]) {
        diagnostics_report(diagnostics, DIAGNOSTIC_ERROR, draft->error_line, "%s", draft->error);
        return;
    }
    for (int k = 0; k < draft->warning_count; k++)
        diagnostics_report(diagnostics, DIAGNOSTIC_WARNING, draft->warnings[k].line, "%s",
                           draft->warnings[k].text);
    for (int kind = 0; kind < WARN_KINDS; kind++)
        if (draft->kind_count[kind] > WARNINGS_PER_KIND)
            diagnostics_report(diagnostics, DIAGNOSTIC_WARNING, 0, "%ld more warnings about %s",
                               draft->kind_count[kind] - WARNINGS_PER_KIND, WARNING_TOPIC[kind]);
}

Error draft_find_row(Draft *draft, Field name, int *row)
{
    *row = ROW_OBJECTIVE;
    if (draft->objective >= 0 && names_match(draft->free_rows, draft->objective, name.text, name.length))
        return ERROR_NONE;
    *row = field_find(draft->builder.model.rows, name);
    if (*row >= 0)
        return ERROR_NONE;
    *row = ROW_LEFT_OUT;
    if (field_find(draft->free_rows, name) >= 0)
        return ERROR_NONE;
    return draft_refuse(draft, "row '%.*s' is not declared in ROWS", FIELD_TEXT(name));
}

Error draft_add_column(Draft *draft, Field name, int *column)
{
    *column = names_count(draft->builder.model.columns);

    if (name.length == 0)
        return draft_refuse(draft, "the name of the column is missing");
    DraftColumn *columns =
        growth_reserve(draft->columns, &draft->column_room, *column + 1UL, sizeof *columns);
    if (!columns)
        return ERROR_MEMORY;
    draft->columns = columns;
    columns[*column] = (DraftColumn){0};
    return draft_limit(draft, builder_add_column(&draft->builder, name.text, name.length), "columns",
                       BUILDER_MAX_NAMES);
}

Error draft_find_column(Draft *draft, Field name, int *column)
{
    *column = field_find(draft->builder.model.columns, name);
    if (*column >= 0)
        return ERROR_NONE;
    draft_warn(draft, WARN_LATE_COLUMN, "column '%.*s' is not in COLUMNS; it is created here",
               FIELD_TEXT(name));
    return draft_add_column(draft, name, column);
}

Error draft_number(Draft *draft, Field field, double *value)
{
    if (number_parse(field.text, field.length, value))
        return ERROR_NONE;
    return draft_refuse(draft, "'%.*s' is not a number%s", FIELD_TEXT(field),
                        memchr(field.text, ',', field.length) ? ": the decimal mark is a point" : "");
}

Error draft_coefficient(Draft *draft, Field field, double *value)
{
    Error error = draft_number(draft, field, value);
    if (!error && !isfinite(*value))
        return draft_refuse(draft, "the coefficient '%.*s' is infinite", FIELD_TEXT(field));
    return error;
}

Error draft_side(Draft *draft, Field field, double *value)
{
    Error error = draft_number(draft, field, value);
    if (!error && fabs(*value) >= MODEL_INFINITY)
        *value = copysign(INFINITY, *value);
    return error;
}
