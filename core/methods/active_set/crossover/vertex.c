#include "core/methods/active_set/crossover/vertex.h"

#include "core/methods/active_set/crossover/basis.h"
#include "core/run/stage.h"

#include <math.h>

/* A column enters the first basis only with a pivot of this share of its size. */
static const double SOUND_PIVOT = 1e-5;

/* Smaller entries of a row of the tableau are no pivots. */
static const double MIN_PIVOT = 1e-7;

/* Values, and reduced costs, may be off by  TOLERANCE + ROUNDING * the largest of them,  as scaled. */
static const double TOLERANCE = 1e-10;
static const double ROUNDING = 1e-15;

/* A row of the tableau. */
typedef struct {
    double *entry; /* [total] zero between uses */
    Index *index, count;
} TableauRow;

static Error first_basis(Basis *basis, const ActiveSet *set)
{
    Index n = basis->total - basis->m, count = 0;
    for (Index k = 0; k < basis->total; k++) {
        double multiplier = point_multiplier(&set->point, k);
        double value =
            clamp(k < n ? set->point.x[k] : set->evaluator.activity[k - n], basis->lo[k], basis->up[k]);
        basis->v[k] = set->side[k] == SIDE_BETWEEN ? value
                      : set->side[k] == SIDE_LOWER ? basis->lo[k]
                                                   : basis->up[k];
        basis->reduced[k] = set->side[k] == SIDE_BETWEEN ? 0.0 : multiplier;
        if (set->side[k] == SIDE_BETWEEN)
            basis->list[count++] = k;
    }
    basis->primal_tolerance = TOLERANCE + ROUNDING * vector_norm_inf(basis->total, basis->v);
    basis->dual_tolerance = TOLERANCE + ROUNDING * vector_norm_inf(basis->total, basis->reduced);
    return basis_factor(basis, count, SOUND_PIVOT);
}

static void compute_row(Basis *basis, Index row, TableauRow *tableau)
{
    const Sparse *rows = &basis->by_rows;
    vector_fill(basis->m, basis->column, 0.0);
    basis->column[row] = 1.0;
    lu_solve_transposed(&basis->lu, basis->column);
    tableau->count = 0;
    for (Index i = 0; i < basis->m; i++)
        for (Nonzero p = rows->start[i]; basis->column[i] != 0.0 && p < rows->start[i + 1]; p++) {
            Index k = rows->index[p];
            if (basis->is_basic[k])
                continue;
            if (tableau->entry[k] == 0.0)
                tableau->index[tableau->count++] = k;
            double sum = tableau->entry[k] + basis->column[i] * rows->value[p];
            tableau->entry[k] = sum != 0.0 ? sum : 1e-300;
        }
}

/* How far reduced[k] can fall at this rate before its sign stops fitting v[k]. */
static double dual_room(const Basis *basis, Index k, double rate)
{
    bool free_to_go = rate > 0.0 ? basis->v[k] == basis->up[k] : basis->v[k] == basis->lo[k];
    return free_to_go || fabs(rate) <= MIN_PIVOT ? INFINITY : larger(basis->reduced[k] / rate, 0.0);
}

/* Takes the reduced cost of a basic column to zero, or else that column out of the basis. */
static Error push_dual(Basis *basis, Index row, TableauRow *tableau)
{
    int leaving = basis->lu.basic[row], entering = -1;
    double sign = basis->reduced[leaving] > 0.0 ? 1.0 : -1.0, full = fabs(basis->reduced[leaving]),
           step = full, loose = full;
    compute_row(basis, row, tableau);
    for (int at = 0; at < tableau->count; at++) {
        double rate = sign * tableau->entry[tableau->index[at]];
        loose =
            smaller(dual_room(basis, tableau->index[at], rate) + basis->dual_tolerance / fabs(rate), loose);
    }
    for (int at = 0; at < tableau->count && loose < full; at++) {
        Index k = tableau->index[at];
        double room = dual_room(basis, k, sign * tableau->entry[k]);
        if (room <= loose && (entering < 0 || fabs(tableau->entry[k]) > fabs(tableau->entry[entering]))) {
            entering = k;
            step = room;
        }
    }
    for (int at = 0; at < tableau->count; at++) {
        Index k = tableau->index[at];
        basis->reduced[k] -= sign * step * tableau->entry[k];
        tableau->entry[k] = 0.0;
    }
    basis->reduced[leaving] -= sign * step;
    if (entering < 0)
        return ERROR_NONE;
    basis->reduced[entering] = 0.0;
    basis_solve_column(basis, entering);
    return basis->column[row] != 0.0 ? basis_exchange(basis, row, entering) : ERROR_NONE;
}

