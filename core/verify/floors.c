#include "core/verify/floors.h"

#include "core/model/magnitudes.h"

/* Returns whether some entry does not count. */
static bool scale_rows(const Sparse *a, RowScale *rows)
{
    for (Index i = 0; i < a->rows; i++)
        rows[i] = (RowScale){INFINITY, 0.0};
    for (Nonzero k = 0; k < sparse_count(a); k++) {
        RowScale *row = &rows[a->index[k]];
        *row = (RowScale){smaller(fabs(a->value[k]), row->least), larger(fabs(a->value[k]), row->largest)};
    }
    bool any = false;
    for (Index i = 0; i < a->rows; i++)
        if (!entry_counts(rows[i].least, &rows[i])) {
            rows[i].least = INFINITY;
            any = true;
        }
    for (Nonzero k = 0; any && k < sparse_count(a); k++) {
        RowScale *row = &rows[a->index[k]];
        row->least = smaller(entry_counts(a->value[k], row) ? fabs(a->value[k]) : INFINITY, row->least);
    }
    for (Index i = 0; i < a->rows; i++)
        if (rows[i].largest == 0.0)
            rows[i].least = rows[i].largest = 1.0;
    return any;
}

/* If all sides are zero or infinite, the values are those of  c / Q(j, j). */
static double small_value(const Problem *problem, const RowScale *rows)
{
    Magnitudes values = {0};
    for (Index j = 0; j < problem->n; j++) {
        magnitudes_add(&values, problem->col_lo[j]);
        magnitudes_add(&values, problem->col_up[j]);
    }
    for (Index i = 0; i < problem->m; i++) {
        magnitudes_add(&values, problem->row_lo[i] / rows[i].least);
        magnitudes_add(&values, problem->row_up[i] / rows[i].least);
    }
    bool homogeneous = values.total == 0;
    for (Index j = 0; homogeneous && j < problem->n; j++)
        magnitudes_add(&values, problem->c[j] / problem_curvature(problem, j));
    return smaller(magnitudes_small(&values), 1.0);
}

bool floors_init(Floors *floors, const Problem *problem, Arena *arena)
{
    RowScale *rows = arena_unset(arena, problem->m, sizeof *rows);
    if (arena->failed)
        return false;
    bool negligible = scale_rows(&problem->a, rows);
    double value = small_value(problem, rows);
    Magnitudes costs = {0};
    for (Index j = 0; j < problem->n; j++)
        magnitudes_add(&costs, fabs(problem->c[j]) + value * problem_curvature(problem, j));
    double cost = magnitudes_small(&costs);
    *floors = (Floors){value, smaller(cost, 1.0), smaller(cost * value, 1.0), rows, negligible};
    return true;
}
