/* The life of the object, and the changes that it takes. */
#include "core/methods/simplex/revised.h"

#include <stdlib.h>

static void allocate(Simplex *s)
{
    Arena *arena = &s->arena;
    Index m = s->m, total = s->total;
    s->lo = arena_unset(arena, total, sizeof(double));
    s->up = arena_unset(arena, total, sizeof(double));
    s->cost = arena_doubles(arena, total);
    s->value = arena_doubles(arena, total);
    s->d = arena_doubles(arena, total);
    s->move = arena_array(arena, total, 1);
    s->position = arena_unset(arena, total, sizeof(Index));
    s->basic = arena_unset(arena, m, sizeof(Basic));
    s->rho = indexed_new(arena, m);
    s->row = pivot_row_new(arena, &s->problem.a, s->move);
    s->column = indexed_new(arena, m);
    s->dual = (Dual){.ranking = ranking_new(arena, m),
                     .breakpoints = arena_unset(arena, total + 1UL, sizeof(Breakpoint)),
                     .tau = indexed_new(arena, m),
                     .flips = indexed_new(arena, m)};
    s->primal = (Primal){.ranking = ranking_new(arena, total),
                         .weight = arena_unset(arena, total, sizeof(double)),
                         .reference = arena_unset(arena, total, sizeof(bool))};
    s->dense = arena_unset(arena, m + 1UL, sizeof(double));
    s->stash = arena_unset(arena, m, sizeof(Basic));
    s->members = arena_unset(arena, total, sizeof(Index));
    s->order = arena_unset(arena, total, sizeof(Index));
}

static Error init(Simplex *s, const Problem *problem, const Scaling *scaling, const Deadline *deadline)
{
    Index m = problem->m, n = problem->n;
    *s = (Simplex){.m = m, .n = n, .total = n + m, .value_unit = 1.0, .cost_unit = 1.0, .phase = PHASE_BEGIN};
    if (problem_copy(&s->problem, problem) || scaling_init(&s->scaling, m, n))
        return ERROR_MEMORY;
    if (scaling) {
        scaling_copy(&s->scaling, scaling, m, n);
        scaling_apply_to_problem(scaling, &s->problem);
    }
    allocate(s);
    if (s->arena.failed)
        return ERROR_MEMORY;
    vector_copy(n, s->cost, s->problem.c);
    for (Index k = 0; k < s->total; k++) {
        s->lo[k] = problem_lower(&s->problem, k);
        s->up[k] = problem_upper(&s->problem, k);
        s->position[k] = -1;
    }
    return lu_init(&s->lu, &s->problem.a, deadline);
}

Error simplex_new(const Problem *problem, const Scaling *scaling, const Deadline *deadline, Simplex **simplex)
{
    Simplex *s = malloc(sizeof *s);
    Error error = s ? init(s, problem, scaling, deadline) : ERROR_MEMORY;
    if (error)
        simplex_free(s);
    *simplex = error ? NULL : s;
    return error;
}

void simplex_free(Simplex *s)
{
    if (!s)
        return;
    lu_free(&s->lu);
    arena_free(&s->arena);
    scaling_free(&s->scaling);
    problem_free(&s->problem);
    free(s);
}

void simplex_set_units(Simplex *s, double value, double cost)
{
    s->value_unit = value;
    s->cost_unit = cost;
}

void revised_begin_anew(Simplex *s)
{
    s->phase = PHASE_BEGIN;
    s->tight = false;
    s->lu.most_work = INFINITY;
    s->pushes.end = 0;
}

/* A basic variable takes its new bounds at once. For any other, the basic values change too. */
void simplex_set_bounds(Simplex *s, Index k, double lo, double up)
{
    double factor = 1.0 / revised_scale(s, k);
    double *own_lo = problem_lower_at(&s->problem, k), *own_up = problem_upper_at(&s->problem, k);
    if (*own_lo == lo * factor && *own_up == up * factor)
        return;
    bool stale = s->stale_bounds || s->position[k] < 0;
    s->stale_costs |= s->position[k] < 0 && s->move[k] == MOVE_NONE;
    revised_set_bounds(s, k, *own_lo = lo * factor, *own_up = up * factor);
    if (s->move[k] == MOVE_BOTH)
        revised_place(s, k, basis_nearest(s->value[k], s->lo[k], s->up[k]));
    s->stale_bounds = stale;
    revised_begin_anew(s);
}

void simplex_set_cost(Simplex *s, Index j, double cost)
{
    cost *= s->scaling.cost * s->scaling.col[j];
    if (s->problem.c[j] == cost)
        return;
    s->problem.c[j] = s->cost[j] = cost;
    s->stale_costs = true;
    revised_begin_anew(s);
}

void simplex_set_vectors(Simplex *s, const Problem *problem)
{
    for (Index j = 0; j < s->n; j++)
        simplex_set_cost(s, j, problem->c[j]);
    for (Index k = 0; k < s->total; k++)
        simplex_set_bounds(s, k, problem_lower(problem, k), problem_upper(problem, k));
    s->problem.constant = problem->constant * s->scaling.cost;
}

void simplex_get_basis(const Simplex *s, signed char *status)
{
    for (Index k = 0; k < s->total; k++)
        status[k] = (signed char)(s->position[k] >= 0       ? BASIS_BASIC
                                  : s->move[k] == MOVE_NONE ? basis_of_sign(s->d[k])
                                  : s->move[k] == MOVE_BOTH ? basis_nearest(s->value[k], s->lo[k], s->up[k])
                                                            : (BasisStatus)-s->move[k]);
}

void simplex_set_basis(Simplex *s, const signed char *status)
{
    revised_load(s, status, NULL);
    revised_begin_anew(s);
}

void simplex_save(const Simplex *s, const SimplexState *state)
{
    simplex_get_basis(s, state->status);
    for (Index k = 0; k < s->total; k++)
        state->weight[k] = s->position[k] >= 0 ? s->basic[s->position[k]].weight : 1.0;
}

void simplex_restore(Simplex *s, const SimplexState *state)
{
    revised_load(s, state->status, state->weight);
    revised_begin_anew(s);
}