static Error push_duals(Basis *basis, int *pushes)
{
    TableauRow tableau = {arena_doubles(&basis->arena, basis->total), arena_ints(&basis->arena, basis->total),
                          0};
    Error error = basis->arena.failed ? ERROR_MEMORY : ERROR_NONE;
    /* A new factorization moves the columns to other rows, so a sweep may miss some. */
    for (int before = -1; !error && *pushes > before && *pushes <= 2 * basis->m;) {
        before = *pushes;
        for (Index row = 0; !error && row < basis->m; row++)
            if (fabs(basis->reduced[basis->lu.basic[row]]) > basis->dual_tolerance) {
                error = deadline_reached(basis->task->resources.deadline) ? ERROR_STOPPED
                                                                          : push_dual(basis, row, &tableau);
                ++*pushes;
            }
    }
    return error;
}

/* Moves each nonbasic column that lies between its sides to the nearer one, or into the basis. A free one
 * that nothing stops either way goes to zero: then there is no vertex. */
static Error push_primals(Basis *basis, int *pushes)
{
    Error error = ERROR_NONE;
    for (Index k = 0; !error && k < basis->total; k++) {
        double v = basis->v[k], lo = basis->lo[k], up = basis->up[k], moved;
        if (basis->is_basic[k] || v == lo || v == up)
            continue;
        ++*pushes;
        error = deadline_reached(basis->task->resources.deadline)
                    ? ERROR_STOPPED
                    : basis_move(basis, k, v - lo <= up - v ? lo : up, &moved);
        if (!error && moved == INFINITY)
            error = basis_move(basis, k, up, &moved);
        if (!error && moved == INFINITY)
            error = basis_move(basis, k, 0.0, &moved);
    }
    return error;
}

/* Sets the costs of phase one, and tells whether any basic value is beyond a side. */
static bool price_violations(const Basis *basis, double *cost)
{
    bool violated = false;
    for (Index k = 0; k < basis->total; k++) {
        cost[k] = basis->v[k] < basis->lo[k] - basis->primal_tolerance   ? -1.0
                  : basis->v[k] > basis->up[k] + basis->primal_tolerance ? 1.0
                                                                         : 0.0;
        violated |= cost[k] != 0.0;
    }
    return violated;
}

static int choose_entering(const Basis *basis, double tolerance)
{
    int best = -1;
    for (Index k = 0; k < basis->total; k++) {
        double reduced = basis->reduced[k];
        if (fabs(reduced) > tolerance && basis->v[k] != (reduced > 0.0 ? basis->lo[k] : basis->up[k])) {
            tolerance = fabs(reduced);
            best = k;
        }
    }
    return best;
}

/* The primal simplex method, with the sum of the violations as its objective while there are any. */
static Error clean_up(Basis *basis, int *steps)
{
    double *violation_cost = arena_doubles(&basis->arena, basis->total);
    Error error = violation_cost ? ERROR_NONE : ERROR_MEMORY;
    for (int rounds = 0; !error && rounds < 4; rounds++) {
        int before = *steps;
        basis_solve_values(basis);
        while (!error) {
            bool violated = price_violations(basis, violation_cost);
            basis_solve_costs(basis, violated ? violation_cost : basis->cost);
            Index k = choose_entering(basis, violated ? MIN_PIVOT : basis->dual_tolerance);
            if (k < 0 && violated) {
                basis->primal_tolerance *= 10.0; /* what is left is rounding in the data */
                continue;
            }
            if (k < 0 || !stage_next_iteration(basis->task))
                break;
            double moved;
            error = basis_move(basis, k, basis->reduced[k] > 0.0 ? basis->lo[k] : basis->up[k], &moved);
            ++*steps;
            if (moved == INFINITY)
                basis->dual_tolerance = larger(fabs(basis->reduced[k]), basis->dual_tolerance);
        }
        if (error || (*steps == before && basis->lu.updates.count == 0))
            break;
        error = basis_refactor(basis);
    }
    return error;
}

static void leave_vertex(const Basis *basis, ActiveSet *set)
{
    Index n = basis->total - basis->m;
    for (Index k = 0; k < basis->total; k++) {
        double v = basis->v[k], rounding = basis->is_basic[k] ? 1e-3 * basis->primal_tolerance : 0.0;
        set->side[k] = (signed char)(v <= basis->lo[k] + rounding   ? SIDE_LOWER
                                     : v >= basis->up[k] - rounding ? SIDE_UPPER
                                                                    : SIDE_BETWEEN);
        *point_multiplier_at(&set->point, k) = basis->reduced[k];
        if (k < n)
            set->point.x[k] = v;
    }
}

Error vertex_find(ActiveSet *set, bool *found)
{
    Basis basis;
    int duals = 0, primals = 0, steps = 0;
    Error error = basis_init(&basis, set->task);
    if (!error)
        error = first_basis(&basis, set);
    if (!error)
        error = push_duals(&basis, &duals);
    if (!error)
        error = push_primals(&basis, &primals);
    if (!error)
        error = clean_up(&basis, &steps);
    if (!error)
        error = push_primals(&basis, &primals);
    if (!error)
        leave_vertex(&basis, set);
    *found = !error;
    observer_note(set->task->observer, NOTE_INFO,
                  "Crossover  %d dual pushes, %d primal pushes, %d simplex steps", duals, primals, steps);
    basis_free(&basis);
    return error;
}
