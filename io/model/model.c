#include "io/model/model.h"

#include <stdlib.h>
#include <string.h>

static Error select_names(const Names *all, int count, const int *chosen, Names **names)
{
    *names = names_new();
    Error error = *names ? ERROR_NONE : ERROR_MEMORY;
    for (int k = 0; !error && k < count; k++)
        error = names_add(*names, names_get(all, chosen[k]), names_length(all, chosen[k]));
    return error;
}

Error model_of_part(const Model *whole, Problem *part, const int *rows, const int *columns, Model *model)
{
    *model = (Model){.problem = *part,
                     .sense = 1.0,
                     .name = strdup(whole->name),
                     .objective_name = strdup(whole->objective_name)};
    *part = (Problem){0};
    if (!model->name || !model->objective_name)
        return ERROR_MEMORY;
    Error error = select_names(whole->rows, model->problem.m, rows, &model->rows);
    return error ? error : select_names(whole->columns, model->problem.n, columns, &model->columns);
}

void model_set_sense(Model *model, double sense)
{
    Problem *problem = &model->problem;
    if (sense == model->sense)
        return;
    model->sense = sense;
    problem->constant = 0.0 - problem->constant;
    for (Index j = 0; j < problem->n; j++)
        problem->c[j] = 0.0 - problem->c[j];
    vector_scale(sparse_count(&problem->q), problem->q.value, -1.0);
}

void model_free(Model *model)
{
    problem_free(&model->problem);
    free(model->name);
    free(model->objective_name);
    names_free(model->rows);
    names_free(model->columns);
    free(model->unsupported);
    *model = (Model){0};
}
