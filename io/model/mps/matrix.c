/* ROWS and COLUMNS. */
#include "io/model/mps/sections.h"
#include "io/stream/number.h"
#include "linalg/system/growth.h"

#include <ctype.h>
#include <string.h>

/* Each of several objectives is an N row with a priority, a weight and two tolerances. */
static bool is_ranked_objective(const Fields *fields)
{
    double number;
    for (int k = 2; k < fields->count; k++)
        if (!number_parse(fields->field[k].text, fields->field[k].length, &number))
            return false;
    return fields->count == 6 && field_is(fields->field[0], "N");
}

Error mps_row_line(Draft *draft, const Fields *fields)
{
    if (is_ranked_objective(fields)) {
        if (remarks_unsupported(draft->remarks, SEVERAL_OBJECTIVES))
            return ERROR_MEMORY;
    } else if (fields->count != 2 || fields->field[1].length == 0) {
        return remarks_refuse(draft->remarks, "a line of ROWS needs a type and a name");
    }
    Field name = fields->field[1];
    char type = (char)toupper((unsigned char)fields->field[0].text[0]);
    if (fields->field[0].length != 1 || !strchr("NELG", type))
        return remarks_refuse(draft->remarks, "unknown row type '%.*s': expected N, E, L or G",
                              FIELD_TEXT(fields->field[0]));
    if (field_find(draft->builder.model.rows, name) >= 0 || field_find(draft->free_rows, name) >= 0)
        return remarks_refuse(draft->remarks, "row '%.*s' is declared twice", FIELD_TEXT(name));
    int count = names_count(draft->builder.model.rows);
    if (count + names_count(draft->free_rows) >= BUILDER_MAX_NAMES)
        return remarks_limit(draft->remarks, ERROR_TOO_LARGE, "rows", BUILDER_MAX_NAMES);
    if (type == 'N')
        return names_include(&draft->free_rows, name.text, name.length);

    if (!GROW(draft->rows, draft->row_room, count + 1UL))
        return ERROR_MEMORY;
    draft->rows[count] = (DraftRow){.type = type};
    return builder_add_row(&draft->builder, name.text, name.length);
}

Error mps_choose_objective(Draft *draft, const char *name)
{
    int count = names_count(draft->free_rows);
    draft->objective = name ? names_find(draft->free_rows, name, strlen(name)) : count > 0 ? 0 : -1;
    if (name && draft->objective < 0)
        return remarks_refuse(draft->remarks, "OBJNAME names '%.300s', which is not an N row", name);
    draft->remarks->line_number = 0;
    for (int k = 0; k < count; k++)
        if (k != draft->objective)
            remarks_warn(draft->remarks, WARN_FREE_ROW,
                         "N row '%.300s' is left out; the objective is '%.300s'",
                         names_get(draft->free_rows, k), names_get(draft->free_rows, draft->objective));
    return ERROR_NONE;
}

static Error add_coefficient(Draft *draft, Field row_name, Field number)
{
    int row, j = draft->current_column;
    double value;
    Error error = draft_find_row(draft, row_name, &row);
    if (!error)
        error = draft_coefficient(draft, number, &value);
    if (error || row == ROW_LEFT_OUT)
        return error;
    DraftColumn *column = &draft->columns[j];
    if (row == ROW_OBJECTIVE ? column->has_cost : draft->rows[row].last_column == j + 1) {
        remarks_warn(draft->remarks, WARN_REPEATED_COEFFICIENT,
                     "repeated coefficient of column '%.300s' in row '%.*s'; the first is kept",
                     names_get(draft->builder.model.columns, j), FIELD_TEXT(row_name));
        return ERROR_NONE;
    }
    if (row == ROW_OBJECTIVE) {
        column->has_cost = true;
        draft->builder.columns[j].cost = value;
        return ERROR_NONE;
    }
    draft->rows[row].last_column = j + 1;
    return remarks_limit(draft->remarks, builder_add_entry(&draft->builder, row, j, value), "coefficients",
                         BUILDER_MAX_ENTRIES);
}

static Error enter_column(Draft *draft, Field name)
{
    if (draft->current_column >= 0 &&
        (name.length == 0 ||
         names_match(draft->builder.model.columns, draft->current_column, name.text, name.length)))
        return ERROR_NONE;
    if (field_find(draft->builder.model.columns, name) >= 0)
        return remarks_refuse(draft->remarks,
                              "column '%.*s' returns after other columns: its lines must stand together",
                              FIELD_TEXT(name));
    Error error = draft_add_column(draft, name, &draft->current_column);
    if (error)
        return error;
    Index j = draft->current_column;
    draft->columns[j].marked = draft->inside_marker;
    draft->builder.columns[j].type = draft->inside_marker ? COLUMN_INTEGER : 0;
    return draft->inside_set ? discrete_add_member(&draft->builder.model.discrete, j, j + 1.0) : ERROR_NONE;
}

Error mps_column_line(Draft *draft, const Fields *fields)
{
    const Field *field = fields->field;
    int count = fields->count;
    if (count >= 3 && count <= 4 && field[count - 1].text[0] == '\'' &&
        field_is(field[count - 2], "'MARKER'"))
        return mps_marker_line(draft, fields);
    if (count != 3 && count != 5)
        return remarks_refuse(draft->remarks,
                              "a line of COLUMNS needs a column and one or two pairs of row and value");
    Error error = enter_column(draft, field[0]);
    for (int k = 1; !error && k < count; k += 2)
        error = add_coefficient(draft, field[k], field[k + 1]);
    return error;
}
