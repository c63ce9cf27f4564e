#include "core/methods/simplex/tableau.h"

#include <string.h>

/* A basis counts as singular below this; see lu_factor. */
static const double LEAST_PIVOT = 1e-11;

static const double MAX_THRESHOLD = 0.9;

static void copy_bounds(Tableau *t)
{
    vector_copy(t->n, t->lo, t->problem->col_lo);
    vector_copy(t->m, t->lo + t->n, t->problem->row_lo);
    vector_copy(t->n, t->up, t->problem->col_up);
    vector_copy(t->m, t->up + t->n, t->problem->row_up);
    t->bounds_changed = false;
}

static void copy_costs(Tableau *t)
{
    vector_copy(t->n, t->cost, t->problem->c);
    vector_fill(t->m, t->cost + t->n, 0.0);
    t->costs_changed = false;
}

Error tableau_init(Tableau *t, const Task *task)
{
    const Problem *problem = task->problem;
    Index m = problem->m, total = problem->n + m;
    *t = (Tableau){.task = task, .problem = problem, .m = m, .n = problem->n, .total = total};
    t->arena = task_arena(task);
    Arena *arena = &t->arena;
    t->lo = arena_unset(arena, 2UL * total, sizeof(double));
    t->cost = arena_unset(arena, total, sizeof(double));
    t->value = arena_doubles(arena, total);
    t->d = arena_doubles(arena, total);
    t->move = arena_array(arena, total, 1);
    t->position = arena_unset(arena, total, sizeof(Index));
    t->basic = arena_unset(arena, m, sizeof(Basic));
    t->rho = indexed_new(arena, m);
    t->row = pivot_row_new(arena, &problem->a, t->move);
    t->column = indexed_new(arena, m);
    t->dense = arena_unset(arena, m + 1UL, sizeof(double));
    t->stash = arena_unset(arena, m, sizeof(Basic));
    t->members = arena_unset(arena, total, sizeof(Index));
    t->order = arena_unset(arena, total, sizeof(Index));
    t->error = arena->failed ? ERROR_MEMORY : lu_init(&t->lu, &problem->a, task->resources.deadline);
    if (t->error)
        return t->error;
    t->up = t->lo + total;
    for (Index k = 0; k < total; k++)
        t->position[k] = -1;
    copy_bounds(t);
    copy_costs(t);
    t->value_unit = task->value_unit;
    t->cost_unit = task->cost_unit;
    tableau_set_tolerance(t, SIMPLEX_TOLERANCE);
    return ERROR_NONE;
}

void tableau_free(Tableau *t)
{
    lu_free(&t->lu);
    arena_free(&t->arena);
}

double tableau_primal_infeasibility(const Tableau *t)
{
    double largest = 0.0;
    for (Index i = 0; i < t->m; i++)
        largest = larger(largest, basic_violation(&t->basic[i]));
    return largest;
}

double tableau_dual_infeasibility(const Tableau *t)
{
    double largest = 0.0;
    for (Index k = 0; k < t->total; k++)
        largest = larger(largest, tableau_dual_violation(t, k));
    return largest;
}

static void set_move(Tableau *t, Index k, int move)
{
    bool toggles = (t->move[k] == MOVE_NONE) != (move == MOVE_NONE);
    t->move[k] = (signed char)move;
    if (toggles)
        pivot_row_toggle(&t->row, k);
}

void tableau_suspend(Tableau *t, Index k, double value)
{
    t->value[k] = value;
    set_move(t, k, MOVE_BOTH);
}

void tableau_place(Tableau *t, Index k, BasisStatus status)
{
    double lo = t->lo[k], up = t->up[k];
    bool upper = isinf(lo) || (status == BASIS_UPPER && !isinf(up));
    if (upper && isinf(up)) {
        tableau_suspend(t, k, 0.0);
        return;
    }
    t->value[k] = upper ? up : lo;
    set_move(t, k, lo == up ? MOVE_NONE : upper ? MOVE_DOWN : MOVE_UP);
}

void tableau_factor(Tableau *t, Index count, double least_pivot)
{
    if (!t->error)
        t->error = lu_factor(&t->lu, count, t->members, least_pivot);
    if (t->error)
        return;
    Basic *before = t->basic;
    t->basic = t->stash;
    t->stash = before;
    for (Index i = 0; i < t->m; i++) {
        Index k = t->lu.column[i];
        if (t->position[k] >= 0) {
            t->basic[i] = before[t->position[k]];
        } else {
            t->basic[i] = (Basic){t->value[k], t->lo[k], t->up[k], 1.0};
            t->value[k] = 0.0;
            set_move(t, k, MOVE_NONE);
        }
        t->position[k] = i;
    }
    for (Index at = 0; count > t->m - t->lu.filled_up && at < count; at++) {
        Index k = t->members[at], i = t->position[k];
        if (i >= 0 && t->lu.column[i] == k)
            continue;
        t->position[k] = -1;
        tableau_suspend(t, k, i >= 0 ? before[i].value : t->value[k]);
    }
    t->work += 8.0 * t->m;
}

