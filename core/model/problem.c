#include "core/model/problem.h"

#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

/* Adds the vectors to a problem whose matrices were made with the outcome `error`. */
static Error add_vectors(Problem *problem, Error error)
{
    if (!error) {
        problem->c = vector_new(problem->n, 0.0);
        problem->row_lo = vector_new(problem->m, -INFINITY);
        problem->row_up = vector_new(problem->m, INFINITY);
        problem->col_lo = vector_new(problem->n, -INFINITY);
        problem->col_up = vector_new(problem->n, INFINITY);
        if (problem->c && problem->row_lo && problem->row_up && problem->col_lo && problem->col_up)
            return ERROR_NONE;
        error = ERROR_MEMORY;
    }
    problem_free(problem);
    return error;
}

Error problem_init(Problem *problem, int m, int n, long a_capacity, long q_capacity)
{
    *problem = (Problem){.m = m, .n = n};
    Error error = sparse_init(&problem->a, m, n, a_capacity);
    if (!error)
        error = sparse_init(&problem->q, n, n, q_capacity);
    return add_vectors(problem, error);
}

Error problem_copy(Problem *copy, const Problem *problem)
{
    int m = problem->m, n = problem->n;
    *copy = (Problem){.m = m, .n = n, .constant = problem->constant};
    Error error = sparse_copy(&copy->a, &problem->a);
    if (!error)
        error = sparse_copy(&copy->q, &problem->q);
    error = add_vectors(copy, error);
    if (error)
        return error;
    vector_copy(n, copy->c, problem->c);
    vector_copy(m, copy->row_lo, problem->row_lo);
    vector_copy(m, copy->row_up, problem->row_up);
    vector_copy(n, copy->col_lo, problem->col_lo);
    vector_copy(n, copy->col_up, problem->col_up);
    return ERROR_NONE;
}

void problem_free(Problem *problem)
{
    sparse_free(&problem->a);
    sparse_free(&problem->q);
    free(problem->c);
    free(problem->row_lo);
    free(problem->row_up);
    free(problem->col_lo);
    free(problem->col_up);
    *problem = (Problem){0};
}

bool sides_cross(double lo, double up)
{
    return lo > up || lo == INFINITY || up == -INFINITY;
}

int problem_find_crossed_sides(const Problem *problem)
{
    for (int j = 0; j < problem->n; j++)
        if (sides_cross(problem->col_lo[j], problem->col_up[j]))
            return j;
    for (int i = 0; i < problem->m; i++)
        if (sides_cross(problem->row_lo[i], problem->row_up[i]))
            return problem->n + i;
    return -1;
}
