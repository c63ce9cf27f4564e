#include "core/methods/simplex/revised.h"

#include <string.h>

double revised_primal_infeasibility(const Simplex *s)
{
    double largest = 0.0;
    for (Index i = 0; i < s->m; i++)
        largest = larger(largest, basic_violation(&s->basic[i]));
    return largest;
}

double revised_dual_infeasibility(const Simplex *s)
{
    double largest = 0.0;
    for (Index k = 0; k < s->total; k++)
        largest = larger(largest, revised_dual_violation(s, k));
    return largest;
}

void revised_set_move(Simplex *s, Index k, int move)
{
    bool toggles = (s->move[k] == MOVE_NONE) != (move == MOVE_NONE);
    s->move[k] = (signed char)move;
    if (toggles)
        pivot_row_toggle(&s->row, k);
}

void revised_make_superbasic(Simplex *s, Index k, double value)
{
    s->value[k] = value;
    revised_set_move(s, k, MOVE_BOTH);
}

void revised_place(Simplex *s, Index k, BasisStatus status)
{
    double lo = s->lo[k], up = s->up[k];
    bool upper = isinf(lo) || (status == BASIS_UPPER && !isinf(up));
    if (upper && isinf(up)) {
        revised_make_superbasic(s, k, 0.0);
        return;
    }
    s->value[k] = upper ? up : lo;
    revised_set_move(s, k, lo == up ? MOVE_NONE : upper ? MOVE_DOWN : MOVE_UP);
}

void revised_factor(Simplex *s, Index count, double least_pivot)
{
    if (!s->error)
        s->error = lu_factor(&s->lu, count, s->members, least_pivot);
    if (s->error)
        return;
    s->has_basis = true;
    Basic *before = s->basic;
    s->basic = s->stash;
    s->stash = before;
    for (Index i = 0; i < s->m; i++) {
        Index k = s->lu.column[i];
        if (s->position[k] >= 0) {
            s->basic[i] = before[s->position[k]];
        } else {
            s->basic[i] = (Basic){s->value[k], s->lo[k], s->up[k], 1.0};
            s->value[k] = 0.0;
            revised_set_move(s, k, MOVE_NONE);
        }
        s->position[k] = i;
    }
    for (Index at = 0; count > s->m - s->lu.filled_up && at < count; at++) {
        Index k = s->members[at], i = s->position[k];
        if (i >= 0 && s->lu.column[i] == k)
            continue;
        s->position[k] = -1;
        revised_make_superbasic(s, k, i >= 0 ? before[i].value : s->value[k]);
    }
    s->work += 8.0 * s->m;
}

static void place_left_out(Simplex *s, Index count)
{
    for (Index at = 0; at < count; at++) {
        Index k = s->members[at];
        if (s->position[k] < 0)
            revised_place(s, k, basis_nearest(s->value[k], s->lo[k], s->up[k]));
    }
}

bool revised_refactor(Simplex *s)
{
    memcpy(s->members, s->lu.column, s->m * sizeof *s->members);
    revised_factor(s, s->m, SIMPLEX.zero_pivot);
    if (s->error || s->lu.filled_up == 0)
        return false;
    s->lu.threshold = smaller(3.0 * s->lu.threshold, SIMPLEX.max_threshold);
    place_left_out(s, s->m);
    return true;
}

static bool has_basic_set(const Simplex *s, const signed char *status)
{
    bool same = s->has_basis;
    for (Index k = 0; k < s->total; k++)
        same &= (status[k] == BASIS_BASIC) == (s->position[k] >= 0);
    return same;
}

void revised_load(Simplex *s, const signed char *status, const double *weight)
{
    bool same = has_basic_set(s, status);
    Index count = 0;
    for (Index k = 0; k < s->total; k++) {
        if (status[k] == BASIS_BASIC) {
            s->members[count++] = k;
        } else {
            s->position[k] = -1;
            revised_place(s, k, status[k]);
        }
    }
    if (!same)
        revised_factor(s, count, SIMPLEX.zero_pivot);
    if (s->error)
        return;
    place_left_out(s, count);
    for (Index i = 0; i < s->m && (weight || !same); i++)
        s->basic[i].weight = weight ? weight[s->lu.column[i]] : 1.0;
    s->stale_bounds = true;
    s->stale_costs |= !same;
}

