#include "core/methods/simplex/vertex.h"

#include "core/methods/simplex/refine.h"
#include "core/methods/simplex/tidy.h"
#include "core/run/offer.h"

typedef struct {
    double *values; /* [total] */
    Point point;
    signed char *status;
    Arena arena;
} Vertex;

/* Free its arena also if this fails. */
static bool vertex_read(Tableau *t, Vertex *vertex)
{
    *vertex = (Vertex){.arena = task_arena(t->task)};
    vertex->values = arena_unset(&vertex->arena, t->total, sizeof(double));
    vertex->point = point_in(&vertex->arena, t->m, t->n);
    vertex->status = arena_unset(&vertex->arena, t->total, 1);
    if (vertex->arena.failed)
        t->error = ERROR_MEMORY;
    if (t->error)
        return false;
    vector_copy(t->total, vertex->values, t->value);
    for (Index i = 0; i < t->m; i++)
        vertex->values[t->lu.column[i]] = t->basic[i].value;
    vector_copy(t->n, vertex->point.x, vertex->values);
    vector_copy(t->n, vertex->point.z, t->d);
    vector_copy(t->m, vertex->point.y, t->d + t->n);
    return true;
}

/* A multiplier with the wrong sign, however small, would belong to the other side. */
static double signed_multiplier(const Tableau *t, Index k)
{
    return tableau_dual_violation(t, k) > 0.0 ? 0.0 : t->d[k];
}

static bool read_refined(Tableau *t, Vertex *vertex)
{
    if (!vertex_read(t, vertex))
        return false;
    double *duals = arena_unset(&vertex->arena, t->m, sizeof(double));
    Dot *rows = arena_unset(&vertex->arena, t->m, sizeof *rows);
    if (vertex->arena.failed) {
        t->error = ERROR_MEMORY;
        return false;
    }
    Point *point = &vertex->point;
    refine_values(t, vertex->values, rows);
    tidy_values(t, vertex->values, point->x, rows);
    for (Index i = 0; i < t->m; i++) {
        Index k = t->lu.column[i];
        t->basic[i].value = k < t->n ? point->x[k] : tidy_activity(t, k, rows[k - t->n]);
    }

    vector_copy(t->m, duals, point->y);
    refine_duals(t, t->cost, duals);
    tidy_duals(t, duals, t->d + t->n);
    for (Index j = 0; j < t->n; j++)
        t->d[j] = t->position[j] >= 0 ? 0.0 : tidy_reduced_cost(t, j, t->d + t->n);
    for (Index k = 0; k < t->total; k++)
        *point_multiplier_at(point, k) = signed_multiplier(t, k);
    tableau_statuses(t, vertex->status);
    return true;
}

bool vertex_offer_if(Tableau *t, bool anyway)
{
    Vertex vertex;
    bool offers = read_refined(t, &vertex) && (anyway || (tableau_primal_infeasibility(t) <= t->primal_tol &&
                                                          tableau_dual_infeasibility(t) <= t->dual_tol));
    if (offers)
        offer_vertex(t->task, &vertex.point, vertex.status);
    arena_free(&vertex.arena);
    return offers;
}

void vertex_refine(Tableau *t)
{
    Vertex vertex;
    read_refined(t, &vertex);
    arena_free(&vertex.arena);
}

void vertex_hand_on(Tableau *t)
{
    Vertex vertex;
    if (vertex_read(t, &vertex)) {
        tableau_statuses(t, vertex.status);
        offer_presolved_basis(t->task, &vertex.point, vertex.status);
    }
    arena_free(&vertex.arena);
}

void vertex_offer_estimate(Tableau *t)
{
    tableau_restore_costs(t);
    tableau_restore_bounds(t);
    Vertex vertex;
    if (vertex_read(t, &vertex))
        offer_estimate(t->task, &vertex.point, 1.0 + tableau_primal_infeasibility(t) / t->value_unit);
    arena_free(&vertex.arena);
}
