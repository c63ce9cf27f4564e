#include "io/model/mps/draft.h"

#include "io/stream/number.h"
#include "linalg/system/growth.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void draft_free(Draft *draft)
{
    builder_free(&draft->builder);
    names_free(draft->free_rows);
    names_free(draft->set_names);
    names_free(draft->rhs_sets.names);
    names_free(draft->range_sets.names);
    names_free(draft->bound_sets.names);
    free(draft->rows);
    free(draft->columns);
    free(draft->squares);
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
    return remarks_refuse(draft->remarks, "row '%.*s' is not declared in ROWS", FIELD_TEXT(name));
}

Error draft_add_column(Draft *draft, Field name, int *column)
{
    *column = names_count(draft->builder.model.columns);

    if (name.length == 0)
        return remarks_refuse(draft->remarks, "the name of the column is missing");
    if (!GROW(draft->columns, draft->column_room, *column + 1UL))
        return ERROR_MEMORY;
    draft->columns[*column] = (DraftColumn){0};
    return remarks_limit(draft->remarks, builder_add_column(&draft->builder, name.text, name.length),
                         "columns", BUILDER_MAX_NAMES);
}

Error draft_find_column(Draft *draft, Field name, int *column)
{
    *column = field_find(draft->builder.model.columns, name);
    if (*column >= 0)
        return ERROR_NONE;
    remarks_warn(draft->remarks, WARN_LATE_COLUMN, "column '%.*s' is not in COLUMNS; it is created here",
                 FIELD_TEXT(name));
    return draft_add_column(draft, name, column);
}

Error draft_number(Draft *draft, Field field, double *value)
{
    if (number_parse(field.text, field.length, value))
        return ERROR_NONE;
    return remarks_refuse(draft->remarks, "'%.*s' is not a number%s", FIELD_TEXT(field),
                          memchr(field.text, ',', field.length) ? ": the decimal mark is a point" : "");
}

Error draft_coefficient(Draft *draft, Field field, double *value)
{
    Error error = draft_number(draft, field, value);
    if (!error && !isfinite(*value))
        return remarks_refuse(draft->remarks, "the coefficient '%.*s' is infinite", FIELD_TEXT(field));
    return error;
}

Error draft_side(Draft *draft, Field field, double *value)
{
    Error error = draft_number(draft, field, value);
    if (!error)
        *value = model_side(*value);
    return error;
}
