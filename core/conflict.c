#include "core/conflict.h"

#include "core/solve.h"

#include <math.h>
#include <stdlib.h>

/* Keeps the one side that the multiplier points at, or both if they cross. */
static void keep_side(double multiplier, double *lo, double *up)
{
    if (sides_cross(*lo, *up))
        return;
    if (multiplier <= 0.0)
        *lo = -INFINITY;
    if (multiplier >= 0.0)
        *up = INFINITY;
}

/* Drops a side for good if the problem stays infeasible without it. False if that is not decided. */
static bool try_without(Problem *problem, double *side, double infinite, const Settings *settings)
{
    double value = *side;
    if (value == infinite)
        return true;
    *side = infinite;
    Solution solution = {0};
    solve(problem, settings, NULL, NULL, &solution);
    Status status = solution.status;
    solution_free(&solution);
    if (status != STATUS_INFEASIBLE)
        *side = value;
    return status_is_proven(status);
}

static Error select_members(const Problem *all, Conflict *conflict, int *new_row, int *new_col)
{
    int m = 0, n = 0;
    for (int i = 0; i < all->m; i++) {
        bool member = all->row_lo[i] > -INFINITY || all->row_up[i] < INFINITY;
        conflict->row[m] = i;
        new_row[i] = member ? m++ : -1;
    }
    for (int j = 0; j < all->n; j++) {
        bool member = all->col_lo[j] > -INFINITY || all->col_up[j] < INFINITY;
        for (int k = all->a.start[j]; k < all->a.start[j + 1]; k++)
            member = member || new_row[all->a.index[k]] >= 0;
        conflict->col[n] = j;
        new_col[j] = member ? n++ : -1;
    }
    Problem *part = &conflict->problem;
    Error error = problem_init(part, m, n, 0, 0);
    if (error)
        return error;
    for (int i = 0; i < m; i++) {
        part->row_lo[i] = all->row_lo[conflict->row[i]];
        part->row_up[i] = all->row_up[conflict->row[i]];
    }
    for (int j = 0; j < n; j++) {
        part->col_lo[j] = all->col_lo[conflict->col[j]];
        part->col_up[j] = all->col_up[conflict->col[j]];
    }
    sparse_free(&part->a);
    return sparse_select(&part->a, &all->a, new_row, new_col);
}

static bool filter(Problem *work, const Point *farkas, const Settings *given)
{
    Settings settings = settings_default();
    settings.tol = given->tol;
    settings.threads = given->threads;
    settings.deadline = given->deadline;
    for (int j = 0; j <= work->n; j++)
        work->q.start[j] = 0;
    for (int j = 0; j < work->n; j++) {
        work->c[j] = 0.0;
        keep_side(farkas->z[j], &work->col_lo[j], &work->col_up[j]);
    }
    for (int i = 0; i < work->m; i++)
        keep_side(farkas->y[i], &work->row_lo[i], &work->row_up[i]);
    bool decided = true;
    for (int k = 0; k < work->m + work->n; k++) {
        if (deadline_reached(settings.deadline))
            return false;
        int j = k - work->m;
        decided &= try_without(work, j < 0 ? &work->row_lo[k] : &work->col_lo[j], -INFINITY, &settings);
        decided &= try_without(work, j < 0 ? &work->row_up[k] : &work->col_up[j], INFINITY, &settings);
    }
    return decided;
}

Error conflict_find(const Problem *problem, const Point *farkas, const Settings *settings, Conflict *conflict)
{
    *conflict = (Conflict){.row = calloc((size_t)problem->m + 1, sizeof(int)),
                           .col = calloc((size_t)problem->n + 1, sizeof(int))};
    Arena arena = {0};
    int *new_row = arena_ints(&arena, problem->m), *new_col = arena_ints(&arena, problem->n);
    Problem work = {0};
    Error error =
        arena.failed || !conflict->row || !conflict->col ? ERROR_MEMORY : problem_copy(&work, problem);
    if (!error) {
        conflict->irreducible = filter(&work, farkas, settings);
        error = select_members(&work, conflict, new_row, new_col);
    }
    problem_free(&work);
    arena_free(&arena);
    if (error)
        conflict_free(conflict);
    return error;
}

void conflict_free(Conflict *conflict)
{
    problem_free(&conflict->problem);
    free(conflict->row);
    free(conflict->col);
    *conflict = (Conflict){0};
}
