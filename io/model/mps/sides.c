/* RHS, RANGES and BOUNDS. */
#include "io/model/mps/sections.h"
#include "io/stream/number.h"

#include <math.h>

/* Notes the set that a line names; one without a name continues the last. Only set 0 counts. */
static Error enter_set(Draft *draft, DraftSets *sets, Field name, const char *section)
{
    if (name.length == 0)
        return ERROR_NONE;
    sets->current = field_find(sets->names, name);
    if (sets->current >= 0)
        return ERROR_NONE;
    sets->current = names_count(sets->names);
    if (sets->current > 0)
        remarks_warn(draft->remarks, WARN_OTHER_SET,
                     "%s set '%.*s' is left out; only the first, '%.300s', is used", section,
                     FIELD_TEXT(name), names_get(sets->names, 0));
    return names_include(&sets->names, name.text, name.length);
}

static void set_once(Draft *draft, Field row, const char *what, bool *given, double *place, double value)
{
    if (*given)
        remarks_warn(draft->remarks, WARN_REPEATED_SIDE, "repeated %s of row '%.*s'; the first is kept", what,
                     FIELD_TEXT(row));
    else
        *place = value;
    *given = true;
}

static Error set_rhs(Draft *draft, Field name, int row, double value)
{
    if (row == ROW_OBJECTIVE && !isfinite(value))
        return remarks_refuse(draft->remarks, "the constant of the objective is infinite");
    if (row == ROW_OBJECTIVE)
        set_once(draft, name, "right-hand side", &draft->has_constant, &draft->builder.constant, 0.0 - value);
    else if (row >= 0)
        set_once(draft, name, "right-hand side", &draft->rows[row].has_rhs, &draft->rows[row].rhs, value);
    return ERROR_NONE;
}

static Error set_range(Draft *draft, Field name, int row, double value)
{
    if (row < 0)
        remarks_warn(draft->remarks, WARN_RANGE_ON_FREE_ROW, "the range of N row '%.*s' is ignored",
                     FIELD_TEXT(name));
    else
        set_once(draft, name, "range", &draft->rows[row].has_range, &draft->rows[row].range, value);
    return ERROR_NONE;
}

static Error read_row_values(Draft *draft, const Fields *fields, const char *section, DraftSets *sets,
                             Error (*set)(Draft *, Field, int, double))
{
    if (fields->count < 2 || fields->count > 5)
        return remarks_refuse(draft->remarks, "a line of %s needs one or two pairs of row and value",
                              section);
    int named = fields->count % 2;
    Error error = named ? enter_set(draft, sets, fields->field[0], section) : ERROR_NONE;
    for (int k = named; !error && k < fields->count; k += 2) {
        int row;
        double value;
        error = draft_find_row(draft, fields->field[k], &row);
        if (!error) /* the constant of the objective is finite at any size */
            error = (row == ROW_OBJECTIVE ? draft_number : draft_side)(draft, fields->field[k + 1], &value);
        if (!error && sets->current == 0)
            error = set(draft, fields->field[k], row, value);
    }
    return error;
}

Error mps_rhs_line(Draft *draft, const Fields *fields)
{
    return read_row_values(draft, fields, "RHS", &draft->rhs_sets, set_rhs);
}

Error mps_range_line(Draft *draft, const Fields *fields)
{
    return read_row_values(draft, fields, "RANGES", &draft->range_sets, set_range);
}

void mps_row_sides(const DraftRow *row, double *lo, double *up)
{
    double width = row->has_range ? fabs(row->range) : row->type == 'E' ? 0.0 : INFINITY;
    *lo = *up = row->rhs;
    if (row->type == 'L' || (row->type == 'E' && row->range < 0.0))
        *lo = isinf(width) ? -INFINITY : row->rhs - width;
    else
        *up = isinf(width) ? INFINITY : row->rhs + width;
}

typedef struct {
    const char *code;
    bool has_value, sets_lo, sets_up;
    unsigned char column_type;
    double lo, up; /* where it has no value */
} BoundType;