static void place_left_out(Tableau *t, Index count)
{
    for (Index at = 0; at < count; at++) {
        Index k = t->members[at];
        if (t->position[k] < 0)
            tableau_place(t, k, basis_nearest(t->value[k], t->lo[k], t->up[k]));
    }
}

bool tableau_refactor(Tableau *t)
{
    memcpy(t->members, t->lu.column, t->m * sizeof *t->members);
    tableau_factor(t, t->m, LEAST_PIVOT);
    if (t->error || t->lu.filled_up == 0)
        return false;
    t->lu.threshold = smaller(3.0 * t->lu.threshold, MAX_THRESHOLD);
    place_left_out(t, t->m);
    return true;
}

void tableau_load(Tableau *t, const signed char *status)
{
    Index count = 0;
    for (Index k = 0; k < t->total; k++)
        if (status[k] == BASIS_BASIC)
            t->members[count++] = k;
        else
            tableau_place(t, k, status[k]);
    tableau_factor(t, count, LEAST_PIVOT);
    if (!t->error)
        place_left_out(t, count);
}

void tableau_statuses(const Tableau *t, signed char *status)
{
    for (Index k = 0; k < t->total; k++)
        status[k] = (signed char)(t->position[k] >= 0       ? BASIS_BASIC
                                  : t->move[k] == MOVE_NONE ? basis_of_sign(t->d[k])
                                  : t->move[k] == MOVE_BOTH ? basis_nearest(t->value[k], t->lo[k], t->up[k])
                                                            : (BasisStatus)-t->move[k]);
}

void tableau_compute_values(Tableau *t)
{
    if (t->error)
        return;
    vector_copy(t->m, t->dense, t->value + t->n);
    for (Index j = 0; j < t->n; j++)
        if (t->value[j] != 0.0)
            sparse_add_column(&t->problem->a, j, -t->value[j], t->dense);
    lu_solve_dense(&t->lu, t->dense);
    for (Index i = 0; i < t->m; i++)
        t->basic[i].value = t->dense[i];
    t->work += 0.5 * tableau_pass_work(t);
}

void tableau_compute_duals(Tableau *t)
{
    if (t->error)
        return;
    double *y = t->dense;
    for (Index i = 0; i < t->m; i++)
        y[i] = t->cost[t->lu.column[i]];
    lu_solve_transposed_dense(&t->lu, y);
    for (Index j = 0; j < t->n; j++)
        t->d[j] = t->position[j] >= 0 ? 0.0 : t->cost[j] - sparse_column_dot(&t->problem->a, j, y);
    for (Index k = t->n; k < t->total; k++)
        t->d[k] = t->position[k] >= 0 ? 0.0 : t->cost[k] + y[k - t->n];
    t->work += tableau_pass_work(t);
}

void tableau_set_bounds(Tableau *t, Index k, double lo, double up)
{
    t->lo[k] = lo;
    t->up[k] = up;
    t->bounds_changed = true;
    if (t->position[k] >= 0) {
        t->basic[t->position[k]].lo = lo;
        t->basic[t->position[k]].up = up;
    }
}

void tableau_restore_bounds(Tableau *t)
{
    copy_bounds(t);
    for (Index k = 0; k < t->total; k++)
        if (t->position[k] >= 0)
            tableau_set_bounds(t, k, t->lo[k], t->up[k]);
        else if (t->move[k] != MOVE_BOTH)
            tableau_place(t, k, t->move[k] == MOVE_NONE ? basis_of_sign(t->d[k]) : (BasisStatus)-t->move[k]);
    t->bounds_changed = false;
    tableau_compute_values(t);
}

void tableau_restore_costs(Tableau *t)
{
    copy_costs(t);
    tableau_compute_duals(t);
}

void tableau_compute_row(Tableau *t, Index position)
{
    lu_solve_row(&t->lu, position, &t->rho);
    pivot_row_compute(&t->row, &t->rho);
}

void tableau_step_duals(Tableau *t, double step)
{
    double *restrict d = t->d;
    const double *restrict value = t->row.value;
    const Index *index = t->row.index;
    for (Index at = 0, count = t->row.count; at < count; at++)
        d[index[at]] -= step * value[at];
    t->work += t->row.count;
}

Index tableau_exchange(Tableau *t, Index position, Index entering, double value)
{
    Index leaving = t->lu.column[position];
    Basic *basic = &t->basic[position];
    *basic = (Basic){value, t->lo[entering], t->up[entering], basic->weight};
    t->position[leaving] = -1;
    t->position[entering] = position;
    t->value[entering] = t->d[entering] = 0.0;
    set_move(t, entering, MOVE_NONE);
    if (!t->error)
        t->error = lu_update(&t->lu, position, t->column.value[position]);
    t->work += 200.0;
    return leaving;
}
