#include "core/methods/simplex/node.h"

#include "core/methods/simplex/phases.h"

#include <string.h>

static void note_move(Simplex *s, Index k, double change)
{
    if (change == 0.0 || s->stale_bounds)
        return;
    if (!s->has_moved)
        indexed_clear(&s->dual.flips);
    s->has_moved = true;
    s->stale_bounds = !(fabs(change) <= SIMPLEX.max_move * s->value_unit);
    revised_add_column(s, k, change, &s->dual.flips);
}

void simplex_move_bounds(Simplex *s, Index j, double lo, double up)
{
    bool stale = s->stale_bounds || !s->has_basis;
    double factor = 1.0 / s->scaling.col[j], before = s->value[j];
    revised_set_bounds(s, j, s->problem.col_lo[j] = lo * factor, s->problem.col_up[j] = up * factor);
    s->stale_bounds = stale;
    revised_begin_anew(s);
    if (s->position[j] >= 0 || !s->has_basis)
        return;
    s->stale_costs |= s->move[j] == MOVE_NONE && lo < up;
    revised_place(s, j, basis_nearest(before, s->lo[j], s->up[j]));
    note_move(s, j, s->value[j] - before);
    s->work += 30.0;
}

/* Runs the dual method from the present basis. True if it has made the values feasible. */
static bool run_dual(Simplex *s, Pace pace)
{
    Indexed *moves = &s->dual.flips;
    solve_set_tolerance(s, SIMPLEX.tolerance);
    s->tight = s->ray.rejected = false;
    s->round = 1;
    s->round_began = s->pivots - 1;
    revised_restore(s);
    if (s->has_moved && !s->error) {
        lu_solve(&s->lu, moves, moves);
        for (Index at = 0; at < moves->count; at++)
            s->basic[moves->index[at]].value -= moves->value[moves->index[at]];
    }
    s->has_moved = false;
    s->pace = pace;
    s->phase = dual_begin(s, false);
    bool feasible = !s->error && dual_iterate(s);
    s->pace = PACE_CAREFUL;
    s->ending = feasible ? ENDING_CONVERGED : s->ending;
    return feasible;
}

MethodResult simplex_reoptimize(Simplex *s, Limits limits)
{
    if (!s->has_basis)
        return simplex_solve(s, limits);
    MethodResult start = solve_begin_call(s, limits);
    if (run_dual(s, PACE_NODE)) {
        s->is_optimal = !s->stale_costs && !s->stale_bounds;
        s->phase = s->is_optimal ? PHASE_DONE : s->phase;
        solve_run_phases(s);
    }
    return solve_end_call(s, start);
}

MethodResult simplex_probe(Simplex *s, Limits limits, double *bound)
{
    MethodResult start = solve_begin_call(s, limits);
    run_dual(s, PACE_PROBE);
    *bound = s->error ? -INFINITY : dual_lagrangian_bound(s) / s->scaling.cost;
    return solve_end_call(s, start);
}

void simplex_get_values(const Simplex *s, double *x, double *activity)
{
    for (Index j = 0; j < s->n; j++)
        x[j] = s->value[j] * s->scaling.col[j];
    for (Index i = 0; i < s->m; i++)
        activity[i] = s->value[s->n + i];
    for (Index i = 0; i < s->m; i++) {
        Index k = s->lu.column[i];
        *(k < s->n ? &x[k] : &activity[k - s->n]) = s->basic[i].value * (k < s->n ? s->scaling.col[k] : 1.0);
    }
    for (Index i = 0; i < s->m; i++)
        activity[i] /= s->scaling.row[i];
}

void simplex_get_multipliers(Simplex *s, double *y)
{
    bool is_ray = s->ending == ENDING_INFEASIBLE;
    const double *scaled = is_ray ? s->rho.value : s->dense;
    double factor = is_ray ? s->ray.direction : 1.0 / s->scaling.cost;
    for (Index i = 0; !is_ray && i < s->m; i++)
        s->dense[i] = s->cost[s->lu.column[i]];
    if (!is_ray)
        lu_solve_transposed_dense(&s->lu, s->dense);
    for (Index i = 0; i < s->m; i++)
        y[i] = is_ray || s->position[s->n + i] < 0 ? factor * scaled[i] * s->scaling.row[i] : 0.0;
    s->work += 3.0 * s->m;
}

bool simplex_is_basic(const Simplex *s, Index k)
{
    return s->position[k] >= 0;
}

double simplex_edge_weight(const Simplex *s, Index k)
{
    return s->basic[s->position[k]].weight;
}

const Indexed *simplex_tableau_multipliers(Simplex *s, Index k)
{
    lu_solve_row(&s->lu, s->position[k], &s->rho);
    for (Index at = 0; at < s->rho.count; at++)
        s->rho.value[s->rho.index[at]] *= s->scaling.row[s->rho.index[at]] * revised_scale(s, k);
    return &s->rho;
}

