/* From a draft to a model. */
#include "io/model/mps/sections.h"

#include <stdlib.h>
#include <string.h>

/* Hands the draft's entries over to A, with rows in ascending order. */
static Error build_matrix(Draft *draft, Sparse *a)
{
    for (int j = 0; j < a->cols; j++)
        a->start[j] = draft->columns[j].start;
    a->start[a->cols] = draft->entry_count;
    if (draft->entry_count == 0)
        return ERROR_NONE;
    free(a->index);
    free(a->value);
    a->index = draft->index;
    a->value = draft->value;
    draft->index = NULL;
    draft->value = NULL;
    if (!draft->unsorted)
        return ERROR_NONE;
    Sparse transpose;
    Error error = sparse_transpose(&transpose, a);
    sparse_free(a);
    if (!error)
        error = sparse_transpose(a, &transpose);
    sparse_free(&transpose);
    return error;
}

static Error drop_conditional_rows(Draft *draft)
{
    Problem *problem = &draft->model.problem;
    int *number = calloc(problem->m + 1UL, sizeof *number), kept = 0;
    Names *names = names_new();
    Error error = number && names ? ERROR_NONE : ERROR_MEMORY;
    for (int i = 0; !error && i < problem->m; i++) {
        number[i] = draft->rows[i].dropped ? -1 : kept++;
        if (number[i] < 0)
            continue;
        problem->row_lo[number[i]] = problem->row_lo[i];
        problem->row_up[number[i]] = problem->row_up[i];
        error = names_add(names, names_get(draft->model.rows, i), names_length(draft->model.rows, i));
    }
    Sparse part = {0};
    if (!error)
        error = sparse_select(&part, &problem->a, number, NULL);
    sparse_free(&problem->a);
    names_free(draft->model.rows);
    free(number);
    problem->a = part;
    problem->m = kept;
    draft->model.rows = names;
    return error;
}

Error mps_finish(Draft *draft, int sense)
{
    Model *model = &draft->model;
    Problem *problem = &model->problem;
    model->sense = sense;
    model->objective_name =
        strdup(draft->objective >= 0 ? names_get(draft->free_rows, draft->objective) : "");
    if (!model->name)
        model->name = strdup("");
    if (!model->objective_name || !model->name)
        return ERROR_MEMORY;
    Error error = problem_init(problem, names_count(model->rows), names_count(model->columns), 0, 0);
    if (!error)
        error = build_matrix(draft, &problem->a);
    sparse_free(&problem->q);
    if (!error)
        error = mps_build_square(draft, &problem->q);
    if (error)
        return error;

    vector_scale(sparse_count(&problem->q), problem->q.value, sense);
    problem->constant = sense * draft->constant + 0.0;
    for (int j = 0; j < problem->n; j++) {
        problem->c[j] = sense * draft->columns[j].cost + 0.0;
        mps_column_sides(draft, j, &problem->col_lo[j], &problem->col_up[j]);
    }
    bool conditional = false;
    for (int i = 0; i < problem->m; i++) {
        mps_row_sides(&draft->rows[i], &problem->row_lo[i], &problem->row_up[i]);
        conditional |= draft->rows[i].dropped;
    }
    if (draft->warning_lost)
        return ERROR_MEMORY;
    return conditional ? drop_conditional_rows(draft) : ERROR_NONE;
}
