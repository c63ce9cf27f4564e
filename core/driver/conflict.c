#include "core/driver/conflict.h"

#include "core/driver/solve.h"
#include "core/model/basis.h"
#include "core/model/reshape.h"
#include "core/prepare/units.h"
#include "core/run/ray_refiner.h"

#include <math.h>
#include <stdlib.h>

/* Without a side whose multiplier is below this fraction of the largest, the rest may be feasible only so far
 * out that it still counts as infeasible. */
static const double MIN_MULTIPLIER = 1e-9;

/* Keeps the sides that the ray points at, and those that cross. */
static void keep_support(Problem *problem, const Point *ray)
{
    for (Index k = 0; k < problem->n + problem->m; k++) {
        double multiplier = point_multiplier(ray, k);
        if (sides_cross(*problem_lower_at(problem, k), *problem_upper_at(problem, k)))
            continue;
        if (multiplier <= 0.0)
            *problem_lower_at(problem, k) = -INFINITY;
        if (multiplier >= 0.0)
            *problem_upper_at(problem, k) = INFINITY;
    }
}

static bool has_side(const Problem *problem, int k)
{
    return problem_lower(problem, k) > -INFINITY || problem_upper(problem, k) < INFINITY;
}

/* Takes out the rows without sides, and the columns that then play no part. */
static Error shrink(Conflict *conflict)
{
    Problem *all = &conflict->problem, part = {0};
    bool *gone = calloc((size_t)all->n + all->m + 1, sizeof *gone);
    for (Index k = all->n + all->m - 1; gone && k >= 0; k--) {
        gone[k] = !has_side(all, k);
        for (Nonzero p = k < all->n ? all->a.start[k] : 0; k < all->n && p < all->a.start[k + 1]; p++)
            gone[k] &= gone[all->n + all->a.index[p]];
    }
    Reshape reshape = {0};
    Error error = gone ? reshape_by_deletion(&reshape, all, gone) : ERROR_MEMORY;
    if (!error)
        error = reshape_problem(&reshape, all, &part);
    for (Index k = 0; k < part.n + part.m; k++)
        conflict->origin[k] = conflict->origin[reshape.origin[k]];
    free(gone);
    reshape_free(&reshape);
    problem_free(all);
    *all = part;
    return error;
}

/* The Farkas rays that prove a contradiction of 1, for a problem with at most one side on each row and
 * column. Its columns are z, then y. */
static Error problem_of_rays(const Problem *problem, Problem *rays)
{
    Index n = problem->n, total = n + problem->m;
    Sparse rows;
    Error error = sparse_transpose(&rows, &problem->a);
    if (!error)
        error = problem_init(rays, n + 1, total, sparse_count(&problem->a) + 2L * total, 0);
    for (int k = 0; !error && k < total; k++) {
        double lo = problem_lower(problem, k), up = problem_upper(problem, k),
               side = isfinite(lo)   ? lo
                      : isfinite(up) ? up
                                     : 0.0;
        if (k < n)
            sparse_append_entry(&rays->a, k, k, 1.0);
        else
            sparse_append_column(&rays->a, k, &rows, k - n, 0);
        if (side != 0.0)
            sparse_append_entry(&rays->a, k, n, side);
        rays->c[k] = isfinite(lo) ? 1.0 : -1.0;
        rays->col_lo[k] = isfinite(up) ? -INFINITY : 0.0;
        rays->col_up[k] = isfinite(lo) ? INFINITY : 0.0;
    }
    for (Index i = 0; !error && i <= n; i++)
        rays->row_lo[i] = rays->row_up[i] = i == n;
    sparse_free(&rows);
    return error;
}

/* With no more members than equations, the ray may be a vertex already, and they are its basis. */
static Error solve_for_vertex(const Problem *rays, Resources resources, Solution *vertex)
{
    signed char *basis = malloc((size_t)rays->n + rays->m);
    if (!basis)
        return ERROR_MEMORY;
    Index members = 0;
    for (Index k = 0; k < rays->n + rays->m; k++) {
        basis[k] = problem_lower(rays, k) < problem_upper(rays, k) ? BASIS_BASIC : BASIS_LOWER;
        members += basis[k] == BASIS_BASIC;
    }
    Settings settings = settings_default();
    settings.basis = true;
    solve(
        &(SolveRequest){rays, &settings, .basis = members <= rays->m ? basis : NULL, .resources = resources},
        vertex);
    free(basis);
    return ERROR_NONE;
}

