#include "io/model/builder.h"

#include "io/stream/spaces.h"
#include "linalg/system/growth.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Error builder_init(Builder *builder)
{
    *builder = (Builder){.model = {.rows = names_new(), .columns = names_new()}};
    return builder->model.rows && builder->model.columns ? ERROR_NONE : ERROR_MEMORY;
}

static void entries_free(BuilderEntries *entries)
{
    free(entries->row);
    free(entries->col);
    free(entries->value);
    *entries = (BuilderEntries){0};
}

void builder_free(Builder *builder)
{
    model_free(&builder->model);
    free(builder->rows);
    free(builder->columns);
    entries_free(&builder->a);
    entries_free(&builder->q);
    *builder = (Builder){0};
}

Error builder_set_name(Builder *builder, const char *name, size_t length)
{
    char *text = builder->model.name = strndup(name, length);
    if (!text)
        return ERROR_MEMORY;
    size_t kept = 0;
    for (size_t at = 0; at < length;) {
        int space = name[at] == '\t' ? 1 : spaces_length(text, at);
        memset(text + at, ' ', space);
        text[kept++] = text[at];
        at += space > 0 ? space : 1;
    }
    text[kept] = '\0';
    const char *trimmed = spaces_trim(text);
    memmove(text, trimmed, strlen(trimmed) + 1);
    return ERROR_NONE;
}

Error builder_add_row(Builder *builder, const char *name, size_t length)
{
    Index i = names_count(builder->model.rows);
    if (i >= BUILDER_MAX_NAMES)
        return ERROR_TOO_LARGE;
    if (!GROW(builder->rows, builder->row_room, i + 1UL))
        return ERROR_MEMORY;
    builder->rows[i] = (BuilderRow){.lo = -INFINITY, .up = INFINITY};
    return names_add(builder->model.rows, name, length);
}

Error builder_add_column(Builder *builder, const char *name, size_t length)
{
    Index j = names_count(builder->model.columns);
    if (j >= BUILDER_MAX_NAMES)
        return ERROR_TOO_LARGE;
    if (!GROW(builder->columns, builder->column_room, j + 1UL))
        return ERROR_MEMORY;
    builder->columns[j] = (BuilderColumn){.up = INFINITY};
    return names_add(builder->model.columns, name, length);
}

static bool entries_grow(BuilderEntries *entries)
{
    size_t needed = entries->room + 1, row_room = entries->room, col_room = entries->room;
    return GROW(entries->row, row_room, needed) && GROW(entries->col, col_room, needed) &&
           GROW(entries->value, entries->room, needed);
}

static Error entries_add(BuilderEntries *entries, Index i, Index j, double value)
{
    Nonzero at = entries->count;
    if (value == 0.0)
        return ERROR_NONE;
    if ((size_t)at == entries->room && !entries_grow(entries))
        return ERROR_MEMORY;
    if (at > 0)
        entries->unsorted |=
            entries->col[at - 1] > j || (entries->col[at - 1] == j && entries->row[at - 1] >= i);
    entries->row[at] = i;
    entries->col[at] = j;
    entries->value[at] = value;
    entries->count++;
    return ERROR_NONE;
}

Error builder_add_entry(Builder *builder, Index i, Index j, double value)
{
    return builder->a.count < BUILDER_MAX_ENTRIES ? entries_add(&builder->a, i, j, value) : ERROR_TOO_LARGE;
}

Error builder_add_quadratic(Builder *builder, Index i, Index j, double value)
{
    if (builder->q.count >= 2 * BUILDER_MAX_ENTRIES)
        return ERROR_TOO_LARGE;
    Error error = entries_add(&builder->q, i, j, value);
    return error || i == j ? error : entries_add(&builder->q, j, i, value);
}

/* Fills an empty matrix, and frees the entries. If they are sorted, the matrix takes over their arrays. */
static Error build_matrix(BuilderEntries *entries, Sparse *a)
{
    Error error = ERROR_NONE;
    if (entries->unsorted) {
        Index rows = a->rows, cols = a->cols;
        sparse_free(a);
        error =
            sparse_from_entries(a, rows, cols, entries->count, entries->row, entries->col, entries->value);
    } else if (entries->count > 0) {
        for (Nonzero k = 0; k < entries->count; k++)
            a->start[entries->col[k] + 1]++;
        for (Index j = 0; j < a->cols; j++)
            a->start[j + 1] += a->start[j];
        free(a->index);
        free(a->value);
        a->index = entries->row;
        a->value = entries->value;
        entries->row = NULL;
        entries->value = NULL;
    }
    entries_free(entries);
    return error;
}