double simplex_work(const Simplex *s)
{
    return revised_work(s);
}

/* The arrays follow: basic[m], then value, d [total] and lo, up [n], then column[m] and move[total]. */
struct SimplexSnapshot {
    LuMark mark;
    Basic basic[];
};

typedef struct {
    double *value, *d, *lo, *up;
    Index *column;
    signed char *move;
} Arrays;

static Arrays arrays_of(const Simplex *s, SimplexSnapshot *snapshot)
{
    double *value = (double *)(snapshot->basic + s->m), *lo = value + 2L * s->total;
    Index *column = (Index *)(lo + 2L * s->n);
    return (Arrays){value, value + s->total, lo, lo + s->n, column, (signed char *)(column + s->m)};
}

size_t simplex_snapshot_size(const Simplex *s)
{
    return sizeof(SimplexSnapshot) + s->m * (sizeof(Basic) + sizeof(Index)) +
           2 * sizeof(double) * ((size_t)s->total + s->n) + s->total;
}

void simplex_take_snapshot(Simplex *s, SimplexSnapshot *snapshot, bool probes)
{
    if (probes && 2 * s->lu.updates > s->lu.max_slots - s->m) {
        revised_refactor(s);
        s->stale_costs = s->stale_bounds = true;
    }
    s->stale_bounds |= s->has_moved;
    revised_restore(s);
    Arrays to = arrays_of(s, snapshot);
    snapshot->mark = lu_mark(&s->lu);
    memcpy(snapshot->basic, s->basic, s->m * sizeof *s->basic);
    vector_copy(s->total, to.value, s->value);
    vector_copy(s->total, to.d, s->d);
    vector_copy(s->n, to.lo, s->lo);
    vector_copy(s->n, to.up, s->up);
    memcpy(to.column, s->lu.column, s->m * sizeof *to.column);
    memcpy(to.move, s->move, s->total);
    s->work += s->total;
}

void simplex_save_snapshot(const Simplex *s, SimplexSnapshot *snapshot, const SimplexState *state)
{
    Arrays from = arrays_of(s, snapshot);
    for (Index k = 0; k < s->total; k++)
        state->status[k] = from.move[k] == MOVE_DOWN ? BASIS_UPPER : BASIS_LOWER;
    for (Index i = 0; i < s->m; i++) {
        state->status[from.column[i]] = BASIS_BASIC;
        state->weight[from.column[i]] = snapshot->basic[i].weight;
    }
}

static void restore_moves(Simplex *s, const signed char *move)
{
    enum {
        BLOCK = 32
    };
    for (Index first = 0; first < s->total; first += BLOCK) {
        if (first + BLOCK <= s->total && memcmp(move + first, s->move + first, BLOCK) == 0)
            continue;
        for (Index k = first; k < first + BLOCK && k < s->total; k++)
            if (move[k] != s->move[k])
                revised_set_move(s, k, move[k]);
    }
}

void simplex_rewind(Simplex *s, SimplexSnapshot *snapshot)
{
    if (s->error)
        return;
    Arrays from = arrays_of(s, snapshot);
    for (Index i = 0; i < s->m; i++)
        s->position[s->lu.column[i]] = -1;
    for (Index i = 0; i < s->m; i++)
        s->position[from.column[i]] = i;
    memcpy(s->basic, snapshot->basic, s->m * sizeof *s->basic);
    vector_copy(s->total, s->value, from.value);
    vector_copy(s->total, s->d, from.d);
    vector_copy(s->n, s->lo, from.lo);
    vector_copy(s->n, s->up, from.up);
    vector_copy(s->n, s->problem.col_lo, from.lo);
    vector_copy(s->n, s->problem.col_up, from.up);
    restore_moves(s, from.move);
    if (s->stale_costs) {
        vector_copy(s->n, s->cost, s->problem.c);
        vector_fill(s->m, s->cost + s->n, 0.0);
    }
    if (s->stale_bounds) {
        vector_copy(s->m, s->lo + s->n, s->problem.row_lo);
        vector_copy(s->m, s->up + s->n, s->problem.row_up);
    }
    s->stale_costs = s->stale_bounds = s->has_moved = false;
    s->work += 1.5 * s->total + 2.0 * s->m;
    revised_begin_anew(s);
    if (lu_rewind(&s->lu, snapshot->mark))
        return;
    memcpy(s->lu.column, from.column, s->m * sizeof *from.column);
    s->stale_costs = s->stale_bounds = revised_refactor(s);
    if (!s->error)
        simplex_take_snapshot(s, snapshot, false);
}