static const BoundType BOUND_TYPES[] = {
    {"UP", true, false, true, 0, 0.0, 0.0},
    {"LO", true, true, false, 0, 0.0, 0.0},
    {"FX", true, true, true, 0, 0.0, 0.0},
    {"FR", false, true, true, 0, -INFINITY, INFINITY},
    {"MI", false, true, false, 0, -INFINITY, 0.0},
    {"PL", false, false, true, 0, 0.0, INFINITY},
    {"BV", false, true, true, COLUMN_INTEGER, 0.0, 1.0},
    {"LI", true, true, false, COLUMN_INTEGER, 0.0, 0.0},
    {"UI", true, false, true, COLUMN_INTEGER, 0.0, 0.0},
    {"SC", true, false, true, COLUMN_SEMI, 0.0, 0.0},
    {"SI", true, false, true, COLUMN_SEMI | COLUMN_INTEGER, 0.0, 0.0},
};

static const BoundType *bound_type(Field code)
{
    for (size_t k = 0; k < sizeof BOUND_TYPES / sizeof *BOUND_TYPES; k++)
        if (field_is(code, BOUND_TYPES[k].code))
            return &BOUND_TYPES[k];
    return NULL;
}

static void set_bound(Draft *draft, const BoundType *type, Field name, int j, double value)
{
    DraftColumn *column = &draft->columns[j];
    if ((type->sets_lo && column->lo_has_value) || (type->sets_up && column->up_has_value))
        remarks_warn(draft->remarks, WARN_REPEATED_BOUND,
                     "repeated bound on column '%.*s'; the first value is kept", FIELD_TEXT(name));
    if (type->sets_lo && !column->lo_has_value) {
        draft->builder.columns[j].lo = type->has_value ? value : type->lo;
        column->lo_has_value = type->has_value;
        column->lo_stated = true;
    }
    if (type->sets_up && !column->up_has_value) {
        draft->builder.columns[j].up = type->has_value ? value : type->up;
        column->up_has_value = type->has_value;
        column->up_line = draft->remarks->line_number;
    }
    column->has_bound_line = true;
    draft->builder.columns[j].type |= type->column_type;
}

/* Whether a line of BOUNDS names a set. Three fields are type, set and column, or type, column and value. */
static bool names_a_set(const Draft *draft, const BoundType *type, const Fields *fields)
{
    if (fields->count != 3)
        return fields->count == 4;
    Field first = fields->field[1], second = fields->field[2];
    double value;
    if (first.length == 0 || !number_parse(second.text, second.length, &value))
        return field_find(draft->builder.model.columns, first) < 0 || !type->has_value;
    if (field_find(draft->builder.model.columns, first) >= 0)
        return !type->has_value && field_find(draft->builder.model.columns, second) >= 0;
    return !type->has_value || field_find(draft->bound_sets.names, first) >= 0;
}

Error mps_bound_line(Draft *draft, const Fields *fields)
{
    const BoundType *type = bound_type(fields->field[0]);
    if (!type)
        return remarks_refuse(draft->remarks, "unknown bound type '%.*s'", FIELD_TEXT(fields->field[0]));
    int at = names_a_set(draft, type, fields) ? 2 : 1;
    if (fields->count > 4 || fields->count <= at + type->has_value)
        return remarks_refuse(draft->remarks, "a bound of type %s needs a column%s", type->code,
                              type->has_value ? " and a value" : "");
    double value = 0.0;
    Error error = at == 2 ? enter_set(draft, &draft->bound_sets, fields->field[1], "BOUNDS") : ERROR_NONE;
    if (!error && fields->count > at + 1)
        error = draft_side(draft, fields->field[at + 1], &value);
    if (error || draft->bound_sets.current != 0)
        return error;

    int j;
    Field name = fields->field[at];
    error = draft_find_column(draft, name, &j);
    if (!error)
        set_bound(draft, type, name, j, value);
    return error;
}

void mps_complete_bounds(Draft *draft, int j)
{
    const DraftColumn *column = &draft->columns[j];
    double *lo = &draft->builder.columns[j].lo, *up = &draft->builder.columns[j].up;
    if (column->marked && !column->has_bound_line)
        *up = 1.0;
    if (*up < 0.0 && !column->lo_stated) {
        *lo = -INFINITY;
        draft->remarks->line_number = column->up_line;
        remarks_warn(
            draft->remarks, WARN_NEGATIVE_UPPER,
            "column '%.300s' has a negative upper bound and no lower bound, which becomes minus infinity",
            names_get(draft->builder.model.columns, j));
    }
}
