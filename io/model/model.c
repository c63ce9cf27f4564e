#include "io/model/model.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static Error select_names(const Names *all, int count, const int *chosen, int first, Names **names)
{
    *names = names_new();
    Error error = *names ? ERROR_NONE : ERROR_MEMORY;
    for (int k = 0; !error && k < count; k++)
        error = names_add(*names, names_get(all, chosen[k] - first), names_length(all, chosen[k] - first));
    return error;
}

Error model_of_part(const Model *whole, Problem *part, const Index *origin, Model *model)
{
    *model = (Model){.problem = *part,
                     .sense = 1.0,
                     .name = strdup(whole->name),
                     .objective_name = strdup(whole->objective_name)};
    *part = (Problem){0};
    if (!model->name || !model->objective_name)
        return ERROR_MEMORY;
    Error error = select_names(whole->rows, model->problem.m, origin + model->problem.n, whole->problem.n,
                               &model->rows);
    return error ? error : select_names(whole->columns, model->problem.n, origin, 0, &model->columns);
}

/* Up to `count` names. Each is the letter and its place, or the next number that is free. */
static Error complete_names(Names *names, char letter, int count)
{
    Error error = names ? ERROR_NONE : ERROR_MEMORY;
    for (long number = names ? names_count(names) : 0; !error && names_count(names) < count; number++) {
        char name[32];
        size_t length = (size_t)snprintf(name, sizeof name, "%c%ld", letter, number);
        if (names_find(names, name, length) < 0)
            error = names_add(names, name, length);
    }
    return error;
}

Error model_make_names(Model *model)
{
    Error error = complete_names(model->rows = names_new(), 'R', model->problem.m);
    return error ? error : complete_names(model->columns = names_new(), 'C', model->problem.n);
}

/* A list that has grown in vain keeps its spare names, for the next time. */
static Error reshape_names(Names **names, char letter, int before, int count, const int *origin, int first)
{
    if (!*names || count >= before)
        return *names ? complete_names(*names, letter, count) : ERROR_NONE;
    Names *kept;
    Error error = select_names(*names, count, origin, first, &kept);
    names_free(error ? kept : *names);
    *names = error ? *names : kept;
    return error;
}

Error model_reshape(Model *model, Problem *problem, const Index *origin)
{
    Problem old = model->problem;
    Discrete discrete, *own = &model->discrete;
    Error error = discrete_reshape(own, &old, problem->m, problem->n, origin, &discrete);
    if (!error)
        error = problem->m != old.m
                    ? reshape_names(&model->rows, 'R', old.m, problem->m, origin + problem->n, old.n)
                    : reshape_names(&model->columns, 'C', old.n, problem->n, origin, 0);
    discrete_free(error ? &discrete : own);
    if (!error) {
        model->problem = *problem;
        *own = discrete;
        *problem = old;
    }
    return error;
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
    discrete_free(&model->discrete);
    free(model->name);
    free(model->objective_name);
    names_free(model->rows);
    names_free(model->columns);
    free(model->unsupported);
    *model = (Model){0};
}