/* Keeps only the sides of this ray, if they are infeasible by the verifier's word. That spoils the ray. */
static Error keep_if_infeasible(Problem *problem, Point *ray, Resources resources, bool *holds)
{
    Problem part;
    Error error = problem_copy(&part, problem);
    if (error)
        return error;
    keep_support(&part, ray);
    Arena arena = {0};
    Verifier verifier;
    Units units = {0};
    error = verifier_init(&verifier, &part, (Tolerances){0}, &arena)
                ? units_init(&units, &part, NULL, resources.deadline)
                : ERROR_MEMORY;
    RayRefiner refiner = {&verifier, &units.scaling, resources, .error = error};
    *holds = !error && ray_refine_farkas(&refiner, ray) &&
             verify_infeasible(&verifier, ray).accuracy == ACCURACY_FULL;
    ray_refiner_free(&refiner);
    units_free(&units);
    arena_free(&arena);
    problem_free(*holds ? problem : &part);
    if (*holds)
        *problem = part;
    return refiner.error;
}

/* A vertex among the rays has an irreducible support (Gleeson and Ryan). */
static Error move_to_vertex(Conflict *conflict, Resources resources, bool *needed)
{
    Problem *problem = &conflict->problem, rays = {0};
    Solution vertex = {0};
    bool holds = false;
    Error error = problem_of_rays(problem, &rays);
    if (!error)
        error = solve_for_vertex(&rays, resources, &vertex);
    if (!error && vertex.basis) {
        double least = MIN_MULTIPLIER * vector_norm_inf(rays.n, vertex.point.x);
        for (Index k = 0; k < rays.n; k++)
            needed[conflict->origin[k]] = fabs(vertex.point.x[k]) > least;
        Point ray = {problem->m, problem->n, NULL, vertex.point.x + problem->n, vertex.point.x};
        error = keep_if_infeasible(problem, &ray, resources, &holds);
    }
    for (Index k = 0; !holds && k < problem->n + problem->m; k++)
        needed[conflict->origin[k]] = false;
    error = error ? error : vertex.error;
    solution_free(&vertex);
    problem_free(&rays);
    return error;
}

/* Drops a side for good if the problem stays infeasible without it. The solve starts from the last one that
 * found a feasible vertex, which `feasible` keeps. */
static Error try_without(Conflict *conflict, double *side, double infinite, Resources resources,
                         Solution *feasible)
{
    double value = *side;
    if (value == infinite)
        return ERROR_NONE;
    *side = infinite;
    Solution solution;
    Settings settings = settings_default();
    settings.basis = true;
    solve(&(SolveRequest){&conflict->problem, &settings, .basis = feasible->basis, .resources = resources},
          &solution);
    if (solution.status == STATUS_INFEASIBLE)
        keep_support(&conflict->problem, &solution.point);
    else
        *side = value;
    conflict->irreducible &= status_is_proven(solution.status);
    Error error = solution.error;
    solution_free(solution.basis ? feasible : &solution);
    if (solution.basis)
        *feasible = solution;
    return error;
}

/* Tries without each side that is not known to be needed. */
static Error filter(Conflict *conflict, Resources resources, const bool *needed)
{
    Problem *problem = &conflict->problem;
    Solution feasible = {0};
    Error error = ERROR_NONE;
    conflict->irreducible = true;
    for (int k = problem->n + problem->m - 1; !error && k >= 0; k--) {
        if (needed[conflict->origin[k]])
            continue;
        if (deadline_reached(resources.deadline)) {
            conflict->irreducible = false;
            break;
        }
        error = try_without(conflict, problem_lower_at(problem, k), -INFINITY, resources, &feasible);
        if (!error)
            error = try_without(conflict, problem_upper_at(problem, k), INFINITY, resources, &feasible);
    }
    solution_free(&feasible);
    return error;
}

Error conflict_find(const Problem *problem, const Point *farkas, Resources resources, Conflict *conflict)
{
    Index total = problem->n + problem->m;
    *conflict = (Conflict){.origin = calloc(total + 1UL, sizeof(Index))};
    bool *needed = calloc(total + 1UL, sizeof *needed);
    Error error = conflict->origin && needed ? problem_copy(&conflict->problem, problem) : ERROR_MEMORY;
    if (!error) {
        for (Index k = 0; k < total; k++)
            conflict->origin[k] = k;
        problem_drop_objective(&conflict->problem);
        keep_support(&conflict->problem, farkas);
        error = shrink(conflict);
    }
    if (!error && problem_find_crossed_sides(problem) < 0)
        error = move_to_vertex(conflict, resources, needed);
    if (!error)
        error = shrink(conflict);
    if (!error)
        error = filter(conflict, resources, needed);
    if (!error)
        error = shrink(conflict);
    free(needed);
    if (error)
        conflict_free(conflict);
    return error;
}

void conflict_free(Conflict *conflict)
{
    problem_free(&conflict->problem);
    free(conflict->origin);
    *conflict = (Conflict){0};
}
