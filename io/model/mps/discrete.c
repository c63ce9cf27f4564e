/* Markers, SOS and INDICATORS. */
#include "io/model/mps/sections.h"
#include "io/stream/number.h"

#include <string.h>

static int order_of(Field type)
{
    return field_is(type, "S1") ? 1 : field_is(type, "S2") ? 2 : 0;
}

Error mps_marker_line(Draft *draft, const Fields *fields)
{
    Field word = fields->field[fields->count - 1];
    if (field_is(word, "'INTORG'") || field_is(word, "'INTEND'")) {
        draft->inside_marker = field_is(word, "'INTORG'");
        return ERROR_NONE;
    }
    draft->inside_set = field_is(word, "'SOSORG'");
    if (field_is(word, "'SOSEND'"))
        return ERROR_NONE;
    if (!draft->inside_set)
        return remarks_refuse(draft->remarks, "unknown marker %.*s: expected 'INTORG' or 'INTEND'",
                              FIELD_TEXT(word));
    remarks_leave_out(draft->remarks, "the special ordered set (SOS) is left out");
    return discrete_add_set(&draft->builder.model.discrete,
                            fields->count == 4 && order_of(fields->field[0]) == 2 ? 2 : 1);
}

static Error find_declared_column(Draft *draft, Field name, int *column)
{
    *column = field_find(draft->builder.model.columns, name);
    return *column >= 0
               ? ERROR_NONE
               : remarks_refuse(draft->remarks, "column '%.*s' is not declared in COLUMNS", FIELD_TEXT(name));
}

static bool is_column(const Draft *draft, Field name)
{
    return field_find(draft->builder.model.columns, name) >= 0;
}

/* A set may be named S1, and so may a column. */
static bool opens_set(const Draft *draft, const Fields *fields)
{
    const Field *field = fields->field;
    double weight;
    if (!order_of(field[0]))
        return false;
    if (fields->count == 3)
        return !is_column(draft, field[1]) || field_find(draft->set_names, field[0]) < 0;
    return fields->count != 2 || !is_column(draft, field[0]) ||
           !number_parse(field[1].text, field[1].length, &weight);
}

static Error open_set(Draft *draft, const Fields *fields)
{
    int at = fields->count > 2 && field_is(fields->field[1], "SOS") ? 2 : 1;
    Field name = at < fields->count ? fields->field[at] : (Field){"", 0};
    draft->inside_set = true;
    Error error = name.length > 0 && field_find(draft->set_names, name) < 0
                      ? names_include(&draft->set_names, name.text, name.length)
                      : ERROR_NONE;
    return error ? error : discrete_add_set(&draft->builder.model.discrete, order_of(fields->field[0]));
}

/* A member is [SET] COLUMN [WEIGHT], or COLUMN:WEIGHT. Without a weight, it has that of its place. */
Error mps_set_line(Draft *draft, const Fields *fields)
{
    if (opens_set(draft, fields))
        return open_set(draft, fields);
    Discrete *discrete = &draft->builder.model.discrete;
    if (!draft->inside_set || fields->count > 3)
        return remarks_refuse(draft->remarks,
                              "a line of SOS needs S1 or S2, or after that a column and its weight");
    int at = fields->count == 3 || (fields->count == 2 && !is_column(draft, fields->field[0]) &&
                                    field_find(draft->set_names, fields->field[0]) >= 0);
    Field name = fields->field[at], number = at + 1 < fields->count ? fields->field[at + 1] : (Field){"", 0};
    const char *colon = memrchr(name.text, ':', name.length);
    if (colon && number.length == 0 && !is_column(draft, name)) {
        number = (Field){colon + 1, (int)(name.text + name.length - colon - 1)};
        name.length = (int)(colon - name.text);
    }
    int j;
    double weight = discrete->sets[discrete->set_count - 1].count + 1.0;
    Error error = find_declared_column(draft, name, &j);
    if (!error && number.length > 0)
        error = draft_coefficient(draft, number, &weight);
    return error ? error : discrete_add_member(discrete, j, weight);
}

Error mps_indicator_line(Draft *draft, const Fields *fields)
{
    if (fields->count != 4 || !field_is(fields->field[0], "IF"))
        return remarks_refuse(draft->remarks, "a line of INDICATORS needs IF, a row, a column and a value");
    int row, j;
    double value;
    Error error = draft_find_row(draft, fields->field[1], &row);
    if (error || row < 0 || (error = find_declared_column(draft, fields->field[2], &j)) ||
        (error = draft_number(draft, fields->field[3], &value)))
        return error;
    return remarks_add_indicator(draft->remarks, &draft->builder, row, j, value);
}