void revised_compute_values(Simplex *s)
{
    if (s->error)
        return;
    s->has_moved = false;
    vector_copy(s->m, s->dense, s->value + s->n);
    for (Index j = 0; j < s->n; j++)
        if (s->value[j] != 0.0)
            sparse_add_column(&s->problem.a, j, -s->value[j], s->dense);
    lu_solve_dense(&s->lu, s->dense);
    for (Index i = 0; i < s->m; i++)
        s->basic[i].value = s->dense[i];
    s->work += 0.5 * revised_pass_work(s);
}

void revised_compute_duals(Simplex *s)
{
    if (s->error)
        return;
    double *y = s->dense;
    for (Index i = 0; i < s->m; i++)
        y[i] = s->cost[s->lu.column[i]];
    lu_solve_transposed_dense(&s->lu, y);
    for (Index j = 0; j < s->n; j++)
        s->d[j] = s->position[j] >= 0 ? 0.0 : s->cost[j] - sparse_column_dot(&s->problem.a, j, y);
    for (Index k = s->n; k < s->total; k++)
        s->d[k] = s->position[k] >= 0 ? 0.0 : s->cost[k] + y[k - s->n];
    s->work += revised_pass_work(s);
}

void revised_set_bounds(Simplex *s, Index k, double lo, double up)
{
    s->lo[k] = lo;
    s->up[k] = up;
    s->stale_bounds = true;
    if (s->position[k] >= 0) {
        s->basic[s->position[k]].lo = lo;
        s->basic[s->position[k]].up = up;
    }
}

void revised_restore_bounds(Simplex *s)
{
    if (s->error)
        return;
    vector_copy(s->n, s->lo, s->problem.col_lo);
    vector_copy(s->m, s->lo + s->n, s->problem.row_lo);
    vector_copy(s->n, s->up, s->problem.col_up);
    vector_copy(s->m, s->up + s->n, s->problem.row_up);
    for (Index k = 0; k < s->total; k++)
        if (s->position[k] >= 0)
            revised_set_bounds(s, k, s->lo[k], s->up[k]);
        else if (s->move[k] != MOVE_BOTH)
            revised_place(s, k, s->move[k] == MOVE_NONE ? basis_of_sign(s->d[k]) : (BasisStatus)-s->move[k]);
    s->stale_bounds = false;
    revised_compute_values(s);
}

void revised_restore_costs(Simplex *s)
{
    vector_copy(s->n, s->cost, s->problem.c);
    vector_fill(s->m, s->cost + s->n, 0.0);
    s->stale_costs = false;
    revised_compute_duals(s);
}

void revised_compute_row(Simplex *s, Index position)
{
    lu_solve_row(&s->lu, position, &s->rho);
    pivot_row_compute(&s->row, &s->rho);
}

void revised_step_duals(Simplex *s, double step)
{
    double *restrict d = s->d;
    const double *restrict value = s->row.value;
    const Index *index = s->row.index;
    for (Index at = 0, count = s->row.count; at < count; at++)
        d[index[at]] -= step * value[at];
    s->work += s->row.count;
}

Index revised_exchange(Simplex *s, Index position, Index entering, double pivot, double value)
{
    Index leaving = s->lu.column[position];
    Basic *basic = &s->basic[position];
    *basic = (Basic){value, s->lo[entering], s->up[entering], basic->weight};
    s->position[leaving] = -1;
    s->position[entering] = position;
    s->value[entering] = s->d[entering] = 0.0;
    revised_set_move(s, entering, MOVE_NONE);
    if (!s->error)
        s->error = lu_update(&s->lu, position, pivot);
    s->stale_costs |= s->pace == PACE_CAREFUL;
    s->work += 200.0;
    return leaving;
}
