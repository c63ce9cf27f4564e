#include "core/methods/simplex/optimize.h"

#include "core/methods/simplex/dual.h"
#include "core/methods/simplex/primal.h"
#include "core/methods/simplex/pushes.h"
#include "core/methods/simplex/knob.h"
#include <stdio.h>

enum {
    MAX_ROUNDS = 20
};

void optimize(Progress *progress, bool cold)
{
    Tableau *t = progress->tableau;
    for (int round = 0; round < MAX_ROUNDS && !progress_is_over(progress); round++) {
        long before = progress->pivots;
        if (tableau_primal_infeasibility(t) > t->primal_tol || (cold && round == 0 && KNOB("ALWAYSDUAL", 1))) {
            dual_simplex(progress, cold && round == 0);
            if (progress_is_over(progress))
                break;
            tableau_restore_costs(t);
        }
        long between = progress->pivots;
        if (!t->error && tableau_dual_infeasibility(t) > t->dual_tol)
            primal_simplex(progress);
        if (KNOB("TRACE", 0))
            fprintf(stderr, "round %d dual %ld primal %ld work %.3g lu %.3g row %.3g units %g %g\n", round, between - before, progress->pivots - between, tableau_work(t), t->lu.work, t->row.work, t->value_unit, t->cost_unit);
        if (round == 0)
            push_values(progress);
        if (progress_is_over(progress))
            break;
        if (t->costs_changed || progress->pivots > between)
            tableau_restore_costs(t);
        if (t->bounds_changed || progress->pivots > before)
            tableau_restore_bounds(t);
        if (progress->pivots == before && !(cold && round == 0))
            break;
    }
}