Error builder_take_quadratic(Builder *builder, Sparse *q)
{
    Index n = names_count(builder->model.columns);
    Error error = sparse_init(q, n, n, 0);
    return error ? error : build_matrix(&builder->q, q);
}

/* Takes the conditional rows out of the names, the rows and the entries. */
static Error remove_conditional_rows(Builder *builder)
{
    Names *all = builder->model.rows, *kept = names_new();
    Index *number = calloc(names_count(all) + 1UL, sizeof *number);
    Error error = number && kept ? ERROR_NONE : ERROR_MEMORY;
    for (Index i = 0; !error && i < names_count(all); i++) {
        number[i] = builder->rows[i].conditional ? -1 : names_count(kept);
        if (number[i] < 0)
            continue;
        builder->rows[number[i]] = builder->rows[i];
        error = names_add(kept, names_get(all, i), names_length(all, i));
    }
    BuilderEntries *a = &builder->a;
    Nonzero count = 0;
    for (Nonzero k = 0; !error && k < a->count; k++)
        if (number[a->row[k]] >= 0) {
            a->row[count] = number[a->row[k]];
            a->col[count] = a->col[k];
            a->value[count++] = a->value[k];
        }
    a->count = count;
    builder->model.rows = kept;
    names_free(all);
    free(number);
    return error;
}

Error builder_relax(Builder *builder)
{
    Model *model = &builder->model;
    bool has_indicators = model->discrete.indicator_count > 0;
    model->relaxed |= discrete_is_present(&model->discrete);
    discrete_free(&model->discrete);
    for (Index j = 0; j < names_count(model->columns); j++) {
        BuilderColumn *column = &builder->columns[j];
        if (column->type & COLUMN_SEMI)
            bounds_admit_zero(&column->lo, &column->up);
        model->relaxed |= column->type != 0;
        column->type = 0;
    }
    return has_indicators ? remove_conditional_rows(builder) : ERROR_NONE;
}

static Error build_discrete(Builder *builder, Index n, Discrete *discrete)
{
    for (Index j = 0; j < n; j++) {
        if (builder->columns[j].type && !discrete->type && !(discrete->type = calloc(n, 1)))
            return ERROR_MEMORY;
        if (discrete->type)
            discrete->type[j] = builder->columns[j].type;
    }
    return discrete_sort_sets(discrete);
}

static Error build_problem(Builder *builder, Problem *problem)
{
    Error error =
        problem_init(problem, names_count(builder->model.rows), names_count(builder->model.columns), 0, 0);
    if (!error)
        error = build_matrix(&builder->a, &problem->a);
    if (!error)
        error = build_matrix(&builder->q, &problem->q);
    if (error)
        return error;
    problem->constant = builder->constant + 0.0;
    for (Index j = 0; j < problem->n; j++) {
        problem->c[j] = builder->columns[j].cost + 0.0;
        problem->col_lo[j] = builder->columns[j].lo;
        problem->col_up[j] = builder->columns[j].up;
    }
    for (Index i = 0; i < problem->m; i++) {
        problem->row_lo[i] = builder->rows[i].lo;
        problem->row_up[i] = builder->rows[i].up;
    }
    return ERROR_NONE;
}

Error builder_finish(Builder *builder, double sense, Model *model)
{
    Model *built = &builder->model;
    if (!built->name)
        built->name = strdup("");
    if (!built->objective_name)
        built->objective_name = strdup("");
    Error error = built->name && built->objective_name ? ERROR_NONE : ERROR_MEMORY;
    if (!error)
        error = build_discrete(builder, names_count(built->columns), &built->discrete);
    if (!error)
        error = build_problem(builder, &built->problem);
    if (error)
        return error;
    built->sense = 1.0;
    model_set_sense(built, sense);
    *model = *built;
    *built = (Model){0};
    return ERROR_NONE;
}
