#include "core/methods/simplex/refine.h"

/* After a correction below this share of the solution, the next would be lost in rounding. */
static const double SETTLED = 1e-12;

enum {
    MAX_ROUNDS = 4
};

void refine_values(Tableau *t, double *values, Dot *rows)
{
    for (int round = 0; round < MAX_ROUNDS; round++) {
        extended_multiply(&t->problem->a, values, rows);
        for (Index i = 0; i < t->m; i++)
            t->dense[i] = dot_minus(rows[i], values[t->n + i]);
        lu_solve_dense(&t->lu, t->dense);
        bool settled = true;
        for (Index i = 0; i < t->m; i++) {
            double *value = &values[t->lu.column[i]];
            *value -= t->dense[i];
            settled &= fabs(t->dense[i]) <= SETTLED * (fabs(*value) + t->value_unit);
        }
        t->work += 2.0 * tableau_pass_work(t);
        if (settled)
            break;
    }
}

SIMD_PROCEDURE(refine_duals, (Tableau * t, const double *cost, double *y), (t, cost, y))
{
    for (int round = 0; round < MAX_ROUNDS; round++) {
        for (Index i = 0; i < t->m; i++) {
            Index k = t->lu.column[i];
            t->dense[i] = k < t->n ? dot_minus(extended_column_dot(&t->problem->a, k, y), cost[k])
                                   : -y[k - t->n] - cost[k];
        }
        lu_solve_transposed_dense(&t->lu, t->dense);
        bool settled = true;
        for (Index i = 0; i < t->m; i++) {
            y[i] = t->position[t->n + i] >= 0 ? 0.0 - cost[t->n + i] : y[i] - t->dense[i];
            settled &= fabs(t->dense[i]) <= SETTLED * (fabs(y[i]) + t->cost_unit);
        }
        t->work += tableau_pass_work(t);
        if (settled)
            break;
    }
}
